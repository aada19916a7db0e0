using GridNash.Games;
using GridNash.Zoning;
using GridNash.Zoning.Judging;
using GridNash.Zoning.Maps;
using GridNash.Zoning.Searching;

namespace GridNash.Benchmarks;

/// <summary>Splits Germany on some hours of the week, and sets the result beside simpler maps in other hours. On one thread.</summary>
internal static class GermanZones
{
    private const string Design = "market-based";
    private const double Latitude = 50.5;

    public static void AgainstSimplerMaps()
    {
        // Steps of 14 and 7 hours visit every day, and all times of day.
        var options = new ZoneSearchOptions
        {
            Counts = [2, 3, 4, 5],
            Within = "DE",
            LeastNodes = 30,
            Hours = [.. Enumerable.Range(0, 12).Select(step => 14 * step)],
            CheckHours = [],
            Finalists = 4,
        };
        int[] unseen = [.. Enumerable.Range(0, 168).Where(hour => hour % 7 is 3 or 5)];
        var (study, solving) = (Bench.Study("de2020"), new SolveOptions { Threads = 1 });
        var found = study.FindZones(Design, options, solving);
        Console.WriteLine($"The search tried {found.Tried:N0} maps in {CpuSeconds:F0} s of CPU time.");

        var (problem, nodes) = (new ZoneProblem(study, Design, options, solving), study.Market.Network.Nodes);
        List<(string Name, ZonedDesign Map)> maps =
        [
            ("One zone", problem.Rezoning.Today),
            ("Nodal pricing", problem.Rezoning.Nodal),
            ($"Split at {Latitude}° north", problem.Rezoning.Of(problem.Area.Nodes.Select(n => nodes[n].Y >= Latitude ? 0 : 1))),
        ];

        // Clustering is cheap, so it gets the prices of all the hours that the search had.
        var judge = new MapJudge(study, problem.Rezoning.Nodal.Design, solving, options.Hours);
        double[][] prices = [.. options.Hours.Select(hour => judge.Sampled(hour).NodalPrices())];
        var clusters = new PriceClusters(problem.Graph, [.. problem.Area.Nodes.Select(n => Array.ConvertAll(prices, hour => hour[n]))]);
        foreach (var best in found.Maps.Where(map => map.Place == 1).OrderBy(map => map.Count))
        {
            var zoneOf = best.Zones.Values.Index().SelectMany(zone => zone.Item.Select(node => (node, zone.Index))).ToDictionary();
            maps.Add(($"{best.Count} price clusters", problem.Zoned(clusters.Cut(best.Count)!.Value)));
            maps.Add(($"{best.Count} zones, searched", problem.Rezoning.Of(problem.Area.Nodes.Select(n => zoneOf[nodes[n].Id]))));
        }

        var table = judge.Play(null, maps.ConvertAll(map => map.Map), unseen, Scrutiny.Game, new WorkBudget());
        List<int> common = [.. table.Columns.Where(h => maps.Index().All(map => table.Answers(map.Index, [h])))];
        Console.WriteLine($"Means over the {common.Count} of {unseen.Length} unseen hours in which every map has an answer:");
        Console.WriteLine("| Map | Cost | Less than one zone | Hours cheaper | Honest cost | Consumers pay | Redispatch MW | Inc-dec MW "
            + "| Nodes | Mixed hours |");
        foreach (var (m, (name, _)) in maps.Index())
        {
            var judged = table.Judged(m, common, study.Market.Network, byZone: false)!;
            double[] savings = [.. common.Select(h => table[0, h]!.Figures!.Objective - table[m, h]!.Figures!.Objective)];
            double mean = savings.Average(), hours = common.Count;
            var (figures, sizes) = (judged.Figures,
                judged.Zones.Where(zone => zone.Key.StartsWith("DE", StringComparison.Ordinal)).Select(zone => zone.Value.Count));
            Console.WriteLine(
                $"| {name} | {figures.Objective / hours:N0} | {mean:N0} | {savings.Count(saving => saving > 1)} | "
                    + $"{judged.Honest.Objective / hours:N0} "
                + $"| {figures.ConsumerCost / hours:N0} | {figures.RedispatchMwh / hours:N0} | {figures.OversoldMwh / hours:N0} "
                + $"| {string.Join(' ', sizes.OrderDescending())} | {judged.MixedHours} |");
        }

        Console.WriteLine($"In all {CpuSeconds:F0} s of CPU time and {Bench.PeakMegabytes:F0} MB.");
    }

    private static double CpuSeconds => Environment.CpuUsage.TotalTime.TotalSeconds;
}
