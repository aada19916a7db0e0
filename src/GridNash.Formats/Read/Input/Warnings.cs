namespace GridNash.Formats.Read.Input;

/// <summary>What was left out or repaired while reading. Warnings that differ only in their element become one.</summary>
internal sealed class Warnings
{
    private const int Named = 5;

    private readonly OrderedDictionary<(string File, string Message), (Location First, List<string> Ids)> groups = [];
    private readonly HashSet<(string File, string Message, string Id)> listed = [];

    public void Add(Location where, string message) => groups.TryAdd((where.File, message), (where, []));

    /// <summary>Adds a warning about one element. The message has no full stop, since the ids follow it.</summary>
    public void Add(Location where, string message, string id)
    {
        Add(where, message);
        if (listed.Add((where.File, message, id)))
            groups[(where.File, message)].Ids.Add(id);
    }

    public IReadOnlyList<string> ToList() =>
        [.. groups.Select(group => $"{group.Value.First}: {group.Key.Message}{Listing(group.Value.Ids)}")];

    private static string Listing(List<string> ids) =>
        ids.Count == 0 ? "" : $": {string.Join(", ", ids.Take(Named))}{(ids.Count > Named ? $" and {ids.Count - Named} more" : "")}.";
}
