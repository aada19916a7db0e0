using GridNash.Games;

namespace GridNash.Studies.Verifying;

/// <summary>Checks a result's counts and ranges: against its own equilibria, or against a second solve.</summary>
internal static class ResultConsistency
{
    /// <summary>What the result's own equilibria contradict.</summary>
    public static IEnumerable<string> Faults(DesignResult result)
    {
        Outcome[] listed = [.. new[] { result.Worst, result.Best }.OfType<Outcome>(), .. result.Outcomes];
        bool any = result.EquilibriumProfiles > 0;
        if (any != result.Worst is not null || any != result.Best is not null || (result.Complete && any != result.Outcomes.Count > 0))
            yield return $"equilibriumProfiles is {result.EquilibriumProfiles}, which does not fit the equilibria that are listed.";
        if (Math.Min(result.EquilibriumProfiles, result.UndeterminedProfiles) < 0
            || result.EquilibriumProfiles + result.UndeterminedProfiles > result.DayAheadProfiles
            || result.Outcomes.Any(outcome => outcome.Profiles < 1 || outcome.Profiles > result.EquilibriumProfiles)
            || (result.Complete && result.EquilibriumProfiles > result.Outcomes.Sum(outcome => outcome.Profiles)))
        {
            yield return "equilibriumProfiles, undeterminedProfiles and the outcomes' profiles do not add up.";
        }

        bool byCost = result.Rank == Ranking.ProductionCost, sheds = listed.Any(outcome => outcome.ShedMw > Tolerances.ReportedMw);
        bool byBids = result.Rank == Ranking.BidCost, elastic = result.Truthful.Welfare is not null;
        foreach (var (i, (from, to, representative)) in (result.Band ?? []).Index())
        {
            double cost = representative.Ranked(result.Rank);
            if (!ResultDiff.Agree(cost, Math.Max(from, Math.Min(to, cost))))
                yield return $"band[{i}].representative lies outside its interval.";
        }

        IEnumerable<string>[] faults =
        [
            Outside("productionCost", result.ProductionCost, outcome => outcome.ProductionCost, byCost && !elastic && !sheds ? 1 : 0),
            Outside("bidCost", result.BidCost, outcome => outcome.BidCost, byBids && !sheds ? 1 : 0),
            elastic ? Outside("welfare", result.Welfare, outcome => outcome.Welfare ?? 0, byCost ? -1 : 0) : [],
        ];
        foreach (string fault in faults.SelectMany(list => list))
            yield return fault;

        // The figure that ranks has the worst and the best at its ends; the sign says at which.
        IEnumerable<string> Outside(string name, ValueRange? range, Func<Outcome, double> figure, int sign)
        {
            if (listed.Length == 0)
                return ResultDiff.Differences(name, range, null);
            double least = listed.Min(figure), most = listed.Max(figure);
            if (sign == 0 && range is not null)
                return ResultDiff.Differences(name, range, new ValueRange(Math.Min(range.Min, least), Math.Max(range.Max, most)));
            return
            [
                .. ResultDiff.Differences(name, range, new ValueRange(least, most)),
                .. result.Worst is { } worst && sign != 0
                    ? ResultDiff.Differences($"worst.{name}", figure(worst), sign > 0 ? most : least)
                    : [],
                .. result.Best is { } best && sign != 0
                ? ResultDiff.Differences($"best.{name}", figure(best), sign > 0 ? least : most) : [],
            ];
        }
    }

    /// <summary>What one of a comparison's designs contradicts: the cost that the gaps are measured from, if it is that design's.</summary>
    public static List<string> Faults(Comparison? comparison, string design) => comparison?.NodalDesign == design
        ? ResultDiff.Differences("nodalCost", comparison.NodalCost, comparison.Designs[design].Worst?.ProductionCost)
        : [];

    /// <summary>What a second solve contradicts. An incomplete result claims only what it lists, so it cannot claim too little.</summary>
    public static IEnumerable<string> Faults(DesignResult saved, DesignResult again)
    {
        if (!again.Complete)
            return ["The counts and ranges were not checked, because the second solve was not complete."];
        if (!saved.Complete)
            return Overstated(saved, again);

        return Summary(saved).Zip(Summary(again), (left, right) => ResultDiff.Differences(left.Key, left.Value, right.Value))
            .SelectMany(list => list);

        // The MILP reports no payoff matrix and no least-regret play, and need not meet every undetermined profile.
        Dictionary<string, object?> Summary(DesignResult result) => new()
        {
            ["dayAheadProfiles"] = result.DayAheadProfiles,
            ["equilibriumProfiles"] = result.EquilibriumProfiles,
            ["undeterminedProfiles"] = again.Method == Method.Milp || saved is { Method: Method.Milp, UndeterminedProfiles: 0 }
                ? null
                : result.UndeterminedProfiles,
            ["approximate"] = result.Approximate,
            ["regret"] = result.Regret,
            ["productionCost"] = result.ProductionCost,
            ["bidCost"] = result.BidCost,
            ["welfare"] = result.Welfare,
            ["worst"] = Ranked(result.Worst),
            ["best"] = Ranked(result.Best),
            ["leastRegret.certificate.regret"] = saved.Method == Method.Milp || again.Method == Method.Milp
                ? null
                : result.LeastRegret?.Certificate?.Regret,
            ["outcomes"] = result.Outcomes.Select(Ranked).ToList(),
            ["payoffs"] = saved.Payoffs is null || again.Method == Method.Milp ? null : result.Payoffs,
        };

        static object? Ranked(Outcome? outcome) => outcome is null ? null : new
        {
            outcome.ProductionCost,
            outcome.BidCost,
            outcome.TotalProfit,
            outcome.Profiles,
            Alternatives = outcome.Alternatives?.ToDictionary(scenario => scenario.Key, scenario => scenario.Value.Count),
        };
    }

    private static IEnumerable<string> Overstated(DesignResult saved, DesignResult again)
    {
        if (saved.EquilibriumProfiles > again.EquilibriumProfiles)
            yield return $"equilibriumProfiles is {saved.EquilibriumProfiles}, but there are only {again.EquilibriumProfiles}.";
        (string Name, ValueRange? Part, ValueRange? Whole)[] ranges =
        [
            ("productionCost", saved.ProductionCost, again.ProductionCost),
            ("bidCost", saved.BidCost, again.BidCost),
            ("welfare", saved.Welfare, again.Welfare),
        ];
        foreach (var (name, part, whole) in ranges)
        {
            if (part is null || whole is null)
                continue;
            var within = new ValueRange(Math.Max(part.Min, whole.Min), Math.Min(part.Max, whole.Max));
            foreach (string fault in ResultDiff.Differences(name, part, within))
                yield return fault;
        }
    }
}
