using GridNash.Grids;
using GridNash.Markets;
using GridNash.Markets.Auctions;
using GridNash.Markets.Model;
using GridNash.Markets.Rules;
using GridNash.Optimisation;
using GridNash.Optimisation.DualMethod;
using GridNash.Optimisation.Parametric;
using GridNash.Studies;

namespace GridNash.Tests.Optimisation;

/// <summary>Large degenerate grids get their answer, and no solver runs on once its work is called off.</summary>
public class StoppingTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Solver_LeavesItsLoop_WhenCancelledMidway(bool highs)
    {
        using var cancellation = new CancellationTokenSource();
        var programme = new Programme([0, 0], [1, 1]);
        programme.AddMissingRows = _ =>
        {
            programme.Rows.Add(new ProgrammeRow([1, 1], 0, 2));
            if (programme.Rows.Count == 60)
                cancellation.Cancel();
        };
        using var optimiser = new Optimiser(programme, highs ? Engine.Highs : Engine.ActiveSet);

        Assert.Throws<OperationCanceledException>(() => new WorkBudget(cancellation: cancellation.Token).Within(() => optimiser.Solve()));
        Assert.Equal(60, programme.Rows.Count);
    }

    [Fact]
    public void DualMethod_StopsAtTheTimeLimit() => Assert.Throws<TimeoutException>(
        () => new WorkBudget(limit: TimeSpan.Zero).Within(() => new DualActiveSetSolver(new Programme([0], [1])).Solve()));

    [Fact]
    public void FrontDoor_PassesOnCancellation()
    {
        var (study, cancelled) = (Sample.Named("six-node"), new CancellationToken(canceled: true));
        var result = study.Solve("fbmc");

        Assert.Throws<OperationCanceledException>(() => study.Clear("fbmc", cancelled));
        Assert.Throws<OperationCanceledException>(() => study.Solve("fbmc", null, cancelled));
        Assert.Throws<OperationCanceledException>(() => study.Verify(result, cancellation: cancelled));
    }

    // Every unit has the same cost, so the whole dispatch is one tie.
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void AllCostsEqual_TheEarlyTieRuleEqualsThePlainOne(int seed)
    {
        var model = new MarketModel(new PowerSystem(Lattice(14, new Random(seed), limit: 12)), Design.Nodal);
        var auction = model.NodalAuction(model.Scenarios[0]);
        using DispatchSolver early = new(auction, Engine.ActiveSet), plain = new(auction, Engine.Plain);

        var dispatch = early.Dispatch(auction.Costs());

        Close.Equal(plain.Dispatch(auction.Costs()).Values, dispatch.Values, 1e-5);
        Assert.True(early.Bottlenecks(dispatch).Count >= 20);
    }

    [Fact]
    public void BusAngleForm_CostsWhatTheUsualOneDoes()
    {
        var market = Lattice(6, new Random(3), limit: 15);
        Line[] lines =
            [.. market.Network.Lines.Select((line, l) => l == 0 ? line with { Reactance = 0 } : line with { PhaseShift = l % 3 })];
        market = market with
        {
            Network = market.Network with { Lines = lines, Links = [new Link("dc", "n0", "n35", 0, 9) { Efficiency = 0.9 }] },
            Units = [.. market.Units.Select((unit, u) => unit with { Cost = u % 7 })],
        };
        var model = new MarketModel(new PowerSystem(market), Design.Nodal);
        var auction = model.NodalAuction(model.Scenarios[0]);

        var (mw, binding) = BusAngleDispatch.Solve(auction).Value;

        Assert.Equal(
            new Study { Market = market }.Clear().ProductionCost, auction.Offers.Zip(mw, (offer, x) => offer.Cost.At(x)).Sum(), 1e-5);
        Assert.NotEmpty(binding);
    }

    private static Market Lattice(int side, Random random, double limit)
    {
        var all = Enumerable.Range(0, side * side);
        var ends = all.Where(n => n % side > 0).Select(n => (From: n - 1, To: n))
            .Concat(all.Skip(side).Select(n => (From: n - side, To: n)));
        return new Market
        {
            Network = new Network
            {
                Nodes = [.. all.Select(n => new Node($"n{n}") { Demand = random.Next(40) })],
                Lines = [.. ends.Select((end, l) => new Line($"l{l}", $"n{end.From}", $"n{end.To}", 1 + random.Next(3)) { Limit = limit })],
            },
            Units = [.. all.Select(n => new Unit($"u{n}", $"n{n}", 1) { Capacity = 40 + random.Next(200) })],
        };
    }
}
