using System.Globalization;
using GridNash.Formats.SweepFolders;
using GridNash.Studies;
using GridNash.Sweeps;
using GridNash.Sweeps.Sampling;
using GridNash.Tests.Cli;
using static GridNash.Tests.Sweeps.Sweeping;

namespace GridNash.Tests.Sweeps;

/// <summary>A sample's totals are unbiased, its margins hold as often as they claim, and it never passes for a full sweep.</summary>
public sealed class HourSampleTests : IDisposable
{
    private const int Hours = 240;

    private readonly ScratchFolder scratch = new();

    private string Out => scratch.PathOf("out");

    private string Page => scratch.PathOf("page.html");

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(2)]
    [InlineData(7)]
    [InlineData(24)]
    [InlineData(Hours - 1)]
    public void Weights_SumToTheHours_AndEachHourIsDrawnAtMostOnce(int size)
    {
        var plan = Plan(Windy(unevenPeriods: true) + "\nsweep: {hours: {from: 0, to: 239}}");
        var sample = plan.Sampled(size).Sample;

        Assert.Equal(size, sample.Draws.DistinctBy(draw => draw.Hour).Count());
        Assert.Equal(plan.Hours.Sum(plan.Series.LengthOf), sample.Draws.Sum(draw => draw.WeightHours), 1e-9);
        Assert.All(sample.Draws.CountBy(draw => draw.Stratum), stratum => Assert.True(stratum.Value >= 2));
        Assert.Equal(sample.Draws, plan.Sampled(size).Sample.Draws);
        Assert.NotEqual(sample.Draws, (plan with { Seed = 2 }).Sampled(size).Sample.Draws);
    }

    // The figure grows with the period's length, which would bias a draw that ignored lengths.
    [Fact]
    public void TotalAndVariance_AreUnbiased_WithPeriodsOfAnyLength()
    {
        var plan = Plan(Windy(unevenPeriods: true));
        var strata = Stratum.Cut(plan.Market, plan.Series, plan.Hours, 13);
        var estimates = Enumerable.Range(0, 4000).Select(seed => HourSample.Draw(strata, plan.Series, seed))
            .Select(sample => sample.Total([.. sample.Draws.Select(draw => PerHour(draw.Hour))])).ToList();
        double truth = plan.Hours.Sum(hour => plan.Series.LengthOf(hour) * PerHour(hour));
        double variance = estimates.Average(one => Math.Pow(one.Value - truth, 2));

        Assert.Equal(truth, estimates.Average(one => one.Value), 3 * Math.Sqrt(variance / estimates.Count));
        Assert.Equal(1, estimates.Average(one => Math.Pow(one.StandardError ?? 0, 2)) / variance, 0.07);

        double PerHour(int hour) => 10 * plan.Series.LengthOf(hour) + hour % 7;
    }

    [Fact]
    public void Margins_HoldTheFullSweepsTotalsAndGaps_AndStrataNarrowTheError()
    {
        var plan = Plan(Windy());
        var solver = new CellSolver(plan, null);
        SweepCell[] cells = [.. plan.Hours.Select(hour => solver.Solve(hour, default))];
        var full = Totals(plan, cells).Designs;
        var strata = Stratum.Cut(plan.Market, plan.Series, plan.Hours, 24);
        var (stratified, simple) = (Resample(strata), Resample([new([.. plan.Hours], 24)]));

        Assert.Equal(2 * (3 + 3), stratified.Count);
        foreach (var (errors, plain) in stratified.Zip(simple))
        {
            Assert.InRange(errors.Average(one => one.Error <= one.Margin ? 1.0 : 0), 0.92, 1);
            Assert.True(errors.Average(one => one.Error) < 0.8 * plain.Average(one => one.Error), $"{errors.Key}");

            // A margin can hold by being useless.
            Assert.True(errors.Average(one => one.Margin) < 15 * errors.Average(one => one.Error), $"{errors.Key}");
        }

        List<IGrouping<string, (double Error, double? Margin)>> Resample(Stratum[] cut) =>
        [
            .. from seed in Enumerable.Range(0, 300)
               let sample = HourSample.Draw(cut, plan.Series, seed)
               let drawn = plan with { Sample = sample, Hours = [.. sample.Draws.Select(draw => draw.Hour)] }
               from total in Totals(drawn, [.. drawn.Hours.Select((hour, draw) => cells[hour] with { Index = draw })]).Estimates
               from figure in new[] { SweepFigure.ProductionCost, SweepFigure.ConsumerCost }
               where total.Figure == figure.Key
               let truth = figure.Worst(full[total.Design].Sum) - (total.Minus is null ? 0 : figure.Worst(full[total.Minus].Sum))
               group (Math.Abs(total.Estimate - truth.Value), total.Margin) by $"{total.Figure} {total.Design} {total.Minus}",
        ];

        static CaseTotals Totals(SweepPlan plan, SweepCell[] cells) => CaseTotals.Of(plan, new ComparedHours(plan, cells), cells).Single();
    }

    [Fact]
    public void DrawsThatAllAgree_GiveNoMargin_RatherThanZero()
    {
        var sample = Plan(Windy()).Sampled(6).Sample;

        Assert.Equal(new Estimate(0, null, null), sample.Total(new double[6]));
        Assert.Null(sample.Total([3, 3, 3, 3, 3, 3]).Margin);
    }

    // Two draws of four: the variance is 4² × (1 − 2/4) × s² / 2 with s² = 2, and there is one degree of freedom.
    [Fact]
    public void Margin_OfOneStratum_IsTheTextbooks()
    {
        var total = HourSample.Draw([new([0, 1, 2, 3], 2)], HourlySeries.None, 1).Total([1, 3]);

        Close.Equal([8, Math.Sqrt(8), 12.706 * Math.Sqrt(8)], [total.Value, total.StandardError.Value, total.Margin.Value]);
    }

    [Fact]
    public void Sweep_WeighsItsRows_AndSaysEverywhereThatItEstimates()
    {
        string study = Windy(unevenPeriods: true) + "\nsweep: {sample: 8}";
        var (run, json) = (Sweep(study, "--html", Page), Sweep(study, "--json").Json);
        var (rows, totals) = (Csv(Out).FindAll(row => row["design"] == "market"), Csv(Out, SweepFolder.Totals));
        double cost = rows.Sum(row => row.Number("production_cost") / row.Number("length_hours") * row.Number("weight_hours"));
        var estimate = Csv(Out, SweepFolder.Estimates)
            .Single(row => (row["design"], row["minus"], row["figure"]) == ("market", "", "production_cost"));

        Assert.Equal(json["sample"]["draws"].AsArray().Select(draw => $"{draw["hour"]}"), rows.Select(row => row["hour"]));
        Close.Equal(
            [cost, cost, cost, cost],
            [
                totals[2].Number("production_cost"), estimate.Number("estimate"),
                    (double)json["designs"]["market"]["sum"]["productionCost"],
                Csv(Out, SweepFolder.ByZone).Where(row => row["design"] == "market").Sum(row => row.Number("production_cost")),
            ],
            1e-2);
        Assert.All([SweepFolder.Totals, SweepFolder.ByFirm, SweepFolder.ByPlant, SweepFolder.ByLine, SweepFolder.ByZone], file =>
            Assert.Equal(["true"], Csv(Out, file).Select(row => row["estimated"]).Distinct()));
        Assert.Contains("a sample of 8 of 240 periods. Its totals are estimates.", run.Prose);
        Assert.Contains("At 95% confidence, the gap to nodal is", run.Prose);
        Assert.DoesNotMatch(@"[Oo]ver (the )?[\d,.]+ (hour|period)s(?!, estimated)", run.Prose + File.ReadAllText(Page));
    }

    [Fact]
    public void ShardsAndThreads_ChangeNoByte_AndAnotherSampleIsRefused()
    {
        string study = scratch.Write("study.yaml", Windy() + "\nsweep: {sample: 50, line_factor: [1, 1.2]}"),
            sliced = scratch.PathOf("sliced");
        Tool.Succeed("sweep", study, "--out", Out, "--sample", "5", "--threads", "1");
        foreach (string shard in (string[])["2/2", "1/2"])
            Tool.Succeed("sweep", study, "--out", sliced, "--sample", "5", "--threads", "7", "--shard", shard);
        Tool.Succeed("sweep", study, "--out", sliced, "--sample", "5");

        AssertSameBytes(Out, sliced);
        Assert.Equal(2 * 5 * 3, Csv(Out).Count);
        Assert.Contains("made from another study", Tool.Run("sweep", study, "--out", Out, "--sample", "6").Error);
    }

    [Fact]
    public void Sample_ReachesAWorkerWhole()
    {
        var plan = Plan(Windy(unevenPeriods: true)).Sampled(9);

        Assert.Equal(SweepJson.Fingerprint(plan), SweepJson.Fingerprint(SweepJson.ReadPlan(SweepJson.Write(plan))));
    }

    [Fact]
    public void Sample_OfAllTheHours_IsTheFullSweep() =>
        Assert.Equal(SweepJson.Fingerprint(Plan(Windy())), SweepJson.Fingerprint(Plan($"{Windy()}\nsweep: {{sample: {Hours}}}")));

    [Theory]
    [InlineData("series: {demand_factor: [1, 1, 1]}\nsweep: {sample: 1}", "at least 2 hours")]
    [InlineData("series: {demand_factor: [1, 1, 1]}\nsweep: {sample: 2.5}", "whole number")]
    [InlineData("sweep: {sample: 4, demand_factor: [1]}", "no hours to sample")]
    public void BadSample_IsRefused(string more, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Plan(SixNode(more))).Message);

    // Ten days of a daily cycle of demand, and of wind that drifts. The line is congested when the wind is strong.
    private static string Windy(bool unevenPeriods = false)
    {
        var random = new Random(5);
        double drift = 0;
        string demand = Series(hour => 110 + 35 * Math.Sin(hour * Math.Tau / 24) + 20 * random.NextDouble());
        string wind = Series(_ => 1 / (1 + Math.Exp(drift = 0.9 * drift + 1.6 * (random.NextDouble() - 0.5))));
        string lengths = Series(_ => unevenPeriods ? 0.25 * random.Next(1, 13) : 1);
        return $$$"""
            format: 1
            network: {nodes: [{id: n}, {id: s}], lines: [{id: tie, from: n, to: s, reactance: 0.1, limit: 60}]}
            units:
              - {id: wind, node: n, capacity: 120, cost: 1}
              - {id: coal, node: n, capacity: 50, cost: 30, cost_slope: 0.2}
              - {id: gas, node: s, capacity: 200, cost: 25, cost_slope: 0.3}
            firms: {coalco: [coal]}
            regulation: {up: 1.2, down: 0.7}
            bids: {day_ahead: [0.7, 1], down: [0.5, 1]}
            series: {demand: {s: [{{{demand}}}]}, availability: {wind: [{{{wind}}}]}, period_hours: [{{{lengths}}}]}
            designs:
              nodal: {day_ahead: nodal}
              cost: {day_ahead: atc, real_time: cost-based}
              market: {day_ahead: atc, real_time: pay-as-bid}
            """;

        static string Series(Func<int, double> value) =>
            string.Join(", ", Enumerable.Range(0, Hours).Select(hour => value(hour).ToString("F3", CultureInfo.InvariantCulture)));
    }

    private Tool Sweep(string study, params string[] more) =>
        Tool.Succeed(["sweep", scratch.Write("study.yaml", study), "--out", Out, .. more]);
}
