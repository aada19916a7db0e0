using GridNash.Games;
using GridNash.Games.Certification;
using GridNash.Games.TwoStage;
using GridNash.Markets;
using GridNash.Markets.Rules;
using GridNash.Optimisation.Parametric;
using GridNash.Studies.Solving;

namespace GridNash.Studies.Verifying;

/// <summary>
/// Rechecks a saved result. Only the actions in its certificates are taken from it; every figure is computed again and compared.
/// </summary>
internal sealed class Verifier(Study study, MarketModel model, DesignResult saved, SolveOptions options, CancellationToken cancellation)
{
    private readonly BiddingGame game = new(model, saved.Rank);
    private readonly WorkBudget budget = DesignSolver.BudgetFor(model.Design, options with { TimeLimit = null }, cancellation);

    public Verification Verify(bool full)
    {
        var certifier = new Certifier(game, Engine.Highs);
        List<Claim> claims =
        [
            .. Claims("worst", saved.Worst),
            .. Claims("best", saved.Best),
            .. Claims("leastRegret", saved.LeastRegret).Select(claim => claim with { IsEquilibrium = false }),
            .. saved.Outcomes.SelectMany((outcome, i) => Claims($"outcomes[{i}]", outcome)),
            .. (saved.Band ?? []).SelectMany((interval, i) => Claims($"band[{i}].representative", interval.Representative)),
        ];
        var found = new List<string>[claims.Count];
        budget.Run("Rechecking equilibria", claims.Count, i => found[i] = Recheck(certifier, claims[i]));
        List<string> problems =
        [
            .. found.SelectMany(list => list),
            .. ResultDiff.Differences("truthful", saved.Truthful, certifier.Truthful),
            .. ResultDiff.Differences("marketPower", saved.MarketPower, Concentration.Of(game, certifier.Truthful)),
            .. ResultDiff.Differences("flowBased", saved.FlowBased, model.FlowBased),
            .. ResultDiff.Differences("dayAheadProfiles", saved.DayAheadProfiles, game.Profiles),
            .. ResultConsistency.Faults(saved),
        ];
        if (full)
            problems.AddRange(SolveAgain(refuted: problems.Count > 0));
        return new Verification(saved.Design, claims.Count, problems);

        static Claim[] Claims(string place, Outcome? outcome) => outcome is null ? [] : [new Claim(place, outcome)];
    }

    private List<string> Recheck(Certifier certifier, Claim claim)
    {
        var (place, outcome, isEquilibrium) = claim;
        try
        {
            var reader = new CertificateReader(game);
            var (strategy, gains) = certifier.Recheck(reader.Read(outcome.Certificate), budget);
            var computed = certifier.Certify(strategy) with { Profiles = outcome.Profiles, Alternatives = outcome.Alternatives };

            // An approximate result owns up to a regret in real time, and a least-regret play to the one in its certificate.
            double admitted = saved.Approximate && model.Design.Continuation == Continuation.LeastRegret ? saved.Regret : 0;
            List<string> problems = [.. gains
                .Where(tempting =>
                    isEquilibrium && Money.Compare(tempting.Gain, tempting.Scenario is null ? 0 : admitted) > 0)
                .Select(tempting => $"{place} is no equilibrium: {Describe(tempting)}")];
            problems.AddRange(ResultDiff.Differences(place, outcome, computed, unit => computed.Units.GetValueOrDefault(unit)?.Firm));
            foreach (var (id, alternatives) in outcome.Alternatives ?? new Dictionary<string, IReadOnlyList<Alternative>>())
            {
                problems.AddRange(alternatives.SelectMany((alternative, i) =>
                    Recheck(certifier, $"{place}.alternatives.{id}[{i}]", strategy.DayAhead, reader.Scenario(id), alternative, admitted)));
            }

            return problems;
        }
        catch (FormatException error)
        {
            return [$"{place}: {error.Message}"];
        }
    }

    private List<string> Recheck(Certifier certifier, string place, int[] dayAhead, int scenario, Alternative alternative, double admitted)
    {
        var profile = new CertificateReader(game).RealTime(dayAhead, alternative.Actions);
        var check = certifier.Examine(dayAhead, scenario, profile);
        return
        [
            .. Enumerable.Range(0, game.Firms).Where(f => Money.Compare(check.Gain(f), admitted) > 0)
                .Select(f =>
                    FormattableString.Invariant(
                        $"{place} is no equilibrium: firm '{game.FirmIds[f]}' gains {check.Gain(f):0.######} in real time.")),
            .. ResultDiff.Differences(place, alternative, certifier.Describe(dayAhead, profile, check.RealTime)),
        ];
    }

    private string Describe(ProfitableDeviation tempting)
    {
        var (firm, gain, action, scenario, after) = tempting;
        string when = scenario is { } s ? $"in real time in scenario '{model.Scenarios[s].Id}'" : "day-ahead";
        string where = after is null
            ? ""
            : $", after '{game.FirmIds[after.Firm]}' deviates to {game.DayAheadActions(after.Firm)[after.DayAhead[after.Firm]].Label}";
        return FormattableString.Invariant($"firm '{game.FirmIds[firm]}' gains {gain:0.######} by bidding {action} {when}{where}.");
    }

    private IEnumerable<string> SolveAgain(bool refuted)
    {
        var method = options.Method is Method.Auto or Method.Search ? Method.Exact : options.Method;
        var again = new DesignSolver(study, model, options with { Method = method, Rank = saved.Rank, Band = null }, cancellation)
            .Solve();
        return again.StoppedAtLimit && !refuted
            ? throw new TimeoutException("Every listed play holds, but the time ran out before the counts and ranges were checked.")
            : ResultConsistency.Faults(saved, again);
    }

    private sealed record Claim(string Place, Outcome Outcome, bool IsEquilibrium = true);
}
