using GridNash.Formats.Documents;
using GridNash.Formats.Render.Drawing;
using GridNash.Markets;
using GridNash.Studies;

namespace GridNash.Formats.Reports;

/// <summary>A design cleared at true cost over several hours.</summary>
internal static class HoursReport
{
    public static Report Of(Design design, HoursResult result) => new(
        result.Study,
        $"Design {result.Design}, at true cost, in hours {result.Hours[0].Hour} to {result.Hours[^1].Hour}: {Findings.Rules(design)}.",
        [
            new Paragraph(Summary(result), Tone.Finding),
            .. Limits(design, result).Concat(result.Notes).Select(note => new Paragraph(note, Tone.Caveat)),
            new PageOnly(() => Charts(result)),
            Hours(result),
            Storage(result),
        ]);

    private static double Sum(HoursResult result, Func<HourResult, double> figure) => result.Hours.Sum(hour => hour.Length * figure(hour));

    private static double Total(HourResult hour, Func<StorageDispatch, double> figure) => hour.Storage.Values.Sum(figure);

    private static string Mwh(HoursResult result, Func<HourResult, double> mw) => $"{Numbers.Mw(Sum(result, mw))}h";

    private static string Summary(HoursResult result)
    {
        string cost = $"Production costs {Numbers.Money(result.ProductionCost)} over {Sum(result, _ => 1):0.##} hours.";
        int blocks = (result.Hours.Count + result.Horizon - 1) / result.Horizon;
        return result.Hours[0].Storage.Count == 0 ? cost
            : $"{cost} Storage draws {Mwh(result, hour => Total(hour, store => store.ChargeMw))} and delivers "
                + $"{Mwh(result, hour => Total(hour, store => store.DischargeMw))}, scheduled in {Words.Count(blocks, "block")}.";
    }

    private static IEnumerable<string> Limits(Design design, HoursResult result)
    {
        if (Sum(result, hour => hour.ShedMw) > Numbers.Negligible)
            yield return $"{Mwh(result, hour => hour.ShedMw)} of demand are shed. With them, the cost is "
                + $"{Numbers.Money(result.CostWithShedding)}.";
        if (Sum(result, hour => hour.StorageTurnedMw) > Numbers.Negligible)
            yield return $"Real time undoes {Mwh(result, hour => hour.StorageTurnedMw)} of the schedule of storage.";
        if (design.RealTime is null && result.Hours.Count(hour => hour.OverloadMw > Numbers.Negligible) is > 0 and int overloaded)
        {
            yield return $"In {Words.Count(overloaded, "hour")} the schedule overloads the grid and no real-time market relieves it, "
                + "so its cost is not that of a dispatch that can be run.";
        }
    }

    private static IEnumerable<Block> Charts(HoursResult result)
    {
        yield return LineChart.Draw("Day-ahead prices", "Hour", "Price per MWh",
            [Line("Highest", Palette.Red, hour => hour.Prices.Values.Max()),
                Line("Lowest", Palette.Blue, hour => hour.Prices.Values.Min())]);
        if (result.Hours[0].Storage.Count == 0)
            yield break;
        Curve[] flows =
        [
            Line("Delivered", Palette.Green, hour => Total(hour, store => store.DischargeMw)),
            Line("Drawn", Palette.Amber, hour => Total(hour, store => store.ChargeMw)),
        ];
        var power = LineChart.Draw("Storage over time", "Hour", "MW", flows);
        var energy = LineChart.Draw("Energy in store", "Hour", "MWh", [Line("", Palette.Blue, hour => Total(hour, s => s.LevelMwh))]);
        yield return power with { Caption = "All storage together, as scheduled day-ahead." };
        yield return energy with { Caption = "At the end of each period." };

        Curve Line(string name, string colour, Func<HourResult, double> figure) => new(
            new Mark(name, colour, result.Hours.Count > 1 ? Shape.Line : Shape.Dot),
                [.. result.Hours.Select(hour => ((double)hour.Hour, figure(hour)))]);
    }

    private static Table Hours(HoursResult result)
    {
        Func<HourResult, double?> IfAny(Func<HourResult, double> figure) =>
            result.Hours.Any(hour => Math.Abs(figure(hour)) > Numbers.Negligible) ? hour => figure(hour) : _ => null;
        return Table.Of("Hour by hour", result.Hours)
            .Text("Hour", hour => $"{hour.Hour}")
            .Text("Time", hour => hour.Time == $"{hour.Hour}" ? null : hour.Time)
            .Number("Production cost", hour => hour.ProductionCost)
            .Number("Lowest price", hour => hour.Prices.Values.Min(), Quantity.Price)
            .Number("Highest price", hour => hour.Prices.Values.Max(), Quantity.Price)
            .Number("Storage MW", IfAny(hour => Total(hour, store => store.NetMw)), Quantity.Mw)
            .Number("Redispatch MW", IfAny(hour => hour.RedispatchMw), Quantity.Mw)
            .Number("Shed MW", IfAny(hour => hour.ShedMw), Quantity.Mw)
            .Explain("Costs are per hour. Storage is what it delivers less what it draws.");
    }

    private static Table Storage(HoursResult result) => Table.Of("Storage", result.Hours[0].Storage.Keys)
        .Text("Unit", id => id)
        .Number("Drawn MWh", id => Sum(result, hour => hour.Storage[id].ChargeMw), Quantity.Mw)
        .Number("Delivered MWh", id => Sum(result, hour => hour.Storage[id].DischargeMw), Quantity.Mw)
        .Number("Spilled MWh", id => Sum(result, hour => hour.Storage[id].SpillMw), Quantity.Mw)
        .Number("Final level MWh", id => result.Hours[^1].Storage[id].LevelMwh, Quantity.Mw)
        .Prefer("that deliver most", id => Sum(result, hour => hour.Storage[id].DischargeMw));
}
