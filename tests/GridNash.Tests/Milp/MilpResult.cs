using GridNash.Studies;
using GridNash.Studies.Verifying;

namespace GridNash.Tests.Milp;

internal static class MilpResult
{
    /// <summary>
    /// Every figure in which the MILP's result differs, but for the parts that only a full enumeration gives. What plain clearings had
    /// to make up for counts too, or they would hide any fault of the programme.
    /// </summary>
    public static List<string> Differences(DesignResult exact, DesignResult milp) =>
    [
        .. ResultDiff.Differences(
            "result", milp with { Method = exact.Method, Notes = [] }, exact with { Notes = [], Payoffs = null, LeastRegret = null }),
        .. milp.Notes.Where(note => note.StartsWith("HiGHS missed", StringComparison.Ordinal)),
    ];
}
