using GridNash.Games;
using GridNash.Grids;
using GridNash.Markets;
using GridNash.Studies.Validation;

namespace GridNash.Studies.Solving;

/// <summary>Clears a design at true cost over several rows of a series.</summary>
internal static class HoursClearing
{
    public static HoursResult Of(
        Study study, Design design, int first, int last, int? horizon, SolveOptions options, CancellationToken cancellation)
    {
        StudyValidator.Check(study);
        DesignSolver.Check(options);
        var series = study.Timeline?.Series ?? HourlySeries.None;
        series.Require(first);
        series.Require(last);
        if (last < first || horizon < 1)
            throw new InputException("The hours must run forwards, such as 0..23, and a horizon must be 1 or more.");
        int count = last - first + 1, rows = Math.Min(horizon ?? count, count);
        var schedules = new StorageSchedules(study.MarketAt, series, first..(last + 1), rows);
        var grid = new DcGrid(study.Market.Network);
        var (hours, notes) = (new HourResult[count], new IReadOnlyList<string>[count]);
        var budget = DesignSolver.BudgetFor(design, options, cancellation);
        budget.Run("Hours", count, i =>
        {
            var market = study.MarketAt(first + i);
            StudyValidator.Check(study with { Market = market });
            var hour = new PreparedHour(market, under => schedules.Hold(market, first + i, under), grid);
            var cleared = Named(first + i, () => TruthfulClearing.Of(study, design, hour, options.Method));
            (hours[i], notes[i]) = (Summary(first + i, series, market, cleared), cleared.Notes);
        });
        budget.Check();
        return new HoursResult
        {
            Study = study.Name,
            Design = design.Name,
            Horizon = rows,
            ProductionCost = hours.Sum(hour => hour.Length * hour.ProductionCost),
            CostWithShedding = hours.Sum(hour => hour.Length * hour.CostWithShedding),
            Hours = hours,
            Notes = [.. notes.SelectMany(own => own).Distinct()],
        };
    }

    private static ClearingResult Named(int row, Func<ClearingResult> clear)
    {
        try
        {
            return clear();
        }
        catch (CannotClearException error)
        {
            throw new CannotClearException($"Hour {row}: {error.Message}", error.ShortfallMw, error.SurplusMw);
        }
    }

    private static HourResult Summary(int row, HourlySeries series, Market market, ClearingResult cleared) =>
        new(row, series.Labels[row], series.LengthOf(row))
        {
            ProductionCost = cleared.ProductionCost,
            CostWithShedding = cleared.Settlement.CostWithShedding,
            ConsumerCost = cleared.Settlement.ConsumerCost,
            OverloadMw = cleared.Settlement.OverloadMw,
            RedispatchMw = cleared.Settlement.RedispatchMw,
            ShedMw = cleared.Settlement.ShedMw,
            StorageTurnedMw = cleared.Settlement.StorageTurnedMw ?? 0,
            Prices = cleared.Nodes.ToDictionary(node => node.Key, node => node.Value.Price),
            Units = market.Units.ToDictionary(unit => unit.Id, unit => cleared.Units[unit.Id].Mw),
            Storage = cleared.Settlement.Storage ?? new Dictionary<string, StorageDispatch>(),
        };
}
