using GridNash.Games;
using GridNash.Games.Methods.PriceTaking;
using GridNash.Grids;
using GridNash.Markets;
using GridNash.Markets.Auctions;
using GridNash.Markets.Model;
using GridNash.Markets.Rules;
using GridNash.Optimisation.Parametric;

namespace GridNash.Tests.Games;

/// <summary>
/// The plain twin of <see cref="SliverGains"/>. The units are cut into blocks, each one producer; a block tries other offers, the markets
/// clear again, and the largest gain per MW of the block is kept. Where no price can be moved, it stays below the cost step between blocks.
/// </summary>
internal sealed class DeviationCheck
{
    private const double Nudge = 0.01, SliverMw = 0.01;

    private readonly MarketModel model;
    private readonly LargeGame claim;
    private readonly List<SmallProducer> blocks = [];
    private readonly Auction network;
    private readonly Auction zonal;
    private readonly double highestOffer, tieBreak;

    /// <summary>
    /// Cuts each sloped unit into <paramref name="count"/> blocks. A flat step stays whole but for a sliver, which tries the offers.
    /// </summary>
    public DeviationCheck(MarketModel model, LargeGame claim, int count, double? priceCap)
    {
        (this.model, this.claim) = (model, claim);
        var (efficient, mw, prices) = model.Efficient;
        highestOffer = priceCap ?? 2 * Math.Abs(prices.Max()) + 1;
        var injections = efficient.NetInjections([.. mw.Select((value, j) => efficient.Offers[j].Trader is null ? value : 0)]);
        foreach (var trader in model.Traders)
        {
            injections[trader.Node] += trader.Min;
            Cut(trader, count);
        }

        Bound = Math.Max(2 * Nudge, blocks.Select(block => block.CostStep).DefaultIfEmpty().Max());

        // Equal offers go to the lower true cost, by an amount far below the nudge.
        tieBreak = Nudge / 100 / (1 + blocks.Select(block => Math.Abs(block.Cost)).DefaultIfEmpty().Max());
        network = efficient with
        {
            Offers = [.. blocks.Select(block => new Offer(OfferKind.Output, block.Trader.Node, 0, block.Mw, default))],
            Injections = injections,
        };
        if (model.Design.DayAhead == RuleNames.Nodal)
            return;
        var balances = InjectionLimit.FixedPositions(model.Zones, efficient.NetInjections(mw));
        zonal = network with
        {
            Offers = [.. network.Offers.Zip(blocks, (offer, block) => offer with { Lower = block.SoldForward ? block.Mw : 0 })],
            Limits = new NetworkLimits(balances),
        };
        network = network with { Limits = new RebalancedLimits(model.Lines, [.. model.Lines.Balances, .. balances]) };
    }

    /// <summary>The largest gain per MW that the cutting itself explains.</summary>
    public double Bound { get; }

    /// <summary>More offers for each block to try.</summary>
    public double[] Offers { get; init; } = [];

    /// <summary>The largest gain of each block.</summary>
    public List<BlockGain> Run()
    {
        using var markets = new BlockMarkets(this);
        var standing = markets.Clear(-1, 0);
        return [.. Enumerable.Range(0, blocks.Count).Where(b => blocks[b].Deviates).Select(b => BestDeviation(markets, standing, b))];
    }

    private BlockGain BestDeviation(BlockMarkets markets, BlockClearing standing, int b)
    {
        var block = blocks[b];
        var (nodal, dayAhead) = Prices(block);
        double reach = block.CostStep / 2 - Nudge, before = Profit(b, standing, standing, block.Offer);
        var claimed = standing with { Prices = Array.ConvertAll(standing.Prices, _ => dayAhead) };
        double windfall = before - Profit(b, claimed, claimed, block.Offer);
        double[] offers =
        [
            block.Offer, 0, highestOffer, block.Cost,
            nodal - Nudge, nodal + Nudge, dayAhead - Nudge, dayAhead + Nudge, nodal - reach, nodal + reach, .. Offers,
        ];
        var trials = offers.Where((offer, i) => i == 0 || offer <= highestOffer).Distinct()
            .Select(offer => (Offer: offer, Cleared: markets.Clear(b, offer))).ToList();

        // The second stage does not depend on the first, so new offers there need no clearings of their own.
        return trials.SelectMany(second => (model.Design.NewOffers ? trials : [second]).Select(first =>
            new BlockGain(block.Trader.Id, Profit(b, first.Cleared, second.Cleared, second.Offer) - before, windfall)))
                .MaxBy(gain => gain.PerMw);
    }

    // Per MW of the block.
    private double Profit(int b, BlockClearing first, BlockClearing second, double offer)
    {
        var block = blocks[b];
        double runs = second.Output[b] / block.Mw, sold = first.Sales?[b] / block.Mw ?? (block.SoldForward ? 1 : 0);
        bool paidBid = zonal is not null || model.Design.Pricing == Pricing.PayAsBid;
        double firstStage = block.SoldForward ? Prices(block).DayAhead : sold * first.Prices[block.Trader.Node];
        return firstStage + (runs - sold) * (paidBid ? offer : second.Prices[block.Trader.Node]) - runs * block.Cost;
    }

    private (double Nodal, double DayAhead) Prices(SmallProducer block)
    {
        double nodal = model.Efficient.Prices[block.Trader.Node];
        return (nodal, claim.Zones.GetValueOrDefault(model.Market.Network.Nodes[block.Trader.Node].Zone)?.Price ?? nodal);
    }

    private void Cut(Trader trader, int count)
    {
        var offers = claim.Offers.GetValueOrDefault(trader.Id) ?? [];
        double committed = ContinuumMarket.Committed(trader);
        foreach (var (from, end, cost) in trader.Steps)
        {
            // Without a capacity, what costs more than the highest offer is left out.
            double to = Math.Min(end, trader.Supply(Math.Max(highestOffer, cost.Marginal(from)))), width = (to - from) / count;
            List<double> edges = cost.Slope > 0
                ? [.. Enumerable.Range(0, count).Select(i => from + i * width), to]
                : [.. offers.Select(piece => piece.ToMw).Append(committed).Where(cut => cut > from && cut < to)
                    .Append(from).Append(to).Order()];
            foreach (var (start, stop) in edges.Zip(edges.Skip(1)).Where(pair => pair.Second > pair.First))
            {
                double middle = (start + stop) / 2, marginal = cost.Marginal(middle), mw = stop - start;
                double offer = offers.FirstOrDefault(piece => piece.FromMw <= middle && middle <= piece.ToMw)?.At(middle) ?? marginal;
                var block = new SmallProducer(
                    trader, mw, marginal, offer, cost.Slope * width, middle < committed, Deviates: cost.Slope > 0 && mw > SliverMw / 100);
                blocks.AddRange(cost.Slope == 0 && mw > 10 * SliverMw
                    ? [block with { Mw = mw - SliverMw }, block with { Mw = SliverMw, Deviates = true }]
                    : [block]);
            }
        }
    }

    private sealed record SmallProducer(
        Trader Trader, double Mw, double Cost, double Offer, double CostStep, bool SoldForward, bool Deviates);

    // By block: zonal sales, if there is a zonal stage, and final output. Prices are those of the first stage, by node.
    private sealed record BlockClearing(double[] Sales, double[] Output, double[] Prices);

    private sealed class BlockMarkets(DeviationCheck check) : IDisposable
    {
        private readonly DispatchSolver network = new(check.network, Engine.ActiveSet);
        private readonly DispatchSolver zonal = check.zonal is null ? null : new(check.zonal, Engine.ActiveSet);

        public BlockClearing Clear(int deviator, double offer)
        {
            CostCurve[] bids =
                [.. check.blocks.Select((block, b) => new CostCurve((b == deviator ? offer : block.Offer) + check.tieBreak * block.Cost))];
            var output = network.Shared(network.Optimise(bids));
            var sales = zonal?.Shared(zonal.Optimise(bids));
            return new BlockClearing(
                sales?.Values, output.Values, (zonal ?? network).NodePrices((zonal ?? network).Priced(sales ?? output)));
        }

        public void Dispose()
        {
            network.Dispose();
            zonal?.Dispose();
        }
    }

    private sealed class RebalancedLimits(NetworkLimits lines, InjectionLimit[] balances) : NetworkLimits(balances)
    {
        public override IEnumerable<int> All => lines.All;

        public override InjectionLimit this[int number] => lines[number];

        public override List<ReachedLimit> Reached(double[] injections) => lines.Reached(injections);
    }
}

/// <summary>
/// What a block of a unit gains per MW by another offer. The windfall is what it has beyond the claim without deviating, where the price
/// rule picks another of the prices that clear the claimed offers.
/// </summary>
internal sealed record BlockGain(string Unit, double PerMw, double Windfall);
