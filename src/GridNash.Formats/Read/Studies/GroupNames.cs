using GridNash.Formats.Read.Input;

namespace GridNash.Formats.Read.Studies;

/// <summary>The names of zones or firms as a table's rows bring them up. "North" and "north" are one, not two by accident.</summary>
internal sealed class GroupNames(string kind, ReadContext context)
{
    private readonly Dictionary<string, string> spellings = [];

    public string Of(InputValue cell) => Of(cell.Text(), cell.Where);

    public string Of(string name, Location where)
    {
        string key = IdSet.Loosen(name);
        if (!spellings.TryAdd(key, name) && spellings[key] != name)
            context.Warnings.Add(where, $"The {kind} {Location.Quote(name)} was read as {Location.Quote(spellings[key])}.");
        return spellings[key];
    }
}
