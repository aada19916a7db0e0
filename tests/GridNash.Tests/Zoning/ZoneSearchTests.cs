using System.Globalization;
using GridNash.Formats;
using GridNash.Games;
using GridNash.Grids;
using GridNash.Markets;
using GridNash.Studies;
using GridNash.Zoning;
using GridNash.Zoning.Judging;
using GridNash.Zoning.Maps;
using GridNash.Zoning.Searching;

namespace GridNash.Tests.Zoning;

public class ZoneSearchTests
{
    private static readonly Study Corridor = StudyFile.Parse(ZoneSamples.Corridor).Study;
    private static readonly SolveOptions OneThread = new() { Threads = 1 };

    public static TheoryData<string> Expected =>
        [.. File.ReadLines(TestFiles.InRepository("tests/GridNash.Tests/Expected/zone-maps.csv")).Skip(1)];

    [Theory]
    [MemberData(nameof(Expected))]
    public void AllMaps_AgreeWithTheIndependentSolver(string row)
    {
        var (study, cells, figures) = Read(row);

        var result = study.FindZones(cells[1], new() { Counts = [(int)figures[0]] });

        Assert.True(result.Complete);
        Close.Equal(figures[1..], [result.Tried, result.Maps.Count, result.Maps[0].Objective, result.Maps[^1].Objective], 1e-3);
    }

    [Theory]
    [MemberData(nameof(Expected))]
    public void LocalSearch_FindsTheOptimumInNineOfTenSeeds(string row)
    {
        var (study, cells, figures) = Read(row);

        var results = Enumerable.Range(1, 10).Select(seed =>
            study.FindZones(cells[1], new() { Counts = [(int)figures[0]], Search = MapSearch.Local }, new() { Seed = seed })).ToList();

        Assert.InRange(results.Count(result => Math.Abs(result.Maps[0].Objective - figures[3]) < 1e-3), 9, 10);
        Assert.DoesNotContain(results, result => result.Complete);
    }

    [Theory]
    [InlineData("atc", "pay-as-bid")]
    [InlineData("atc", "optimal-zonal")]
    [InlineData("fbmc", "pay-as-bid")]
    public void Figures_EqualThoseOfAStudyThatTakesTheMap(string dayAhead, string realTime)
    {
        int compared = 0;
        for (int seed = 1; seed <= RandomMarket.Seeds / 2; seed++)
        {
            var study = new RandomMarket(seed) { Slopes = seed % 3 == 0, Uncertain = seed % 4 == 0, Variants = false }.Study(
                dayAhead, realTime);
            study = study with { Market = study.Market with { PriceCap = 100 }, Equilibria = EquilibriumKind.Pure };
            var options = OneThread with { Rank = seed % 2 == 0 ? Ranking.ConsumerCost : Ranking.ProductionCost };
            foreach (var map in study.FindZones("d", new() { Counts = [2] }, options).Maps)
            {
                var plain = ZoneSamples.Taking(study, "d", map).Solve("d", options);
                Close.Equal(
                    [plain.Worst.Ranked(options.Rank), plain.Truthful.Ranked(options.Rank), plain.Worst.RedispatchMw],
                    [map.Objective, map.Honest.Objective, map.Figures.RedispatchMwh],
                    1e-4);
                compared++;
            }
        }

        Assert.True(compared > 10, $"Only {compared} maps were compared.");
    }

    [Theory]
    [InlineData("atc")]
    [InlineData("coupled")]
    [InlineData("outside")]
    [InlineData("takers")]
    public void Within_SumsTheHoursOfAStudyThatTakesTheMap(string design)
    {
        var result = Corridor.FindZones(design, new() { Counts = [1, 2, 3], Within = "A" });

        Assert.Equal((4, true), (result.Maps.Count, result.Complete));
        Assert.Equal(result.Today.Objective, result.Maps.Single(map => map.Count == 1).Objective);
        Assert.All(result.Maps, map =>
        {
            var plays = result.Hours.Select(hour => ZoneSamples.Taking(Corridor, design, map, hour).Solve(design).Worst).ToList();
            Assert.Equal(plays.Sum(play => play.CostWithShedding), map.Objective, 4);
            Assert.Equal(plays.Sum(play => play.Zones["B"].LoadPayments), map.ByZone["B"].LoadPayments, 4);
            Assert.Equal(map.Figures.OversoldMwh, map.ByZone.Values.Sum(zone => zone.OversoldMwh), 6);
        });
    }

    [Fact]
    public void Within_DividesANeighboursInterfaceByTheTies()
    {
        var map = Corridor.FindZones("atc", new() { Counts = [3], Within = "A", Share = 0.5, Hours = [0] }).Maps.Single();

        Assert.Equal(
            [new("A-1", "A-2") { Share = 0.5 }, new("A-2", "A-3") { Share = 0.5 }, new("B", "A-1") { Limit = 8, ReverseLimit = 4 },
                new("B", "A-3") { Limit = 24, ReverseLimit = 12 }],
            map.Interfaces);
        Assert.Equal(10_000, map.ByZone["A-1"].Hhi.Value, 6);
    }

    [Fact]
    public void Within_PartsTakeTheZonesPlaceInTheRegion() =>
        Assert.Equal(["A-1", "A-2"], Corridor.FindZones("coupled", new() { Counts = [2], Within = "A", Hours = [0] }).Maps[0].Region);

    [Fact]
    public void HoldOut_UsesHoursThatDidNotChoose()
    {
        var some = Corridor.FindZones("atc", new() { Counts = [2], Within = "A", Hours = [0, 1] });
        var all = Corridor.FindZones("atc", new() { Counts = [2], Within = "A" });

        var (held, again) = (some.Counts[0].HoldOut, all.Counts[0].HoldOut);
        Assert.Equal([2, 3], held.Hours);
        Assert.Equal((false, true, 2), (held.ChosenAgain, again.ChosenAgain, again.Hours.Count));
        Assert.Equal(Cost(some.Maps[0], held), held.Objective, 4);
        Assert.Equal(Cost(some.Today, held), held.Today.Value, 4);
        Assert.Equal(Cost(all.Maps[again.Place - 1], again), again.Objective, 4);

        static double Cost(JudgedMap map, HoldOut hours) =>
            hours.Hours.Sum(hour => ZoneSamples.Taking(Corridor, "atc", map, hour).Solve("atc").Worst.CostWithShedding);
    }

    [Fact]
    public void Rows_AreWeightedByTheirLength()
    {
        var quarters = StudyFile.Parse(ZoneSamples.Corridor + "period_hours: 0.25").Study;
        var options = new ZoneSearchOptions { Counts = [2], Within = "A" };

        Assert.Equal(Corridor.FindZones("atc", options).Maps[0].Objective / 4, quarters.FindZones("atc", options).Maps[0].Objective, 4);
    }

    [Fact]
    public void Storage_KeepsTheNodalScheduleUnderEveryMap()
    {
        var study = StudyFile.Parse(ZoneSamples.Corridor + "horizon: 4\nstorage: [{id: store, node: a3, capacity: 20, energy: 40}]").Study;
        study = study with { Designs = [study.Designs[0] with { Truthful = true }] };

        var result = study.FindZones("atc", new() { Counts = [1, 2], Within = "A" });

        Assert.Equal(study.ClearHours(0, 3).ProductionCost, result.Nodal.Objective, 2);
        Assert.True(result.Nodal.Objective < Corridor.ClearHours(0, 3).ProductionCost - 1);
        Assert.Equal(result.Today.Objective, result.Maps.Single(map => map.Count == 1).Objective);
        Assert.Contains(result.Notes, note => note.StartsWith("Storage is held", StringComparison.Ordinal));
    }

    [Fact]
    public void Islands_JoinTheirZoneOrNeedOneOfTheirOwn()
    {
        var study = ZoneSamples.Load("six-node");
        Study With(string zone) => study with
        {
            Market = study.Market with
            {
                Network = study.Market.Network with
                {
                    Nodes = [.. study.Market.Network.Nodes,
                new("isle") { Zone = zone }]
                }
            },
        };

        var joined = With("z2").FindZones("atc", new() { Counts = [2] });

        Assert.Equal(16, joined.Tried);
        Assert.Contains(joined.Notes, note => note.Contains("isle to n4", StringComparison.Ordinal));
        Assert.Equal(15, With("own").FindZones("atc", new() { Counts = [3] }).Tried);
        Assert.Contains(
            "at least 2 zones", Assert.Throws<InputException>(() => With("own").FindZones("atc", new() { Counts = [1] })).Message);
    }

    [Fact]
    public void EqualCosts_AreOrderedByRedispatch()
    {
        var study = Corridor with { Market = Corridor.Market with { UpRegulation = 1, DownRegulation = 1, Firms = [] } };

        var maps = study.FindZones("atc", new() { Counts = [1, 2, 3], Within = "A" }).Maps;

        Assert.Single(maps.DistinctBy(map => map.Objective));
        Assert.True(maps[0].Figures.RedispatchMwh < maps[^1].Figures.RedispatchMwh - 1);
    }

    [Theory]
    [InlineData(8)]
    [InlineData(30)]
    public void LocalSearch_KeepsTheConstraints_WhateverTheThreads(int length)
    {
        var study = Lattice(length);
        var options = new ZoneSearchOptions
        {
            Counts = [2, 3],
            LeastNodes = 4,
            Together = [["0-0", "1-1"]],
            Search = MapSearch.Local,
            Tries = 80,
            Finalists = 3
        };

        var result = study.FindZones("d", options, OneThread);

        Assert.Equal(ZoneSamples.Json(result), ZoneSamples.Json(study.FindZones("d", options, new() { Threads = 4 })));
        Assert.True(result.Maps[0].Objective < result.Today.Objective - 1);
        Assert.All(result.Maps.SelectMany(map => map.Zones.Values), zone => Assert.True(
            zone.Count >= 4 && zone.Contains("0-0") == zone.Contains("1-1") && ZoneSamples.IsConnected(study.Market.Network, zone)));
    }

    [Fact]
    public void Estimate_OfALatticeWithOneWayToRedispatch_IsTheHonestCostAboveNodal()
    {
        var problem = new ZoneProblem(Lattice(6), "d", new() { Counts = [2] }, OneThread);
        List<ZonedDesign> maps =
            [problem.Rezoning.Nodal, problem.Rezoning.Today, problem.Rezoning.Of(problem.Area.Nodes.Select(n => n < 3 ? 0 : 1))];
        double[] Objectives(Scrutiny scrutiny)
        {
            var table = problem.Judge.Play(null, maps, [0], scrutiny, new WorkBudget());
            return [.. maps.Select((_, m) => table.Objective(m, [0]).Value)];
        }

        double[] honest = Objectives(Scrutiny.Honest);

        Assert.True(honest[1] > honest[0] + 1);
        Close.Equal(honest.Select(cost => cost - honest[0]), Objectives(Scrutiny.Estimate), 1e-4);
    }

    [Fact]
    public void TimeLimit_GivesTheBestSoFarAndSaysSo()
    {
        var options = new SolveOptions { TimeLimit = TimeSpan.FromSeconds(2) };

        var result = Lattice(30).FindZones("d", new() { Counts = [3], Tries = 1_000_000 }, options);

        Assert.Equal((true, false), (result.StoppedAtLimit, result.Complete));
        Assert.NotEmpty(result.Maps);
        Assert.Contains("best maps so far", result.Notes[0]);
    }

    [Fact]
    public void Cancellation_EndsTheSearch()
    {
        using var source = new CancellationTokenSource();
        var options = new SolveOptions { Progress = new OnScreening(source.Cancel) };

        Assert.ThrowsAny<OperationCanceledException>(() =>
            Lattice(30).FindZones("d", new() { Counts = [3], Tries = 1_000_000 }, options, source.Token));
    }

    private static (Study Study, string[] Cells, double[] Figures) Read(string row)
    {
        string[] cells = row.Split(',');
        return (ZoneSamples.Load(cells[0]), cells, [.. cells[2..].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))]);
    }

    // Three rows of nodes, with cheap power at one end and a bottleneck a third of the way along.
    private static Study Lattice(int length)
    {
        List<(int X, int Y)> places = [.. from x in Enumerable.Range(0, length) from y in Enumerable.Range(0, 3) select (x, y)];
        var market = new Market
        {
            Network = new Network
            {
                Nodes = [.. places.Select(p => new Node($"{p.X}-{p.Y}") { Demand = p.X == length - 1 ? 100 : 0 })],
                Lines =
                [
                    .. places.Where(p => p.X > 0)
                        .Select(p => new Line($"h{p}", $"{p.X - 1}-{p.Y}", $"{p.X}-{p.Y}", 1) { Limit = p.X == length / 3 ? 50 : 400 }),
                    .. places.Where(p => p.Y > 0).Select(p => new Line($"v{p}", $"{p.X}-{p.Y - 1}", $"{p.X}-{p.Y}", 1) { Limit = 400 }),
                ],
            },
            Units = [new("cheap", "0-1", 10) { Capacity = 400 }, new("dear", $"{length - 1}-1", 20) { Capacity = 400 }],
            Firms = [new("cheap", ["cheap"]), new("dear", ["dear"])],
            Bids = new BidLevels { DayAhead = [1, 1.1], Up = [1, 1.1], Down = [1] },
            UpRegulation = 1.5,
            DownRegulation = 0.5,
        };
        return new Study { Market = market, Designs = [new("d") { DayAhead = "atc", RealTime = "pay-as-bid" }] };
    }

    private sealed class OnScreening(Action act) : IProgress<WorkProgress>
    {
        public void Report(WorkProgress value)
        {
            if (value.Task.Contains("screening", StringComparison.Ordinal))
                act();
        }
    }
}
