using GridNash.Formats.Documents;
using GridNash.Games;
using GridNash.Markets;
using GridNash.Studies;

namespace GridNash.Formats.Reports.Plays;

/// <summary>One of the plays that a result holds.</summary>
/// <param name="Kind">Why the result holds it.</param>
/// <param name="Id">Its name in CSV files and for <c>--outcome</c>.</param>
/// <param name="Name">Its name in a sentence.</param>
/// <param name="Outcome">Its figures.</param>
internal sealed record NamedPlay(PlayKind Kind, string Id, string Name, Outcome Outcome)
{
    /// <summary>The play that stands for a design: the worst equilibrium, the mixed one, the least regret or truthful bidding.</summary>
    public static NamedPlay Leading(DesignResult result) => Named(result).First();

    /// <summary>The plays with a name of their own, without the numbered outcomes.</summary>
    public static IEnumerable<NamedPlay> Named(DesignResult result)
    {
        string kind = (result.Approximate ? "approximate equilibrium" : "equilibrium") + (result.Complete ? "" : " found");
        if (result.Worst is { } worst)
            yield return new(PlayKind.Worst, "worst", IsUnique(result) ? $"the {kind}" : $"the worst {kind}", worst);
        if (result.Best is { } best)
            yield return new(PlayKind.Best, "best", $"the best {kind}", best);
        if (result.Mixed is { } mixed)
            yield return new(PlayKind.Mixed, "mixed", $"the {MixedFindings.Kind(result)}", mixed);
        if (result.LeastRegret is { } nearest)
            yield return new(PlayKind.LeastRegret, "least-regret", "the play with the least regret", nearest);
        yield return new(PlayKind.Truthful, "truthful", "truthful bidding", result.Truthful);
    }

    public static IEnumerable<NamedPlay> Numbered(DesignResult result) =>
        result.Outcomes.Select((outcome, i) => new NamedPlay(PlayKind.Numbered, $"{i + 1}", $"outcome {i + 1}", outcome));

    public static IEnumerable<NamedPlay> All(DesignResult result) => Named(result).Concat(Numbered(result));

    public static bool LeavesOverload(Settlement play) =>
        play.OverloadMw > Numbers.Negligible && play.Scenarios.Values.All(scenario => scenario.Shocks.Count == 0);

    public static bool IsUnique(DesignResult result) =>
        result is { Mixed: null, EquilibriumProfiles: 1, Outcomes.Count: <= 1, BidCost: { } range }
            && range.Max - range.Min <= Numbers.Negligible;
}
