using GridNash.Formats.Read.Input;
using GridNash.Formats.Read.Studies;
using GridNash.Studies.Validation;
using GridNash.Sweeps;

namespace GridNash.Formats.Read.Sweeps;

/// <summary>Reads <c>sweep</c>, and checks each of its values before any cell is solved.</summary>
internal sealed class SweepSection
{
    private readonly StudyFile file;
    private readonly List<(SweepAxis Axis, InputValue Source)> axes = [];

    private SweepSection(StudyFile file) => this.file = file;

    public static SweepPlan Read(StudyFile file)
    {
        var section = file.Sections?["sweep"];
        var where = section?.Where ?? new Location(file.Context.File);
        if (file.Sections is not { } sections || file.Study.Designs.Count == 0)
            throw where.Error("There are no designs to sweep. Add some to a study, such as 'designs: {nodal: {day_ahead: nodal}}'.");
        var reader = new SweepSection(file);
        var hours = section?.Fields(SweepKeys.Sweep)["hours"];
        foreach (var member in section?.Named() ?? [])
            reader.ReadMember(member, new NamedAlternatives(sections, file.Context));
        var plan = new SweepPlan
        {
            Market = file.Study.Market,
            Designs = file.Study.Designs,
            Series = file.Series,
            Hours = reader.ReadHours(hours),
            Axes = [.. reader.axes.Select(read => read.Axis)],
        };
        CheckSize(plan, where);
        reader.CheckValues(plan);
        return plan;
    }

    private static void CheckSize(SweepPlan plan, Location where)
    {
        if (plan.Axes.Count == 0 && plan.Hours.Count == 0)
            throw where.Error("There is nothing to sweep. Add 'series', or axes such as 'sweep: {demand_factor: [0.8, 0.9, 1.0]}'.");
        double cells = plan.Axes.Aggregate((double)plan.CellsPerCase, (count, axis) => count * axis.Values.Count);
        if (cells > SweepPlan.MaxCells)
            throw where.Error($"The sweep has {cells:N0} cells, and the limit is {SweepPlan.MaxCells:N0}. Use fewer values, or split it.");
    }

    private int[] ReadHours(InputValue? hours) =>
        hours is not null ? AxisValues.Hours(hours, file.Series.Hours)
        : file.Series.Hours > 0 && file.Sections?["hour"] is { } hour ? [hour.Integer()]
        : [.. Enumerable.Range(0, file.Series.Hours)];

    private void ReadMember(InputValue member, NamedAlternatives alternatives)
    {
        string key = Mapping.KeyOf(member.Name);
        var market = file.Study.Market;
        switch (key)
        {
            case "hours":
                break;
            case "zones" or "firms" or "bids":
                Add(new SweepAxis("", key, alternatives.Read(member)), member);
                break;
            case "regulation" or "flexibility":
                ReadGroup(member, key == "regulation" ? StudyKeys.Regulation : StudyKeys.Flexibility, key, null);
                break;
            case "units":
                ReadTargets(member, SweepKeys.Unit, new IdSet("unit", market.Units.Select(unit => unit.Id)));
                break;
            case "lines":
                ReadTargets(member, SweepKeys.Line, new IdSet("line", market.Network.Lines.Select(line => line.Id)));
                break;
            case "designs":
                ReadTargets(member, SweepKeys.Design, new IdSet("design", file.Study.Designs.Select(design => design.Name)));
                break;
            default:
                ReadAxis(member, SweepKeys.AllDesigns.Contains(key) ? "designs" : "", null, null);
                break;
        }
    }

    private void ReadTargets(InputValue section, string[] keys, IdSet ids)
    {
        foreach (var target in section.Named())
            ReadGroup(target, keys, Mapping.KeyOf(section.Name), ids.Resolve(target.Name, target.Where));
    }

    private void ReadGroup(InputValue group, string[] keys, string section, string? target)
    {
        foreach (var member in group.Fields(keys).Source.Named())
        {
            if (Mapping.KeyOf(member.Name) == "interfaces")
                ReadInterfaces(member, target);
            else
                ReadAxis(member, section, target, null);
        }
    }

    private void ReadInterfaces(InputValue interfaces, string? design)
    {
        foreach (var row in interfaces.List().Select(item => item.Fields(StudyKeys.Interface)))
        {
            var border = new Border(row.Required("from").Text(), row.Required("to").Text());
            InputValue[] varied = [.. row.Source.Named().Where(member => Mapping.KeyOf(member.Name) is not ("from" or "to"))];
            if (varied.Length == 0 || (row["limit"] is not null && row["share"] is not null))
                throw row.Source.Error("List values for either the interface's limit or its share, or for its reverse_limit.");
            foreach (var member in varied)
                ReadAxis(member, "designs", design, border);
        }
    }

    private void ReadAxis(InputValue entry, string section, string? target, Border? border) =>
        Add(new SweepAxis(section, Mapping.KeyOf(entry.Name), AxisValues.Read(entry, section)) { Target = target, Border = border }, entry);

    private void Add(SweepAxis axis, InputValue source)
    {
        if (axis.Section == "designs" && !file.Study.Designs.Any(design => DesignEdits.Concerns(axis, design)))
            throw source.Error($"{axis.Name()} has no effect without 'day_ahead: {DesignEdits.RuleNeeded(axis)}'. Remove it.");
        if (axes.Find(other => Sets(other.Axis) == Sets(axis)).Axis is { } rival)
            throw source.Error($"{axis.Name()} would undo {rival.Name()}, which is swept too. Keep one.");
        axes.Add((axis, source));

        static (string, string?, Border?, string) Sets(SweepAxis axis) =>
            (axis.Section, axis.Target, axis.Border, axis.Key == "transfer_share" ? "transfer_capacity" : axis.Key);
    }

    // Each value beside the first of every other axis. A fault that takes two later values to show becomes a refused row.
    private void CheckValues(SweepPlan plan)
    {
        var first = plan.ValuesOf(0);
        if (Fault(plan, first) is { } fault)
        {
            // The study itself is sound, so the blame is on the first axis that breaks it.
            int a = Enumerable.Range(0, axes.Count)
                .FirstOrDefault(a => Fault(plan with { Axes = [.. plan.Axes.Take(a + 1)] }, first) == fault, -1);
            throw a < 0 ? file.Context.Find("series").Error($"In hour {plan.HourOf(0)}: {fault}") : Blame(a, first[a], fault);
        }

        foreach (var (a, axis) in plan.Axes.Index())
        {
            foreach (var value in axis.Values.Skip(1))
            {
                if (Fault(plan, [.. first[..a], value, .. first[(a + 1)..]]) is { } message)
                    throw Blame(a, value, message);
            }
        }
    }

    private static string? Fault(SweepPlan plan, AxisValue[] values)
    {
        try
        {
            StudyValidator.Check(plan.StudyOf(plan.HourOf(0), values));
            return null;
        }
        catch (InputException error)
        {
            return error.Message;
        }
    }

    private InputException Blame(int index, AxisValue value, string fault)
    {
        var (axis, source) = axes[index];
        var entry = source.Members?.FirstOrDefault(member => member.Name == value.Label) ?? source;
        string remedy = value is { Zones: not null, Interfaces: null } && fault.Contains("interface", StringComparison.Ordinal)
            ? " A map with other zones needs its own interfaces: {map: ..., interfaces: [...]}."
            : "";
        return entry.Error($"With {axis.Name()} {Location.Quote(value.Label)}: {fault}{remedy}");
    }
}
