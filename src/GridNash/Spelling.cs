namespace GridNash;

/// <summary>Names in messages: short lists, and suggestions for mistyped ones.</summary>
internal static class Spelling
{
    private const int Listed = 8;

    /// <summary>A sentence that offers the nearest of <paramref name="known"/>, or lists some.</summary>
    public static string Suggest(string typed, IEnumerable<string> known)
    {
        string[] names = [.. known];
        if (names.Length == 0)
            return "There are none to choose from.";
        if (Nearest(typed, names) is { } nearest)
            return $"Did you mean '{nearest}'?";
        return $"Choose from: {Some(names, Listed)}.";
    }

    /// <summary>The first few items, and how many more there are.</summary>
    public static string Some(IReadOnlyCollection<string> items, int most = 6) =>
        string.Join(", ", items.Take(most)) + (items.Count > most ? $" and {items.Count - most} more" : "");

    /// <summary>The name within a few typing errors of <paramref name="typed"/>, if there is one.</summary>
    public static string? Nearest(string typed, IEnumerable<string> known)
    {
        int allowed = Math.Min(3, 1 + typed.Length / 4);
        return typed.Length > 200 ? null : known
            .Where(name => Math.Abs(name.Length - typed.Length) <= allowed)
            .Select(name => (Name: name, Distance: Distance(typed.ToUpperInvariant(), name.ToUpperInvariant())))
            .Where(match => match.Distance <= allowed)
            .OrderBy(match => match.Distance)
            .Select(match => match.Name)
            .FirstOrDefault();
    }

    // Edits needed, counting a swap of neighbours as one.
    private static int Distance(string a, string b)
    {
        var edits = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                edits[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1, edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
            }
        }

        return edits[a.Length, b.Length];
    }
}
