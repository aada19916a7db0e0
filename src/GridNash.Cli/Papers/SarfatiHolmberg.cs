using GridNash.Games;
using GridNash.Grids;
using GridNash.Markets;
using GridNash.Studies;

namespace GridNash.Cli.Papers;

/// <summary>The two-node game, and the six-node and 24-node examples with wind, replayed at the bids of Table 7 or 14.</summary>
internal static class SarfatiHolmberg
{
    private const string DayAheadCost = "day-ahead cost", RealTimeCost = "real-time cost", Switching = "switching cost";
    private const string Cost = "production cost", Profit = "total profit";

    public static IEnumerable<PrintedTable> Sections(PaperExamples examples) =>
    [
        TwoNodes(examples, "pay-as-bid", 3, [-20, 180, 0, 180, 120, 120]),
        TwoNodes(examples, "no-loss-zonal", 2, [-100, 100, 0, 100, 120, 120]),
        .. SixNodes(examples, examples.Example("six-node-wind")),
        .. SixNodeBenchmark(examples, examples.Example("six-node-wind")),
        .. TwentyFourNodes(examples, examples.Example("rts24-wind")),
        .. TwentyFourNodesPayAsBid(examples, examples.Example("rts24-wind")),
    ];

    private static PrintedTable TwoNodes(PaperExamples examples, string design, int equilibria, double?[] firstPayoffs)
    {
        var result = examples.Solve(examples.Example("two-node"), design);
        var cells = result.Payoffs?.ToDictionary(cell => $"{cell.Actions["u1"]}, {cell.Actions["u2"]}:", cell => cell.Profits);
        string[] bids = ["u1=10, u2=11:", "u1=10, u2=13:", "u1=12, u2=11:", "u1=12, u2=13:", "u1=14, u2=11:", "u1=14, u2=13:"];
        return new PrintedTable($"two-node, {design} (Table 2)")
            .Add("equilibria", equilibria, result.EquilibriumProfiles, within: 0)
            .Each("payoff of u1", bids, firstPayoffs, id => cells?.GetValueOrDefault(id)?["u1"].Max)
            .Each("payoff of u2", bids, [80, 200, 100, 200, 300, 300], id => cells?.GetValueOrDefault(id)?["u2"].Max);
    }

    private static IEnumerable<PrintedTable> SixNodes(PaperExamples examples, Study study)
    {
        var play = examples.Solve(study, "nodal-truthful").Worst;
        yield return Costs("six-node-wind, nodal-truthful (Table 10)", play, 2246.9, 107.1, 104, 2354, 1.3);

        play = examples.Solve(study, "optimal-zonal-truthful").Worst;
        yield return Costs("six-node-wind, optimal-zonal-truthful (Table 10)", play, 2271.9, 85.6, 100.9, 2357.5, 6.3);

        play = examples.Replay(study, "zonal-pay-as-bid", [10.35, 11.55, 14.3], [23, 25.2, 30], [6, 5.2, 8.5]);
        yield return Costs("six-node-wind, zonal-pay-as-bid (Tables 7 to 10)", play, 2421.9, 771.3, 828.4, 3193.2, 402.9)
            .Equilibrium(play)
            .Profits(play, [7.5, 48.6, 21.1], [85.7, 240, 0])
            .Each("overload MW", ["s1", "s2"], [32.1, 34.6], id => play?.Scenarios[id].OverloadMw, 0.05)
            .Each("counter-traded MW, more wind", ["s1", "s2"], [49.4, 52.3], id => play?.Scenarios[id].Shocks["1"].CounterTradedMw, 0.1)
            .Each("counter-traded MW, less wind", ["s1", "s2"], [48.6, 51.2], id => play?.Scenarios[id].Shocks["2"].CounterTradedMw, 0.1);

        play = examples.Replay(study, "optimal-zonal", [12.65, 11.55, 14.3], [27.6, 25.2, 30], [6, 5.2, 6.8]);
        yield return Costs("six-node-wind, optimal-zonal, first equilibrium (Tables 7 to 10)", play, 2271.9, 85.6, 100.9, 2357.5, 271.8)
            .Equilibrium(play)
            .Profits(play, [0, 206.1, 21.1], [0, 29.2, 15.4]);

        play = examples.Replay(study, "optimal-zonal", [11.5, 10.5, 14.3], [23, 25.2, 30], [6, 5.2, 6.8]);
        yield return Costs("six-node-wind, optimal-zonal, second equilibrium (Tables 7 to 10)", play, 2271.9, 99.1, 107.7, 2371, 37.4)
            .Equilibrium(play)
            .Profits(play, [0, 0, 21.1], [0, 0.8, 15.4])
            .Add("day-ahead profiles in equilibrium", 2, examples.Solve(study, "optimal-zonal").EquilibriumProfiles, within: 0)
            .Because("The paper misses a third, in which u1 and u2 both bid below cost.", ("day-ahead profiles in equilibrium", 3));
    }

    private static IEnumerable<PrintedTable> SixNodeBenchmark(PaperExamples examples, Study study)
    {
        var play = Replay(study);
        yield return Costs("six-node-wind, nodal (Tables 7 to 10)", play, 2332.2, 91.4, 98, 2423.6, 272.7)
            .Equilibrium(play)
            .Profits(play, [0, 234.2, 0], [10.1, 28.1, 0.4])
            .Because(
                "Only partly resolved. The row seems to come from a run with the limits of k4 and k5 swapped, and with the day-ahead "
                + "profit summed over both scenarios. That brings the real-time figures within 2 of the printed ones, but no closer.",
                (DayAheadCost, 2322.23),
                (RealTimeCost, 100.54),
                (Switching, 101.41),
                (Cost, 2422.78),
                (Profit, 167.95),
                ("u2 day-ahead profit", 127.59),
                ("u2 real-time profit", 18.46),
                ("u3 real-time profit", 11.77));

        play = Replay(WithLimits(study, ("k4", 65), ("k5", 70)));
        yield return new PrintedTable("six-node-wind, nodal, with the limits of k4 and k5 swapped")
            .Add(DayAheadCost, 2332.2, play?.ProductionCost - play?.EnergyOnlyCost - play?.SwitchingCost)
            .Add("twice the day-ahead profit of u2", 234.2, 2 * play?.Units["u2"].DayAheadProfit);

        Outcome? Replay(Study variant) => examples.Replay(variant, "nodal", [11.5, 11.55, 14.3], [27.6, 25.2, 30], [6, 5.2, 6.8]);
    }

    private static IEnumerable<PrintedTable> TwentyFourNodes(PaperExamples examples, Study study)
    {
        var play = examples.Solve(study, "nodal-truthful").Worst;
        yield return Costs("rts24-wind, nodal-truthful (Table 17)", play, 27371.6, 579.3, 569.6, 27950.9, 1123.4);

        play = examples.Solve(study, "optimal-zonal-truthful").Worst;
        yield return Costs("rts24-wind, optimal-zonal-truthful (Table 17)", play, 27691.6, 467.6, 559.7, 28159.2, 3975)
            .Because("The gap equals the real-time loss of u1, which the printed total seems to leave out.", (Profit, 3973.75));

        double[] marked = [20.9, 17.05, 15.95, 14.3, 14.85];
        play = examples.Replay(study, "optimal-zonal", marked, [32.52, 23.5, 22.5, 22.55, 25.8], [9.9, 9.2, 7.6, 5.6, 6.8]);
        yield return Costs("rts24-wind, optimal-zonal (Tables 14 to 17)", play, 27691.5, 472.8, 601.5, 28164.3, 7443)
            .Equilibrium(play)
            .Profits(play, [43.7, 2160, 2880, 2035, 23], [18.5, 83.2, 0, 0, 199.6]);

        play = examples.Replay(study, "nodal", marked, [32.52, 28.2, 27, 24.6, 25.8], [9.9, 9.2, 8.55, 6.3, 6.8]);
        yield return Costs("rts24-wind, nodal (Tables 14 to 17)", play, 27371.6, 579.3, 569.6, 27950.9, 4298.1)
            .Equilibrium(play)
            .Profits(play, [0, 470.1, 1192.9, 2054.6, 184.5], [15, 322.8, 0, 0, 58.1]);
    }

    // Each reason is put to the test by the variant that follows it.
    private static IEnumerable<PrintedTable> TwentyFourNodesPayAsBid(PaperExamples examples, Study study)
    {
        const string Design = "zonal-pay-as-bid", Cheapest = "cost of the best equilibrium";
        yield return Totals("rts24-wind, zonal-pay-as-bid (Tables 14 to 17)", Replay(study))
            .Because(
                "Line k23 binds in the last shock, so u1 is called up and would gain by asking more. Without that limit, these agree.",
                (RealTimeCost, 4340.18),
                (Switching, 4516.87),
                (Cost, 32573.18),
                (Profit, 8078.73),
                (PaperExamples.Gain, 3.583),
                ("u4 real-time profit", 1478.69))
            .Add(Cheapest, 32568.2, examples.Solve(study, Design).ProductionCost?.Min)
            .Because("Table 13 finds equilibria in one interval only, but there are others, without inc-dec gaming.", (Cheapest, 28159.11));

        var free = WithLimits(study, ("k23", null));
        yield return Totals("rts24-wind, zonal-pay-as-bid, without the limit of k23", Replay(free));

        Shock[] wider = [.. study.Market.Shocks.Select(shock => shock with { WindChange = shock.WindChange * 5 / 3 })];
        yield return CounterTrade("rts24-wind, zonal-pay-as-bid (Table 15)", Replay(study))
            .Because(
                "These volumes do not follow from the shocks of Table 12, but from shocks 5/3 as large.",
                ("s1 MW", 221.08), ("s2 MW", 244.44), ("s3 MW", 267.81), ("s4 MW", 291.17), ("s5 MW", 314.54),
                ("s7 MW", 356.69), ("s8 MW", 354.41), ("s9 MW", 352.12), ("s10 MW", 349.83), ("s11 MW", 348.15));
        var shaken = Replay(free with { Market = free.Market with { Shocks = wider } });
        yield return CounterTrade("rts24-wind, zonal-pay-as-bid, without the limit of k23, shocks 5/3 as large", shaken)
            .Because("An apparent misprint: its neighbours fall in steps of 3.8.", ("s9 MW", 346.02));

        Outcome? Replay(Study variant) =>
            examples.Replay(variant, Design, [20.9, 17.05, 15.95, 14.3, 12.15], [27.1, 25.85, 27, 24.6, 21.5], [11, 11.5, 9.5, 7, 6.8]);

        static PrintedTable Totals(string name, Outcome? play) => Costs(name, play, 28233, 4335.2, 4515.8, 32568.2, 8081.2)
            .Equilibrium(play)
            .Profits(play, [43.7, 2160, 2880, 22.1, 880], [0, 0, 0, 1481.2, 614.2])
            .Add("overload MW", 233.5, play?.OverloadMw);
    }

    private static PrintedTable CounterTrade(string name, Outcome? play)
    {
        double?[] printed = [127.6, 166.6, 205.5, 244.4, 283.4, 361.3, 353.6, 349.8, 346.8, 342.2, 338.4];
        var shocks = play?.Scenarios.Values.Single().Shocks;
        return new PrintedTable(name).Each("MW", printed.Select((_, s) => $"s{s + 1}"), printed, id => shocks?[id[1..]].CounterTradedMw);
    }

    private static Study WithLimits(Study study, params (string Line, double? Mw)[] limits)
    {
        var (network, changed) = (study.Market.Network, limits.ToDictionary());
        Line[] lines = [.. network.Lines.Select(line => line with { Limit = changed.GetValueOrDefault(line.Id, line.Limit) })];
        return study with { Market = study.Market with { Network = network with { Lines = lines } } };
    }

    // The column that the paper calls energy-only cost includes the switching cost, so it is the whole real-time cost.
    private static PrintedTable Costs(
        string name, Outcome? play, double dayAhead, double realTime, double switching, double total, double profit) =>
        new PrintedTable(name)
            .Add(DayAheadCost, dayAhead, play?.ProductionCost - play?.EnergyOnlyCost - play?.SwitchingCost)
            .Add(RealTimeCost, realTime, play?.EnergyOnlyCost + play?.SwitchingCost)
            .Add(Switching, switching, play?.SwitchingCost)
            .Add(Cost, total, play?.ProductionCost)
            .Add(Profit, profit, play?.TotalProfit);
}
