using GridNash.Grids;
using GridNash.Markets.Auctions;
using GridNash.Markets.Model;
using GridNash.Optimisation;

namespace GridNash.Markets.Rules;

/// <summary>A market under one design, by index: it builds the mechanisms of both stages. Safe to share between threads.</summary>
internal sealed class MarketModel
{
    private readonly DayAheadNetwork dayAhead;

    /// <summary>Prepares a checked market. Pass the grid of its network to reuse the factors.</summary>
    public MarketModel(Market market, Design design, DcGrid? grid = null)
    {
        (Market, Design, Grid) = (market, design, grid ?? new DcGrid(market.Network));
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
        Scenarios = Realisation.ScenariosOf(market);
        Lines = new LineLimits(Grid, design.AllOutages ? [.. Enumerable.Range(0, Grid.LineCount)] : [.. design.Outages.Select(Grid.Line)]);
        RealTimeRule = design.RealTime is null ? null : RuleCatalogue.RealTime(design.RealTime);
        dayAhead = RuleCatalogue.DayAhead(design.DayAhead).Network(this);
    }

    public Market Market { get; }

    public Design Design { get; }

    public DcGrid Grid { get; }

    /// <summary>The units in the market's order, then the consumers.</summary>
    public Trader[] Traders { get; }

    public Offer[] Links { get; }

    public Realisation[] Scenarios { get; }

    /// <summary>The physical limits, with the design's outages.</summary>
    public LineLimits Lines { get; }

    public IRealTimeRule? RealTimeRule { get; }

    /// <summary>The nodal dispatch at true costs, cleared when first asked for.</summary>
    public BaseCase Efficient => field ??= BaseCase.Of(this, Lines, new Dictionary<string, double>());

    /// <summary>Zeros by node, which the many schedules of a market without a price cap share.</summary>
    public double[] NoShedding => field ??= new double[Grid.NodeCount];

    public FlowBasedDomain? FlowBased => dayAhead.Domain;

    public Mechanism DayAhead(Realisation scenario)
    {
        var auction = DayAheadAuction(scenario, dayAhead);
        return new Mechanism(auction, auction, Design.Pricing == Pricing.PayAsBid);
    }

    public Auction DayAheadAuction(Realisation scenario, DayAheadNetwork network)
    {
        List<Offer> offers = [.. Traders.SelectMany(trader => trader.DayAheadOffers()), .. network.Transfers];
        AddShedding(offers, scenario.Demand, NoShedding);
        string title = $"the day-ahead market of design '{Design.Name}'{Where(scenario, null)}";
        return new Auction(this, title, [.. offers], network.Limits, FixedInjections(scenario), scenario.Demand);
    }

    /// <summary>One mechanism for each of the scenario's shocks. All start with the same offers of the traders.</summary>
    public Mechanism[] RealTime(Realisation scenario, Schedule schedule)
    {
        if (RealTimeRule is not { } rule)
            return [];
        List<Offer> regulation = [];
        foreach (var trader in Traders)
            trader.AddRegulation(regulation, schedule.Output[trader.Index]);

        // Links are set afresh, and charged for the change.
        regulation.AddRange(
            Links.Select((link, k) => link with { Cost = link.Cost with { Fixed = -link.Cost.At(schedule.LinkFlows[k]) } }));
        return Array.ConvertAll(scenario.Shocks, shock =>
        {
            List<Offer> offers = [.. regulation];
            for (int w = 0; w < shock.Wind.Length; w++)
            {
                if (shock.Wind[w] > 0)
                    offers.Add(new Offer(OfferKind.Spill, Grid.Node(Market.Wind[w].Node), -shock.Wind[w], 0, default));
            }

            AddShedding(offers, shock.Demand, schedule.Shed);
            string title = $"the real-time market of design '{Design.Name}'{Where(scenario, shock)}";
            return rule.Mechanism(new Auction(this, title, [.. offers], Lines, ScheduledInjections(shock, schedule), shock.Demand));
        });
    }

    /// <summary>Net injections by node if a schedule meets a realisation, before any flow on the links.</summary>
    public double[] ScheduledInjections(Realisation realisation, Schedule schedule)
    {
        var injections = FixedInjections(realisation);
        DenseVector.AddScaled(injections, 1, schedule.Shed);
        foreach (var trader in Traders)
            injections[trader.Node] += schedule.Output[trader.Index];
        return injections;
    }

    private double[] FixedInjections(Realisation realisation)
    {
        var injections = realisation.Injections(Market, Grid);
        for (int k = 0; k < Links.Length; k++)
            injections[Links[k].Node] -= Market.Network.Links[k].FixedLossMw;
        return injections;
    }

    private void AddShedding(List<Offer> offers, double[] demand, double[] shedBefore)
    {
        if (Market.PriceCap is not { } cap)
            return;
        for (int n = 0; n < demand.Length; n++)
        {
            if (demand[n] > 0 || shedBefore[n] > 0)
                offers.Add(new Offer(OfferKind.Shed, n, -shedBefore[n], Math.Max(0, demand[n]) - shedBefore[n], new CostCurve(cap)));
        }
    }

    private string Where(Realisation scenario, Realisation? shock) =>
        (scenario.Shocks.Length == 0 ? $" in {scenario.Id}" : Market.Scenarios.Count > 0 ? $" in scenario '{scenario.Id}'" : "")
        + (shock is not null && Market.Shocks.Count > 0 ? $" after shock '{shock.Id}'" : "");
}
