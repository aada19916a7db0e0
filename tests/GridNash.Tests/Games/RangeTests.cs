using GridNash.Games;
using GridNash.Markets;
using GridNash.Studies;
using GridNash.Studies.Verifying;
using GridNash.Tests.Cli;

namespace GridNash.Tests.Games;

public class RangeTests
{
    private const string Duopoly = """
        network: {nodes: [{id: town, demand: 150}]}
        units: [{id: a, node: town, capacity: 100, cost: 0}, {id: b, node: town, capacity: 100, cost: 0}]
        designs: {d: {day_ahead: nodal, pricing: pay-as-bid}}

        """;

    private const string Portfolio = """
        network:
          nodes: [{id: n}, {id: s, demand: 300}]
          lines: [{id: tie, from: n, to: s, reactance: 0.1, limit: 100}]
        firms: {big: [north_gas, south_gas, south_coal]}
        designs: {d: {day_ahead: atc, real_time: pay-as-bid}}
        units:
          - {id: wind, node: n, capacity: 150, cost: 0}
          - {id: north_gas, node: n, capacity: 50, cost: 55}
          - {id: south_coal, node: s, capacity: 200, cost: 50}
          - {id: south_gas, node: s, capacity: 100, cost: 58}
          - {id: peaker, node: s, capacity: 300, cost: 80}

        """;

    // Both bid on [50, 100], with the distribution 2 × (p − 50) / p.
    [Fact]
    public void ADuopoly_EarnsAndBidsAsTheFormulaSays()
    {
        var play = Sample.Parse(Duopoly + "bids: {day_ahead: {cap: 100}}").Solve("d").Mixed;

        Assert.Equal(RegretScope.WholeRange, play.RegretAgainst);
        Assert.Equal(5000, play.TruthfulRegret.Value, 0.01);
        Assert.InRange(play.Regret.Value, 0, 100);
        Assert.All(play.Firms.Values, firm => Assert.InRange(firm.Profit, 4900, 5100));
        foreach (double price in (double[])[50, 60, 70, 80, 90])
            Assert.Equal(2 * (price - 50) / price,
                play.Strategies.DayAhead["a"].Where(draw => draw.Bids["a"] <= price).Sum(draw => draw.Probability), 0.04);
    }

    [Fact]
    public void TwoPlantsBehindALine_SellAtALoss_AndDrawTheirBuyBackBids()
    {
        var study = Sample.Parse("""
            network:
              nodes: [{id: north}, {id: south, demand: 300}]
              lines: [{id: tie, from: north, to: south, reactance: 0.1, limit: 50}]
            units:
              - {id: a, node: north, capacity: 100, cost: 30}
              - {id: b, node: north, capacity: 100, cost: 30}
              - {id: fringe, node: south, capacity: 400, cost: 25}
            firms: {a: [a], b: [b]}
            bids: {day_ahead: {floor: 0, cap: 60}, down: {floor: 0}, tolerance: 40}
            designs: {d: {day_ahead: atc, real_time: pay-as-bid}}
            """);

        var result = study.Solve("d");

        Assert.False(result.Approximate);
        Assert.Equal(7750, result.Mixed.ProductionCost, 1e-6);
        Assert.All(result.Mixed.Firms.Values, firm => Assert.True(firm is { PlaysIncDec: true, Profit: > 950 and < 1050 }));
        Assert.InRange(result.Mixed.Strategies.Subgames[0].RealTime["a"].Max(draw => draw.Down["a"]), 14, 16);
        Assert.Empty(study.Verify(result).Problems);
    }

    [Fact]
    public void ListsAsRanges_SayWhichEquilibriumSurvives()
    {
        var designs = Sample.Named("six-node").Compare(new() { ListsAsRanges = true }).Designs;

        Assert.All(designs.Values, design => Assert.InRange(design.Regret, 0, 0.02 * design.Mixed.TruthfulRegret.Value));
        Assert.Equal(15667, designs["atc"].Mixed.ProductionCost, 1e-6);
        Assert.Contains(
            designs["atc"].Notes, note => note.EndsWith("15,667.0. Its day-ahead bids survive off the lists.", StringComparison.Ordinal));
        Assert.InRange(designs["nodal"].Mixed.ProductionCost, 14050, 14070);
        Assert.Contains(designs["nodal"].Notes, note => note.Contains("do not survive off the lists"));
    }

    [Fact]
    public void AListForEachUnit_IsTheGameOfOwnPrices_AndFindsWhatOneMultipleHides()
    {
        const string Levels = "day_ahead: [0.8, 1, 1.2], up: [1, 1.2], down: [0.8, 1]";
        var byFirm = Sample.Parse(Portfolio + $"bids: {{{Levels}}}");
        Unit[] priced = [.. byFirm.Market.Units.Select(unit => !byFirm.Market.Firms[0].Units.Contains(unit.Id) ? unit : unit with
        {
            BidPrices = new() { DayAhead = [0.8 * unit.Cost, unit.Cost, 1.2 * unit.Cost], Up = [unit.Cost, 1.2 * unit.Cost],
                Down = [0.8 * unit.Cost, unit.Cost] },
        })];

        var byUnit = Sample.Parse(Portfolio + $"bids: {{{Levels}, per: unit}}").Solve("d");
        var byPrice = (byFirm with { Market = byFirm.Market with { Units = priced } }).Solve("d");

        Assert.Equal((byPrice.DayAheadProfiles, byPrice.EquilibriumProfiles), (byUnit.DayAheadProfiles, byUnit.EquilibriumProfiles));
        Assert.Empty(ResultDiff.Differences("worst", byPrice.Worst with { Certificate = null }, byUnit.Worst with { Certificate = null }));
        Assert.False(byFirm.Solve("d").Worst.Firms["big"].PlaysIncDec);
        Assert.True(byUnit.Best.Firms["big"].PlaysIncDec);
        Assert.Equal(2 * byUnit.Truthful.RedispatchMw, byUnit.Worst.RedispatchMw, 1e-6);
    }

    [Fact]
    public void SeveralBidsOfAFirm_AreNotCalledAProof()
    {
        var study = Sample.Parse(Portfolio + "bids: {day_ahead: {from: 0.8, to: 1.2}, up: {to: 1.2}, down: {from: 0.8}}");
        var listed = Sample.Parse(Portfolio + "bids: {day_ahead: [0.8, 1, 1.2], up: [1, 1.2], down: [0.8, 1], per: unit}").Solve("d");

        var play = study.Solve("d").Mixed;

        Assert.Equal(RegretScope.OneBidAtATime, play.RegretAgainst);
        Assert.True(play.Firms["big"].Profit >= listed.Worst.Firms["big"].Profit - play.Tolerance);
    }

    [Fact]
    public void WithManyUnits_OnlyThePathIsSolved_AndTheResultSaysSo()
    {
        string units = string.Concat(
            Enumerable.Range(0, 18).Select(k => $"  - {{id: u{k}, node: {(k % 2 == 0 ? 'n' : 's')}, capacity: 10, cost: {40 + k}}}\n"));
        string firms = string.Join(
            ", ", Enumerable.Range(0, 3).Select(f => $"f{f}: [{string.Join(", ", Enumerable.Range(6 * f, 6).Select(k => $"u{k}"))}]"));
        var study = Sample.Parse(Portfolio.Replace("big: [north_gas, south_gas, south_coal]", firms) + units
            + "bids: {day_ahead: {from: 0.8, to: 1.2}, up: {to: 1.2}, down: {from: 0.8}, tolerance: 20%}");

        var result = study.Solve("d");

        Assert.Equal(RegretScope.OneStageAtATime, result.Mixed.RegretAgainst);
        Assert.All(result.Mixed.Strategies.Subgames, subgame => Assert.True(subgame.Probability > 0));
        Assert.Empty(study.Verify(result).Problems);
    }

    [Fact]
    public void Verify_FindsTheGain_AgainstAClaimOfLessRegret()
    {
        var study = Sample.Parse(Duopoly + "bids: {day_ahead: {cap: 100}, tolerance: 10%}");
        var stricter = Sample.Parse(Duopoly + "bids: {day_ahead: {cap: 100}, tolerance: 1%}");
        var result = study.Solve("d");

        Assert.Empty(study.Verify(result).Problems);
        Assert.Contains(
            stricter.Verify(result).Problems, problem => problem.StartsWith("mixed is no equilibrium", StringComparison.Ordinal));
        Assert.Contains("mixed.regret", Assert.Single(study.Verify(result with { Mixed = result.Mixed with { Regret = 0 } }).Problems));
        Assert.Contains("cannot bid", Assert.Single(Sample.Parse(Duopoly + "bids: {day_ahead: {cap: 90}}").Verify(result).Problems));
    }

    [Fact]
    public void ATimeLimit_ReturnsTheBestPlaySoFar()
    {
        var study = Sample.Parse(Duopoly + "bids: {day_ahead: {cap: 100}, tolerance: 0.0001}");

        var result = study.Solve("d", new() { TimeLimit = TimeSpan.FromSeconds(2) });

        Assert.True(result is { StoppedAtLimit: true, Approximate: true, Complete: false, Regret: > 0.0001 });
    }

    [Theory]
    [InlineData("[10, 20]", true)]
    [InlineData("[10, 40]", false)]
    public void ABidOnTheEndOfItsList_IsNoted_IfProfitStillRisesThere(string prices, bool noted)
    {
        var study = Sample.Parse($$$"""
            network: {nodes: [{id: town, demand: 50}]}
            units:
              - {id: a, node: town, capacity: 100, cost: 5, bid_prices: {day_ahead: {{{prices}}}}}
              - {id: b, node: town, capacity: 100, cost: 30}
            firms: {a: [a]}
            designs: {d: {day_ahead: nodal}}
            """);

        Assert.Equal(noted, study.Solve("d").Notes.Any(note => note.Contains("still rising at the highest day-ahead bid for a")));
    }

    [Theory]
    [InlineData("{day_ahead: {from: 1.2, to: 0.8}}", "from lies above to")]
    [InlineData("{day_ahead: {floor: 9, cap: 3}}", "the floor lies above the cap")]
    [InlineData("{day_ahead: {from: 1.2}}", "Give to or cap")]
    [InlineData("{day_ahead: {}}", "the range has no end")]
    [InlineData("{day_ahead: {cap: 9}, per: firm}", "'per: firm' needs multiples")]
    [InlineData("{day_ahead: {cap: 9}, tolerance: 0%}", "tolerance")]
    [InlineData("{day_ahead: {caps: 9}}", "'cap'")]
    public void AMistakenRange_IsRefusedWithItsLine(string bids, string message)
    {
        var error = Assert.Throws<InputException>(() => Sample.Parse($"{Duopoly}bids: {bids}"));

        Assert.Contains(message, error.Message);
        Assert.Contains(":5", error.Message);
    }

    [Theory]
    [InlineData(100)]
    [InlineData(3000)]
    public void WithASlope_ANarrowWindowOfProfitIsFound(double cap)
    {
        var play = Sample.Parse($$$"""
            network: {nodes: [{id: town, demand: 100}]}
            units: [{id: a, node: town, capacity: 100, cost: 10, cost_slope: 0.001}, {id: b, node: town, capacity: 200, cost: 40}]
            firms: {a: [a]}
            bids: {day_ahead: {cap: {{{cap}}} }}
            designs: {d: {day_ahead: nodal, pricing: pay-as-bid}}
            """).Solve("d").Mixed;

        Assert.Equal(RegretScope.SampledBids, play.RegretAgainst);
        Assert.Equal(2990, play.TruthfulRegret.Value, 1.0);
        Assert.InRange(play.SamplingError.Value, 0, 1);
    }

    [Theory]
    [InlineData("export", "--out", "game.nfg")]
    [InlineData("solve", "--method", "milp")]
    [InlineData("solve", "--band", "0.1")]
    public void WhatNeedsLists_RefusesRanges(string command, string flag, string value)
    {
        using var folder = new ScratchFolder();
        string study = folder.Write("study.yaml", $"format: 1\n{Duopoly}bids: {{day_ahead: {{cap: 100}}}}");

        var run = Tool.Run([command, study, flag, command == "export" ? folder.PathOf(value) : value]);

        Assert.Equal(2, run.Code);
        Assert.Contains("has ranges of bids", run.Error);
    }

    [Fact]
    public void ASweep_TakesRanges()
    {
        using var folder = new ScratchFolder();
        string study = folder.Write(
            "study.yaml", $"format: 1\n{Duopoly}bids: {{day_ahead: {{cap: 100}}, tolerance: 10%}}\nsweep: {{demand_factor: [1, 1.2]}}");

        Tool.Succeed(["sweep", study, "--out", folder.PathOf("out")]);

        Assert.Equal(2, File.ReadLines(folder.PathOf("out/summary.csv")).Count(row => row.Contains("holds within the tolerance")));
    }
}
