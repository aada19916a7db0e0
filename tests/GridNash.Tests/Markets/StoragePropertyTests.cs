using GridNash.Games;
using GridNash.Markets;
using GridNash.Studies;
using GridNash.Studies.Verifying;

namespace GridNash.Tests.Markets;

public class StoragePropertyTests
{
    private const int Periods = 5;

    [Theory]
    [InlineData(RuleNames.Nodal, false, false)]
    [InlineData(RuleNames.Nodal, true, false)]
    [InlineData(RuleNames.Atc, false, false)]
    [InlineData(RuleNames.Nodal, false, true)]
    [InlineData(RuleNames.Atc, true, true)]
    public void Block_CostsWhatTheWholeProgrammeDoes(string dayAhead, bool uncertain, bool slopes) => ForEachSeed(seed =>
    {
        var study = Draw(seed, dayAhead, null, uncertain, slopes);
        if (WholeBlock.Cost(study, study.Designs[0]) is not { } least)
        {
            Assert.Throws<CannotClearException>(() => study.ClearHours(0, Periods - 1, "d"));
            return false;
        }

        double cost = Enumerable.Range(0, Periods).Sum(t => study.Timeline.Series.LengthOf(t)
            * (At(study, t).Clear("d").Settlement is var play && play.Welfare is { } welfare ? -welfare : play.CostWithShedding));
        Assert.InRange(cost, least - (slopes ? 20 : 1e-4), least + 1e-4);
        return true;
    });

    [Theory]
    [InlineData(RuleNames.Nodal)]
    [InlineData(RuleNames.FlowBased)]
    public void Levels_FollowTheirLaw_InAnyOrderOfRows(string dayAhead) => ForEachSeed(seed =>
    {
        var study = Draw(seed, dayAhead, null, false, false);
        if (Attempt(() => study.ClearHours(0, Periods - 1, "d", horizon: 3)) is not { } result)
            return false;
        var reversed = study with { Market = study.Market with { Storage = [.. study.Market.Storage.Reverse()] } };
        var other = reversed.ClearHours(0, Periods - 1, "d", horizon: 3);
        foreach (var (store, hour) in study.Market.Storage.SelectMany(_ => result.Hours, (store, hour) => (store, hour)))
        {
            int before = !store.Cyclic || hour.Hour % 3 > 0 ? hour.Hour - 1 : Math.Min(hour.Hour + 2, Periods - 1);
            var (now, level) = (hour.Storage[store.Id], before < 0 ? store.Initial : result.Hours[before].Storage[store.Id].LevelMwh);
            double gain = store.ChargeEfficiency * now.ChargeMw - now.DischargeMw / store.DischargeEfficiency + store.Inflow - now.SpillMw;
            Assert.Equal(Math.Pow(1 - store.StandingLoss, hour.Length) * level + hour.Length * gain, now.LevelMwh, 1e-5);
            Assert.Equal(now.NetMw, other.Hours[hour.Hour].Storage[store.Id].NetMw, 1e-5);
        }

        return true;
    });

    [Theory]
    [InlineData(RuleNames.Atc, RuleNames.PayAsBid, true)]
    [InlineData(RuleNames.FlowBased, RuleNames.PayAsBid, false)]
    [InlineData(RuleNames.Atc, RuleNames.Nodal, true)]
    [InlineData(RuleNames.Atc, RuleNames.OptimalZonal, false)]
    public void Games_AgreeVerifyAndBalance(string dayAhead, string realTime, bool uncertain) => ForEachSeed(seed =>
    {
        var study = At(Draw(seed, dayAhead, realTime, uncertain, false), seed % Periods);
        if (Attempt(() => study.Solve("d")) is not { } exact)
            return false;
        var plain = study.Solve("d", new SolveOptions { Method = Method.Plain, Threads = 1 });
        Assert.Empty(ResultDiff.Differences("result", exact, plain with { Method = Method.Exact }));
        Assert.Empty(study.Verify(exact).Problems);
        var play = exact.Answer ?? exact.Truthful;
        Assert.Equal(play.ConsumerCost + play.Subsidy, play.ProductionCost + play.TotalProfit + play.WindRevenue, 1e-4);
        return true;
    });

    private static void ForEachSeed(Func<int, bool> check) => Assert.NotEqual(0, Enumerable.Range(0, RandomMarket.Seeds).Count(seed =>
    {
        bool cleared = false;
        var error = Record.Exception(() => cleared = check(seed));
        Assert.True(error is null, $"Seed {seed}: {error}");
        return cleared;
    }));

    private static T Attempt<T>(Func<T> solve)
        where T : class
    {
        try
        {
            return solve();
        }
        catch (Exception error) when (error is CannotClearException || error.Message.Contains("no shift keys", StringComparison.Ordinal))
        {
            return null;
        }
    }

    private static Study At(Study study, int hour) =>
        study with { Market = study.MarketAt(hour), Timeline = study.Timeline with { Hour = hour } };

    private static Study Draw(int seed, string dayAhead, string realTime, bool uncertain, bool slopes)
    {
        var (study, random) =
            (new RandomMarket(seed) { Slopes = slopes, Uncertain = uncertain }.Study(dayAhead, realTime), new Random(seed));
        var nodes = study.Market.Network.Nodes;
        double Pick(params double[] values) => values[random.Next(values.Length)];
        StorageUnit[] storage = [.. Enumerable.Range(0, 3).Select(s =>
            new StorageUnit($"s{s}", nodes[random.Next(nodes.Count)].Id, Pick(10, 20), Pick(20, 40, 2000))
            {
                ChargeCapacity = Pick(0, 10, 20),
                ChargeEfficiency = Pick(0.8, 1),
                DischargeEfficiency = Pick(0.9, 1),
                Cost = Pick(0, 2),
                StandingLoss = Pick(0, 0, 0.05),
                Inflow = Pick(0, 5, 30),
                Cyclic = random.Next(2) == 0,
            }).Select(store => store with { Initial = store.Energy * Pick(0, 0.5) })];
        var demand = new Series(
            SeriesField.Demand, [.. Enumerable.Range(0, Periods).Select(_ => Pick(0.4, 0.7, 1, 1.1))],
                nodes.ToDictionary(n => n.Id, n => n.Demand));
        var series = new HourlySeries([.. Enumerable.Range(0, Periods).Select(t => $"{t}")], [demand]).WithLengths([1, 0.5, 2, 1, 1]);
        return study with { Market = series.At(study.Market with { Storage = storage }, 0), Timeline = new Timeline(series, 0, Periods) };
    }
}
