using System.Text;
using System.Text.Json;
using GridNash.Formats.Read.Input;
using static GridNash.Formats.Read.Pandapower.PythonJson;

namespace GridNash.Formats.Read.Pandapower;

/// <summary>
/// The tables of a pandapower JSON file, in any layout that <c>to_json</c> has had. A table is parsed when first asked for.
/// </summary>
internal sealed class NetFile
{
    // Keys that only a net has at its top level, and never a study.
    private static readonly string[] Marks =
    [
        "_module", "_class", "_object", "bus", "bus_geodata", "line", "line_geodata", "load", "ext_grid", "trafo", "trafo3w", "gen", "sgen",
        "switch", "dtypes", "std_types", "f_hz", "OPF_converged",
    ];

    private readonly Dictionary<string, JsonElement> members = [];
    private readonly Dictionary<string, List<NetRow>> tables = [];
    private long values;

    public NetFile(string path, Warnings warnings)
    {
        Where = new Location(path);
        var root = Unpack(Parse(TextFile.Read(path, InputLimits.FileBytes, warnings), null), "net");
        foreach (var (name, value) in Members(root))
            members[name] = value;
        if (this["bus"].Count == 0)
            throw Where.Error("This is not a pandapower net, since it has no buses. Save the net with pandapower.to_json.");
    }

    public Location Where { get; }

    /// <summary>The tables that nothing has asked for, other than results.</summary>
    public IEnumerable<string> Unread => members.Keys
        .Where(name => !tables.ContainsKey(name) && !name.StartsWith("res_", StringComparison.Ordinal) && !name.StartsWith('_'))
        .Where(name =>
            Member(members[name], "_class") is { } type ? type.ToString() == "DataFrame" : Member(members[name], "in_service") is not null);

    /// <summary>The rows of a table in order of their index. A table that is missing has none.</summary>
    public IReadOnlyList<NetRow> this[string table] =>
        tables.TryGetValue(table, out var rows) ? rows : tables[table] = members.TryGetValue(table, out var frame) ? Rows(table, frame)
            : [];

    /// <summary>Whether a table lists elements, of which some are in service. One that cannot be read may do so.</summary>
    public bool HasRowsInService(string table)
    {
        try
        {
            return members[table].GetRawText().Contains("in_service", StringComparison.Ordinal)
                && this[table].Any(row => row.Has("in_service") && row.InService);
        }
        catch (InputException)
        {
            return true;
        }
    }

    public static bool Shows(FileStart file)
    {
        if (file.Text.AsSpan().TrimStart() is not ['{', ..])
            return false;
        var reader = new Utf8JsonReader(Encoding.UTF8.GetBytes(WithoutNaN(file.Text).Json), isFinalBlock: false, default);
        try
        {
            while (reader.Read())
            {
                if (reader is not { TokenType: JsonTokenType.PropertyName, CurrentDepth: 1 })
                    continue;
                string key = reader.GetString() ?? "";
                if (key is "format" or "network" || Marks.Contains(key))
                    return Marks.Contains(key);
            }
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            // YAML also has braces.
        }

        return false;
    }

    /// <summary>What a Python object holds: pandapower wraps it with its class, and often writes it as JSON inside a string.</summary>
    public JsonElement Unpack(JsonElement value, string what) =>
        (Member(value, "_object") ?? value) is var inner && inner.ValueKind == JsonValueKind.String ? Parse(inner.ToString(), what) : inner;

    private JsonElement Parse(string text, string? what)
    {
        var (json, count) = WithoutNaN(text);
        if ((values += count) > InputLimits.Cells)
            throw Where.Error(
                $"The file has more than the limit of {InputLimits.Cells:N0} values. Save the net without its results and profiles.");
        try
        {
            return JsonElement.Parse(json, new JsonDocumentOptions { MaxDepth = InputLimits.Nesting });
        }
        catch (JsonException error)
        {
            throw (what is null ? Where with { Line = (int)(error.LineNumber ?? -1) + 1 } : Where).Error(
                $"The JSON{(what is null ? "" : $" of {what}")} is damaged, cut short or nested more than {InputLimits.Nesting} deep. "
                    + "Copy or save it again.");
        }
    }

    private List<NetRow> Rows(string table, JsonElement frame)
    {
        frame = Unpack(frame, $"table {Location.Quote(table)}");
        var rows = Member(frame, "features") is { } features ? FromFeatures(table, features)
            : Member(frame, "columns") is { ValueKind: JsonValueKind.Array } columns ? FromSplit(table, frame, columns)
            : FromColumns(table, frame);
        List<NetRow> sorted = [.. rows.Take(InputLimits.TableRows + 1).OrderBy(row => row.Index)];
        if (sorted.Count > InputLimits.TableRows)
            throw TooLong(table);
        return sorted.Zip(sorted.Skip(1)).FirstOrDefault(pair => pair.First.Index == pair.Second.Index).Second is { } twin
            ? throw twin.Error("its index is used twice. Renumber one.")
            : sorted;
    }

    // {"columns": [...], "index": [...], "data": [[...], ...]}
    private IEnumerable<NetRow> FromSplit(string table, JsonElement frame, JsonElement columns)
    {
        JsonElement[] index = Items(Member(frame, "index")), data = Items(Member(frame, "data"));
        var places = NetRow.Places(Items(columns).Select(column => column.ToString()));
        if (Member(frame, "data") is not { ValueKind: JsonValueKind.Array } || index.Length != data.Length)
            throw Malformed(table);
        foreach (var (label, cells) in index.Zip(data.Select(row => Items(row))))
            yield return cells.Length == columns.GetArrayLength() ? new NetRow(this, table, Index(table, label.ToString()), places, cells)
                : throw Malformed(table);
    }

    // {"column": {"index": value, ...}, ...}
    private IEnumerable<NetRow> FromColumns(string table, JsonElement frame)
    {
        var columns = Members(frame).ToArray();
        if (frame.ValueKind != JsonValueKind.Object || columns.Any(column => column.Value.ValueKind != JsonValueKind.Object))
            throw Malformed(table);
        int count = columns.Length == 0 ? 0 : columns[0].Value.GetPropertyCount();
        if (count > InputLimits.TableRows)
            throw TooLong(table);
        if (columns.Any(column => column.Value.GetPropertyCount() != count))
            throw Malformed(table);
        Dictionary<string, JsonElement[]> rows = [];
        foreach (var (place, column) in columns.Index())
        {
            foreach (var (label, value) in Members(column.Value))
            {
                if (place == 0)
                    rows[label] = new JsonElement[columns.Length];
                (rows.GetValueOrDefault(label) ?? throw Malformed(table))[place] = value;
            }
        }

        var places = NetRow.Places(columns.Select(column => column.Name));
        return rows.Select(row => new NetRow(this, table, Index(table, row.Key), places, row.Value));
    }

    // GeoJSON, as GeoPandas writes a table.
    private IEnumerable<NetRow> FromFeatures(string table, JsonElement features)
    {
        foreach (var feature in Items(features))
        {
            var cells = Members(Member(feature, "properties")).Append((Name: "geo", Value: Member(feature, "geometry") ?? default))
                .ToArray();
            long index = Index(table, $"{Member(feature, "id")}");
            yield return new NetRow(
                this, table, index, NetRow.Places(cells.Select(cell => cell.Name)), [.. cells.Select(cell => cell.Value)]);
        }
    }

    private long Index(string table, string label) =>
        NumberNotation.Plain(label) is { } index && double.IsInteger(index) && Math.Abs(index) < 1e15
        ? (long)index
        : throw Where.Error($"The table {Location.Quote(table)} has the index {Location.Quote(label)}. Index it by whole numbers.");

    private InputException Malformed(string table) =>
        Where.Error($"The table {Location.Quote(table)} is damaged: its columns, index and rows do not fit. Save the net again.");

    private InputException TooLong(string table) =>
        Where.Error($"The table {Location.Quote(table)} has more than the limit of {InputLimits.TableRows:N0} rows. Reduce the net.");
}
