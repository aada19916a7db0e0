using GridNash.Games;
using GridNash.Games.Methods.Exact;
using GridNash.Games.Methods.Plain;
using GridNash.Games.NormalForm;
using GridNash.Games.TwoStage;
using GridNash.Optimisation;
using GridNash.Optimisation.Parametric;
using GridNash.Studies;
using GridNash.Studies.Solving;

namespace GridNash.Benchmarks;

/// <summary>What the exact method gains over the plain one, and from threads and frozen offers.</summary>
internal static class SpeedUp
{
    private static readonly SolveOptions OneThread = new() { Method = Method.Exact, Threads = 1 };

    public static void OverPlain()
    {
        double five = Compare("rts24", "atc", 5);
        Compare("rts24-wind", "optimal-zonal", 2);
        Compare("rts24-6-firms", "atc", 2);
        var study = Bench.Study("rts24-10-firms");
        double ten = Bench.Median(() => study.Solve("atc", OneThread));
        Console.WriteLine(
            $"rts24-10-firms atc: exact {ten:F2} s, 1/{five / ten:F0} of plain on five firms. Peak memory {Bench.PeakMegabytes:F0} MB.");

        static double Compare(string name, string design, int samples)
        {
            var study = Bench.Study(name);
            var (game, random) = (new BiddingGame(Analysis.Model(study, design)), new Random(1));
            double exact = Bench.Median(() => study.Solve(design, OneThread));
            double plain = Enumerable.Range(0, samples)
                .Average(_ => Bench.Once(() => SolveOneProfilePlainly(game, random))) * game.Profiles;
            Console.WriteLine(
                $"{name} {design}: exact {exact * 1e3:F1} ms; plain {plain:F0} s, "
                + $"from {samples} of {game.Profiles} profiles; ratio {plain / exact:N0}");
            return plain;
        }
    }

    public static void ManyFirms()
    {
        var ten = Bench.Study("rts24-10-firms");
        var times = Bench.Medians(
            () => Solve(ten, 1, Shortcuts.Default),
            () => Solve(ten, 2, Shortcuts.Default),
            Arithmetic,
            () => Parallel.Invoke(Arithmetic, Arithmetic));
        Console.WriteLine($"Plain arithmetic, for comparison: two threads do {2 * times[2] / times[3]:F2} times the work of one.");
        Console.WriteLine($"10 firms: {times[0]:F3} s on one thread, {times[1]:F3} s on two: ratio {times[0] / times[1]:F2}");
        Console.WriteLine($"Peak memory {Bench.PeakMegabytes:F0} MB.");
        PerProfile(ten);
        var twelve = Bench.Study("rts24-12-firms");
        times = Bench.Medians(() => Solve(twelve, 1, Shortcuts.Default), () => Solve(twelve, 2, Shortcuts.Default));
        Console.WriteLine($"12 firms: {times[0]:F2} s on one thread, {times[1]:F2} s on two. Peak memory {Bench.PeakMegabytes:F0} MB.");
    }

    public static void SolveOneProfilePlainly(BiddingGame game, Random random) =>
        PlainTree.Solve(game, [.. game.DayAhead[0].Actions.Select(actions => random.Next(actions.Length))], 0, new WorkBudget());

    // With nothing frozen, every profile of a subgame is labelled and filtered, so this is the bare cost of the table.
    private static void PerProfile(Study study)
    {
        var (game, random) = (new BiddingGame(Analysis.Model(study, "atc")), new Random(1));
        using var dayAhead = new StageClearer(game.DayAhead[0], Engine.ActiveSet);
        List<Stage> stages = [.. Enumerable.Range(0, 40).Select(_ =>
        {
            int[] profile = [.. game.DayAhead[0].Actions.Select(actions => random.Next(actions.Length))];
            dayAhead.Scores(profile);
            return game.RealTime(0, profile, dayAhead.LastSchedule());
        })];
        var sizes = stages.ConvertAll(stage => (int)ProfileSpace.Count(stage.AlikeActions()));
        var payoffs = new double[sizes.Max() * game.Firms];
        var nanoseconds = Array.ConvertAll(
            Bench.Medians(
                () => stages.ForEach(stage => SubgameSolver.Solve(stage, Shortcuts.Default, new WorkBudget())),
                () => stages.ForEach(stage => SubgameSolver.Solve(stage, new Shortcuts(Freezing: false), new WorkBudget())),
                () => sizes.ForEach(size => payoffs.AsSpan(0, size * game.Firms).Fill(size))),
            seconds => seconds * 1e9 / sizes.Sum());
        Console.WriteLine(
            $"Per profile, in {stages.Count} subgames of {sizes.Average():N0} profiles: "
            + $"{nanoseconds[0]:F1} ns; {nanoseconds[1]:F1} ns with nothing frozen; "
            + $"{nanoseconds[2]:F1} ns just to write its {game.Firms} payoffs to memory.");
    }

    // What the machine gives a second thread that shares no data and allocates nothing.
    private static void Arithmetic()
    {
        double[] a = new double[256], b = new double[256];
        for (int i = 0; i < 2_000_000; i++)
            a[i % a.Length] = DenseVector.Dot(a, b);
    }

    private static void Solve(Study study, int threads, Shortcuts shortcuts)
    {
        var options = OneThread with { Threads = threads };
        new DesignSolver(study, Analysis.Model(study, "atc"), options, new()) { Shortcuts = shortcuts }.Solve();
    }
}
