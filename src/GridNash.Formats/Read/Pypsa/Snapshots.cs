using GridNash.Formats.Read.Input;
using GridNash.Formats.Read.Tables;

namespace GridNash.Formats.Read.Pypsa;

/// <summary>The periods of a PyPSA folder, from <c>snapshots.csv</c> or else from its first series.</summary>
internal sealed class Snapshots
{
    // Series name their rows by time in older versions, and by position in newer ones.
    private readonly string[] positions;

    public Snapshots(Sheet sheet, bool weighted)
    {
        int ColumnOf(params string[] names) => Array.FindIndex(sheet.Header.Cells, heading => names.Contains(Mapping.KeyOf(heading)));
        SheetRow[] rows = [.. sheet.Rows()];
        int time = weighted ? Math.Max(0, ColumnOf("snapshot")) : 0, weight = weighted ? ColumnOf("objective", "weightings") : -1;
        positions = Array.ConvertAll(rows, row => row.Cells[0]);
        Times = new TimeAxis([.. rows.Select(row => row.Cells.ElementAtOrDefault(time) ?? "")], [.. rows.Select(sheet.Where)]);
        int stores = weighted ? ColumnOf("stores") : -1;
        StoresWeighOtherwise = stores >= 0 && weight >= 0 && rows.Any(row =>
            NumberNotation.Plain(row.Cells.ElementAtOrDefault(stores) ?? "") != NumberNotation.Plain(
                row.Cells.ElementAtOrDefault(weight) ?? ""));
        if (weight < 0)
            return;
        sheet.FindDecimalMark([weight], []);
        Weightings = [.. rows.Select(row => Weighting(sheet.Cell(row, weight, "The weighting")))];
    }

    public TimeAxis Times { get; }

    /// <summary>The hours that each stands for in PyPSA's objective, if the folder says.</summary>
    public IReadOnlyList<double>? Weightings { get; }

    /// <summary>Whether the levels of storage move by other hours than those.</summary>
    public bool StoresWeighOtherwise { get; }

    public int Count => positions.Length;

    /// <summary>The snapshot of each row of a series. Rows whose names are not those of the snapshots count by position.</summary>
    public int[] Of(string[] keys, IReadOnlyList<Location> places, Warnings warnings)
    {
        int[] inOrder = [.. Enumerable.Range(0, Count)];
        IReadOnlyList<string>[] namings = [positions, Times.Texts];
        if (namings.Any(keys.SequenceEqual))
            return inOrder;
        foreach (var names in namings.Where(names => names.Distinct().Count() == Count && names.ToHashSet().SetEquals(keys)))
        {
            var snapshotOf = names.Index().ToDictionary(name => name.Item, name => name.Index);
            return Array.ConvertAll(keys, key => snapshotOf[key]);
        }

        new TimeAxis(keys, places).WarnIfUnlike(Times, warnings);
        return inOrder;
    }

    private static double Weighting(InputValue cell) => cell.Number() is >= 0 and var hours
        ? hours
        : throw cell.Error($"The weighting is {cell.Text()}, but must be 0 hours or more.");
}
