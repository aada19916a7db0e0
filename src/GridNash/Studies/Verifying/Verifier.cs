using GridNash.Games;
using GridNash.Games.Certification;
using GridNash.Games.Methods.Exact;
using GridNash.Games.TwoStage;
using GridNash.Markets;
using GridNash.Markets.Rules;
using GridNash.Optimisation.Parametric;
using GridNash.Studies.Solving;

namespace GridNash.Studies.Verifying;

/// <summary>
/// Rechecks a saved result. Only the actions in its certificates are taken from it; every figure is computed again and compared.
/// </summary>
internal sealed class Verifier(Study study, MarketModel model, DesignResult saved, SolveOptions options, WorkBudget budget)
{
    private readonly BiddingGame game = new(model, saved.Rank);
    private readonly Corrections corrections = new(model, saved);

    private BandCheck? Band => saved.Band is { } band ? new BandCheck(saved, band, corrections) : null;

    public Verification Verify(bool full)
    {
        var certifier = new Certifier(game, Engine.Highs);
        List<Claim> claims =
        [
            .. Claims("worst", saved.Worst),
            .. Claims("best", saved.Best),
            .. Claims("leastRegret", saved.LeastRegret).Select(claim => claim with { IsEquilibrium = false }),
            .. saved.Outcomes.SelectMany((outcome, i) => Claims($"outcomes[{i}]", outcome))
            .Select(claim => claim with { IsOutcome = true }),
            .. (saved.Band ?? []).SelectMany((interval, i) => Claims($"band[{i}].representative", interval.Representative)),
        ];
        var found = new List<string>[claims.Count];
        budget.Run("Rechecking equilibria", claims.Count, i => found[i] = Recheck(certifier, claims[i]));
        if (budget.Stopped)
            throw new TimeoutException("The time ran out before every listed play was rechecked. Raise --time-limit.");
        List<string> problems =
        [
            .. found.SelectMany(list => list),
            .. MixedCheck.Faults(game, saved, certifier.Settler),
            .. corrections.Differences("truthful", saved.Truthful, certifier.Truthful),
            .. ResultDiff.Differences("marketPower", saved.MarketPower, Concentration.Of(game, certifier.Truthful)),
            .. ResultDiff.Differences("flowBased", saved.FlowBased, corrections.Domain()),
            .. ResultDiff.Differences("dayAheadProfiles", saved.DayAheadProfiles, game.Profiles),
            .. ResultDiff.Differences("largeGame", saved.LargeGame, null),
            .. corrections.Faults(),
            .. new ResultConsistency(game, saved, corrections).Faults(playsHold: Array.TrueForAll(found, list => list.Count == 0)),
            .. Band?.Faults(game.Scenarios) ?? [],
        ];
        Method? again = !full ? null : options.Method is Method.Auto or Method.Search ? Method.Exact : options.Method;
        if (again is { } method)
            problems.AddRange(SolveAgain(method, refuted: problems.Count > 0));
        return new Verification(saved.Design, claims.Count + (saved.Mixed is null ? 0 : 1), problems)
        {
            Notes = [.. corrections.Notes()],
            Unchecked = [.. UncheckedKeys.Of(saved, model.Design, again), .. corrections.Unchecked()],
        };

        static Claim[] Claims(string place, Outcome? outcome) => outcome is null ? [] : [new Claim(place, outcome)];
    }

    private List<string> Recheck(Certifier certifier, Claim claim)
    {
        var (place, outcome, isEquilibrium, isOutcome) = claim;
        try
        {
            var reader = new CertificateReader(game);
            var (strategy, gains) = certifier.Recheck(reader.Read(outcome.Certificate), budget);
            var computed = certifier.Certify(strategy);
            if (isOutcome)
                computed = computed with { Profiles = outcome.Profiles, Alternatives = Alternatives(outcome) };

            // An approximate result owns up to a regret in real time, and a least-regret play to the one in its certificate.
            double admitted = saved.Approximate && model.Design.Continuation == Continuation.LeastRegret ? saved.Regret : 0;
            List<string> problems = [.. gains
                .Where(tempting =>
                    isEquilibrium && Money.Compare(tempting.Gain, tempting.Scenario is null ? 0 : admitted) > 0)
                .Select(tempting => $"{place} is no equilibrium: {Describe(tempting)}")];
            problems.AddRange(corrections.Differences(place, outcome, computed));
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

    // Where an outcome has alternatives, it has some for each scenario. They are rechecked one by one.
    private Dictionary<string, IReadOnlyList<Alternative>>? Alternatives(Outcome outcome) => game is { HasRealTime: true, Scenarios: > 1 }
        ? model.Scenarios.ToDictionary(
            scenario => scenario.Id,
            scenario => outcome.Alternatives?.GetValueOrDefault(scenario.Id) is [_, ..] plays
                ? plays
                : throw new FormatException($"its alternatives leave out scenario '{scenario.Id}'."))
        : null;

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

    private List<string> SolveAgain(Method method, bool refuted)
    {
        var subgames = new SubgameCache();
        var asked = options with { Method = method, Rank = saved.Rank, Band = null, Bounds = false };

        // Only the method exact refutes profiles by bounds, and only since results have a revision.
        var again = new DesignSolver(study, model, asked, DesignSolver.BudgetFor(model.Design, asked, budget.Cancellation))
        {
            Subgames = subgames,
            Shortcuts = saved is { Method: Method.Exact, Revision: > 0 } ? Shortcuts.Default : Shortcuts.EverySubgame,
        }.Solve();
        if (again.StoppedAtLimit && !refuted)
            throw new TimeoutException("Every listed play holds, but the time ran out before the counts and ranges were checked.");
        List<string> problems = [.. SecondSolve.Faults(saved, again, corrections)];
        if (saved.Bounds is not null)
            problems.AddRange(ResultDiff.Differences("bounds", saved.Bounds, BoundsSolver.Add(again, game, budget).Bounds));
        if (saved.Complete && again.Complete && saved.Band is { Count: > 1 } && Band is { } band)
            problems.AddRange(band.Gaps(new BackwardInduction(game, new ExactTree(game, Shortcuts.Default, budget, subgames)), budget));
        return problems;
    }

    private sealed record Claim(string Place, Outcome Outcome, bool IsEquilibrium = true, bool IsOutcome = false);
}
