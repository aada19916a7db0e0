using GridNash.Formats.Read.Input;
using GridNash.Formats.Read.Tables;

namespace GridNash.Formats.Read.Pypsa;

/// <summary>What the rows of one PyPSA table share. Each file of series is read when it is first needed.</summary>
internal sealed record ComponentTable(PypsaFolder Folder, string Name, Sheet Sheet, Dictionary<string, int> Columns)
{
    private readonly Dictionary<string, Dictionary<string, double[]>> series = [];

    public IdSet Names { get; set; } = new("", []);

    public Dictionary<string, double[]> Series(string attribute) =>
        series.TryGetValue(attribute, out var known) ? known : series[attribute] = Folder.Series(Name, attribute, Names);
}

/// <summary>A row of a PyPSA table. A column that is absent, or an empty cell, means PyPSA's default.</summary>
internal sealed class Component(ComponentTable table, SheetRow row)
{
    public ComponentTable Table => table;

    public Location Where => table.Sheet.Where(row);

    public string Name { get; } = table.Sheet.Cell(row, table.Columns.GetValueOrDefault("name"), "The name").Text();

    public IEnumerable<InputValue> Cells => table.Columns.Keys.Where(column => column.Length > 0).Select(Cell);

    public InputValue Cell(string column) => table.Sheet.Cell(row, table.Columns.GetValueOrDefault(column, int.MaxValue), column);

    public string? Text(string column) => Cell(column).Scalar;

    public bool Flag(string column, bool otherwise = false) => Cell(column) is { IsEmpty: false } cell ? cell.Flag() : otherwise;

    public double? Number(string column) => NumberIn(Cell(column)) is var number && double.IsNaN(number) ? null : number;

    public bool HasSeries(string column) => table.Series(column).ContainsKey(Name);

    /// <summary>An attribute that may be unset, and is then NaN: by snapshot, or as one value if it has no series.</summary>
    public double[] Stated(string column) => table.Series(column).GetValueOrDefault(Name) ?? [Number(column) ?? double.NaN];

    /// <summary>An attribute that always has a value: by snapshot, or as one value if it has no series.</summary>
    public double[] Hourly(string column, double otherwise)
    {
        double constant = Number(column) ?? otherwise;
        if (!table.Series(column).TryGetValue(Name, out double[]? values))
            return [constant];
        if (Array.Exists(values, double.IsNaN))
        {
            table.Folder.Warnings.Add(
                new Location(table.Folder.FileOf($"{table.Name}-{column}")),
                $"Empty cells were read as the {column} in {table.Name}.csv, or else as {otherwise}",
                Name);
        }

        return Array.ConvertAll(values, value => double.IsNaN(value) ? constant : value);
    }

    /// <summary>An attribute that may not vary here.</summary>
    public double Constant(string column, double otherwise) => Hourly(column, otherwise).Distinct().ToArray() is [var only]
        ? only
        : throw Error($"{column} changes by the hour, which is not modelled. Give it one value.");

    /// <summary>
    /// <c>p_nom</c> or <c>s_nom</c>. Nothing is built here, so an extendable component has its optimised, set or present size.
    /// </summary>
    public double Size(string column, double? ofType = null)
    {
        string used = column;
        if (Flag($"{column}_extendable"))
        {
            used = table.Columns.ContainsKey($"{column}_opt") ? $"{column}_opt" : Number($"{column}_set") is null
                ? column : $"{column}_set";
            Warn($"Investment is not modelled, so extendable {table.Name} are fixed at {used}");
        }

        if (ofType is null)
            WarnIfEmpty(used);
        return RoundingNoise.AtLeast((used == column ? ofType : null) ?? Number(used) ?? 0, 0, RoundingNoise.Mw);
    }

    /// <summary>For an attribute whose default is 0, which switches the component off.</summary>
    public void WarnIfEmpty(string column)
    {
        if (table.Columns.ContainsKey(column) && Number(column) is null)
            Warn($"An empty {column} was read as 0");
    }

    public void Warn(string message) => table.Folder.Warnings.Add(Where, message, Name);

    public InputException Error(string fault) => Where.Error($"{Location.Quote(Name)}: {fault}");

    public static double NumberIn(InputValue cell) =>
        cell.IsEmpty || cell.Is("nan") ? double.NaN : cell.Is("-inf") ? double.NegativeInfinity : cell.Limit() ?? double.PositiveInfinity;
}
