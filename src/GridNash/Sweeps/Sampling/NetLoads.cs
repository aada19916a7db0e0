using GridNash.Grids;
using GridNash.Markets;
using GridNash.Studies;

namespace GridNash.Sweeps.Sampling;

/// <summary>What drives congestion in each hour: demand less available output, in MW, in all, by zone and by node.</summary>
internal static class NetLoads
{
    // Beyond this, places share coordinates, with signs that keep distances about as they are. It bounds the memory for a year.
    private const int MostNodes = 192, MostZones = 32;

    /// <summary>A point for each of the hours, in their order. What no series changes is left out, since it tells no hours apart.</summary>
    public static double[][] Of(Market market, HourlySeries series, IReadOnlyList<int> hours)
    {
        var nodes = market.Network.Nodes;
        var numbers = nodes.Index().ToDictionary(node => node.Item.Id, node => node.Index);
        var units = market.Units.ToDictionary(unit => unit.Id);
        var zones = ZoneMap.Of(market.Network);
        int zoneWidth = Math.Min(zones.Count, MostZones), nodeWidth = Math.Min(nodes.Count, MostNodes);

        // Where two series set the same field, the later one holds.
        Dictionary<(SeriesField, string), (int Node, double Mw, double[] Values)> terms = [];
        foreach (var (field, values, scales) in series.Columns)
        {
            foreach (var (id, scale) in scales)
            {
                if (field == SeriesField.Demand && numbers.TryGetValue(id, out int node))
                    terms[(field, id)] = (node, scale, values);
                else if (field == SeriesField.Availability
                    && units.GetValueOrDefault(id) is { Capacity: < double.PositiveInfinity and { } mw } unit)
                    terms[(field, id)] = (numbers[unit.Node], -scale * mw, values);
            }
        }

        double[][] points = [.. hours.Select(_ => new double[1 + zoneWidth + nodeWidth])];
        foreach (var (node, mw, values) in terms.Values)
        {
            Add(0, mw, values);
            Add(1 + zones.ZoneOf[node] % zoneWidth, Sign(zones.ZoneOf[node] / zoneWidth) * mw, values);
            Add(1 + zoneWidth + node % nodeWidth, Sign(node / nodeWidth) * mw, values);
        }

        return points;

        static int Sign(int round) => int.PopCount(round) % 2 == 0 ? 1 : -1;

        void Add(int coordinate, double mw, double[] values)
        {
            for (int h = 0; h < points.Length; h++)
                points[h][coordinate] += mw * values[hours[h]];
        }
    }
}
