using BenchmarkDotNet.Attributes;
using GridNash.Games;
using GridNash.Games.TwoStage;
using GridNash.Studies;

namespace GridNash.Benchmarks;

/// <summary>
/// The two methods on <c>rts24</c>, design <c>atc</c>, on one thread, in time per day-ahead profile. The exact method solves the whole
/// game each time; the plain one, which treats all 243 profiles alike, solves another seeded one each time.
/// </summary>
[InProcess]
[WarmupCount(2)]
[IterationCount(8)]
public class ExactVersusPlain
{
    private readonly Study study = Bench.Study("rts24");
    private readonly Random random = new(1);

    [Benchmark]
    public void Plain() => SpeedUp.SolveOneProfilePlainly(new BiddingGame(Analysis.Model(study, "atc")), random);

    [Benchmark(Baseline = true, OperationsPerInvoke = 243)]
    public DesignResult Exact() => study.Solve("atc", new SolveOptions { Method = Method.Exact, Threads = 1 });
}
