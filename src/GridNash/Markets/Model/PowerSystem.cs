using System.Collections.Concurrent;
using GridNash.Grids;
using GridNash.Optimisation;

namespace GridNash.Markets.Model;

/// <summary>
/// One hour of a market by index: who trades where, and what may happen. It is the same under every design and zone map.
/// Safe to share between threads.
/// </summary>
internal sealed class PowerSystem
{
    private readonly ConcurrentDictionary<object, object?> shared = new();

    /// <summary>Prepares a checked market. It reuses the factors of <paramref name="grid"/> if they fit its network.</summary>
    public PowerSystem(Market market, DcGrid? grid = null)
    {
        (Market, Grid) = (market, grid is not null && grid.Fits(market.Network) ? grid : new DcGrid(market.Network));
        Traders =
        [
            .. market.Units.Select((unit, i) => new Trader(i, Grid.Node(unit.Node), unit, market)),
            .. market.Consumers.Select((consumer, i) => new Trader(market.Units.Count + i, Grid.Node(consumer.Node), consumer, market)),
        ];
        Links = [.. market.Network.Links.Select(link => new Offer(
            OfferKind.Link, Grid.Node(link.To), Math.Max(link.MinMw, -Programme.Unlimited),
            Math.Min(link.MaxMw, Programme.Unlimited), new CostCurve(link.Cost))
        {
            Source = Grid.Node(link.From),
            Efficiency = link.Efficiency,
            Name = link.Id,
        })];
        Storage = Array.FindAll(Traders, trader => trader.Unit?.Storage is not null);
        Scenarios = Realisation.ScenariosOf(market);
        NoShedding = new double[Grid.NodeCount];
    }

    public Market Market { get; }

    public DcGrid Grid { get; }

    /// <summary>The units in the market's order, then the consumers.</summary>
    public Trader[] Traders { get; }

    /// <summary>The traders that stand for storage.</summary>
    public Trader[] Storage { get; }

    /// <summary>What the traders offer day-ahead, in their order.</summary>
    public Offer[] DayAheadOffers => field ??= [.. Traders.SelectMany(trader => trader.DayAheadOffers())];

    public Offer[] Links { get; }

    public Realisation[] Scenarios { get; }

    /// <summary>Zeros by node, which the many schedules of a market without a price cap share.</summary>
    public double[] NoShedding { get; }

    /// <summary>The limits of its lines, secure against each of these outages. Designs with the same outages share them.</summary>
    public LineLimits Lines(int[] outages) =>
        Shared((nameof(Lines), string.Join(' ', outages)), () => new LineLimits(Grid, Market.Network, outages));

    /// <summary>Something that is the same for every design with the same key, worked out when it is first asked for.</summary>
    public T Shared<T>(object key, Func<T> compute) => (T)shared.GetOrAdd(key, _ => compute())!;

    /// <summary>What the wind farms earn at these day-ahead prices, by node.</summary>
    public double WindRevenue(Realisation scenario, double[] prices)
    {
        double revenue = 0;
        for (int w = 0; w < scenario.Wind.Length; w++)
            revenue += scenario.Wind[w] * prices[Grid.Node(Market.Wind[w].Node)];
        return revenue;
    }

    /// <summary>By node: wind less demand and the links' fixed losses.</summary>
    public double[] FixedInjections(Realisation realisation)
    {
        var injections = realisation.Injections(Market, Grid);
        for (int k = 0; k < Links.Length; k++)
            injections[Links[k].Node] -= Market.Network.Links[k].FixedLossMw;
        return injections;
    }
}
