using GridNash.Grids;
using GridNash.Markets.Auctions;
using GridNash.Markets.Model;
using GridNash.Optimisation;
using GridNash.Optimisation.Parametric;

namespace GridNash.Markets.Rules;

/// <summary>A market under one design, by index: it builds the mechanisms of both stages. Safe to share between threads.</summary>
internal sealed class MarketModel
{
    // With fewer offers than this, a solve from nothing is as quick.
    private const int ManyOffers = 100;

    private readonly DayAheadNetwork dayAhead;

    // The truthful clearings of the first scenario. Every solve starts from these, so none depends on what its thread solved before.
    private readonly Lazy<WarmStart?> dayAheadStart, realTimeStart;

    /// <summary>By default it has the zones of the market's nodes, and the real-time rule that the design names.</summary>
    public MarketModel(PowerSystem system, Design design, ZoneMap? zones = null, IRealTimeRule? realTime = null)
    {
        StartsWarm = system.Traders.Length >= ManyOffers;
        (System, Design, Zones) = (system, design, zones ?? ZoneMap.Of(system.Market.Network));
        Lines = System.Lines(design.AllOutages ? [.. Enumerable.Range(0, Grid.LineCount)] : [.. design.Outages.Select(Grid.Line)]);
        RealTimeRule = realTime ?? RuleCatalogue.RealTime(design);
        Redispatch = new RedispatchTerms(system, design);
        dayAhead = RuleCatalogue.DayAhead(design).Network(this);
        Contracts = new ContractBook(this);
        NodalStart = new(() =>
            System.Shared((nameof(NodalStart), Lines), () => StartOf(NodalAuction(Scenarios[0]))), LazyThreadSafetyMode.PublicationOnly);
        dayAheadStart = dayAhead.Limits == Lines
            ? NodalStart : new(() => StartOf(DayAheadAuction(Scenarios[0], dayAhead)), LazyThreadSafetyMode.PublicationOnly);
        realTimeStart = new(() => StartOf(TruthfulRedispatch(), NodalStart), LazyThreadSafetyMode.PublicationOnly);
    }

    /// <summary>Whether its auctions start from its truthful clearings. That changes the speed, and no answer.</summary>
    public bool StartsWarm { get; init; }

    /// <summary>With fewer offers, a shortlist pays only once an auction is cleared again and again.</summary>
    public int LeastOffersShortlisted { get; init; } = 500;

    /// <summary>The truthful nodal dispatch, as a start for any auction on <see cref="Lines"/>.</summary>
    public Lazy<WarmStart?> NodalStart { get; }

    public PowerSystem System { get; }

    public ZoneMap Zones { get; }

    public Market Market => System.Market;

    public Design Design { get; }

    /// <summary>The bid levels in force under this design.</summary>
    public BidLevels Bids => Market.Bids.ReplacedBy(Design.Bids);

    /// <summary>Whether firms choose their day-ahead offers, or their offers to regulate.</summary>
    public bool TakesBids(OfferKind market) => !Design.Truthful && (market == OfferKind.Output
        ? Design.StrategicIn != StrategicStage.RealTime
        : Design.StrategicIn != StrategicStage.DayAhead && RealTimeRule is { TakesBids: true });

    public DcGrid Grid => System.Grid;

    /// <summary>The units in the market's order, then the consumers.</summary>
    public Trader[] Traders => System.Traders;

    public Offer[] Links => System.Links;

    public Realisation[] Scenarios => System.Scenarios;

    /// <summary>The physical limits, with the design's outages.</summary>
    public LineLimits Lines { get; }

    public IRealTimeRule? RealTimeRule { get; }

    public RedispatchTerms Redispatch { get; }

    public ContractBook Contracts { get; }

    /// <summary>The nodal dispatch at true costs, cleared when first asked for.</summary>
    public BaseCase Efficient => field ??= BaseCase.Of(this, Lines, new Dictionary<string, double>());

    public FlowBasedDomain? FlowBased => dayAhead.Domain;

    /// <summary>Whether the day-ahead market sets a link's flow. A zonal one sees none within a zone, and perhaps none at all.</summary>
    public bool SchedulesLink(Offer link) => dayAhead.Schedules(link);

    /// <summary>By firm, in order of id: what its contracts pay in a play.</summary>
    public double[] ContractProfits(Settlement play) => Contracts.Expected(Market.Network, play.Scenarios.Values);

    public Mechanism DayAhead(Realisation scenario)
    {
        var auction = DayAheadAuction(scenario, dayAhead) with { Start = StartsWarm ? dayAheadStart : null };

        // The slivers of storage only mark prices. If firms could sell into them, that would decide between bids that earn the same.
        var dispatch = System.Storage.Length == 0 || Design.Competition == Competition.LargeGame
            ? auction
            : auction.WithStorageAt(store => store.Dispatch.NetMw);
        return new Mechanism(dispatch, auction, Design.Pricing == Pricing.PayAsBid ? PaymentRule.UnitsAsBid : PaymentRule.AtPrices);
    }

    /// <summary>The day-ahead market if it saw every line and link.</summary>
    public Auction NodalAuction(Realisation scenario) => DayAheadAuction(scenario, new DayAheadNetwork(Lines, Links));

    public Auction DayAheadAuction(Realisation scenario, DayAheadNetwork network)
    {
        List<Offer> offers = [.. System.DayAheadOffers, .. network.Transfers];
        AddShedding(offers, scenario.Demand, System.NoShedding);
        string title = $"the day-ahead market of design '{Design.Name}'{Where(scenario, null)}";
        double[] injections = [.. System.FixedInjections(scenario), .. new double[network.VirtualHubs]];
        return new Auction(System, title, [.. offers], network.Limits, injections, scenario.Demand);
    }

    /// <summary>One mechanism for each of the scenario's shocks. All start with the same offers of the traders.</summary>
    /// <param name="scenario">What was drawn.</param>
    /// <param name="schedule">What the day-ahead market accepted.</param>
    /// <param name="dayAheadBid">What a trader bid there.</param>
    public Mechanism[] RealTime(Realisation scenario, Schedule schedule, Func<Trader, BidAdjustment> dayAheadBid)
    {
        if (RealTimeRule is not { } rule)
            return [];
        var context = new SubgameContext(rule.DependsOn, Design.Name, Zones, dayAheadBid);
        return Array.ConvertAll(
            RedispatchAuctions(scenario, schedule, dayAheadBid), physical => rule.Mechanism(Redispatch.Allowed(physical), context));
    }

    /// <summary>By shock: the least-cost redispatch problem.</summary>
    public Auction[] RedispatchAuctions(Realisation scenario, Schedule schedule, Func<Trader, BidAdjustment> dayAheadBid)
    {
        List<Offer> regulation = new(Traders.Length + Traders.Length / 8 + Links.Length);
        foreach (var trader in Traders)
            Redispatch.AddRegulation(regulation, trader, schedule.Output[trader.Index], dayAheadBid);

        // Links are set afresh, and charged for the change.
        regulation.AddRange(
            Links.Select((link, k) => link with { Cost = link.Cost with { Fixed = -link.Cost.At(schedule.LinkFlows[k]) } }));
        regulation.AddRange(Redispatch.StorageTurns);
        return Array.ConvertAll(scenario.Shocks, shock =>
        {
            List<Offer> offers = [.. regulation];
            for (int w = 0; w < shock.Wind.Length; w++)
            {
                if (shock.Wind[w] > 0)
                    offers.Add(new Offer(OfferKind.Spill, Grid.Node(Market.Wind[w].Node), -shock.Wind[w], 0, default));
            }

            AddShedding(offers, shock.Demand, schedule.Shed);
            string title = $"the real-time market of design '{Design.Name}'{Where(scenario, shock)}"
                + (Redispatch.IsConfined ? ", which may move only the units that its redispatch lists," : "");
            return new Auction(System, title, [.. offers], Lines, ScheduledInjections(shock, schedule), shock.Demand)
            {
                Start = StartsWarm ? realTimeStart : null,
            };
        });
    }

    /// <summary>Whether a schedule, and the day-ahead bids if the rule reads them, lead both models to the same real-time market.</summary>
    public bool SharesRealTimeWith(MarketModel other) =>
        System == other.System && Equals(RealTimeRule, other.RealTimeRule) && Lines.SameOutages(other.Lines)
        && Redispatch.SameAs(other.Redispatch)
        && (!SubgamesDependOn(SubgameInputs.Zones) || Zones.SameBorders(other.Zones));

    public bool SubgamesDependOn(SubgameInputs input) => RealTimeRule is { } rule
        && (rule.DependsOn.HasFlag(input) || (input == SubgameInputs.DayAheadBids && Redispatch.KeepsDayAheadBids));

    /// <summary>Net injections by node if a schedule meets a realisation, before any flow on the links.</summary>
    public double[] ScheduledInjections(Realisation realisation, Schedule schedule)
    {
        var injections = System.FixedInjections(realisation);
        DenseVector.AddScaled(injections, 1, schedule.Shed);
        foreach (var trader in Traders)
            injections[trader.Node] += schedule.Output[trader.Index];
        return injections;
    }

    private WarmStart? StartOf(Auction? auction, Lazy<WarmStart?>? from = null)
    {
        if (auction is null)
            return null;
        using var solver = new DispatchSolver(auction with { Start = from }, Engine.ActiveSet);
        return solver.TryDispatch(auction.Costs()) is { } optimum
            ? solver.AsStart(optimum) with { LeastOffersShortlisted = LeastOffersShortlisted } : null;
    }

    private Auction? TruthfulRedispatch()
    {
        var auction = DayAhead(Scenarios[0]).Dispatch;
        using var solver = new DispatchSolver(auction, Engine.ActiveSet);
        return solver.TryDispatch(auction.Costs()) is { } optimum
            ? Redispatch.FirstObjective(
                RedispatchAuctions(Scenarios[0], new Schedule(auction, optimum.Values), _ => BidAdjustment.Truthful)[0])
            : null;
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
