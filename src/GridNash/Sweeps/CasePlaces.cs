using GridNash.Grids;
using GridNash.Markets;

namespace GridNash.Sweeps;

/// <summary>Where a case's plants and lines are, and who owns the plants. An axis may change zones and owners.</summary>
internal sealed class CasePlaces
{
    private readonly Dictionary<string, string> nodes, zones, owners;
    private readonly Dictionary<string, (string From, string To)> ends;
    private readonly HashSet<string> withoutFirms;

    public CasePlaces(SweepPlan plan, int @case)
    {
        var study = plan.StudyOf(null, plan.ValuesOf(@case));
        var market = study.Market;
        Network = market.Network;
        nodes = market.Units.Select(unit => (unit.Id, unit.Node)).Concat(market.Storage.Select(store => (store.Id, store.Node)))
            .ToDictionary();
        zones = Network.Nodes.ToDictionary(node => node.Id, node => node.Zone);
        owners = market.Firms.SelectMany(firm => firm.Units.Select(unit => (unit, firm.Id))).DistinctBy(owned => owned.unit).ToDictionary();
        ends = Network.Lines.Select(line => (line.Id, (line.From, line.To)))
            .Concat(Network.Links.Select(link => (link.Id, (link.From, link.To))))
            .ToDictionary();
        withoutFirms = [.. from design in study.Designs where design.Competition == Competition.LargeGame select design.Name];
    }

    public Network Network { get; }

    public string NodeOf(string plant) => nodes[plant];

    public string ZoneOf(string plant) => zones[nodes[plant]];

    /// <summary>Null for a plant that takes prices, as all do in a large game.</summary>
    public string? FirmOf(string plant, string design) => withoutFirms.Contains(design) ? null : owners.GetValueOrDefault(plant);

    public (string From, string To) EndsOf(string line) => ends[line];
}
