using System.Text.Json;
using System.Text.Json.Nodes;

namespace GridNash.Tests.Readers;

/// <summary>Writes nets in the layouts of pandapower's <c>to_json</c>, from rows such as <c>load: bus=1 p_mw=50</c>.</summary>
internal static class PandapowerNets
{
    public static string Json(string rows, string layout = "2.2")
    {
        var net = new JsonObject { ["name"] = "", ["f_hz"] = 50 };
        foreach (var table in rows.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(row => row.Split(": ", 2))
            .GroupBy(row => row[0], row => Cells(row[1])))
        {
            string[] columns = [.. table.SelectMany(row => row.Keys).Distinct()];
            var byColumn = new JsonObject(columns.Select(column => KeyValuePair.Create(
                column, (JsonNode?)new JsonObject(
                    table.Select((row, index) => KeyValuePair.Create($"{index}", Value(row, column))).Reverse()))));
            string split = JsonSerializer.Serialize(new
            {
                columns,
                index = Enumerable.Range(0, table.Count()),
                data = table.Select(row => columns.Select(column => Value(row, column))),
            });
            net[table.Key] = layout == "1.4" ? byColumn
                : Wrapped("pandas.core.frame", "DataFrame", layout == "1.6" ? byColumn.ToJsonString() : split);
        }

        return (layout switch
        {
            "2.2" => Wrapped("pandapower.auxiliary", "pandapowerNet", net),
            "2.0" => Wrapped("pandapower.auxiliary", "pandapowerNet", net.ToJsonString()),
            _ => net,
        }).ToJsonString(new JsonSerializerOptions { Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
    }

    private static JsonObject Wrapped(string module, string type, JsonNode? content) =>
        new() { ["_module"] = module, ["_class"] = type, ["_object"] = content };

    private static Dictionary<string, string> Cells(string row) =>
        row.Split(' ').Select(cell => cell.Split('=')).GroupBy(cell => cell[0]).ToDictionary(cell => cell.Key, cell => cell.Last()[1]);

    private static JsonNode? Value(Dictionary<string, string> row, string column) => row.GetValueOrDefault(column) switch
    {
        null => null,
        ("true" or "false" or "null" or [< 'A' or '[', ..]) and var json => JsonNode.Parse(json),
        var text => text,
    };
}
