using GridNash.Markets;

namespace GridNash.Studies;

/// <summary>What changes from hour to hour, as plain data that can be sent to another process.</summary>
/// <param name="Labels">One name for each hour, such as its timestamp. Hours are counted from 0.</param>
/// <param name="Columns">The series. Where two set the same field, the later one holds.</param>
internal sealed record HourlySeries(IReadOnlyList<string> Labels, IReadOnlyList<Series> Columns)
{
    public static HourlySeries None { get; } = new([], []);

    public int Hours => Labels.Count;

    /// <summary>The length of each row in hours. Empty if all are 1, which keeps an hourly study's fingerprint.</summary>
    public IReadOnlyList<double> Lengths { get; init; } = [];

    /// <summary>The hours that a row stands for in sums.</summary>
    public double LengthOf(int row) => Lengths.Count == 0 ? 1 : Lengths[row];

    public HourlySeries WithLengths(IReadOnlyList<double>? hours) =>
        this with { Lengths = hours is null || hours.All(length => length == 1) ? [] : hours };

    public void Require(int hour)
    {
        if (hour < 0 || hour >= Hours)
        {
            throw new InputException(
                Hours == 0
                    ? $"There is no hour {hour}, because there are no series. Leave the hour out, or add 'series' to a study."
                    : $"There is no hour {hour}. The series run from hour 0 to hour {Hours - 1}.",
                "hour");
        }
    }

    /// <summary>The market in one hour. Series replace values, so it does not matter which hour <paramref name="market"/> shows.</summary>
    public Market At(Market market, int hour)
    {
        Require(hour);
        var values = new Dictionary<(SeriesField, string), double>();
        foreach (var column in Columns)
        {
            foreach (var (id, scale) in column.Scales)
                values[(column.Field, id)] = scale * column.Values[hour];
        }

        double? Now(SeriesField field, string id) => values.TryGetValue((field, id), out double value) ? value : null;
        var network = market.Network;
        return market with
        {
            Network = network with
            {
                Nodes = [.. network.Nodes.Select(node => node with { Demand = Now(SeriesField.Demand, node.Id) ?? node.Demand })],
                Lines = [.. network.Lines.Select(line => line with { Limit = Now(SeriesField.Limit, line.Id) ?? line.Limit })],
                Links = [.. network.Links.Select(link => link with
                {
                    MinMw = Now(SeriesField.LinkMinMw, link.Id) ?? link.MinMw,
                    MaxMw = Now(SeriesField.LinkMaxMw, link.Id) ?? link.MaxMw,
                    Efficiency = Now(SeriesField.LinkEfficiency, link.Id) ?? link.Efficiency,
                    Cost = Now(SeriesField.LinkCost, link.Id) ?? link.Cost,
                })],
            },
            Units = [.. market.Units.Select(unit => unit with
            {
                Availability = Now(SeriesField.Availability, unit.Id) ?? unit.Availability,
                FollowsSeries = Now(SeriesField.Availability, unit.Id) is not null,
                MinimumOutput = Now(SeriesField.MinimumOutput, unit.Id) ?? unit.MinimumOutput,
                Cost = Now(SeriesField.Cost, unit.Id) ?? unit.Cost,
            })],
            Storage = [.. market.Storage.Select(store => store with
            {
                Inflow = Now(SeriesField.Inflow, store.Id) ?? store.Inflow,
                Capacity = Now(SeriesField.DischargeCapacity, store.Id) ?? store.Capacity,
                ChargeCapacity = Now(SeriesField.ChargeCapacity, store.Id) ?? store.ChargeCapacity,
                Cost = Now(SeriesField.Cost, store.Id) ?? store.Cost,
            })],
        };
    }
}

/// <summary>One value for each hour, which sets a field of one or more elements.</summary>
/// <param name="Field">What it sets.</param>
/// <param name="Values">By hour.</param>
/// <param name="Scales">By element id, the factor on the value: 1 for a node's own demand, its share for a zone's.</param>
internal sealed record Series(SeriesField Field, double[] Values, IReadOnlyDictionary<string, double> Scales)
{
    public static Series Of(SeriesField field, string id, double[] values) =>
        new(field, values, new Dictionary<string, double> { [id] = 1 });
}

/// <summary>The fields of nodes, units, storage, lines and links that can change by the hour.</summary>
internal enum SeriesField
{
    Demand,
    Availability,
    MinimumOutput,
    Cost,
    Limit,
    LinkMinMw,
    LinkMaxMw,
    LinkEfficiency,
    LinkCost,
    Inflow,
    ChargeCapacity,
    DischargeCapacity,
}

/// <summary>Where a study's hour stands in time.</summary>
/// <param name="Series">Every hour.</param>
/// <param name="Hour">The one that the study's market shows.</param>
/// <param name="Horizon">How many rows make a block over which storage is scheduled, if that is stated.</param>
internal sealed record Timeline(HourlySeries Series, int Hour, int? Horizon);
