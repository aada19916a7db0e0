namespace GridNash;

/// <summary>Turns lists by index into the maps by id that results hold.</summary>
internal static class Keyed
{
    public static Dictionary<string, T> By<T>(IEnumerable<string> ids, IReadOnlyList<T> values)
    {
        var map = new Dictionary<string, T>(values.Count);
        foreach (string id in ids)
            map.Add(id, values[map.Count]);
        return map;
    }
}
