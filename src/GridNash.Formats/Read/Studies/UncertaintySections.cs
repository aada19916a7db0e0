using GridNash.Formats.Read.Input;
using GridNash.Formats.Read.Tables;
using GridNash.Markets;

namespace GridNash.Formats.Read.Studies;

/// <summary>Reads <c>scenarios</c> and <c>shocks</c>.</summary>
internal static class UncertaintySections
{
    public static List<Scenario> ReadScenarios(InputValue? table, IdSet farms, IdSet nodes, ReadContext context) =>
    [
        .. Rows(table, StudyKeys.Scenario, "scenarios", context, ByFarm("wind", farms)).Select(item => new Scenario(item.Id)
        {
            Probability = item.Row["probability"]?.Share(),
            Wind = ForAll(item.Row["wind"])?.Number() ?? 0,
            WindByFarm = farms.Numbers(ById(item.Row["wind"]), value => value.Number()),
            DemandFactor = item.Row["demand_factor"]?.Share() ?? 1,
            DemandByNode = item.Row["demand"] is { Members: null } demand
                ? throw demand.Error("A scenario's demand is a mapping from nodes to MW. To scale all demand, use demand_factor.")
                : nodes.Numbers(item.Row["demand"], value => value.Number()),
        }),
    ];

    public static List<Shock> ReadShocks(InputValue? table, IdSet farms, IdSet nodes, ReadContext context) =>
    [
        .. Rows(table, StudyKeys.Shock, "shocks", context, ByFarm("wind_change", farms)).Select(item => item.Row).Select(row => new Shock
        {
            Id = row["id"]?.Text(),
            Probability = row["probability"]?.Share(),
            WindChange = ForAll(row["wind_change"])?.Share() ?? 0,
            WindChangeByFarm = farms.Numbers(ById(row["wind_change"]), value => value.Share()),
            DemandChange = ForAll(row["demand_change"])?.Share() ?? 0,
            DemandChangeByNode = nodes.Numbers(ById(row["demand_change"]), value => value.Share()),
        }),
    ];

    private static IEnumerable<(string Id, Mapping Row)> Rows(
        InputValue? table, string[] keys, string place, ReadContext context, Func<string, string?> expand)
    {
        foreach (var (index, row) in InputTable.Read(table, keys, context, expand).Index())
        {
            string id = row["id"]?.Text() ?? $"{index + 1}";
            context.Mark($"{place}/{id}", row.Source);
            if (row.IsBlank("wind") || (row.EmptyColumns.Any(IsOneFarm) && row["wind"]?.Scalar is null))
                context.Warnings.Add(row.Source.Where, "Empty cells of wind were read as 0 MW in these scenarios", id);
            yield return (id, row);
        }
    }

    private static bool IsOneFarm(string column) => ColumnHeading.Of(column) is { Key: "wind", Member: not null };

    // In a file, a farm's id is enough of a heading.
    private static Func<string, string?> ByFarm(string key, IdSet farms) =>
        heading => farms.Find(heading) is { } farm ? $"{key}.{farm}" : null;

    private static InputValue? ForAll(InputValue? entry) => entry?.Members is null ? entry : null;

    private static InputValue? ById(InputValue? entry) => entry?.Members is null ? null : entry;
}
