using GridNash.Games;
using GridNash.Markets;

namespace GridNash.Studies.Verifying;

/// <summary>The keys of a result that could be false and still pass. Every other key is checked, which a test holds.</summary>
internal static class UncheckedKeys
{
    /// <summary>What says how a result was made, or is prose.</summary>
    public static IReadOnlyList<string> Descriptive { get; } = ["study", "method", "rank", "listsAsRanges", "notes"];

    /// <summary>For a game of firms, given the method of the second solve if there was one.</summary>
    public static IEnumerable<string> Of(DesignResult saved, Design design, Method? solvedAgain)
    {
        bool counted = saved.Complete && solvedAgain is not null, tabulated = solvedAgain is Method.Exact or Method.Plain;
        (bool Applies, string[] Keys)[] groups =
        [
            (true, [.. Descriptive]),
            (!saved.Complete, ["stoppedAtLimit"]),
            (!counted, ["complete", "equilibriumProfiles", "undeterminedProfiles"]),
            (!counted && design.Continuation == Continuation.LeastRegret, ["regret"]),
            (!counted, [.. RangedFigure.In(saved).Where(figure => figure.Range(saved) is not null).Select(figure => figure.Key)]),
            (!counted && saved.Worst is not null, ["worst", "best", "outcomes", "outcomes[].profiles"]),
            (!counted && saved.Outcomes.Any(outcome => outcome.Alternatives is not null), ["outcomes[].alternatives.*"]),
            (!(counted && tabulated) && saved.LeastRegret is not null, ["leastRegret"]),
            (!tabulated && saved.Payoffs is not null, ["payoffs[].profits", "payoffs[].profits.*", "payoffs[].equilibrium"]),
            (!counted && saved.Band is not null, ["band"]),
            (solvedAgain is null && saved.Bounds is not null, ["bounds.*"]),

            // One interval shows no pattern.
            (saved.Band is [_], ["band[].from", "band[].to"]),
        ];
        return groups.Where(group => group.Applies).SelectMany(group => group.Keys);
    }
}
