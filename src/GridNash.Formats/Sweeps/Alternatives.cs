using GridNash.Formats.Input;
using GridNash.Formats.Studies;
using GridNash.Studies;
using GridNash.Sweeps;

namespace GridNash.Formats.Sweeps;

/// <summary>
/// Reads a sweep's named zone maps, ownerships and bid levels. Each is read as if it stood in the study, so it can be written in every way
/// that the study's own can. Only the part that it names is taken: a zone map moves no demand, and changes no owner.
/// </summary>
internal sealed class Alternatives(Mapping sections, ReadContext context)
{
    private const int Most = 1000;

    public AxisValue[] Read(Entry section)
    {
        var named = section.Named();
        if (named.Count is 0 or > Most)
            throw section.Error($"{section.Name} needs from 1 to {Most:N0} named alternatives, such as {{today: study, other: {{...}}}}.");
        return [.. named.Select(entry => Read(Mapping.KeyOf(section.Name), entry))];
    }

    private static Entry Mapped(Entry at, string name, params IEnumerable<Entry> members) => new(at.Where, name) { Members = [.. members] };

    private AxisValue Read(string key, Entry entry)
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

    private AxisValue ReadZones(Entry entry)
    {
        var fields = entry.Find("map") is null && entry.Find("interfaces") is null ? null : entry.Fields(SweepKeys.ZoneMap);
        List<Entry> parts = [.. Own("network"), .. Instead("zones", fields?.Required("map") ?? entry)];
        if (fields?["interfaces"] is { } interfaces)
        {
            var rule = new Entry(entry.Where, "day_ahead") { Scalar = "atc" };
            parts.Add(Mapped(entry, "designs", Mapped(entry, entry.Name, rule, interfaces)));
        }

        var study = Reread(parts);
        return new AxisValue(entry.Name)
        {
            Zones = [.. study.Market.Network.Nodes.Select(node => node.Zone)],
            Interfaces = study.Designs is [var design] ? design.Interfaces : null,
        };
    }

    private IEnumerable<Entry> Own(params string[] keys) => keys.Select(key => sections[key]).OfType<Entry>();

    private IEnumerable<Entry> Instead(string key, Entry entry) => entry.Is("study") ? Own(key) : [entry with { Name = key }];

    private Study Reread(IEnumerable<Entry> parts) =>
        StudyReader.Read(Mapped(sections.Source, sections.Source.Name, parts).Fields(StudyKeys.Study), context).Study;
}
