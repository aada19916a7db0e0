using GridNash.Games;
using GridNash.Markets;
using GridNash.Solvers;

namespace GridNash.Studies;

/// <summary>
/// Rechecks a saved result. Only the moves in its certificates are taken from it; every figure is computed again and compared.
/// </summary>
internal sealed class Verifier(Study study, Setting setting, DesignResult saved, SolveOptions options, CancellationToken cancellation)
{
    private readonly Game game = new(setting, saved.Rank);
    private readonly Workers workers = DesignSolver.WorkersFor(setting.Design, options with { TimeLimit = null }, cancellation);

    public Verification Verify(bool full)
    {
        var auditor = new Auditor(game, Engine.Highs);
        List<Claim> claims =
        [
            .. Claims("worst", saved.Worst),
            .. Claims("best", saved.Best),
            .. Claims("leastRegret", saved.LeastRegret),
            .. saved.Outcomes.SelectMany((outcome, i) => Claims($"outcomes[{i}]", outcome)),
            .. (saved.Band ?? []).SelectMany((interval, i) => Claims($"band[{i}].representative", interval.Representative)),
        ];
        var found = new List<string>[claims.Count];
        workers.Run("Rechecking equilibria", claims.Count, i => found[i] = Recheck(auditor, claims[i]));
        List<string> problems =
        [
            .. found.SelectMany(list => list),
            .. Figures.Differences("truthful", saved.Truthful, auditor.Truthful),
            .. Figures.Differences("marketPower", saved.MarketPower, Concentration.Of(game, auditor.Truthful)),
            .. Figures.Differences("flowBased", saved.FlowBased, setting.FlowBased),
            .. Figures.Differences("dayAheadProfiles", saved.DayAheadProfiles, game.Profiles),
            .. Consistency.Faults(saved),
        ];
        if (full)
            problems.AddRange(SolveAgain(refuted: problems.Count > 0));
        return new Verification(saved.Design, claims.Count, problems);

        static Claim[] Claims(string place, Outcome? outcome) => outcome is null ? [] : [new Claim(place, outcome)];
    }

    private List<string> Recheck(Auditor auditor, Claim claim)
    {
        var (place, outcome) = claim;
        try
        {
            var reader = new CertificateReader(game);
            var (strategy, temptations) = auditor.Recheck(reader.Read(outcome.Certificate), workers);
            var computed = auditor.Certify(strategy) with { Profiles = outcome.Profiles, Alternatives = outcome.Alternatives };

            // An approximate result owns up to a regret in real time, and a least-regret play to the one in its certificate.
            double admitted = saved.Approximate && setting.Design.Continuation == Continuation.LeastRegret ? saved.Regret : 0;
            List<string> problems = [.. temptations
                .Where(temptation =>
                    place != "leastRegret" && Money.Compare(temptation.Gain, temptation.Scenario is null ? 0 : admitted) > 0)
                .Select(temptation => $"{place} is no equilibrium: {Describe(temptation)}")];
            problems.AddRange(Figures.Differences(place, outcome, computed, unit => computed.Units.GetValueOrDefault(unit)?.Firm));
            foreach (var (id, alternatives) in outcome.Alternatives ?? new Dictionary<string, IReadOnlyList<Alternative>>())
            {
                problems.AddRange(alternatives.SelectMany((alternative, i) =>
                    Recheck(auditor, $"{place}.alternatives.{id}[{i}]", strategy.DayAhead, reader.Scenario(id), alternative, admitted)));
            }

            return problems;
        }
        catch (FormatException error)
        {
            return [$"{place}: {error.Message}"];
        }
    }

    private List<string> Recheck(Auditor auditor, string place, int[] dayAhead, int scenario, Alternative alternative, double admitted)
    {
        var profile = new CertificateReader(game).RealTime(dayAhead, alternative.Actions);
        var check = auditor.Examine(dayAhead, scenario, profile);
        return
        [
            .. Enumerable.Range(0, game.Firms).Where(f => Money.Compare(check.Gain(f), admitted) > 0)
                .Select(f =>
                    FormattableString.Invariant(
                        $"{place} is no equilibrium: firm '{game.FirmIds[f]}' gains {check.Gain(f):0.######} in real time.")),
            .. Figures.Differences(place, alternative, auditor.Describe(dayAhead, profile, check.RealTime)),
        ];
    }

    private string Describe(Temptation temptation)
    {
        var (firm, gain, move, scenario, after) = temptation;
        string when = scenario is { } s ? $"in real time in scenario '{setting.Scenarios[s].Id}'" : "day-ahead";
        string where = after is null
            ? ""
            : $", after '{game.FirmIds[after.Firm]}' deviates to {game.DayAheadMoves(after.Firm)[after.DayAhead[after.Firm]].Label}";
        return FormattableString.Invariant($"firm '{game.FirmIds[firm]}' gains {gain:0.######} by bidding {move} {when}{where}.");
    }

    private IEnumerable<string> SolveAgain(bool refuted)
    {
        var method = options.Method is Method.Auto or Method.Search ? Method.Exact : options.Method;
        var again = new DesignSolver(study, setting, options with { Method = method, Rank = saved.Rank, Band = null }, cancellation)
            .Solve();
        return again.StoppedAtLimit && !refuted
            ? throw new TimeoutException("Every listed play holds, but the time ran out before the counts and ranges were checked.")
            : Consistency.Faults(saved, again);
    }

    private sealed record Claim(string Place, Outcome Outcome);
}
