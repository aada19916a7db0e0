using GridNash.Grids;
using GridNash.Studies;
using GridNash.Zoning.Maps;

namespace GridNash.Zoning.Judging;

/// <summary>The plays of maps in hours, both by their places in the lists. A play that the time did not allow is null.</summary>
internal sealed class PlayTable(IReadOnlyList<ZonedDesign> maps, IReadOnlyList<int> hours, HourlySeries series)
{
    private readonly MapPlay?[] plays = new MapPlay?[checked(maps.Count * hours.Count)];

    public IReadOnlyList<ZonedDesign> Maps => maps;

    public IReadOnlyList<int> Hours => hours;

    public bool IsFinished => !plays.Contains(null);

    public IEnumerable<int> Columns => Enumerable.Range(0, hours.Count);

    public MapPlay? this[int map, int column]
    {
        get => plays[map * hours.Count + column];
        set => plays[map * hours.Count + column] = value;
    }

    public bool Answers(int map, IEnumerable<int> columns) => columns.All(h => this[map, h]?.Figures is not null);

    /// <summary>Null if some play is missing.</summary>
    public MapScore? Score(int map, IReadOnlyList<int> columns) => columns.Any(h => this[map, h] is null) ? null
        : Answers(map, columns) ? MapScore.Of(Sum(map, columns, play => play.Figures!)) : MapScore.None;

    public double? Objective(int map, IReadOnlyList<int> columns) => Answers(map, columns) ? Score(map, columns)?.Objective : null;

    /// <summary>Null unless the map has an answer in each of these hours.</summary>
    public JudgedMap? Judged(int map, IReadOnlyList<int> columns, Network network, bool byZone)
    {
        if (!Answers(map, columns))
            return null;
        var (_, count, zones, design) = maps[map];
        List<MapPlay> all = [.. columns.Select(h => this[map, h]!)];
        var members = network.Nodes.Index().ToLookup(node => zones.ZoneOf[node.Index], node => node.Item.Id);
        return new JudgedMap
        {
            Count = count,
            Zones = zones.Names.Index().ToDictionary(zone => zone.Item, IReadOnlyList<string> (zone) => [.. members[zone.Index]]),
            Interfaces = design.Interfaces,
            Region = design.FlowBased.Region,
            Figures = Sum(map, columns, play => play.Figures!),
            Honest = Sum(map, columns, play => play.Honest!),
            MixedHours = all.Count(play => play.Mixed),
            IncompleteHours = all.Count(play => play.Incomplete),
            ApproximateHours = all.Count(play => play.Approximate),
            ByZone = byZone ? zones.Names.Index().ToDictionary(zone => zone.Item, zone => SumOfZone(map, columns, zone.Index)) : null,
        };
    }

    private MapFigures Sum(int map, IReadOnlyList<int> columns, Func<MapPlay, MapFigures> of)
    {
        return new(
            MapScore.Rounded(Total(f => f.Objective)), Total(f => f.CostWithShedding), Total(f => f.ConsumerCost),
            Total(f => f.TotalProfit), Total(f => f.RedispatchMwh), Total(f => f.OversoldMwh), Total(f => f.WithheldMwh));

        double Total(Func<MapFigures, double> figure) => columns.Sum(h => series.LengthOf(hours[h]) * figure(of(this[map, h]!)));
    }

    private ZoneFigures SumOfZone(int map, IReadOnlyList<int> columns, int zone)
    {
        return new(
            Total(f => f.ProductionCost), Total(f => f.LoadPayments), Total(f => f.RedispatchExpense), Total(f => f.RedispatchMwh),
            Total(f => f.OversoldMwh), Total(f => f.WithheldMwh),
            Total(f => f.Hhi is null ? 0 : 1) is > 0 and double supplied ? Total(f => f.Hhi ?? 0) / supplied : null);

        double Total(Func<ZoneFigures, double> figure) => columns.Sum(h => series.LengthOf(hours[h]) * figure(this[map, h]!.ByZone[zone]));
    }
}
