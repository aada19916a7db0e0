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
    public Location Where => table.Sheet.Where(row);

    public string Name { get; } = table.Sheet.Cell(row, table.Columns.GetValueOrDefault("name"), "The name").Text();

    public IEnumerable<InputValue> Cells => table.Columns.Keys.Where(column => column.Length > 0).Select(Cell);

    public InputValue Cell(string column) => table.Sheet.Cell(row, table.Columns.GetValueOrDefault(column, int.MaxValue), column);

    public string? Text(string column) => Cell(column).Scalar;

    public bool Flag(string column, bool otherwise = false) => Cell(column) is { IsEmpty: false } cell ? cell.Flag() : otherwise;

    public double? Number(string column) => NumberIn(Cell(column)) is var number && double.IsNaN(number) ? null : number;

    /// <summary>An attribute by snapshot, or as one value if it has no series.</summary>
    public double[] Hourly(string column, double otherwise)
    {
        double constant = Number(column) ?? otherwise;
        return table.Series(column).TryGetValue(Name, out double[]? values)
            ? Array.ConvertAll(values, value => double.IsNaN(value) ? constant : value)
            : [constant];
    }

    /// <summary>An attribute that may not vary here.</summary>
    public double Constant(string column, double otherwise) => Hourly(column, otherwise).Distinct().ToArray() is [var only]
        ? only
        : throw Error($"{column} changes by the hour, which is not modelled. Give it one value.");

    /// <summary>
    /// <c>p_nom</c> or <c>s_nom</c>. Nothing is built here, so an extendable component has its optimised or its present size.
    /// </summary>
    public double Size(string column)
    {
        if (!Flag($"{column}_extendable"))
            return Number(column) ?? 0;
        string used = table.Columns.ContainsKey($"{column}_opt") ? $"{column}_opt" : column;
        Warn($"Investment is not modelled, so extendable {table.Name} are fixed at {used}");
        return Number(used) ?? 0;
    }

    public void Warn(string message) => table.Folder.Warnings.Add(Where, message, Name);

    public InputException Error(string fault) => Where.Error($"{Location.Quote(Name)}: {fault}");

    public static double NumberIn(InputValue cell) =>
        cell.IsEmpty || cell.Is("nan") ? double.NaN : cell.Is("-inf") ? double.NegativeInfinity : cell.Limit() ?? double.PositiveInfinity;
}
