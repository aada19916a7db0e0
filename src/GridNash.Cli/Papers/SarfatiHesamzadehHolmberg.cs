using GridNash.Games;
using GridNash.Markets;
using GridNash.Studies;

namespace GridNash.Cli.Papers;

/// <summary>The six-node and 24-node examples. Each design is replayed at the bids of Table 3 or 7, and solved too.</summary>
internal static class SarfatiHesamzadehHolmberg
{
    private const string Worst = "cost of the worst equilibrium", Expense = "operator's net expense";

    public static IEnumerable<PrintedTable> Sections(PaperExamples examples) =>
        [.. SixNodes(examples, examples.Example("six-node")), .. TwentyFourNodes(examples, examples.Example("rts24"))];

    private static IEnumerable<PrintedTable> SixNodes(PaperExamples examples, Study study)
    {
        double[] up = [24.6, 22.8, 23.4], down = [9.6, 9.2, 10];
        var play = examples.Replay(study, "nodal", [18.15, 16.39, 17.6]);
        yield return Totals("six-node, nodal (Tables 3 to 5)", play, 0, 14029.2, 2089.3, 16308.6, -190.1)
            .Dispatch(play, [138.4, 400, 361.6])
            .Profits(play, [228.3, 1282.4, 578.6])
            .Add(Worst, 14029.2, WorstCost(examples.Solve(study, "nodal", Ranking.BidCost)));

        var atc = examples.Solve(study, "atc", Ranking.BidCost);
        play = examples.Replay(study, "atc", [14.85, 16.39, 17.6], up, down);
        yield return Totals("six-node, atc (Tables 3 to 5)", play, 103.5, 15666.8, 1662.8, 15477, 1852.6)
            .Dispatch(play, [500, 205, 195], [0, 177.5, 0], [177.5, 0, 0])
            .Profits(play, [-55, 305.5, 674.4], [425.9, 674.4, 0])
            .Because("A misprint: it repeats the real-time profit of u2. The printed total needs 312.", ("u3 day-ahead profit", 312))
            .Add(Worst, 15666.8, WorstCost(atc));

        var fbmc = examples.Solve(study, "fbmc", Ranking.BidCost);
        play = examples.Replay(study, "fbmc", [18.15, 13.41, 14.4], up, down);
        yield return Totals("six-node, fbmc (Tables 3 to 5)", play, 20, 14316.9, 2578.2, 16335, 560.1)
            .Because("The paper adds up a cost and a profit that are each rounded down.", (Expense, 560.64))
            .Dispatch(play, [100, 400, 400], [38.4, 0, 0], [0, 0, 38.4])
            .Profits(play, [165, 1300, 860], [157.3, 0, 95.9])
            .Add(Worst, 14316.9, WorstCost(fbmc))
            .Add("its saving against atc, %", 8.6, 100 * (1 - WorstCost(fbmc) / WorstCost(atc)), within: 0.05)
            .Because(
                "The printed bids are an equilibrium, but the cheapest. In the worst, u1 plays the inc-dec game just as under ATC.",
                (Worst, 15552),
                ("its saving against atc, %", 0.73));

        yield return Domain(study, fbmc.FlowBased);

        Unit[] flexible = [.. study.Market.Units.Select(unit => unit with { UpCost = null, DownCost = null })];
        var flat = study with { Market = study.Market with { Units = flexible } };
        var flowBased = examples.Solve(flat, "fbmc").ProductionCost;
        yield return new PrintedTable("six-node, with regulation at day-ahead cost")
            .Add("atc, worst cost", 14140.5, examples.Solve(flat, "atc").ProductionCost?.Max)
            .Add("fbmc, best cost", 14029.2, flowBased?.Min)
            .Add("fbmc, worst cost", 14029.2, flowBased?.Max)
            .Because("Here too, the paper misses the flow-based equilibrium with inc-dec gaming.", ("fbmc, worst cost", 14133));
    }

    private static PrintedTable Domain(Study study, FlowBasedDomain? domain)
    {
        const double Rounding = 6e-4;
        var grid = Analysis.Model(study, null).Grid;
        var nodal = grid.Ptdf(grid.Line("k1"));
        var zonal = domain?.CriticalBranches.ToDictionary(branch => branch.Line, branch => branch.ZonalPtdf["z1"] - branch.ZonalPtdf["z2"]);
        return new PrintedTable("six-node, flow-based parameters (Tables A.10 to A.13)") { Precise = true }
            .Each("PTDF on k1", ["n1", "n2", "n3", "n4", "n5"], [.25, -.333, .042, -.042, -.083], id => FromSlack(id), Rounding)
            .Because("A minus sign is lost: the printed flows at n1 balance only with it.", ("n3 PTDF on k1", -0.0417))
            .Each("shift key", ["n1", "n2", "n4", "n5", "n6"], [.779, .221, -.395, -.698, -.698], id => domain?.ShiftKeys[id], Rounding)
            .Because(
                "The signs are misprinted: a zone's keys sum to 1, and Table A.12 follows from the positive ones.",
                ("n5 shift key", 0.698),
                ("n6 shift key", 0.698))
            .Add("critical branches", 2, zonal?.Count, within: 0)
            .Each("zone-to-zone PTDF", ["k4", "k5"], [.465, .535], id => zonal?.GetValueOrDefault(id), Rounding);

        double FromSlack(string node) => nodal[grid.Node(node)] - nodal[grid.Node("n6")];
    }

    private static IEnumerable<PrintedTable> TwentyFourNodes(PaperExamples examples, Study study)
    {
        double[] up = [30.6, 28.2, 27, 24.6, 25.8], down = [11.2, 10.8, 9.2, 8.4, 8.8];
        var play = examples.Replay(study, "nodal", [19.25, 19.8, 18.7, 17.6, 18.37]);
        yield return Totals("rts24, nodal (Tables 7 to 9)", play, 0, 47065, 5899.4, 53871, -906.1)
            .Because("It is a small difference of large sums, and inherits the 0.004% by which load payments are off.", (Expense, -908.5))
            .Dispatch(play, [58, 0, 807, 1050, 930])
            .Profits(play, [101.5, 0, 1372.6, 2872.9, 1552.6])
            .Add(Worst, 47065, WorstCost(examples.Solve(study, "nodal", Ranking.BidCost)));

        play = examples.Replay(study, "atc", [15.75, 19.8, 18.7, 17.6, 15.03], up, down);
        yield return Totals("rts24, atc (Tables 7 to 9)", play, 796.6, 58292.7, 8571.1, 50072, 16791.8)
            .Dispatch(play, [1000, 0, 0, 145, 1700], [0, 387.3, 0, 620.2, 0], [216.6, 0, 0, 0, 790.9])
            .Profits(play, [100, 0, 0, 232, 1530], [606.4, 1820.2, 0, 2542.7, 1739.9])
            .Add(Worst, 58292.7, WorstCost(examples.Solve(study, "atc", Ranking.BidCost)))
            .Because("The printed bids are an equilibrium, but there is a worse one, in which u3 bids its cost.", (Worst, 58565.49));

        var fbmc = examples.Solve(study, "fbmc", Ranking.BidCost);
        var cheapest = fbmc.Outcomes.MinBy(outcome => outcome.ProductionCost);
        play = examples.Replay(study, "fbmc", [19.25, 19.8, 15.3, 14.4, 18.37], up, down);
        yield return Totals("rts24, fbmc, our cheapest equilibrium (Tables 7 to 9)", cheapest, 184.7, 49572.6, 8522.3, 54766.3, 3328.6)
            .Dispatch(cheapest, [795, 0, 1000, 1050, 0], [0, 195.8, 0, 0, 0], [195.8, 0, 0, 0, 0])
            .Profits(cheapest, [], [548.3, 920.3, 0, 0, 0])
            .Add("critical branches", 13, fbmc.FlowBased?.CriticalBranches.Count, within: 0)
            .Add("gain from leaving the printed bids", 0, play?.Certificate?.Regret)
            .Add(Worst, 49572.6, WorstCost(fbmc))
            .Because(
                "The paper gives neither its zones nor its base case, so our domain is another. In it the printed dispatch is an "
                + "equilibrium at a lower price, and the worst equilibrium is that of ATC.",
                ("total profit", 3543.53),
                ("load payments", 49787.5),
                ("critical branches", 24),
                ("gain from leaving the printed bids", 509.08),
                (Worst, 58565.49));
    }

    private static double? WorstCost(DesignResult result) => result.Worst?.ProductionCost;

    private static PrintedTable Totals(
        string name, Outcome? play, double overload, double cost, double profit, double load, double expense) =>
        new PrintedTable(name)
            .Equilibrium(play)
            .Add("overload MW", overload, play?.OverloadMw)
            .Add("production cost", cost, play?.ProductionCost)
            .Add("total profit", profit, play?.TotalProfit)
            .Add("load payments", load, play?.LoadPayments)
            .Add(Expense, expense, play?.OperatorNetExpense);

    private static PrintedTable Dispatch(
        this PrintedTable section, Outcome? play, double?[] sold, double?[]? up = null, double?[]? down = null) =>
        section
            .Units("day-ahead MW", play, unit => unit.DayAheadMw, sold)
            .Units("MW up", play, unit => unit.UpMw, up ?? [])
            .Units("MW down", play, unit => unit.DownMw, down ?? []);
}
