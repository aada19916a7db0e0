using System.Text;
using System.Text.Json;
using GridNash.Formats.Read.Input;

namespace GridNash.Formats.Read.Pandapower;

/// <summary>JSON as Python writes it, and ways into it that find nothing where its shape is another.</summary>
internal static class PythonJson
{
    private static readonly string[] NotNumbers = ["NaN", "Infinity", "-Infinity"];

    public static JsonElement? Member(JsonElement? parent, string name) =>
        parent is { ValueKind: JsonValueKind.Object } owner && owner.TryGetProperty(name, out var value) ? value : null;

    public static JsonElement[] Items(JsonElement? list) =>
        list is { ValueKind: JsonValueKind.Array } array ? [.. array.EnumerateArray()] : [];

    public static IEnumerable<(string Name, JsonElement Value)> Members(JsonElement? parent) =>
        parent is { ValueKind: JsonValueKind.Object } owner ? owner.EnumerateObject().Select(member => (member.Name, member.Value)) : [];

    // Python writes NaN and Infinity, which JSON lacks. Values are counted on the way, before any memory is spent on them.
    public static (string Json, int Values) WithoutNaN(string text)
    {
        var json = new StringBuilder();
        int copied = 0, count = 0;
        bool quoted = false;
        for (int at = 0; at < text.Length && count <= InputLimits.Cells; at++)
        {
            if (text[at] == '"')
                quoted = !quoted;
            else if (quoted)
                at += text[at] == '\\' ? 1 : 0;
            else if (text[at] is ',' or '[' or '{')
                count++;
            else if (text[at] is 'N' or 'I' or '-' && NotNumberAt(text.AsSpan(at)) is { } word)
            {
                json.Append(text, copied, at - copied).Append("null");
                (copied, at, count) = (at + word.Length, at + word.Length - 1, count + 1);
            }
        }

        return (copied == 0 ? text : json.Append(text.AsSpan(copied)).ToString(), count);
    }

    private static string? NotNumberAt(ReadOnlySpan<char> text)
    {
        foreach (string word in NotNumbers)
        {
            if (text.StartsWith(word, StringComparison.Ordinal))
                return word;
        }

        return null;
    }
}
