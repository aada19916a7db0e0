using GridNash.Grids;
using GridNash.Markets.Auctions;
using GridNash.Markets.Model;
using GridNash.Optimisation;
using GridNash.Optimisation.Highs;

namespace GridNash.Markets.Storage;

/// <summary>
/// One period's day-ahead market within a <see cref="BlockProgramme"/>. An offer rests where a first clearing left it until the prices
/// call for it, and a limit enters when a dispatch exceeds it. Each column is the change from that first clearing.
/// </summary>
internal sealed class PeriodMarket
{
    private const int FirstOffers = 30, OffersPerRound = 30, RowsPerRound = 20;

    // Money per hour by which the tangents of a sloped offer may fall short of its cost.
    private const double CurveGap = 1e-7;

    private readonly GrowingProgramme programme;
    private readonly Auction auction;
    private readonly double weight;
    private readonly double[] rest, injections;
    private readonly List<int> resting;
    private readonly List<(int Column, Offer Offer)> columns = [];
    private readonly List<(int Row, double[] PerNode)> rows = [];
    private readonly List<SlopedOffer> sloped = [];
    private readonly HashSet<int> included = [];

    /// <summary>Adds the market to a programme.</summary>
    /// <param name="programme">The block's.</param>
    /// <param name="first">The auction, cleared with storage held.</param>
    /// <param name="weight">The period's hours times the scenario's probability.</param>
    /// <param name="storage">For each node with storage: the column of its net output.</param>
    public PeriodMarket(GrowingProgramme programme, FirstClearing first, double weight, IEnumerable<(int Node, int Column)> storage)
    {
        (this.programme, auction, this.weight) = (programme, first.Auction, weight);
        rest = [.. auction.Offers.Select((offer, j) => IsStorage(offer) ? 0 : first.Mw?[j] ?? Math.Clamp(0, offer.Lower, offer.Upper))];
        injections = auction.NetInjections(rest);
        resting = [.. Enumerable.Range(0, rest.Length).Where(j => auction.Offers[j].Upper > auction.Offers[j].Lower)];
        columns.AddRange(storage.Select(store => (store.Column, new Offer(OfferKind.Transfer, store.Node, 0, 0, default))));
        foreach (var limit in auction.Limits.Balances.Concat(first.NearlyBinding.Where(included.Add).Select(n => auction.Limits[n])))
            AddLimit(limit);
        if (first.Prices is not { } prices)
        {
            ListAll();
            return;
        }

        List([.. resting.Where(j => auction.Offers[j].Source is not null || Math.Abs(Margin(j, prices)) <= Tolerances.SamePrice)]);
        List([.. resting.OrderBy(j => Math.Abs(Margin(j, prices))).Take(FirstOffers)]);
    }

    /// <summary>The columns that every optimum has in common, their costs being strictly convex.</summary>
    public IEnumerable<int> SlopedColumns => sloped.Select(offer => offer.Column);

    public double[] Prices(Solution solution)
    {
        var prices = new double[injections.Length];
        foreach (var (row, perNode) in rows.Where(row => row.Row < solution.Duals.Length && solution.Duals[row.Row] != 0))
            DenseVector.AddScaled(prices, solution.Duals[row] / weight, perNode);
        return prices;
    }

    /// <summary>Adds the worst of the limits that a solution exceeds.</summary>
    public void AddExceededLimits(Solution solution)
    {
        double[] net = [.. injections];
        foreach (var (column, offer) in columns)
            offer.Inject(net, solution.Values[column]);
        var exceeded = auction.Limits.Reached(net).Where(limit => limit.ExcessMw > Tolerances.SameMw && !included.Contains(limit.Number));
        foreach (var (number, _) in exceeded.OrderByDescending(limit => limit.ExcessMw).Take(RowsPerRound))
        {
            included.Add(number);
            AddLimit(auction.Limits[number]);
        }
    }

    /// <summary>Lists the resting offers that would gain most at a solution's prices, and follows sloped costs more closely.</summary>
    public void AddGainfulOffers(Solution solution)
    {
        foreach (var offer in sloped.Where(offer => offer.Gap(solution.Values) > CurveGap))
            AddTangent(offer, solution.Values[offer.Column]);
        var prices = Prices(solution);
        var gainful = resting.Select(j => (Offer: j, Gain: Gain(j, prices))).Where(offer => offer.Gain > Tolerances.Tie);
        List([.. gainful.OrderByDescending(offer => offer.Gain).Take(Math.Max(OffersPerRound, columns.Count / 4)).Select(o => o.Offer)]);
    }

    /// <summary>Lists the resting offers that could move at no cost.</summary>
    public void AddTiedOffers(Solution solution)
    {
        var prices = Prices(solution);
        List([.. resting.Where(j => auction.Offers[j].Cost.Slope == 0 && Math.Abs(Margin(j, prices)) <= Tolerances.SamePrice)]);
    }

    public void ListAll() => List([.. resting]);

    private static bool IsStorage(Offer offer) => offer.Trader?.Unit?.Storage is not null;

    private static double Room(double bound, double from) => Math.Abs(bound) >= Programme.Unlimited / 2
        ? double.CopySign(double.PositiveInfinity, bound)
        : bound - from;

    // What one more MW of a resting offer would earn.
    private double Margin(int j, double[] prices) => auction.Offers[j].Effect(prices) - auction.Offers[j].Cost.Marginal(rest[j]);

    private double Gain(int j, double[] prices)
    {
        double margin = Margin(j, prices), room = margin > 0 ? auction.Offers[j].Upper - rest[j] : rest[j] - auction.Offers[j].Lower;
        return room > Tolerances.SameMw ? Math.Abs(margin) : 0;
    }

    private void List(HashSet<int> offers)
    {
        resting.RemoveAll(offers.Contains);
        foreach (int j in offers.Order())
        {
            var offer = auction.Offers[j];
            var (least, most) = offer.Cost.Slope > 0
                ? (offer.Lower - rest[j], offer.Upper - rest[j])
                : (Room(offer.Lower, rest[j]), Room(offer.Upper, rest[j]));
            int column = programme.AddColumn(
                least, most, weight * offer.Cost.Marginal(rest[j]), rows.Select(row => (row.Row, offer.Effect(row.PerNode))));
            columns.Add((column, offer));
            if (offer.Cost.Slope == 0)
                continue;
            sloped.Add(new SlopedOffer(column, programme.AddColumn(0, double.PositiveInfinity, weight), offer.Cost.Slope));
            foreach (double change in ((double[])[-1e4, -100, -1, 1, 100, 1e4]).Select(mw => Math.Clamp(mw, least, most)).Distinct())
                AddTangent(sloped[^1], change);
        }
    }

    // excess ≥ slope × (at × change − at² / 2)
    private void AddTangent(SlopedOffer offer, double at) =>
        programme.AddRow(-offer.Slope * at * at / 2, double.PositiveInfinity, (offer.Excess, 1), (offer.Column, -offer.Slope * at));

    private void AddLimit(InjectionLimit limit)
    {
        double given = DenseVector.Dot(injections, limit.PerNode);
        var terms = columns.Select(column => (column.Column, column.Offer.Effect(limit.PerNode)));
        rows.Add((programme.AddRow(limit.Lower - given, limit.Upper - given, terms), limit.PerNode));
    }

    /// <summary>An offer whose cost beyond its first tangent, slope × change² / 2, is a column above further tangents.</summary>
    private sealed record SlopedOffer(int Column, int Excess, double Slope)
    {
        public double Gap(double[] values)
        {
            double cost = Slope * values[Column] * values[Column] / 2;
            return (cost - values[Excess]) / Math.Max(1, cost / 1e4);
        }
    }
}

/// <summary>An auction at true costs, with storage held. The last three are empty if it cannot clear so.</summary>
/// <param name="Auction">What was cleared.</param>
/// <param name="Mw">By offer.</param>
/// <param name="Prices">By node.</param>
/// <param name="NearlyBinding">The numbers of limits.</param>
internal sealed record FirstClearing(Auction Auction, double[]? Mw, double[]? Prices, int[] NearlyBinding);
