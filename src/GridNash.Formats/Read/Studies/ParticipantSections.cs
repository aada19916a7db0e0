using GridNash.Formats.Read.Input;
using GridNash.Markets;
using GridNash.Studies;

namespace GridNash.Formats.Read.Studies;

/// <summary>Reads <c>units</c>, <c>consumers</c>, <c>wind</c> and bid levels.</summary>
internal static class ParticipantSections
{
    public static List<Unit> ReadUnits(InputValue? table, ImportedGrid grid, IdSet nodes, StatedFields stated, ReadContext context) =>
        new ElementOverlay<Unit>(
            "units",
            StudyKeys.Unit,
            unit => unit.Id,
            (id, row) => new Unit(id, row.Required("node").Text(), row.Required("cost").Number()),
            (unit, row) => RoundingNoise.Remove(Change(unit, row, nodes, context.Warnings)))
        {
            Bound = "capacity",
            OutOfService = context.UnitsOutOfService,
            OnRow = (id, row) =>
            {
                stated.Note(
                    id,
                    row,
                    ("availability", SeriesField.Availability),
                    ("minimum_output", SeriesField.MinimumOutput),
                    ("cost", SeriesField.Cost));
                grid.UnitColumns.Set(id, row);
                if (row["in_service"]?.Flag() == false)
                    context.UnitsOutOfService.Add(id);
            },
        }.Read(table, grid.Units, context);

    public static List<Consumer> ReadConsumers(InputValue? table, IdSet nodes, ReadContext context) =>
        new ElementOverlay<Consumer>(
            "consumers",
            StudyKeys.Consumer,
            consumer => consumer.Id,
            (id, row) =>
                new Consumer(id, nodes.Resolve(row.Required("node")), row.Required("value").Number(), row["value_slope"]?.Number() ?? 0),
            (consumer, row) => consumer with { Capacity = row["capacity"]?.Limit() })
        {
            Bound = "capacity",
        }.Read(table, [], context);

    public static List<WindFarm> ReadWind(InputValue? table, IdSet nodes, ReadContext context) =>
        new ElementOverlay<WindFarm>(
            "wind",
            StudyKeys.WindFarm,
            farm => farm.Id,
            (id, row) => new WindFarm(id, nodes.Resolve(row.Required("node"))),
            (farm, _) => farm).Read(table, [], context);

    private static Unit Change(Unit unit, Mapping row, IdSet nodes, Warnings warnings) => unit with
    {
        Node = row["node"] is { } node ? nodes.Resolve(node) : unit.Node,
        Capacity = row["capacity"] is { } capacity ? capacity.Limit() : unit.Capacity,
        MinimumOutput = row["minimum_output"]?.Number() ?? unit.MinimumOutput,
        Availability = row["availability"] is { } share
            ? Availability.Read(share, unit.Id, row["capacity"]?.Limit() ?? unit.Capacity, warnings)
            : unit.Availability,
        Cost = row["cost"]?.Number() ?? unit.Cost,
        CostSlope = row["cost_slope"]?.Number() ?? unit.CostSlope,
        CostSteps = row["cost_steps"] is { } steps ? [.. steps.List().Select(ReadStep)] : unit.CostSteps,
        FixedCost = row["fixed_cost"]?.Number() ?? unit.FixedCost,
        UpCost = row["up_cost"]?.Number(),
        DownCost = row["down_cost"]?.Number(),
        BidPrices = BidsSection.Read(row["bid_prices"]),
        BidSlopes = row["bid_slopes"]?.Numbers() ?? [],
        ForwardMw = row["forward_mw"]?.Number() ?? 0,
        Premium = row["premium"]?.Number() ?? 0,
    };

    // A cell has no room for a mapping, so there a step is MW:cost.
    private static CostStep ReadStep(InputValue step)
    {
        if (step.Scalar?.Split(':') is [var from, var cost])
            return new CostStep(step.Holding(from).Number(), step.Holding(cost).Number());
        var fields = step.Members is null
            ? throw step.Error("Write each cost step as {from_mw: 50, cost: 20}, or in a table as 50:20.")
            : step.Fields(StudyKeys.CostStep);
        return new CostStep(fields.Required("from_mw").Number(), fields.Required("cost").Number());
    }
}
