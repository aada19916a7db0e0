using GridNash.Formats.Read.Input;
using GridNash.Formats.Read.Studies;
using GridNash.Games;
using GridNash.Studies.Validation;
using GridNash.Sweeps;
using GridNash.Sweeps.Sampling;

namespace GridNash.Formats.Read.Sweeps;

/// <summary>Reads <c>sweep</c>, and checks each of its values before any cell is solved.</summary>
internal sealed class SweepSection
{
    private readonly StudyFile file;
    private readonly NamedAlternatives alternatives;
    private readonly List<(SweepAxis Axis, InputValue Source)> axes = [];

    private SweepSection(StudyFile file, NamedAlternatives alternatives) => (this.file, this.alternatives) = (file, alternatives);

    /// <summary>Reads the sweep that these options solve. A <paramref name="sample"/> replaces the study's own.</summary>
    public static SweepPlan Read(StudyFile file, SolveOptions? options = null, int? sample = null, CancellationToken cancellation = default)
    {
        var section = file.Sections?["sweep"];
        var where = section?.Where ?? new Location(file.Context.File);
        if (file.Sections is not { } sections || file.Study.Designs.Count == 0)
            throw where.Error("There are no designs to sweep. Add some to a study, such as 'designs: {nodal: {day_ahead: nodal}}'.");
        var reader = new SweepSection(file, new NamedAlternatives(sections, file.Context, cancellation));
        var fields = section?.Fields(SweepKeys.Sweep);
        foreach (var member in section?.Named() ?? [])
            reader.ReadMember(member);
        var plan = new SweepPlan
        {
            Market = file.Study.Market,
            Designs = file.Study.Designs,
            Series = file.Series,
            Horizon = file.Study.Market.Storage.Count > 0 ? file.Study.Timeline?.Horizon : null,
            Hours = reader.ReadHours(fields?[SweepKeys.Hours]),
            Axes = [.. reader.axes.Select(read => read.Axis)],
        };
        plan = Sampled(options is null ? plan : plan.With(options), fields?[SweepKeys.Sample], sample);
        CheckSize(plan, where);
        reader.CheckValues(plan, cancellation);
        return plan;
    }

    private static SweepPlan Sampled(SweepPlan plan, InputValue? stated, int? asked)
    {
        if (stated?.Integer() < HourSample.Least)
            throw stated!.Error($"sample is {stated.Text()}, but at least {HourSample.Least} hours are needed to tell a sample's error.");
        if ((asked ?? stated?.Integer()) is not { } size)
            return plan;
        const string NoHours = "There are no hours to sample, because the study has no series. Add 'series', or remove";
        return plan.Hours.Count > 0 ? plan.Sampled(size)
            : throw stated?.Error($"{NoHours} 'sample'.") ?? new InputException($"{NoHours} --sample.");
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

    private void ReadMember(InputValue member)
    {
        string key = Mapping.KeyOf(member.Name);
        if (SweepParameters.In(ParameterScope.Market, ParameterScope.EveryDesign).FirstOrDefault(one => one.Key == key) is { } parameter)
            ReadAxis(member, parameter.Section, null, null);
        else if (key == SweepKeys.Redispatch)
            ReadRedispatch(member, null);
        else if (key is not (SweepKeys.Hours or SweepKeys.Sample))
            ReadSection(member, SweepParameters.All.First(one => one.Section == key).Scope);
    }

    private void ReadSection(InputValue section, ParameterScope scope)
    {
        var ids = scope switch
        {
            ParameterScope.Regulation or ParameterScope.Flexibility => null,
            ParameterScope.Unit => new IdSet("unit", file.Study.Market.Units.Select(unit => unit.Id)),
            ParameterScope.Line => new IdSet("line", file.Study.Market.Network.Lines.Select(line => line.Id)),
            _ => new IdSet("design", file.Study.Designs.Select(design => design.Name)),
        };
        string name = Mapping.KeyOf(section.Name);
        string[] keys = SweepParameters.In(scope).First().ChangesDesigns ? SweepKeys.Design : SweepKeys.Of(scope);
        if (ids is null)
        {
            ReadGroup(section, keys, name, null);
            return;
        }

        foreach (var target in section.Named())
            ReadGroup(target, keys, name, ids.Resolve(target.Name, target.Where));
    }

    private void ReadGroup(InputValue group, string[] keys, string section, string? target)
    {
        foreach (var member in group.Fields(keys).Source.Named())
        {
            if (Mapping.KeyOf(member.Name) == SweepKeys.Interfaces)
                ReadInterfaces(member, section, target);
            else if (Mapping.KeyOf(member.Name) == SweepKeys.Redispatch)
                ReadRedispatch(member, target);
            else
                ReadAxis(member, section, target, null);
        }
    }

    private void ReadRedispatch(InputValue redispatch, string? design)
    {
        foreach (var member in redispatch.Fields(StudyKeys.Redispatch).Source.Named())
            ReadAxis(member with { Name = $"{SweepKeys.Redispatch}.{member.Name}" }, "designs", design, null);
    }

    private void ReadInterfaces(InputValue interfaces, string section, string? design)
    {
        foreach (var row in interfaces.List().Select(item => item.Fields(StudyKeys.Interface)))
        {
            var border = new Border(row.Required("from").Text(), row.Required("to").Text());
            InputValue[] varied = [.. row.Source.Named().Where(member => Mapping.KeyOf(member.Name) is not ("from" or "to"))];
            if (varied.Length == 0 || (row["limit"] is not null && row["share"] is not null))
                throw row.Source.Error("List values for either the interface's limit or its share, or for its reverse_limit.");
            foreach (var member in varied)
                ReadAxis(member, section, design, border);
        }
    }

    private void ReadAxis(InputValue entry, string section, string? target, Border? border)
    {
        var axis = new SweepAxis(section, Mapping.KeyOf(entry.Name), []) { Target = target, Border = border };
        var parameter = SweepParameters.Of(axis);
        bool named = parameter.Takes is ValueKind.ZoneMap or ValueKind.Ownership or ValueKind.BidLevels or ValueKind.DesignKey;
        Add(axis with { Values = named ? alternatives.Read(entry, parameter) : AxisValues.Read(entry, parameter) }, entry);
    }

    private void Add(SweepAxis axis, InputValue source)
    {
        var parameter = SweepParameters.Of(axis);
        if (parameter.ChangesDesigns && !file.Study.Designs.Any(design => parameter.Concerns(axis, design)))
            throw source.Error($"{axis.Name()} has no effect without {parameter.Need?.Words}. Remove it.");
        if (axes.Find(other => Sets(other.Axis) == Sets(axis)).Axis is { } rival)
            throw source.Error($"{axis.Name()} would undo {rival.Name()}, which is swept too. Keep one.");
        axes.Add((axis, source));

        static (string, string?, Border?, string) Sets(SweepAxis axis) =>
            (axis.Section, axis.Target, axis.Border, SweepParameters.Of(axis).Replaces ?? axis.Key);
    }

    // Each value beside the first of every other axis. A fault that takes two later values to show becomes a refused row.
    private void CheckValues(SweepPlan plan, CancellationToken cancellation)
    {
        var first = plan.ValuesOf(0);
        if (Fault(plan, first) is { } fault)
        {
            // The study itself is sound, so the blame is on the axis after which it stays broken.
            int a = Enumerable.Range(0, axes.Count)
                .LastOrDefault(a => Fault(plan with { Axes = [.. plan.Axes.Take(a)] }, first) is null, -1);
            throw a < 0 ? file.Context.Find("series").Error($"In hour {plan.HourOf(0)}: {fault}") : Blame(a, first[a], fault);
        }

        foreach (var (a, axis) in plan.Axes.Index())
        {
            foreach (var value in axis.Values.Skip(1))
            {
                cancellation.ThrowIfCancellationRequested();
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
        string remedy = LacksInterfaces(value) ? " A map with other zones needs its own interfaces: {map: ..., interfaces: [...]}." : "";
        return entry.Error($"With {axis.Name()} {Location.Quote(value.Label)}: {fault}{remedy}");
    }

    // The map keeps the study's interfaces, and one of them ends in a zone that the map does not have.
    private bool LacksInterfaces(AxisValue value) => value is { Zones: { } zones, Interfaces: null }
        && file.Study.Designs.SelectMany(design => design.Interfaces).Any(one => !zones.Contains(one.From) || !zones.Contains(one.To));
}
