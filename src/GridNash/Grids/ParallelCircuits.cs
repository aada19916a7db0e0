namespace GridNash.Grids;

/// <summary>Lines that differ in nothing but their ids. They carry the same flow, so the limit of one holds the others too.</summary>
internal sealed class ParallelCircuits
{
    // By line: the nearest earlier one that is the same, or −1.
    private readonly int[] previous;
    private readonly HashSet<int> outages;

    public ParallelCircuits(IReadOnlyList<Line> lines, IEnumerable<int> outageLines)
    {
        (previous, outages) = (new int[lines.Count], [.. outageLines]);
        Dictionary<Line, int> last = [];
        for (int l = 0; l < lines.Count; l++)
        {
            var nameless = lines[l] with { Id = "" };
            previous[l] = last.GetValueOrDefault(nameless, -1);
            last[nameless] = l;
        }
    }

    /// <summary>Whether the limit of a line, after the loss of another or of none for −1, says the same as an earlier one.</summary>
    public bool Repeats(int line, int lost)
    {
        for (int twin = lost < 0 ? -1 : previous[lost]; twin >= 0; twin = previous[twin])
        {
            if (outages.Contains(twin))
                return true;
        }

        return previous[line] >= 0 && (previous[line] != lost || previous[lost] >= 0);
    }
}
