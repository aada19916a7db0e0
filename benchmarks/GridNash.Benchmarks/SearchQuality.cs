using GridNash.Games;
using GridNash.Studies;

namespace GridNash.Benchmarks;

/// <summary>What the search finds where the answer is known, and how it does where it is not.</summary>
internal static class SearchQuality
{
    // The search was tuned on lower seeds.
    private const int FirstSeed = 101, Seeds = 10;

    public static void AgainstExact()
    {
        int hits = 0, runs = 0;
        string[] names = ["six-node", "six-node-wind", "rts24", "rts24-wind", "rts24-6-firms", "rts24-8-firms", "rts24-10-firms"];
        foreach (string name in names)
        {
            var study = Bench.Study(name);
            foreach (var design in study.Designs.Where(design => !design.Truthful))
            {
                double worst = study.Solve(design.Name, new SolveOptions { Method = Method.Exact }).ProductionCost?.Max ?? double.NaN;
                var found = Enumerable.Range(FirstSeed, Seeds)
                    .Select(seed => study.Solve(design.Name, new SolveOptions { Method = Method.Search, Seed = seed }))
                    .Select(result => result.ProductionCost?.Max ?? 0)
                    .ToList();
                int hit = found.Count(cost => Money.Compare(cost, worst) == 0);
                (hits, runs) = (hits + hit, runs + Seeds);
                Console.WriteLine(
                    $"{name} {design.Name}: the worst cost in {hit} of {Seeds} seeds; at most {1 - found.Min() / worst:P2} below it");
            }
        }

        Console.WriteLine($"In all: {hits} of {runs}");
    }

    public static void TwentyFirms()
    {
        var study = Bench.Study("goc2000-twenty-firms");
        foreach (var design in study.Designs)
        {
            DesignResult? result = null;
            double seconds = Bench.Once(() => result = study.Solve(design.Name, new SolveOptions { Method = Method.Search, Starts = 4 }));
            Console.WriteLine(
                $"{design.Name}: {seconds:F0} s, {result?.EquilibriumProfiles} equilibrium profiles, {result?.ProductionCost}");
            Console.WriteLine($"Truthful {result?.Truthful.ProductionCost:F0}; least regret {result?.LeastRegret?.Certificate?.Regret}");
            Console.WriteLine(string.Join(' ', result?.Notes ?? []));
        }

        Console.WriteLine($"Peak memory {Bench.PeakMegabytes:F0} MB.");
    }
}
