using GridNash.Formats.Documents;
using GridNash.Sweeps;

namespace GridNash.Formats.Write.Csv;

/// <summary>
/// A sweep's CSV files with many rows for a case and design. Each method writes the header, and returns what writes a case.
/// </summary>
internal static class CaseTables
{
    public static Action<CaseTotals> BeginFirms(TextWriter writer, SweepPlan plan) =>
        Begin(writer, plan, ["firm"], design => design.Firms, (_, _, id) => [id]);

    public static Action<CaseTotals> BeginPlants(TextWriter writer, SweepPlan plan) => Begin(
        writer, plan, ["plant", "firm", "node", "zone"], design => design.Plants,
        (places, design, id) => [id, places.Value.FirmOf(id, design), places.Value.NodeOf(id), places.Value.ZoneOf(id)]);

    public static Action<CaseTotals> BeginLines(TextWriter writer, SweepPlan plan) => Begin(
        writer, plan, ["line", "from", "to"], design => design.Lines,
        (places, _, id) => [id, places.Value.EndsOf(id).From, places.Value.EndsOf(id).To]);

    public static Action<CaseTotals> BeginZones(TextWriter writer, SweepPlan plan) =>
        Begin(writer, plan, ["zone"], design => design.Zones, (_, _, id) => [id]);

    public static Action<CaseTotals> BeginEstimates(TextWriter writer, SweepPlan plan) => Begin(
        writer, plan, ["minus", "figure", "estimate", "standard_error", "margin"], ended =>
            (ended.Estimates ?? []).Select(string[] (total) =>
        [
            CsvWriter.Text(total.Design), CsvWriter.Text(total.Minus), total.Figure,
            CsvWriter.Number(total.Estimate), CsvWriter.Number(total.StandardError), CsvWriter.Number(total.Margin),
        ]));

    private static Action<CaseTotals> Begin<TFigure>(
        TextWriter writer, SweepPlan plan, string[] keys, Func<Breakdown, Tally<TFigure>> tallyOf,
        Func<Lazy<CasePlaces>, string, string, string?[]> describe)
        where TFigure : struct, Enum
    {
        var figures = Tally<TFigure>.Columns;
        return Begin(writer, plan, [.. keys, .. figures.Select(figure => Words.Name(figure).Replace('-', '_')), "estimated"], Rows);

        IEnumerable<string[]> Rows(CaseTotals ended)
        {
            var places = new Lazy<CasePlaces>(() => new(plan, ended.Case));
            foreach (var (design, breakdown) in ended.Breakdowns!)
            {
                var tally = tallyOf(breakdown);
                foreach (string id in tally.Ids())
                {
                    var (names, values) = (describe(places, design, id).Prepend(design), figures.Select(figure => tally[id, figure]));
                    yield return [.. names.Select(CsvWriter.Text), .. values.Select(CsvWriter.Number), SweepTables.Estimated(plan)];
                }
            }
        }
    }

    private static Action<CaseTotals> Begin(
        TextWriter writer, SweepPlan plan, string[] headers, Func<CaseTotals, IEnumerable<string[]>> rows)
    {
        CsvWriter.WriteRow(writer, ["case", .. SweepTables.AxisHeaders(plan), "design", .. headers]);
        return ended =>
        {
            string[] keys = [$"{ended.Case}", .. SweepTables.AxisCells(plan, ended.Case)];
            foreach (string[] row in rows(ended))
                CsvWriter.WriteRow(writer, [.. keys, .. row]);
        };
    }
}
