using GridNash.Formats.Read.Input;
using GridNash.Formats.Read.Tables;

namespace GridNash.Formats.Read.Studies;

/// <summary>Sorts nodes into zones, or units into firms: by list, by table, by column, or by conditions on columns.</summary>
/// <param name="group">What a group is called: zone or firm.</param>
/// <param name="member">What a member is called: node or unit.</param>
/// <param name="ids">Every possible member.</param>
/// <param name="columns">What is known about them.</param>
/// <param name="context">The study being read.</param>
internal sealed class Grouping(string group, string member, IReadOnlyList<string> ids, ElementAttributes columns, ReadContext context)
{
    private readonly IdSet known = new(member, ids);
    private readonly GroupNames names = new(group, context);
    private readonly OrderedDictionary<string, string> groupOf = [];

    /// <summary>Members that may be named, but are out of service and join no group.</summary>
    public IReadOnlySet<string> OutOfService { get; init; } = new HashSet<string>();

    /// <summary>The group of each member that has one, in the order in which the study names them.</summary>
    public OrderedDictionary<string, string> Read(InputValue section)
    {
        if (section.Find("column")?.Scalar is not null)
            ReadColumn(section.Fields(StudyKeys.ByColumn));
        else if (section.Items is not null || InputTable.IsFile(section))
            ReadTable(section);
        else
            ReadNamed(section.Named());
        return groupOf;
    }

    /// <summary>The members that one list, one set of conditions or the word <c>all</c> selects.</summary>
    public List<string> ReadSelection(InputValue entry)
    {
        if (entry.Is("all") && known.Find(entry.Text()) is null)
            return [.. ids];
        if (entry.Members is null)
            return [.. entry.List().Select(Resolve).OfType<string>()];
        return entry.Members.Count > 0 && Matching(entry.Members).ToList() is [_, ..] matching
            ? matching
            : throw entry.Error($"The conditions of {entry.Name} select no {member}. Change them, or list the {member}s by id.");
    }

    private void ReadColumn(Mapping fields)
    {
        var name = fields.Required("column");
        var column = Column(name.Text(), name);
        var values = new IdSet($"{name.Text()} named", column.Values);
        var only = fields["only"]?.List().Select(values.Resolve).ToHashSet();
        var members = (fields["where"] is { } conditions ? Matching(conditions.Named()) : ids)
            .Where(id => column.TryGetValue(id, out string? value) && only?.Contains(value) != false)
            .Select(id => (Id: id, Group: names.Of(column[id], name.Where)));
        foreach (var (id, into) in fields["largest"] is { } largest ? Lettered(members, largest) : members)
            Assign(id, into, name);

        if (groupOf.Count == 0)
            throw name.Error($"The column {Location.Quote(name.Text())} is empty for every {member}. Choose another.");
    }

    // Letters let a study be shown without naming a company.
    private IEnumerable<(string Id, string Group)> Lettered(IEnumerable<(string Id, string Group)> members, InputValue largest)
    {
        const int Letters = 26;
        int count = largest.Integer() is >= 1 and <= Letters and int n ? n : throw largest.Error($"largest must be from 1 to {Letters}.");
        var capacity = Column("capacity", largest);
        return members.GroupBy(one => one.Group, one => one.Id)
            .OrderByDescending(own => own.Sum(id => NumberNotation.Plain(capacity.GetValueOrDefault(id) ?? "")))
            .ThenBy(own => own.Key, StringComparer.Ordinal).Take(count)
            .SelectMany((own, rank) => own.Select(id => (id, $"{(char)('a' + rank)}")));
    }

    private void ReadTable(InputValue table)
    {
        string? Synonym(string heading) => Mapping.KeyOf(heading) is "id" or "name" ? member : null;
        foreach (var row in InputTable.Read(table, [member, group], context, Synonym))
        {
            if (Resolve(row.Required(member)) is { } id && row[group] is { } name)
                Assign(id, names.Of(name), name);
        }
    }

    private void ReadNamed(IReadOnlyList<InputValue> groups)
    {
        foreach (var entry in groups.OrderBy(entry => entry.Is("rest")))
        {
            int before = groupOf.Count;
            foreach (var (id, where) in Select(entry))
            {
                if (id is not null)
                    Assign(id, entry.Name, where);
            }

            if (groupOf.Count == before)
                throw entry.Error($"The {group} {Location.Quote(entry.Name)} has no {member}s in service. Give it some, or remove it.");
        }
    }

    private string? Resolve(InputValue reference)
    {
        if (known.Find(reference.Text()) is not null || !OutOfService.Contains(reference.Text()))
            return known.Resolve(reference);
        context.Warnings.Add(reference.Where, $"These {member}s are out of service, and join no {group}", reference.Text());
        return null;
    }

    private IEnumerable<(string? Id, InputValue Where)> Select(InputValue entry) =>
        entry.Is("rest") ? ids.Where(id => !groupOf.ContainsKey(id)).Select(id => ((string?)id, entry))
        : entry.Members is null ? entry.List().Select(item => (Resolve(item), item))
        : Matching(entry.Members).Select(id => ((string?)id, entry));

    private IEnumerable<string> Matching(IReadOnlyList<InputValue> conditions)
    {
        IEnumerable<string> chosen = ids;
        InputValue? largest = null;
        foreach (var condition in conditions)
        {
            if (Mapping.KeyOf(condition.Name) == "largest")
            {
                largest = condition;
                continue;
            }

            var column = Column(condition.Name, condition);
            var holds = condition.Members is null ? Among(condition, column) : Within(condition.Fields(StudyKeys.Range));
            chosen = chosen.Where(id => column.TryGetValue(id, out string? value) && holds(value));
        }

        if (largest is null)
            return chosen;
        var capacity = Column("capacity", largest);
        return chosen.OrderByDescending(id => NumberNotation.Plain(capacity[id])).ThenBy(id => id, StringComparer.Ordinal)
            .Take(largest.Integer());
    }

    private static Func<string, bool> Among(InputValue condition, IReadOnlyDictionary<string, string> column)
    {
        var values = new IdSet($"{condition.Name} named", column.Values);
        var wanted = condition.List().Select(item => IdSet.Loosen(values.Resolve(item))).ToHashSet();
        return value => wanted.Contains(IdSet.Loosen(value));
    }

    private static Func<string, bool> Within(Mapping range)
    {
        double? from = range["from"]?.Number(), below = range["below"]?.Number();
        return value => NumberNotation.Plain(value) is { } number
            ? !(number < from || number >= below)
            : throw range.Source.Error($"A range needs numbers, but the column {range.Source.Name} holds {Location.Quote(value)}.");
    }

    private IReadOnlyDictionary<string, string> Column(string name, InputValue where)
    {
        var column = columns[name]
            ?? throw where.Error($"The {member}s have no column {Location.Quote(name)}. {Spelling.Suggest(name, columns.Names)}");
        return column.FirstOrDefault(cell => InputValue.IsSpreadsheetError(cell.Value)) is ({ } id, var error)
            ? throw where.Error($"The column {Location.Quote(name)} shows {error} for {member} {Location.Quote(id)}. Mend that cell.")
            : column;
    }

    private void Assign(string id, string name, InputValue where)
    {
        if (!groupOf.TryAdd(id, name))
        {
            throw where.Error(
                $"The {member} {Location.Quote(id)} is already in {group} {Location.Quote(groupOf[id])}. It can be in only one, once.");
        }
    }
}
