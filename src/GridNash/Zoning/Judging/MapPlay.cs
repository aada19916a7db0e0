using GridNash.Games;
using GridNash.Grids;
using GridNash.Markets.Model;
using GridNash.Optimisation;

namespace GridNash.Zoning.Judging;

/// <summary>What a map comes to in one row of the series, per hour. A play without figures has no answer.</summary>
internal sealed record MapPlay
{
    public MapFigures? Figures { get; init; }

    public MapFigures? Honest { get; init; }

    /// <summary>In the order of the map's zones.</summary>
    public ZoneFigures[] ByZone { get; init; } = [];

    public bool Mixed { get; init; }

    public bool Incomplete { get; init; }

    public bool Approximate { get; init; }

    /// <summary>Why the market cannot clear, or the design is refused under this map. Null if it only lacks an equilibrium.</summary>
    public Exception? Fault { get; init; }

    public static MapPlay Of(PowerSystem system, ZoneMap zones, Ranking rank, Outcome play, Outcome honest)
    {
        var firmOf = system.Shared(nameof(MapPlay), () =>
            system.Market.Firms.SelectMany(firm => firm.Units.Select(unit => (unit, firm.Id))).ToDictionary());
        var units = system.Traders.Where(trader => trader.Unit is not null).ToLookup(trader => zones.ZoneOf[trader.Node]);
        bool byOutput = units.Any(zone => zone.Any(trader => trader.Max >= Programme.Unlimited));
        return new MapPlay
        {
            Figures = Totals(play, rank),
            Honest = Totals(honest, rank),
            ByZone =
            [
                .. zones.Names.Select(name => play.Zones[name]).Select((zone, z) => new ZoneFigures(
                    zone.ProductionCost, zone.LoadPayments, zone.RedispatchExpense, zone.RedispatchMw,
                    units[z].Sum(trader => play.Units[trader.Id].OversoldMw), units[z].Sum(trader => play.Units[trader.Id].WithheldMw),
                    Hhi(units[z]))),
            ],
        };

        // As for the whole market: by available capacity, and each unit of the fringe is a supplier of its own.
        double? Hhi(IEnumerable<Trader> traders)
        {
            double[] sizes =
            [
                .. traders.GroupBy(trader => firmOf.TryGetValue(trader.Id, out string? firm) ? (firm, -1) : ("", trader.Index))
                    .Select(supplier => supplier.Sum(trader => Math.Max(0, byOutput ? honest.Units[trader.Id].DayAheadMw : trader.Max))),
            ];
            return sizes.Sum() is > Tolerances.ReportedMw and double total ? 10_000 * DenseVector.Dot(sizes, sizes) / (total * total)
                : null;
        }
    }

    private static MapFigures Totals(Outcome play, Ranking rank) => new(
        play.Ranked(rank), play.CostWithShedding, play.ConsumerCost, play.TotalProfit, play.RedispatchMw,
        play.Units.Values.Sum(unit => unit.OversoldMw), play.Units.Values.Sum(unit => unit.WithheldMw));
}

/// <summary>What orders maps. Both figures are rounded, so that the solvers' noise breaks no tie.</summary>
internal readonly record struct MapScore(double Objective, double RedispatchMwh) : IComparable<MapScore>
{
    /// <summary>That of a map without an answer, which is worse than any other.</summary>
    public static MapScore None { get; } = new(double.PositiveInfinity, 0);

    public static MapScore Of(MapFigures figures) => new(figures.Objective, Math.Round(figures.RedispatchMwh, 4));

    /// <summary>To ten digits, and at most six decimals.</summary>
    public static double Rounded(double money) =>
        Math.Round(money, (int)Math.Clamp(9 - Math.Floor(Math.Log10(Math.Abs(money))), 0, 6));

    public int CompareTo(MapScore other) => (Objective, RedispatchMwh).CompareTo((other.Objective, other.RedispatchMwh));
}
