using GridNash.Zoning;

namespace GridNash.Benchmarks;

/// <summary>How often the local search for zones finds the best of all maps, on seeds that no test uses.</summary>
internal static class ZoneSearchQuality
{
    private const int FirstSeed = 101, Seeds = 50;

    public static void AgainstAllMaps()
    {
        foreach (var (name, count) in new[] { ("six-node", 2), ("six-node", 3), ("rts24-truthful", 2) })
        {
            var (study, options) = (Bench.Study(name), new ZoneSearchOptions { Counts = [count], Search = MapSearch.All });
            var all = study.FindZones("atc", options);
            var runs = Enumerable.Range(FirstSeed, Seeds).Select(seed =>
                study.FindZones("atc", options with { Search = MapSearch.Local }, new() { Seed = seed, Threads = 1 })).ToList();
            Console.WriteLine(
                $"{name}, {count} zones: {all.Maps.Count(IsBest)} of {all.Tried:N0} maps are best. The search tried "
                + $"{runs.Average(run => run.Tried):N0} on average, and found one in {runs.Count(run => IsBest(run.Maps[0]))} of {Seeds} "
                    + "seeds.");

            bool IsBest(JudgedMap map) => map.Objective == all.Maps[0].Objective;
        }
    }
}
