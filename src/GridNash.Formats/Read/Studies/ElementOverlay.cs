using GridNash.Formats.Read.Input;
using GridNash.Formats.Read.Tables;

namespace GridNash.Formats.Read.Studies;

/// <summary>Lays a study's table over a grid's elements: a row with a known id changes that element, and any other adds one.</summary>
/// <param name="Place">The table's place in the study, such as <c>network/lines</c>.</param>
/// <param name="Keys">The keys of a row.</param>
/// <param name="IdOf">An element's id.</param>
/// <param name="Create">Makes an element from the keys that a new one must have.</param>
/// <param name="Change">Applies every key that a row has.</param>
internal sealed record ElementOverlay<T>(
    string Place, string[] Keys, Func<T, string> IdOf, Func<string, Mapping, T> Create, Func<T, Mapping, T> Change)
{
    /// <summary>Told of each row, with the id of its element.</summary>
    public Action<string, Mapping>? OnRow { get; init; }

    /// <summary>The key that bounds an element, so that an empty cell under it leaves a new element without any bound.</summary>
    public string? Bound { get; init; }

    /// <summary>The ids of elements that the grid has out of service.</summary>
    public IReadOnlySet<string> OutOfService { get; init; } = new HashSet<string>();

    public List<T> Read(InputValue? table, IReadOnlyList<T> imported, ReadContext context)
    {
        if (table is null)
            return [.. imported];
        var known = new IdSet("element", imported.Select(IdOf));
        var elements = new OrderedDictionary<string, T>(imported.Select(element => KeyValuePair.Create(IdOf(element), element)));
        Dictionary<string, Location> seen = [];
        HashSet<string> outOfService = [];
        foreach (var row in InputTable.OneByOne(table, Keys, context))
        {
            string written = row.Required("id").Text(), id = known.Find(written) ?? written;
            if (id != written)
                context.Warnings.Add(row.Source.Where, "These rows change the grid's element of nearly the same id", $"{written} as {id}");
            if (!seen.TryAdd(id, row.Source.Where))
            {
                throw row.Source.Error(
                    $"The id {Location.Quote(id)} is used twice in {table.Name} (first on line {seen[id].Line}). Rename one.");
            }

            if (OutOfService.Contains(id) && !elements.ContainsKey(id) && !Replaces(id, row, context.Warnings))
                continue;

            // All cells of a file's row stand on its line, so they need not be kept.
            context.Mark($"{Place}/{id}", table.Items is null ? row.Source with { Members = null } : row.Source);
            if (Bound is not null && row.IsBlank(Bound) && !elements.ContainsKey(id))
                context.Warnings.Add(row.Source.Where, $"An empty {Bound} was read as no limit; write 'inf' if that is meant", id);
            elements[id] = Change(
                elements.TryGetValue(id, out var element) ? element : New(id, row, imported.Count > 0 ? known : null), row);
            OnRow?.Invoke(id, row);
            if (Keys.Contains("in_service") && row["in_service"]?.Flag() == false)
                outOfService.Add(id);
        }

        return [.. elements.Values.Where(element => !outOfService.Contains(IdOf(element)))];
    }

    // A table of costs lists a whole fleet. Only a row that could stand alone brings a unit back, as a new one.
    private static bool Replaces(string id, Mapping row, Warnings warnings)
    {
        bool replaces = row["in_service"]?.Flag() ?? (row["node"] is not null && row["cost"] is not null);
        warnings.Add(
            row.Source.Where,
            replaces
                ? "These are out of service in the grid, and their rows add them anew; 'in_service: false' keeps them out"
                : "These are out of service in the grid, so their rows have no effect",
            id);
        return replaces;
    }

    // Beside a grid, a row that cannot stand alone is more likely a mistyped id than a new element.
    private T New(string id, Mapping row, IdSet? known)
    {
        try
        {
            return Create(id, row);
        }
        catch (InputException error) when (known is not null)
        {
            throw new InputException(
                $"{error.Message} The row counts as new, since the grid has no {Location.Quote(id)} in service. {known.Suggest(id)}");
        }
    }
}
