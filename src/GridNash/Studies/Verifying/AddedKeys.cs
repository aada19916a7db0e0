namespace GridNash.Studies.Verifying;

/// <summary>The numbers and flags that a result of revision 0 lacks, and which are zero once it is read. List each new one here.</summary>
internal static class AddedKeys
{
    public static IReadOnlySet<string> Names { get; } = new HashSet<string>
    {
        "revision", "costWithShedding", "consumerCost", "oversoldMw", "withheldMw", "gaming", "incDecGain", "withholdingGain",
        "subsidy", "contractProfit", "zones", "listsAsRanges",
    };
}
