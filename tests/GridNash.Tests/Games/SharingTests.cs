using GridNash.Games;
using GridNash.Games.Methods.Exact;
using GridNash.Games.TwoStage;
using GridNash.Grids;
using GridNash.Markets;
using GridNash.Markets.Auctions;
using GridNash.Markets.Model;
using GridNash.Markets.Rules;
using GridNash.Optimisation.Parametric;
using GridNash.Studies;
using GridNash.Studies.Solving;
using GridNash.Studies.Verifying;

namespace GridNash.Tests.Games;

/// <summary>What designs, hours, zone maps and growing action sets may share, and what they must not.</summary>
public class SharingTests
{
    private static readonly Study SixNode = Sample.Named("six-node");
    private static readonly Design Atc = SixNode.Designs.Single(design => design.Name == "atc");
    private readonly PowerSystem system = new(SixNode.Market);

    [Fact]
    public void Factors_AreSharedByHoursAndZoneMaps_ButNotByAnotherNetwork()
    {
        var network = SixNode.Market.Network;
        var later = network with
        {
            Nodes = [.. network.Nodes.Select(node => node with { Demand = 1, Zone = node.Id })],
            Lines = [.. network.Lines.Select(line => line with { Limit = 7 })],
        };
        var rebuilt = network with { Lines = [network.Lines[0] with { Reactance = 9 }, .. network.Lines.Skip(1)] };

        Assert.Same(system.Grid, new PowerSystem(SixNode.Market with { Network = later }, system.Grid).Grid);
        Assert.NotSame(system.Grid, new PowerSystem(SixNode.Market with { Network = rebuilt }, system.Grid).Grid);
    }

    [Theory]
    [InlineData("pay-as-bid", true)]
    [InlineData("optimal-zonal", false)]
    public void Subgames_AreSharedByZoneMaps_UnlessTheRuleReadsZones(string rule, bool shared)
    {
        var (design, cache) = (new Design("d") { RealTime = rule }, new SubgameCache());
        var split = new MarketModel(system, design, new ZoneMap(["a", "a", "b", "b", "c", "c"]));
        Solve(new MarketModel(system, design), cache);
        int first = cache.Count;

        var second = Solve(split, cache);

        Assert.Equal(shared ? first : 2 * first, cache.Count);
        Assert.Empty(ResultDiff.Differences("result", Solve(split, new()), second));
    }

    [Fact]
    public void Rule_ReadingWhatItHasNotDeclared_Fails() => Assert.Throws<InvalidOperationException>(
        () => Solve(new MarketModel(system, Atc, realTime: new UnderbiddersPayThePrice(SubgameInputs.ScheduleAlone)), new()));

    [Fact]
    public void Rule_ThatReadsDayAheadBidsAndPaysUnitByUnit_ExactEqualsPlain()
    {
        var model = new MarketModel(system, Atc, realTime: new UnderbiddersPayThePrice(SubgameInputs.DayAheadBids));

        var exact = Solve(model, new());

        Assert.Empty(ResultDiff.Differences("result", exact, Solve(model, new(), Method.Plain) with { Method = Method.Exact }));
        Assert.NotEmpty(ResultDiff.Differences("result", exact, SixNode.Solve("atc")));
        Assert.Contains("reads the day-ahead bids", Assert.Throws<InputException>(() => Solve(model, new(), Method.Milp)).Message);
    }

    [Fact]
    public void ActionSets_Grow_AndKeepTheirNumbersAndClearings()
    {
        var (game, clearings) = (new BiddingGame(new MarketModel(system, Atc)), new ClearingCache(Engine.ActiveSet));
        var before = clearings.DayAhead(game, 0, [1, 1, 1]);
        FirmAction doubled = new("x2", [new(2)], [new(2)]), renamed = game.DayAheadActions(0)[1] with { Label = "other" };

        var grown = game.With(game.Actions.WithDayAhead(0, [renamed, doubled]).WithRealTime(1, [doubled]));

        Assert.Equal([.. game.DayAheadActions(0), doubled], grown.DayAheadActions(0));
        Assert.Equal([.. game.RealTimeActions(1, 2), doubled], grown.RealTimeActions(1, 2));
        Assert.Same(before, clearings.DayAhead(grown, 0, [1, 1, 1]));
        Assert.True(clearings.DayAhead(grown, 0, [3, 1, 1]).Scores[ScoreFigure.BidCost] > before.Scores[ScoreFigure.BidCost]);
    }

    [Fact]
    public void SubgameTooLargeForMemory_AutoSearches_AndExactRefuses()
    {
        DesignResult Cramped(Method method) => new DesignSolver(SixNode, new MarketModel(system, Atc), new() { Method = method }, new())
        {
            Shortcuts = new Shortcuts { MostProfiles = 1 },
        }.Solve();

        var searched = Cramped(Method.Auto);

        Assert.Equal((Method.Search, false), (searched.Method, searched.Complete));
        Assert.Equal(15_667, searched.Worst.ProductionCost, 0.5);
        Assert.Contains("too many profiles to hold in memory", Assert.Throws<InputException>(() => Cramped(Method.Exact)).Message);
    }

    private static DesignResult Solve(MarketModel model, SubgameCache cache, Method method = Method.Exact) =>
        new DesignSolver(SixNode, model, new SolveOptions { Method = method }, new()) { Subgames = cache }.Solve();

    private sealed record UnderbiddersPayThePrice(SubgameInputs DependsOn) : IRealTimeRule
    {
        public Mechanism Mechanism(Auction physical, SubgameContext context) =>
            new(physical, physical, new PaymentRule(offer => offer.Trader is { } trader && context.DayAheadBid(trader).Multiple >= 1));
    }
}
