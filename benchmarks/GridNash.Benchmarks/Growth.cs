using GridNash.Games;
using GridNash.Games.Methods.Exact;
using GridNash.Games.TwoStage;
using GridNash.Markets;
using GridNash.Studies;

namespace GridNash.Benchmarks;

/// <summary>How the exact method grows with scenarios and with the grid.</summary>
internal static class Growth
{
    private static readonly SolveOptions OneThread = new() { Method = Method.Exact, Threads = 1 };

    public static void WithScenarios()
    {
        var two = Bench.Study("six-node-wind");
        var twenty = two with
        {
            Market = two.Market with
            {
                Scenarios = [.. Enumerable.Range(0, 20).Select(s => new Scenario($"s{s}") { Wind = 30 + 7.5 * s / 19 })],
            },
        };
        var times = Bench.Medians(() => two.Compare(OneThread), () => twenty.Compare(OneThread));
        var (small, large) = (Allocated(two), Allocated(twenty));
        Console.WriteLine(
            $"six-node-wind, all designs: 2 scenarios {times[0] * 1e3:F1} ms, 20 scenarios {times[1] * 1e3:F1} ms, "
            + $"ratio {times[1] / times[0]:F1}");
        Console.WriteLine($"Allocated: {small:F1} MB and {large:F1} MB, ratio {large / small:F1}");

        static double Allocated(Study study)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            study.Compare(OneThread);
            return (GC.GetAllocatedBytesForCurrentThread() - before) / 1e6;
        }
    }

    public static void WithTheGrid()
    {
        foreach (string name in (string[])["pegase1354-five-firms", "germany-five-firms"])
        {
            var study = Bench.Study(name);
            foreach (var design in study.Designs)
            {
                DesignResult? result = null;
                double seconds = Bench.Once(() => result = study.Solve(design.Name, new SolveOptions { Method = Method.Exact }));
                Console.WriteLine(
                    $"{name} {design.Name}: {seconds:F2} s, complete: {result?.Complete}, "
                    + $"{result?.EquilibriumProfiles} equilibrium profiles");
            }
        }

        var (small, large) = (PerSubgame("ieee118-four-firms"), PerSubgame("pegase1354-five-firms"));
        Console.WriteLine(
            $"From 118 to 1,354 buses: time per subgame × {large.Seconds / small.Seconds:F1}, "
            + $"units × binding lines × {large.Size / small.Size:F1}");
    }

    private static (double Seconds, double Size) PerSubgame(string name)
    {
        var study = Bench.Study(name);
        var game = new BiddingGame(Analysis.Model(study, "atc"));
        var solved = new SubgameCache();
        _ = new ExactTree(game, Shortcuts.Default, new WorkBudget(), solved);
        int subgames = solved.Count, binding = study.Clear().Binding.Count;
        double seconds = Bench.Median(() => _ = new ExactTree(game, Shortcuts.Default, new WorkBudget(), new())) / subgames;
        Console.WriteLine(
            $"{name} atc: {subgames} subgames, {seconds * 1e3:F2} ms each; {study.Market.Units.Count} units, "
            + $"{binding} lines bind in nodal dispatch");
        return (seconds, study.Market.Units.Count * binding);
    }
}
