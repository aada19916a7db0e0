using GridNash.Games;
using GridNash.Markets;

namespace GridNash.Cli.Papers;

/// <summary>The three-bus example with one strategic generator, G6.</summary>
internal static class Bjorndal
{
    private const string WrongBase = "The paper divides the rise by the new value, not the old one.";

    // The paper truncates prices and quantities to whole numbers, and its up-regulation of G6 is 1.4 MW off.
    private const double WholePrice = 1, WholeMw = 1.5, SameSlope = 1e-9;

    private static readonly string[] Nodes = ["n1", "n2", "n3"];
    private static readonly string[] Traders = ["G1", "G2", "G3", "G4", "G5", "G6", "G7", "G8", "D1", "D2", "D3"];

    public static IEnumerable<PrintedTable> Sections(PaperExamples examples)
    {
        var study = examples.Example("three-bus");
        var nodal = examples.Solve(study, "nodal");
        yield return new PrintedTable("three-bus, nodal")
            .Add("best slope", 0.08, nodal.Worst?.Units["G6"].DayAheadSlope, SameSlope)
            .Add("G6 surplus", 14.42e5, Surplus(nodal.Worst), within: 1000)
            .Add("rise of that surplus, %", 58, 100 * (Surplus(nodal.Worst) / Surplus(nodal.Truthful) - 1))
            .Because(WrongBase, ("rise of that surplus, %", 136.20))
            .Add("social surplus at the offers", 35.033e6, nodal.Worst?.StatedWelfare, within: 1000)
            .Add("social surplus at true costs", 35.033e6, nodal.Worst?.Welfare, within: 1000)
            .Add("its fall at the offers, %", 3, 100 * (1 - nodal.Worst?.StatedWelfare / nodal.Truthful.Welfare))
            .Add("its fall at true costs, %", 3, 100 * (1 - nodal.Worst?.Welfare / nodal.Truthful.Welfare))
            .Because(
                "The paper counts the mark-up of G6 as a cost, although it is a transfer.",
                ("social surplus at true costs", 35_651_412),
                ("its fall at true costs, %", 1.24));

        var closed = examples.Solve(study, "atc-0").Worst;
        var (dayAhead, realTime) = Stages(closed);
        yield return Strategy("three-bus, atc-0", closed, 0.14, 1_402_703)
            .Each("day-ahead price", Nodes, [71, 235], id => dayAhead?.Prices[id], WholePrice)
            .Each("real-time price", Nodes, [null, -71, 545], id => realTime?.Prices?[id], WholePrice)
            .Each("flow", ["k1", "k2", "k3"], [210, 1210, 1000], id => realTime?.Flows[id])
            .Each(
                "day-ahead MW",
                Traders,
                [7143, 1428, 1190, 4701, 4701, 1679, 1175, 1567, -9761, -2304, -11520],
                id => dayAhead?.DayAheadMw[id],
                WholeMw)
            .Each(
                "real-time MW",
                Traders,
                [1006, 201, 168, -3069, -3069, 2218, 776, 1034, 44.7, -170, 862],
                id => realTime?.UpMw.GetValueOrDefault(id) - realTime?.DownMw.GetValueOrDefault(id),
                WholeMw);

        var open = examples.Solve(study, "atc-10000").Worst;
        (dayAhead, realTime) = Stages(open);
        yield return Strategy("three-bus, atc-10000 (Table 2)", open, 0.17, 1_851_429)
            .Each("day-ahead price", Nodes, [123.4, 123.4], id => dayAhead?.Prices[id], 0.05)
            .Each("real-time price", Nodes, [40.4, 38.3, 648.5], id => realTime?.Prices?[id], 0.05)
            .Add("rise of G6 surplus from atc-0, %", 25, 100 * (Surplus(open) / Surplus(closed) - 1))
            .Because(WrongBase, ("rise of G6 surplus from atc-0, %", 31.99));
    }

    private static PrintedTable Strategy(string name, Outcome? play, double slope, double surplus) => new PrintedTable(name)
        .Add("best day-ahead slope", slope, play?.Units["G6"].DayAheadSlope, SameSlope)
        .Add("best up slope", slope, Stages(play).DayAhead?.RealTimeBids["G6"].UpSlope, SameSlope)
        .Add("G6 surplus", surplus, Surplus(play));

    private static double? Surplus(Outcome? play) => play?.Units["G6"].Profit;

    private static (ScenarioSettlement? DayAhead, ShockSettlement? RealTime) Stages(Outcome? play) =>
        play?.Scenarios.Values.Single() is { } scenario ? (scenario, scenario.Shocks.Values.Single()) : default;
}
