using System.Text.Json;
using System.Text.Json.Nodes;

namespace GridNash.Studies.Verifying;

/// <summary>Compares two results figure by figure, and names those that differ by their path in the JSON form.</summary>
internal static class ResultDiff
{
    private const int Listed = 12;

    // These maps leave out what is zero, so rounding may add or drop an entry.
    private static readonly string[] Sparse = ["upMw", "downMw", "overloads"];
    private static readonly JsonSerializerOptions Naming = new() { PropertyNamingPolicy = JsonNamingPolicy.CamelCase };

    /// <summary>
    /// One sentence for each difference, up to a dozen. <paramref name="firmOf"/> names the owner of a unit. The keys that are
    /// <paramref name="optional"/> count only where the saved figure is not zero.
    /// </summary>
    public static List<string> Differences<T>(
        string place, T saved, T computed, Func<string, string?>? firmOf = null, IReadOnlySet<string>? optional = null)
    {
        List<string> differences = [];
        Compare(place, "", null, JsonSerializer.SerializeToNode(saved, Naming), JsonSerializer.SerializeToNode(computed, Naming));
        return differences.Count <= Listed
            ? differences
            : [.. differences[..Listed], $"{place}: {differences.Count - Listed} more figures are off."];

        void Compare(string path, string key, string? firm, JsonNode? left, JsonNode? right)
        {
            if (optional?.Contains(key) == true && Number(left) == 0)
                return;
            if (left is JsonObject a && right is JsonObject b)
            {
                JsonNode? absent = Sparse.Contains(key) ? 0.0 : null;
                foreach (string child in a.Select(entry => entry.Key).Union(b.Select(entry => entry.Key)))
                    Compare($"{path}.{child}", child, key is "units" or "realTimeBids" ? firmOf?.Invoke(child) : firm,
                        a[child] ?? absent, b[child] ?? absent);
            }
            else if (left is JsonArray first && right is JsonArray second && first.Count == second.Count)
            {
                for (int i = 0; i < first.Count; i++)
                    Compare($"{path}[{i}]", key, firm, first[i], second[i]);
            }
            else if (!(Number(left) is { } x && Number(right) is { } y ? Agree(x, y) : JsonNode.DeepEquals(left, right)))
            {
                differences.Add($"{path}{(firm is null ? "" : $" (firm '{firm}')")} is {Text(left)}, but should be {Text(right)}.");
            }
        }
    }

    /// <summary>The same, leaving out some keys of the top level.</summary>
    public static List<string> DifferencesExcept<T>(string place, T saved, T computed, string[] keys)
    {
        return Differences(place, Without(saved), Without(computed));

        JsonNode? Without(T value)
        {
            var node = JsonSerializer.SerializeToNode(value, Naming);
            Array.ForEach(keys, key => node?.AsObject().Remove(key));
            return node;
        }
    }

    /// <summary>Equal but for what two solvers may differ by.</summary>
    public static bool Agree(double a, double b) => Math.Abs(a - b) <= Tolerances.BetweenSolvers(b);

    private static double? Number(JsonNode? node) => node?.GetValueKind() == JsonValueKind.Number ? node.GetValue<double>() : null;

    private static string Text(JsonNode? node) => node switch
    {
        null => "absent",
        JsonArray list => $"a list of {list.Count}",
        JsonObject => "present",
        _ => Number(node) is { } number ? FormattableString.Invariant($"{number:0.######}") : node.ToString(),
    };
}
