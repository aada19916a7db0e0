using GridNash.Games;

namespace GridNash.Studies.Verifying;

/// <summary>What solving a game again says against a saved result's counts, ranges and lists.</summary>
internal static class SecondSolve
{
    /// <summary>An incomplete result claims only what it lists, so it cannot claim too little.</summary>
    public static IEnumerable<string> Faults(DesignResult saved, DesignResult again, Corrections corrections)
    {
        if (!again.Complete)
            return ["The counts and ranges were not checked, because the second solve was not complete."];
        if (!saved.Complete)
            return Overstated(saved, again);
        corrections.CompareRanking(again);

        // Where shedding may have changed the ranking, the ranges pin the worst and the best, and the outcomes may stand in any order.
        bool reordered = corrections.RankedOtherwise;
        return Summary(saved).Zip(Summary(again), (left, right) => ResultDiff.Differences(left.Key, left.Value, right.Value))
            .SelectMany(list => list)
            .Concat(reordered ? Unmatched(saved, again) : []);

        // The MILP reports no payoff matrix and no least-regret play.
        List<(string Key, object? Value)> Summary(DesignResult result) =>
        [
            ("equilibriumProfiles", result.EquilibriumProfiles),
            // Bounds on profit let exact refute some profiles that the other methods leave undetermined.
            ("undeterminedProfiles", saved.Method == Method.Exact && again.Method != Method.Exact
                ? Math.Max(result.UndeterminedProfiles, again.UndeterminedProfiles)
                : result.UndeterminedProfiles),
            ("regret", result.Regret),
            .. RangedFigure.In(saved).Select(figure => (figure.Key, (object?)figure.Range(result))),
            ("worst", reordered ? null : Figures(result.Worst)),
            ("best", reordered ? null : Figures(result.Best)),
            ("leastRegret.certificate.regret",
                again.Method == Method.Milp || saved is { Method: Method.Milp, LeastRegret: null }
                    ? null
                    : result.LeastRegret?.Certificate?.Regret),
            ("outcomes", result.Outcomes.Select(outcome => reordered ? null : Figures(outcome)).ToList()),
            ("payoffs", saved.Payoffs is null || again.Method == Method.Milp ? null : result.Payoffs),
        ];
    }

    private static object? Figures(Outcome? outcome) => outcome is null ? null : new
    {
        outcome.ProductionCost,
        outcome.BidCost,
        outcome.TotalProfit,
        outcome.ShedMw,
        outcome.Profiles,
        Alternatives = outcome.Alternatives?.ToDictionary(
            scenario => scenario.Key, scenario => scenario.Value.Select(play => new { play.ProductionCost, play.Profits }).ToList()),
    };

    private static IEnumerable<string> Unmatched(DesignResult saved, DesignResult again)
    {
        List<Outcome> left = [.. saved.Outcomes];
        foreach (var outcome in again.Outcomes)
        {
            int match = left.FindIndex(other => other.Profiles == outcome.Profiles && Alike(other, outcome));
            if (match < 0)
                return [FormattableString.Invariant(
                    $"outcomes lacks one of {outcome.Profiles} profile(s) that costs {outcome.ProductionCost:0.######}.")];
            left.RemoveAt(match);
        }

        return [];
    }

    // With alternatives, the ranking also picks the combination that stands for an outcome, so its figures may differ.
    private static bool Alike(Outcome a, Outcome b) => b.Alternatives is { } alternatives
        ? alternatives.All(scenario => a.Alternatives?.GetValueOrDefault(scenario.Key)?.Count == scenario.Value.Count)
        : ResultDiff.Agree(a.ProductionCost, b.ProductionCost) && ResultDiff.Agree(a.TotalProfit, b.TotalProfit)
            && ResultDiff.Agree(a.ShedMw, b.ShedMw);

    private static IEnumerable<string> Overstated(DesignResult saved, DesignResult again)
    {
        if (saved.EquilibriumProfiles > again.EquilibriumProfiles)
            yield return $"equilibriumProfiles is {saved.EquilibriumProfiles}, but there are only {again.EquilibriumProfiles}.";
        foreach (var figure in RangedFigure.In(saved))
        {
            if (figure.Range(saved) is not { } part || figure.Range(again) is not { } whole)
                continue;
            var within = new ValueRange(Math.Max(part.Min, whole.Min), Math.Min(part.Max, whole.Max));
            foreach (string fault in ResultDiff.Differences(figure.Key, part, within))
                yield return fault;
        }

        if (saved.Payoffs is not null && again.Payoffs is not null)
        {
            foreach (string fault in ResultDiff.Differences("payoffs", saved.Payoffs, again.Payoffs))
                yield return fault;
        }
    }
}
