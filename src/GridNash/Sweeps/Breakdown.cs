using GridNash.Games;
using GridNash.Grids;
using GridNash.Markets;

namespace GridNash.Sweeps;

/// <summary>Who games a design, and where: its worst equilibrium by firm, plant, line and zone, for one hour or summed over many.</summary>
internal sealed record Breakdown
{
    // Where each unit of a large grid is a firm, their profits would outweigh all else that is saved.
    public const int MostFirmsWithProfit = 100;

    public Tally<FirmFigure> Firms { get; init; } = new();

    public Tally<PlantFigure> Plants { get; init; } = new();

    /// <summary>Lines and links.</summary>
    public Tally<LineFigure> Lines { get; init; } = new();

    public Tally<ZoneFigure> Zones { get; init; } = new();

    /// <summary>One hour of a play.</summary>
    /// <param name="market">The hour's market, with storage as units.</param>
    /// <param name="play">What came of it.</param>
    /// <param name="hasFirms">False in a large game, where withholding is not measured.</param>
    public static Breakdown Of(Market market, Outcome play, bool hasFirms)
    {
        var hour = new Breakdown();
        hour.Firms.Unknown = play.Firms.Count > MostFirmsWithProfit ? [FirmFigure.Profit] : null;
        hour.Plants.Unknown = hasFirms ? null : [PlantFigure.WithheldMwh, PlantFigure.WithholdingHours];
        hour.Zones.Unknown = hasFirms ? null : [ZoneFigure.WithheldMwh];
        hour.AddFirms(play);
        hour.AddZones(play);
        hour.AddPlants(market, play);
        hour.AddLines(market.Network, play);
        hour.Firms.Shorten();
        hour.Plants.Shorten();
        hour.Lines.Shorten();
        hour.Zones.Shorten();
        return hour;
    }

    public int CountRows() => Firms.Rows.Count + Plants.Rows.Count + Lines.Rows.Count + Zones.Rows.Count;

    public void Add(Breakdown hour, double hours)
    {
        Firms.Add(hour.Firms, hours);
        Plants.Add(hour.Plants, hours);
        Lines.Add(hour.Lines, hours);
        Zones.Add(hour.Zones, hours);
    }

    private static double HourIfAny(double mw) => mw > Tolerances.ReportedMw ? 1 : 0;

    private void AddFirms(Outcome play)
    {
        foreach (var (id, firm) in play.Firms)
        {
            Firms.Add(id, FirmFigure.Profit, firm.Profit);
            Firms.Add(id, FirmFigure.GainOverTruthful, firm.GainOverTruthful);
            Firms.Add(id, FirmFigure.IncDecMwh, firm.Gaming.OversoldMw);
            Firms.Add(id, FirmFigure.IncDecGain, firm.Gaming.IncDecGain);
            Firms.Add(id, FirmFigure.IncDecHours, HourIfAny(firm.Gaming.OversoldMw));
            Firms.Add(id, FirmFigure.WithheldMwh, firm.Gaming.WithheldMw);
            Firms.Add(id, FirmFigure.WithholdingGain, firm.Gaming.WithholdingGain);
            Firms.Add(id, FirmFigure.WithholdingHours, HourIfAny(firm.Gaming.WithheldMw));
            Firms.Add(id, FirmFigure.ContractProfit, firm.ContractProfit);
        }
    }

    private void AddZones(Outcome play)
    {
        foreach (var (id, zone) in play.Zones)
        {
            Zones.Add(id, ZoneFigure.ProductionCost, zone.ProductionCost);
            Zones.Add(id, ZoneFigure.LoadPayments, zone.LoadPayments);
            Zones.Add(id, ZoneFigure.Profit, zone.Profit);
            Zones.Add(id, ZoneFigure.RedispatchMwh, zone.RedispatchMw);
            Zones.Add(id, ZoneFigure.RedispatchExpense, zone.RedispatchExpense);
        }
    }

    private void AddPlants(Market market, Outcome play)
    {
        var zones = market.Network.Nodes.ToDictionary(node => node.Id, node => node.Zone);
        foreach (var unit in market.Units)
        {
            if (play.Units.GetValueOrDefault(unit.Id) is not { } sold)
                continue;
            Plants.Add(unit.Id, PlantFigure.UpMwh, sold.UpMw);
            Plants.Add(unit.Id, PlantFigure.DownMwh, sold.DownMw);
            Plants.Add(unit.Id, PlantFigure.IncDecMwh, sold.OversoldMw);
            Plants.Add(unit.Id, PlantFigure.IncDecHours, HourIfAny(sold.OversoldMw));
            Plants.Add(unit.Id, PlantFigure.WithheldMwh, sold.WithheldMw);
            Plants.Add(unit.Id, PlantFigure.WithholdingHours, HourIfAny(sold.WithheldMw));
            Zones.Add(zones[unit.Node], ZoneFigure.IncDecMwh, sold.OversoldMw);
            Zones.Add(zones[unit.Node], ZoneFigure.WithheldMwh, sold.WithheldMw);
        }
    }

    private void AddLines(Network network, Outcome play)
    {
        var limits = network.Lines.Select(line => (line.Id, Forward: line.Limit, Back: line.ReverseLimit ?? line.Limit))
            .Concat(network.Links.Select(link => (link.Id, Forward: (double?)link.MaxMw, Back: (double?)-link.MinMw)));
        foreach (var (id, forward, back) in limits)
        {
            foreach (var scenario in play.Scenarios.Values)
            {
                double flow = scenario.Flows.GetValueOrDefault(id), excess = scenario.Overloads.GetValueOrDefault(id);
                bool full = Math.Abs(flow) > Tolerances.ReportedMw && Math.Abs(flow) > (flow > 0 ? forward : back) - Tolerances.ReportedMw;
                Lines.Add(id, LineFigure.CongestedHours, scenario.Probability * (full ? 1 : HourIfAny(excess)));
                Lines.Add(id, LineFigure.OverloadedHours, scenario.Probability * HourIfAny(excess));
                Lines.Add(id, LineFigure.OverloadMwh, scenario.Probability * excess);
            }
        }
    }
}
