using GridNash.Grids;

namespace GridNash.Markets.Model;

/// <summary>A scenario, or a shock within one, as MW by node and by farm.</summary>
/// <param name="Id">Its name in results.</param>
/// <param name="Probability">For a shock, given its scenario.</param>
/// <param name="Demand">By node.</param>
/// <param name="Wind">By farm.</param>
/// <param name="Shocks">What may follow a scenario; empty for a shock.</param>
internal sealed record Realisation(string Id, double Probability, double[] Demand, double[] Wind, Realisation[] Shocks)
{
    /// <summary>The name of the only scenario, or the only shock, where a study states none.</summary>
    public const string Base = "base";

    public static Realisation[] ScenariosOf(Market market)
    {
        var scenarios = market.Scenarios.Count > 0 ? market.Scenarios : [new Scenario(Base)];
        var shocks = market.Shocks.Count > 0 ? market.Shocks : [new Shock { Id = Base }];
        double scenarioShare = Share(scenarios.Select(scenario => scenario.Probability));
        double shockShare = Share(shocks.Select(shock => shock.Probability));
        var nodes = market.Network.Nodes;
        return [.. scenarios.Select(scenario =>
        {
            double[] demand =
                [.. nodes.Select(node => scenario.DemandByNode.GetValueOrDefault(node.Id, node.Demand * scenario.DemandFactor))];
            double[] wind = [.. market.Wind.Select(farm => scenario.WindByFarm.GetValueOrDefault(farm.Id, scenario.Wind))];
            return new Realisation(
                scenario.Id, scenario.Probability ?? scenarioShare, demand, wind, [.. shocks.Select((shock, k) => new Realisation(
                shock.Id ?? $"{k + 1}",
                shock.Probability ?? shockShare,
                [.. nodes.Select((node, n) => demand[n] * (1 + shock.DemandChangeByNode.GetValueOrDefault(node.Id, shock.DemandChange)))],
                [.. market.Wind.Select((farm, w) => wind[w] * (1 + shock.WindChangeByFarm.GetValueOrDefault(farm.Id, shock.WindChange)))],
                []))]);
        })];
    }

    /// <summary>Mean demand and mean wind.</summary>
    public static Realisation Mean(Realisation[] scenarios) => new(
        "the base case",
        1,
        [.. scenarios[0].Demand.Select((_, n) => scenarios.Sum(scenario => scenario.Probability * scenario.Demand[n]))],
        [.. scenarios[0].Wind.Select((_, w) => scenarios.Sum(scenario => scenario.Probability * scenario.Wind[w]))],
        []);

    /// <summary>Wind less demand, by node.</summary>
    public double[] Injections(Market market, DcGrid grid)
    {
        var injections = new double[Demand.Length];
        for (int n = 0; n < injections.Length; n++)
            injections[n] = -Demand[n];
        for (int w = 0; w < Wind.Length; w++)
            injections[grid.Node(market.Wind[w].Node)] += Wind[w];
        return injections;
    }

    private static double Share(IEnumerable<double?> probabilities)
    {
        var (left, open) = (1.0, 0);
        foreach (double? probability in probabilities)
            (left, open) = (left - (probability ?? 0), open + (probability is null ? 1 : 0));
        return left / Math.Max(1, open);
    }
}
