namespace GridNash.Formats.Write.Export;

/// <summary>Keeps apart the names that became equal when they were made fit for a format.</summary>
internal static class UniqueNames
{
    /// <summary>The names, with a separator and a number after each that an earlier one has taken.</summary>
    public static string[] Names(IEnumerable<string> names, string separator)
    {
        Dictionary<string, int> uses = [];
        return [.. names.Select(name =>
        {
            string free = name;
            while (!uses.TryAdd(free, 1))
                free = $"{name}{separator}{++uses[name]}";
            return free;
        })];
    }
}
