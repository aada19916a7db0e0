namespace GridNash.Cli.Papers;

/// <summary>The two-node example, whose figures stand in the paper's text.</summary>
internal static class HolmbergLazarczyk
{
    private const double Exactly = 1e-6;
    private static readonly string[] Nodes = ["n1", "n2"], Units = ["u1", "u2"];

    public static IEnumerable<PrintedTable> Sections(PaperExamples examples)
    {
        var study = examples.Example("two-node-large-game");
        var nodal = examples.Solve(study, "nodal").Worst?.Scenarios.Values.Single();
        yield return new PrintedTable("two-node-large-game, nodal")
            .Each("MW", Units, [9, 14], id => nodal?.DayAheadMw[id], Exactly)
            .Each("price", Nodes, [9, 14], id => nodal?.Prices[id], Exactly)
            .Add("flow", 4, nodal?.Flows["k1"], Exactly);

        var discriminatory = examples.Solve(study, "discriminatory").Worst;
        yield return new PrintedTable("two-node-large-game, discriminatory")
            .Each("MW", Units, [9, 14], id => discriminatory?.Units[id].DayAheadMw, Exactly)
            .Each("accepted offers", Units, [9, 14], id => discriminatory?.Units[id].DayAheadBid, Exactly);

        var zonal = examples.Solve(study, "zonal");
        yield return new PrintedTable("two-node-large-game, zonal")
            .Each("MW when offering cost", Units, [11.5, 11.5], id => zonal.Truthful.Units[id].DayAheadMw, Exactly)
            .Add("zonal price when offering cost", 11.5, zonal.Truthful.Scenarios.Values.Single().Prices["n1"], Exactly)
            .Add("zonal price", 14, zonal.Worst?.Scenarios.Values.Single().Prices["n1"], Exactly)
            .Add("u2 first-stage MW", 8, zonal.Worst?.Units["u2"].DayAheadMw, Exactly)
            .Add("u2 MW up", 6, zonal.Worst?.Units["u2"].UpMw, Exactly)
            .Add("u1 MW down", 6, zonal.Worst?.Units["u1"].DownMw, Exactly)
            .Add("gain per idle MW at n1", 5, zonal.LargeGame?.Nodes["n1"].IdleMwEarns, Exactly);
    }
}
