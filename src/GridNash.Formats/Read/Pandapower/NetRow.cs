using System.Text.Json;
using GridNash.Formats.Read.Input;

namespace GridNash.Formats.Read.Pandapower;

/// <summary>A row of a pandapower table, under today's column names and in MW, whichever version wrote it.</summary>
internal sealed class NetRow(NetFile file, string table, long index, Dictionary<string, NetRow.Place> places, JsonElement[] cells)
{
    private static readonly (string Old, string New)[] Renamed =
        [("tp_", "tap_"), ("tap_st_", "tap_step_"), ("tap_mid", "tap_neutral"), ("vsc", "vk"), ("imax_ka", "max_i_ka"), ("x_pu", "xft_pu")];

    public long Index => index;

    public string Id => $"{table}_{index}";

    public bool InService => Flag("in_service") ?? true;

    /// <summary>Whether it has the kW of version 1, in which generation counts as negative.</summary>
    public bool IsVersion1 => places.Values.Any(place => place.InKilo);

    /// <summary>Its single values, as text.</summary>
    public IEnumerable<(string Column, string? Text)> Texts => places.Keys
        .Where(column =>
            column is not ("geo" or "coords") && Cell(column) is { ValueKind: not (JsonValueKind.Array or JsonValueKind.Object) })
        .Where(column => !places[column].InKilo)
        .Select(column => (column, Text(column)));

    /// <summary>Where each column stands, by today's name.</summary>
    public static Dictionary<string, Place> Places(IEnumerable<string> columns)
    {
        Dictionary<string, Place> places = [];
        foreach (var (position, column) in columns.Index())
        {
            string name = Renamed.Aggregate(column, (now, pair) =>
                now.StartsWith(pair.Old, StringComparison.Ordinal) ? pair.New + now[pair.Old.Length..] : now);
            int unit = name.LastIndexOf('_') + 1;
            bool inKilo = name[unit..] is "kw" or "kva" && name is not ("pfe_kw" or "cost_per_kw");
            places.TryAdd(inKilo ? $"{name[..unit]}m{name[(unit + 1)..]}" : name, new Place(position, inKilo));
        }

        return places;
    }

    public InputException Error(string fault) => file.Where.Error($"Index {index} of table '{table}': {fault}");

    public bool Has(string column) => places.ContainsKey(column);

    /// <summary>The value, or null if the column is missing or the cell is empty.</summary>
    public JsonElement? Cell(string column) =>
        places.TryGetValue(column, out var place) && (PythonJson.Member(cells[place.Position], "_object")
            ?? cells[place.Position]) is { ValueKind: not (JsonValueKind.Null or JsonValueKind.Undefined) } value ? value : null;

    public string? Text(string column) => Cell(column) switch
    {
        null => null,
        { ValueKind: JsonValueKind.Number } number => $"{NumberNotation.Plain(number.ToString())}",
        { } other => TextFile.Trim(other.ToString()) is { Length: > 0 } text ? text : null,
    };

    public double? Optional(string column) => Cell(column)?.ToString() switch
    {
        null or "nan" or "NaN" => null,
        var text => NumberNotation.Plain(text) / (places[column].InKilo ? 1000 : 1)
            ?? throw Error($"{column} must be a number, but is {Location.Quote(text)}. Correct it."),
    };

    public double Number(string column, double? fallback = null) => (Optional(column) ?? fallback) is { } number && double.IsFinite(number)
        ? number
        : throw Error($"{column} is missing or not finite. Give it a number.");

    public double Positive(string column, double? fallback = null) =>
        Number(column, fallback) is > 0 and var number ? number
            : throw Error($"{column} is {Number(column)}, but must be above 0. Correct it.");

    /// <summary>The index of a row in another table.</summary>
    public long Reference(string column) =>
        Number(column) is var number && double.IsInteger(number) ? (long)number
            : throw Error($"{column} is {number}, but must be an index. Correct it.");

    public bool? Flag(string column) => Text(column)?.ToUpperInvariant() switch
    {
        null => null,
        "TRUE" or "1" => true,
        "FALSE" or "0" => false,
        _ => throw Error($"{column} must be true or false, but is {Location.Quote($"{Text(column)}")}. Correct it."),
    };

    /// <summary>A cell that holds JSON, as it is or inside a string.</summary>
    public JsonElement? Nested(string column) => Cell(column) is { } cell ? file.Unpack(cell, $"{column} of {Id}") : null;

    /// <summary>A cell that holds a list of lists of numbers.</summary>
    public double[][] Matrix(string column) =>
    [
        .. PythonJson.Items(Nested(column)).Select(row => Array.ConvertAll(
            PythonJson.Items(row),
            item => NumberNotation.Plain($"{PythonJson.Member(item, "_object") ?? item}") is { } number && double.IsFinite(number)
                ? number
                : throw Error($"{column} holds something other than finite numbers. Correct it."))),
    ];

    public readonly record struct Place(int Position, bool InKilo);
}
