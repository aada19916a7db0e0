using GridNash.Formats.Read.Input;
using GridNash.Formats.Read.Studies;
using GridNash.Studies;
using GridNash.Sweeps;

namespace GridNash.Formats.Read.Sweeps;

/// <summary>
/// Reads a sweep's named zone maps, ownerships and bid levels. Each is read as if it stood in the study, so it can be written in every way
/// that the study's own can. Only the part that it names is taken: a zone map moves no demand, and changes no owner.
/// </summary>
internal sealed class NamedAlternatives(Mapping sections, ReadContext context)
{
    private const int Most = 1000;

    public AxisValue[] Read(InputValue section)
    {
        var named = section.Named();
        if (named.Count is 0 or > Most)
            throw section.Error($"{section.Name} needs from 1 to {Most:N0} named alternatives, such as {{today: study, other: {{...}}}}.");
        return [.. named.Select(entry => Read(Mapping.KeyOf(section.Name), entry))];
    }

    private static InputValue Mapped(InputValue at, string name, params IEnumerable<InputValue> members) =>
        new(at.Where, name) { Members = [.. members] };

    private AxisValue Read(string key, InputValue entry)
    {
        if (entry.IsEmpty)
            throw entry.Error($"{Location.Quote(entry.Name)} is empty. Give its {key}, or write 'study' for the study's own.");
        return key switch
        {
            "zones" => ReadZones(entry),
            "firms" => new(entry.Name) { Firms = Reread([.. Own("network", "zones", "units"), .. Instead(key, entry)]).Market.Firms },
            _ => new(entry.Name) { Bids = ParticipantSections.ReadLevels(Instead(key, entry).FirstOrDefault()) },
        };
    }

    private AxisValue ReadZones(InputValue entry)
    {
        var fields = entry.Find("map") is null && entry.Find("interfaces") is null ? null : entry.Fields(SweepKeys.ZoneMap);
        List<InputValue> parts = [.. Own("network"), .. Instead("zones", fields?.Required("map") ?? entry)];
        if (fields?["interfaces"] is { } interfaces)
        {
            var rule = new InputValue(entry.Where, "day_ahead") { Scalar = "atc" };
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
