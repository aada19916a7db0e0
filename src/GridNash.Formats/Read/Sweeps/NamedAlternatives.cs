using GridNash.Formats.Read.Input;
using GridNash.Formats.Read.Studies;
using GridNash.Markets;
using GridNash.Studies;
using GridNash.Sweeps;

namespace GridNash.Formats.Read.Sweeps;

/// <summary>
/// Reads a sweep's named alternatives, such as zone maps. Each is read as if it stood in the study, so it can be written in every way
/// that the study's own can. Only the part that it names is taken: a zone map moves no demand, and changes no owner.
/// </summary>
internal sealed class NamedAlternatives(Mapping sections, ReadContext context, CancellationToken cancellation)
{
    private const int Most = 1000;

    public AxisValue[] Read(InputValue section, SweepParameter parameter)
    {
        var named = section.Named();
        if (named.Count is 0 or > Most)
            throw section.Error($"{section.Name} needs from 1 to {Most:N0} named alternatives, such as {{today: study, other: {{...}}}}.");
        return [.. named.Select(entry => Read(parameter, entry))];
    }

    private static InputValue Mapped(InputValue at, string name, params IEnumerable<InputValue> members) =>
        new(at.Where, name) { Members = [.. members] };

    private AxisValue Read(SweepParameter parameter, InputValue entry)
    {
        cancellation.ThrowIfCancellationRequested();
        string key = parameter.Key;
        if (entry.IsEmpty)
            throw entry.Error($"{Location.Quote(entry.Name)} is empty. Give its {key}, or write 'study' for the study's own.");
        return parameter.Takes switch
        {
            ValueKind.ZoneMap => ReadZones(entry),
            ValueKind.DesignKey => new(entry.Name) { Holder = entry.Is("study") ? null : ReadAsDesign(key, entry) },
            ValueKind.Ownership =>
                new(entry.Name) { Firms = Reread([.. Own("network", "zones", "units"), .. Instead(key, entry)]).Market.Firms },
            ValueKind.BidLevels => new(entry.Name) { Bids = BidsSection.Read(Instead(key, entry).FirstOrDefault()) },
            _ => throw new ArgumentOutOfRangeException(nameof(parameter)),
        };
    }

    private Design ReadAsDesign(string key, InputValue entry)
    {
        var value = key.Split('.') is [var outer, var inner]
            ? Mapped(entry, outer, entry with { Name = inner }) : entry with { Name = key };
        var rule = new InputValue(entry.Where, "day_ahead") { Scalar = RuleNames.Nodal };
        var designs = Mapped(entry, "designs", Mapped(entry, entry.Name, rule, value));
        return Reread([.. Own("network", "zones", "units", "consumers", "wind", "firms", "rights"), designs]).Designs[0];
    }

    private AxisValue ReadZones(InputValue entry)
    {
        var fields = entry.Find("map") is null && entry.Find("interfaces") is null ? null : entry.Fields(SweepKeys.ZoneMap);
        List<InputValue> parts = [.. Own("network"), .. Instead("zones", fields?.Required("map") ?? entry)];
        if (fields?["interfaces"] is { } interfaces)
        {
            var rule = new InputValue(entry.Where, "day_ahead") { Scalar = RuleNames.Atc };
            parts.Add(Mapped(entry, "designs", Mapped(entry, entry.Name, rule, interfaces)));
        }

        var study = Reread(parts);
        return new AxisValue(entry.Name)
        {
            Zones = [.. study.Market.Network.Nodes.Select(node => node.Zone)],
            Interfaces = study.Designs is [var design] ? design.Interfaces : null,
        };
    }

    private IEnumerable<InputValue> Own(params string[] keys) => keys.Select(key => sections[key]).OfType<InputValue>();

    private IEnumerable<InputValue> Instead(string key, InputValue entry) => entry.Is("study") ? Own(key) : [entry with { Name = key }];

    private Study Reread(IEnumerable<InputValue> parts) =>
        StudyReader.Read(Mapped(sections.Source, sections.Source.Name, parts).Fields(StudyKeys.Study), context).Study;
}
