using System.Reflection;
using BenchmarkDotNet.Running;
using GridNash.Benchmarks;

// These span whole games, or need the peak memory of their own process. Other arguments go to BenchmarkDotNet.
var measurements = new Dictionary<string, Action>
{
    ["speed-up"] = SpeedUp.OverPlain,
    ["many-firms"] = SpeedUp.ManyFirms,
    ["scenarios"] = Growth.WithScenarios,
    ["national"] = Growth.WithTheGrid,
    ["clear"] = LargeGrids.Run,
    ["real"] = RealSystems.BesideBaseline,
    ["anticipation"] = Anticipation.AgainstOneClearing,
    ["storage"] = StorageBlocks.BesideTheWholeProgramme,
    ["sample"] = SampleCoverage.OfAWeek,
    ["mixed"] = MixedPlay.AgainstPure,
    ["ranges"] = MixedPlay.RegretOverTime,
    ["search"] = SearchQuality.AgainstExact,
    ["twenty-firms"] = SearchQuality.TwentyFirms,
    ["zones"] = GermanZones.AgainstSimplerMaps,
    ["zone-search"] = ZoneSearchQuality.AgainstAllMaps,
};
if (args is ["milp", .. var limit])
    return MilpBaseline.Run(limit);
if (args is [var name] && measurements.TryGetValue(name, out var measure))
    measure();
else
    BenchmarkSwitcher.FromAssembly(Assembly.GetExecutingAssembly()).Run(args);
return 0;
