using GridNash.Formats.Documents;
using GridNash.Formats.SweepFolders;
using GridNash.Sweeps;

namespace GridNash.Formats.Reports.Sweeps;

/// <summary>
/// Who games and where, in sentences and tables. A firm or plant is named as gaming only for the energy that it gains by.
/// </summary>
internal sealed class BreakdownReport(SweepView view)
{
    private const int MostNamed = 4;

    private readonly DesignBreakdown[] designs =
    [
        .. from one in view.Result.ByCase
           let places = new Lazy<CasePlaces>(() => new(view.Plan, one.Case))
           from design in one.Breakdowns ?? new Dictionary<string, Breakdown>()
           select new DesignBreakdown(one.Values, design.Key, design.Value, places),
    ];

    /// <summary>The energy that a firm oversells or withholds.</summary>
    public static double Gamed(Tally<FirmFigure> firms, string id) =>
        (firms[id, FirmFigure.IncDecMwh] ?? 0) + (firms[id, FirmFigure.WithheldMwh] ?? 0);

    /// <summary>The same for a plant.</summary>
    public static double Gamed(Tally<PlantFigure> plants, string id) =>
        (plants[id, PlantFigure.IncDecMwh] ?? 0) + (plants[id, PlantFigure.WithheldMwh] ?? 0);

    /// <summary>For each design that is gamed. Where there are several cases, only the tables can tell them apart.</summary>
    public IEnumerable<string> Findings() => view.Plan.Cases > 1 ? [] : designs.Select(Finding).OfType<string>();

    public IEnumerable<Block> Tables()
    {
        if (Rows(design => design.Firms, Gamed) is [_, ..] firms)
        {
            yield return Begin("The firms that game", "Firm", firms)
                .Number("Inc-dec MWh", row => row.IfAny(FirmFigure.IncDecMwh), Quantity.Mw)
                .Number("Inc-dec gain", row => row.IfAny(FirmFigure.IncDecGain))
                .Number("Withheld MWh", row => row.IfAny(FirmFigure.WithheldMwh), Quantity.Mw)
                .Number("Withholding gain", row => row.IfAny(FirmFigure.WithholdingGain))
                .Prefer("with the most energy", row => row.Size)
                .Explain($"In the worst equilibria; in others, other firms may game.{view.OnlyFirstCases(SweepFolder.ByFirm)}");
        }

        if (Rows(design => design.Plants, Gamed) is [_, ..] plants)
        {
            yield return Begin("The plants that game", "Plant", plants)
                .Text("Firm", row => row.Of.Places.Value.FirmOf(row.Id, row.Of.Design))
                .Text("Node", row => row.Of.Places.Value.NodeOf(row.Id))
                .Text("Zone", row => row.Of.Places.Value.ZoneOf(row.Id))
                .Number("Inc-dec MWh", row => row.IfAny(PlantFigure.IncDecMwh), Quantity.Mw)
                .Number("Withheld MWh", row => row.IfAny(PlantFigure.WithheldMwh), Quantity.Mw)
                .Prefer("with the most energy", row => row.Size)
                .Explain($"{SweepFolder.ByPlant} also has the plants that are redispatched without gaming.{view.OnlyFirstCases("it")}");
        }

        yield return new PageOnly(PageTables);
    }

    private Quantity Duration => view.IsHourly && view.Plan.Market.Scenarios.Count < 2 ? Quantity.Count : Quantity.Mw;

    // Twin plants and parallel lines tie, and none of them is to be singled out.
    private static string[] Largest(IEnumerable<string> ids, Func<string, double> size)
    {
        double most = ids.Select(size).DefaultIfEmpty().Max();
        return [.. ids.Where(id => size(id) > 0 && SweepStandings.Tie(most, size(id)))];
    }



    private string? Finding(DesignBreakdown design)
    {
        var (plants, lines) = (design.Totals.Plants, design.Totals.Lines);
        string about = view.IsSample ? "an estimated " : "";
        string[] tactics = [.. Tactic(PlantFigure.IncDecMwh, "the inc-dec game"), .. Tactic(PlantFigure.WithheldMwh, "withholding")];
        if (tactics.Length == 0)
            return null;
        string[] most = Largest(plants.Ids(), id => Gamed(plants, id));
        string[] worst = Largest(lines.Ids(), id => lines[id, LineFigure.OverloadMwh] ?? 0);
        string[] zones = [.. most.Select(design.Places.Value.ZoneOf).Distinct()];
        return $"Under {design.Design}, in the worst equilibria, {string.Join("; ", tactics)}. "
            + $"{(view.IsSample ? "In the sample, the" : "The")} most is gamed at {Words.List(most, MostNamed)}, "
            + $"in {(zones.Length == 1 ? "zone" : "zones")} {Words.List(zones, MostNamed)}"
            + (worst.Length == 0 ? "." : $", and the most overload day-ahead is on {Words.List(worst, MostNamed)}.");

        IEnumerable<string> Tactic(PlantFigure energy, string name)
        {
            var owners = plants.Ids().Where(id => plants[id, energy] > 0)
                .GroupBy(id => design.Places.Value.FirmOf(id, design.Design) ?? "plants that take prices", id => plants[id, energy] ?? 0)
                .OrderByDescending(owner => owner.Sum()).ToList();
            string who = Words.List(owners.Select(owner => owner.Key), MostNamed);
            if (owners.Count > 0)
                yield return $"{name} comes to {about}{Numbers.Mw(owners.Sum(owner => owner.Sum()))}h, by {who}";
        }
    }

    private IEnumerable<Block> PageTables()
    {
        yield return Begin("Firms' profits", "Firm", Rows(design => design.Firms, (_, _) => 1))
            .Number("Profit", row => row.Tally[row.Id, FirmFigure.Profit])
            .Number("Contract profit", row => row.IfAny(FirmFigure.ContractProfit))
            .Number("Gain over truthful", row => row.Tally[row.Id, FirmFigure.GainOverTruthful])
            .Prefer("with the largest gain", row => row.Tally[row.Id, FirmFigure.GainOverTruthful] ?? 0)
            .Explain("In the worst equilibria. A gain is no sign of gaming: it may come from a mark-up, or from the others' bids."
                + view.OnlyFirstCases(SweepFolder.ByFirm));
        yield return Begin("Congested lines", "Line", Rows(design => design.Lines, Congestion))
            .Text("From", row => row.Of.Places.Value.EndsOf(row.Id).From)
            .Text("To", row => row.Of.Places.Value.EndsOf(row.Id).To)
            .Number("Congested hours", row => row.IfAny(LineFigure.CongestedHours), Duration)
            .Number("Overloaded hours", row => row.IfAny(LineFigure.OverloadedHours), Duration)
            .Number("Overload MWh", row => row.IfAny(LineFigure.OverloadMwh), Quantity.Mw)
            .Prefer("most overloaded", row => row.Size)
            .Explain("A line is congested if the day-ahead schedule of the worst equilibrium fills it or overloads it."
                + view.OnlyFirstCases(SweepFolder.ByLine));
        yield return Begin("Zones", "Zone", Rows(design => design.Zones, (_, _) => 1))
            .Number("Production cost", row => row.Tally[row.Id, ZoneFigure.ProductionCost])
            .Number("Load payments", row => row.Tally[row.Id, ZoneFigure.LoadPayments])
            .Number("Producers' profit", row => row.Tally[row.Id, ZoneFigure.Profit])
            .Number("Redispatch MWh", row => row.IfAny(ZoneFigure.RedispatchMwh), Quantity.Mw)
            .Number("Redispatch expense", row => row.IfAny(ZoneFigure.RedispatchExpense))
            .Number("Inc-dec MWh", row => row.IfAny(ZoneFigure.IncDecMwh), Quantity.Mw)
            .Number("Withheld MWh", row => row.IfAny(ZoneFigure.WithheldMwh), Quantity.Mw)
            .Prefer("with the largest production cost", row => Math.Abs(row.Tally[row.Id, ZoneFigure.ProductionCost] ?? 0))
            .Explain($"In the worst equilibria.{view.OnlyFirstCases(SweepFolder.ByZone)}");

        // Overload ranks first. The hours only order the lines that have none.
        double Congestion(Tally<LineFigure> lines, string id) =>
            (lines[id, LineFigure.OverloadMwh] ?? 0) + (lines[id, LineFigure.CongestedHours] ?? 0) / view.Hours.Duration;
    }

    private List<TallyRow<TFigure>> Rows<TFigure>(Func<Breakdown, Tally<TFigure>> tallyOf, Func<Tally<TFigure>, string, double> size)
        where TFigure : struct, Enum =>
    [
        .. designs.SelectMany(design => tallyOf(design.Totals).Ids()
            .Select(id => new TallyRow<TFigure>(design, tallyOf(design.Totals), id, size(tallyOf(design.Totals), id)))
            .Where(row => row.Size > 0).OrderByDescending(row => row.Size)),
    ];

    private Table<TallyRow<TFigure>> Begin<TFigure>(string title, string kind, List<TallyRow<TFigure>> rows)
        where TFigure : struct, Enum => view.Begin(title, rows, row => (row.Of.Values, row.Of.Design)).Text(kind, row => row.Id).Keys();

    private sealed record DesignBreakdown(
        IReadOnlyDictionary<string, string> Values, string Design, Breakdown Totals, Lazy<CasePlaces> Places);

    private sealed record TallyRow<TFigure>(DesignBreakdown Of, Tally<TFigure> Tally, string Id, double Size)
        where TFigure : struct, Enum
    {
        public double? IfAny(TFigure figure) => Tally[Id, figure] is var value && value != 0 ? value : null;
    }
}
