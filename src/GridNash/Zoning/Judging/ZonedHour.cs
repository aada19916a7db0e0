using GridNash.Games;
using GridNash.Games.Ranges;
using GridNash.Games.TwoStage;
using GridNash.Grids;
using GridNash.Markets;
using GridNash.Markets.Accounting;
using GridNash.Markets.Auctions;
using GridNash.Markets.Model;
using GridNash.Markets.Rules;
using GridNash.Optimisation;
using GridNash.Optimisation.Parametric;
using GridNash.Studies;
using GridNash.Studies.Solving;
using GridNash.Zoning.Maps;

namespace GridNash.Zoning.Judging;

/// <summary>One row of the series, ready to be played under any map. Safe to share between threads.</summary>
internal sealed class ZonedHour(Study study, PowerSystem system, Design nodal, SolveOptions options)
{
    private readonly MarketModel benchmark = new(system, nodal);

    /// <summary>The honest nodal market, by scenario.</summary>
    private (Schedule Schedule, double[] Prices)[] Nodal =>
        system.Shared(nameof(ZonedHour), () => Array.ConvertAll(system.Scenarios, ClearNodal));

    /// <summary>Whether nobody chooses a bid under a design.</summary>
    public static bool IsHonest(Market market, Design design) =>
        design.Truthful || (design.Competition == Competition.Firms && market.Firms.Count == 0);

    /// <summary>By node: the expected honest nodal price.</summary>
    public double[] NodalPrices() => Expected(s => Nodal[s].Prices);

    /// <summary>By node: its expected net sales in a design's honest day-ahead market.</summary>
    public double[] Surplus(ZonedDesign map)
    {
        var model = new MarketModel(system, map.Design, map.Zones) { StartsWarm = false };
        return Expected(s => model.ScheduledInjections(system.Scenarios[s], DayAhead(model, s)));
    }

    /// <summary>Null if the time ran out.</summary>
    public MapPlay? Play(ZonedDesign map, Scrutiny scrutiny, SubgameCache subgames, WorkBudget budget)
    {
        try
        {
            return scrutiny == Scrutiny.Estimate ? Estimate(map)
                : scrutiny == Scrutiny.Honest || IsHonest(system.Market, map.Design) ? Honest(map)
                : Game(map, subgames, budget);
        }
        catch (Exception error) when (error is CannotClearException or InputException)
        {
            return new MapPlay { Fault = error };
        }
    }

    private (Schedule Schedule, double[] Prices) ClearNodal(Realisation scenario)
    {
        var auction = benchmark.NodalAuction(scenario) with { Start = benchmark.StartsWarm ? benchmark.NodalStart : null };
        using var solver = new DispatchSolver(auction, Engine.ActiveSet);
        var optimum = solver.Dispatch(auction.Costs());
        return (new Schedule(auction, optimum.Values), solver.NodePrices(solver.Priced(optimum)));
    }

    private double[] Expected(Func<int, double[]> byNode)
    {
        var mean = new double[system.Grid.NodeCount];
        for (int s = 0; s < system.Scenarios.Length; s++)
            DenseVector.AddScaled(mean, system.Scenarios[s].Probability, byNode(s));
        return mean;
    }

    private Schedule DayAhead(MarketModel model, int scenario)
    {
        var auction = model.DayAhead(system.Scenarios[scenario]).Dispatch;
        using var solver = new DispatchSolver(auction, Engine.ActiveSet) { IgnoresLinks = true };
        return new Schedule(auction, solver.Dispatch(auction.Costs()).Values);
    }

    // What it would cost extra to move from the day-ahead schedule to the nodal dispatch. That takes no clearing with lines.
    private MapPlay Estimate(ZonedDesign map)
    {
        var model = new MarketModel(system, map.Design, map.Zones) { StartsWarm = false };
        double extra = 0, moved = 0;
        foreach (var (s, (target, _)) in Nodal.Index())
        {
            var (schedule, chance) = (DayAhead(model, s), system.Scenarios[s].Probability);
            foreach (var trader in system.Traders)
            {
                double from = schedule.Output[trader.Index], mw = target.Output[trader.Index] - from;
                if (Math.Abs(mw) <= Tolerances.ReportedMw)
                    continue;
                double halfway = trader.Margin(mw > 0 ? OfferKind.Up : OfferKind.Down, from + mw / 2).Cost.Price;
                extra += chance * Math.Max(0, halfway * mw - (trader.Cost(from + mw) - trader.Cost(from)));
                moved += chance * Math.Abs(mw) / 2;
            }
        }

        return new MapPlay { Figures = new(extra, 0, 0, 0, moved, 0, 0) };
    }

    private MapPlay Honest(ZonedDesign map)
    {
        var model = new MarketModel(system, map.Design, map.Zones);
        var play = new Outcome(Ledger.Settle(model, UnitBids.Truthful(model), Engine.ActiveSet), new Dictionary<string, FirmOutcome>());
        return MapPlay.Of(system, map.Zones, options.Rank, play, play);
    }

    // A map is not to lose its place because one hour of many has no pure equilibrium, unless pure ones were asked for.
    private MapPlay? Game(ZonedDesign map, SubgameCache subgames, WorkBudget budget)
    {
        var design = map.Design with { Equilibria = study.EquilibriaFor(map.Design, options) };
        var result = Solve(design, map.Zones, subgames, budget);
        if (result is { Answer: null, StoppedAtLimit: false } && design.Equilibria == EquilibriumKind.Pure
            && (options.Equilibria ?? map.Design.Equilibria ?? study.Equilibria) is null && options.Method != Method.Milp)
        {
            result = Solve(design with { Equilibria = EquilibriumKind.Mixed }, map.Zones, subgames, budget);
        }

        return result.StoppedAtLimit ? null
            : result.Answer is not { } worst ? new MapPlay()
            : MapPlay.Of(system, map.Zones, options.Rank, worst, result.Truthful) with
            {
                Mixed = result.Worst is null,
                Incomplete = !result.Complete || result.Worst is null || result.UndeterminedProfiles > 0,
                Approximate = result.Approximate,
            };
    }

    private DesignResult Solve(Design design, ZoneMap zones, SubgameCache subgames, WorkBudget budget)
    {
        if (LargeGameSolver.Applies(design))
        {
            // A large game builds a system of its own, and takes the zones from its nodes.
            var network = system.Market.Network;
            Node[] nodes = [.. network.Nodes.Select((node, n) => node with { Zone = zones.Names[zones.ZoneOf[n]] })];
            var rezoned = new PowerSystem(system.Market with { Network = network with { Nodes = nodes } }, system.Grid);
            return new LargeGameSolver(study, design, rezoned).Solve(options.Rank, budget);
        }

        var model = new MarketModel(system, design, zones);
        return RangeGameOptions.Applies(model, options.ListsAsRanges)
            ? new RangeDesign(study, model, options).Solve(budget)
            : new DesignSolver(study, model, options, budget) { Subgames = subgames }.Solve();
    }
}

/// <summary>How closely a map is looked at, from the cheapest way to the dearest.</summary>
internal enum Scrutiny
{
    /// <summary>The honest day-ahead market alone. Its figures only order maps.</summary>
    Estimate,

    /// <summary>Both markets, with everyone bidding cost.</summary>
    Honest,

    /// <summary>The worst equilibrium.</summary>
    Game,
}
