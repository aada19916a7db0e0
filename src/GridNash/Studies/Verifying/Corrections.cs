using System.Collections.Concurrent;
using GridNash.Games;
using GridNash.Games.TwoStage;
using GridNash.Markets;
using GridNash.Markets.Rules;

namespace GridNash.Studies.Verifying;

/// <summary>
/// Holds a result to what its figures meant when it was saved, and notes where they would differ now. Only what the equilibria and their
/// costs do not depend on is ever excused. For a result of the latest revision it changes nothing. Safe to share between threads.
/// </summary>
internal sealed class Corrections(MarketModel model, DesignResult saved)
{
    private const string Flows = "Links now carry what balances the islands, so the day-ahead flows, overloads and overloadMw differ";
    private const string IncDec = "incDecMw now counts only what relieves a line or link that is full, and differs";
    private const string Plays = "playsIncDec now needs a firm to gain by selling more than it would at cost, and differs";
    private const string Order =
        "Equilibria now rank with shed demand at the price cap, so worst, best, the band or the outcomes' order differ";

    private readonly ConcurrentDictionary<string, bool> noted = new();

    /// <summary>Whether the result is from before the corrections, and so lacks the keys that came with them.</summary>
    public bool Predate { get; } = saved.Revision == 0;

    /// <summary>Whether its ranking left out shed demand, and the study can shed any.</summary>
    public bool RankedOtherwise => Predate && model.Market.PriceCap is not null;

    /// <summary>The figure by which the result ranks.</summary>
    public ScoreFigure RankedFigure => (Predate, saved.Rank) switch
    {
        (true, Ranking.BidCost) => ScoreFigure.BidCost,
        (true, Ranking.ProductionCost) when model.Market.Consumers.Count == 0 => ScoreFigure.ProductionCost,
        _ => Score.Ranked(saved.Rank),
    };

    private bool FlowsDiffer =>
        Predate && model.Design.DayAhead != RuleNames.Nodal && (model.Links.Length > 0 || model.Grid.IslandCount > 1);

    private bool IncDecDiffers => model.RealTimeRule is not null && (FlowsDiffer || (Predate && model.Links.Length > 0));

    public double Ranked(Outcome play) => RankedFigure switch
    {
        ScoreFigure.BidCost => play.BidCost,
        ScoreFigure.ProductionCost => play.ProductionCost,
        _ => play.Ranked(saved.Rank),
    };

    /// <summary>What contradicts the revision and the format that the result states.</summary>
    public IEnumerable<string> Faults() =>
    [
        .. ResultDiff.Differences("format", saved.Format, 1),
        .. ResultDiff.Differences(
            "revision",
            saved.Revision,
            Predate && saved.Truthful is { CostWithShedding: 0, ConsumerCost: 0 } && saved.CostWithShedding is null
                ? 0
                : DesignResult.LatestRevision),
    ];

    public List<string> Differences(string place, Outcome? claimed, Outcome computed) => ResultDiff.Differences(
        place,
        claimed,
        Predate && claimed is not null ? AsSaved(claimed, computed) : computed,
        unit => computed.Units.GetValueOrDefault(unit)?.Firm,
        Predate ? AddedKeys.Names : null);

    /// <summary>The flow-based domain, with the keys that it had when the result was saved.</summary>
    public FlowBasedDomain? Domain() => Predate && model.FlowBased is { } domain
        ? domain with
        {
            CriticalBranches = [.. domain.CriticalBranches.Select(
                branch => new CriticalBranch(branch.Line, branch.Outage, branch.ZonalPtdf, branch.MarginMw, branch.ReverseMarginMw))],
        }
        : model.FlowBased;

    /// <summary>Notes it if these plays, worst first as the result has them, would stand in another order or interval now.</summary>
    public void CompareRanking(IEnumerable<Outcome> worstFirst)
    {
        if (!RankedOtherwise)
            return;
        Outcome[] plays = [.. worstFirst];
        if (plays.Zip(plays.Skip(1)).Any(pair => CompareNow(pair.First, pair.Second) < 0)
            || saved.Band?.Any(
            interval => !ResultDiff.Agree(Ranked(interval.Representative), RankedNow(interval.Representative, saved.Rank))) == true)
            noted[Order] = true;
    }

    /// <summary>The same, given a second solve.</summary>
    public void CompareRanking(DesignResult again)
    {
        if (RankedOtherwise && saved.Complete && (Moved(saved.Worst, again.Worst) || Moved(saved.Best, again.Best)))
            noted[Order] = true;

        static bool Moved(Outcome? then, Outcome? now) => then is not null && now is not null
            && !(ResultDiff.Agree(then.ProductionCost, now.ProductionCost) && ResultDiff.Agree(then.ShedMw, now.ShedMw));
    }

    public IEnumerable<string> Notes() => noted.Keys.Order(StringComparer.Ordinal).Select(Note);

    public static string Note(string correction) => $"Corrected since this result was saved: {correction}. Solve it again to update it.";

    /// <summary>The keys whose old meaning cannot be computed any more.</summary>
    public IEnumerable<string> Unchecked() =>
    [
        .. FlowsDiffer ? (string[])["**.overloadMw", "**.scenarios.*.flows.*", "**.overloads.*"] : [],
        .. IncDecDiffers ? (string[])["**.incDecMw"] : [],
    ];

    private double RankedNow(Outcome play, Ranking ranking) =>
        (play with { CostWithShedding = play.ProductionCost + play.ShedMw * (model.Market.PriceCap ?? 0) }).Ranked(ranking);

    // The tie-breaks after these are as they were.
    private int CompareNow(Outcome a, Outcome b) => new[]
    {
        Money.Compare(RankedNow(a, saved.Rank), RankedNow(b, saved.Rank)),
        Money.Compare(RankedNow(a, Ranking.ProductionCost), RankedNow(b, Ranking.ProductionCost)),
        Money.Compare(a.ShedMw, b.ShedMw),
    }.FirstOrDefault(order => order != 0);

    private Outcome AsSaved(Outcome claimed, Outcome computed)
    {
        if (claimed.Zones.Count == 0)
            computed = computed with { Zones = claimed.Zones };
        if (FlowsDiffer)
            computed = Noting(Flows, computed, WithFlowsOf(claimed, computed));
        if (IncDecDiffers)
        {
            computed = Noting(IncDec, computed, computed with
            {
                Units = Merge(computed.Units, claimed.Units, (unit, then) => unit with { IncDecMw = then.IncDecMw }),
                Firms = Merge(computed.Firms, claimed.Firms, (firm, then) => firm with { IncDecMw = then.IncDecMw }),
            });
        }

        // It used to mean that some of what a firm bought back was offered below cost.
        var playing = computed.Units.Values.Where(unit => unit is { OffersBelowCost: true, IncDecMw: > Tolerances.ReportedMw })
            .Select(unit => unit.Firm).ToHashSet();
        return Noting(Plays, computed, computed with
        {
            Firms = computed.Firms.ToDictionary(firm => firm.Key, firm => firm.Value with { PlaysIncDec = playing.Contains(firm.Key) }),
        });
    }

    private static Outcome WithFlowsOf(Outcome claimed, Outcome computed) => computed with
    {
        OverloadMw = claimed.OverloadMw,
        Scenarios = Merge(computed.Scenarios, claimed.Scenarios, (scenario, then) => scenario with
        {
            OverloadMw = then.OverloadMw,
            Flows = Merge(scenario.Flows, then.Flows, (_, flow) => flow),
            Overloads = then.Overloads,
            Shocks = Merge(scenario.Shocks, then.Shocks, (shock, old) => shock with { OverloadMw = old.OverloadMw }),
        }),
    };

    private Outcome Noting(string correction, Outcome now, Outcome then)
    {
        if (!noted.ContainsKey(correction) && ResultDiff.Differences("", then, now).Count > 0)
            noted[correction] = true;
        return then;
    }

    private static Dictionary<string, T> Merge<T>(
        IReadOnlyDictionary<string, T> now, IReadOnlyDictionary<string, T> then, Func<T, T, T> merge) =>
        now.ToDictionary(entry => entry.Key, entry => then.TryGetValue(entry.Key, out var old) ? merge(entry.Value, old) : entry.Value);
}
