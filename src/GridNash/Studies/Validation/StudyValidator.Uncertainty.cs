using GridNash.Markets;

namespace GridNash.Studies.Validation;

internal static partial class StudyValidator
{
    private const double ProbabilityTolerance = 1e-6;

    private static void CheckUncertainty(Market market, HashSet<string> nodes)
    {
        CheckCount("scenarios", "scenarios", market.Scenarios.Count, MaxScenarios);
        CheckCount("shocks", "shocks", market.Shocks.Count, MaxScenarios);
        HashSet<string> farms = [.. market.Wind.Select(farm => farm.Id)], scenarios = [], shocks = [];
        double peak = market.Network.Nodes.Max(node => Math.Abs(node.Demand));
        foreach (var scenario in market.Scenarios)
        {
            var part = StudyElement.Of("scenarios", "Scenario", scenario.Id);
            part.Unique(scenario.Id, scenarios, "scenarios");
            CheckProbability(part, scenario.Probability);
            CheckWind(part, "wind", scenario.Wind, scenario.WindByFarm, farms, 0);
            part.AtLeast("demand_factor", scenario.DemandFactor, 0);
            if (peak * scenario.DemandFactor >= UnlimitedMw)
                throw part.Error("demand_factor", $"demand_factor is {scenario.DemandFactor}, which takes demand past 1e7 MW. Lower it.");
            CheckEach(part, "demand", scenario.DemandByNode, "node", nodes, -UnlimitedMw);
        }

        foreach (var (index, shock) in market.Shocks.Index())
        {
            string id = shock.Id ?? $"{index + 1}";
            var part = StudyElement.Of("shocks", "Shock", id);
            part.Unique(id, shocks, "shocks");
            CheckProbability(part, shock.Probability);
            CheckWind(part, "wind_change", shock.WindChange, shock.WindChangeByFarm, farms, -1);
            part.AtLeast("demand_change", shock.DemandChange, -1);
            CheckEach(part, "demand_change", shock.DemandChangeByNode, "node", nodes, -1);
        }

        CheckSum("scenarios", [.. market.Scenarios.Select(scenario => scenario.Probability)]);
        CheckSum("shocks", [.. market.Shocks.Select(shock => shock.Probability)]);
    }

    private static void CheckWind(
        StudyElement part, string key, double all, IReadOnlyDictionary<string, double> byFarm, HashSet<string> farms, double least)
    {
        part.AtLeast(key, all, least);
        part.Megawatts(key, all);
        if (all != 0 && farms.Count == 0)
            throw part.Error(key, $"it has {key}, but the study has no wind farms. List them under 'wind'.");
        CheckEach(part, key, byFarm, "wind farm", farms, least);
    }

    private static void CheckEach(
        StudyElement part, string key, IReadOnlyDictionary<string, double> values, string kind, HashSet<string> known, double least)
    {
        foreach (var (id, value) in values)
        {
            string place = $"{key}/{id}";
            part.Known(place, kind, id, known);
            part.Megawatts(place, value);
            part.AtLeast(place, value, least);
        }
    }

    private static void CheckProbability(StudyElement part, double? probability)
    {
        part.Share("probability", probability);
        if (probability == 0)
            throw part.Error("probability", "probability is 0, but must be above 0. Remove what cannot happen.");
    }

    private static void CheckSum(string section, double?[] probabilities)
    {
        double sum = probabilities.Sum() ?? 0;
        int open = probabilities.Count(probability => probability is null);
        if (open > 0 && sum > 1 - ProbabilityTolerance)
        {
            throw new InputException(
                $"The probabilities of the {section} sum to {sum:G10}, which leaves nothing for the {open} without one. Lower them.",
                section);
        }

        if (open == 0 && probabilities.Length > 0 && Math.Abs(sum - 1) > ProbabilityTolerance * (1 + 1e-6))
        {
            throw new InputException(
                $"The probabilities of the {section} sum to {sum:G10}, not 1. Correct them, or leave one out to take the rest.", section);
        }
    }
}
