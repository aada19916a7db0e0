using GridNash.Formats.Read.Tables;
using GridNash.Grids;
using GridNash.Markets;
using GridNash.Studies;

namespace GridNash.Formats.Read.Input;

/// <summary>What a grid file holds.</summary>
/// <param name="Name">The title of a study made from it alone.</param>
/// <param name="Network">Nodes, lines and links.</param>
/// <param name="Units">Its units. One whose file gives no cost has a cost of NaN, which a study may replace.</param>
internal sealed record ImportedGrid(string Name, Network Network, IReadOnlyList<Unit> Units)
{
    public HourlySeries Series { get; init; } = HourlySeries.None;

    /// <summary>The times of the rows of <see cref="Series"/>.</summary>
    public TimeAxis? Times { get; init; }

    /// <summary>The hours that each of those rows stands for, if the file states them.</summary>
    public IReadOnlyList<double>? Weightings { get; init; }

    /// <summary>By id, the lines whose phase shift the operator sets. <see cref="Network"/> shows each at rest.</summary>
    public Dictionary<string, ShiftRange> ShiftRanges { get; init; } = [];

    /// <summary>Empty unless <see cref="ReadContext.SchedulesStorage"/>.</summary>
    public IReadOnlyList<StorageUnit> Storage { get; init; } = [];

    /// <summary>The transfer capacities that the file states, for <c>interfaces: grid</c>.</summary>
    public IReadOnlyList<ZoneInterface> Interfaces { get; init; } = [];

    public ElementAttributes NodeColumns { get; init; } = new();

    public ElementAttributes UnitColumns { get; init; } = new();
}

/// <summary>The settings of a phase shifter, in degrees.</summary>
internal sealed record ShiftRange(double Least, double Most);

/// <summary>Facts about nodes or units, such as area or fuel, by which a study can form zones and firms.</summary>
internal sealed class ElementAttributes
{
    private readonly Dictionary<string, Dictionary<string, string>> columns = [];

    public IEnumerable<string> Names => columns.Keys;

    /// <summary>The values of a column by id, or null if there is no such column.</summary>
    public IReadOnlyDictionary<string, string>? this[string name] => columns.GetValueOrDefault(Mapping.KeyOf(name));

    /// <summary>Keeps the cells of a table's row that are under no key.</summary>
    public void Set(string id, Mapping row)
    {
        foreach (var cell in row.Extra)
            Set(cell.Name, id, cell.Scalar);
    }

    public void Set(string name, string id, string? value)
    {
        string key = Mapping.KeyOf(name);
        if (!columns.TryGetValue(key, out var column))
            columns[key] = column = [];
        if (!string.IsNullOrEmpty(value))
            column[id] = value;
    }
}
