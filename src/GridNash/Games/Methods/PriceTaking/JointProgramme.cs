using GridNash.Grids;
using GridNash.Markets.Auctions;
using GridNash.Markets.Model;
using GridNash.Markets.Rules;
using GridNash.Optimisation;
using GridNash.Optimisation.Highs;

namespace GridNash.Games.Methods.PriceTaking;

/// <summary>
/// One linear programme over the schedule and its redispatch: the zonal limits hold for the schedule, and the lines' limits for final
/// output after each shock. Each range of output is flat, at the cost of its middle. It is sparse, and solves again from its last basis.
/// </summary>
internal sealed class JointProgramme : IDisposable
{
    // Per MWh moved. It picks the least redispatch among equal schedules, and lies within the accuracy to which prices are checked.
    private const double Reluctance = 1e-6;

    // A shock without probability still needs its prices.
    private const double LeastWeight = 1e-6;

    private const int RowsPerRound = 50;

    private readonly GrowingProgramme programme = new();
    private readonly MarketModel model;
    private readonly OutputRange[] ranges;

    // The day-ahead market, then real time after each shock.
    private readonly MarketPart[] parts;

    /// <summary>Takes the auctions of both stages for a schedule in which nothing is sold.</summary>
    public JointProgramme(MarketModel model, OutputRange[] ranges, Auction dayAhead, Auction[] realTime, double[] probabilities)
    {
        (this.model, this.ranges) = (model, ranges);
        AddColumns([.. ranges.Select(range => (0.0, range.To - range.From, 0.0))]);
        parts =
        [
            AddMarket(dayAhead, 1, regulates: false),
            .. realTime.Select((auction, k) => AddMarket(auction, Math.Max(probabilities[k], LeastWeight), regulates: true)),
        ];
    }

    /// <summary>The optimum with <paramref name="surcharges"/> added to each range's day-ahead cost.</summary>
    public JointOptimum Solve(double[] surcharges)
    {
        for (int j = 0; j < ranges.Length; j++)
            programme.Costs[j] = ranges[j].Cost.Marginal(ranges[j].Middle) + surcharges[j];
        while (true)
        {
            var solution = programme.Solve() ?? throw new SolverException("The schedule and its redispatch have no feasible point.");
            foreach (var part in parts)
                AddViolatedLimits(part, solution.Values);
            if (!programme.HasGrown)
                return new JointOptimum(solution.Values[..ranges.Length], Array.ConvertAll(parts, part => Read(part, solution)));
        }
    }

    public void Dispose() => programme.Dispose();

    // A market's net injections are columns of their own, so that the duals of their definitions are its prices.
    private MarketPart AddMarket(Auction auction, double weight, bool regulates)
    {
        Offer[] passive = Array.FindAll(auction.Offers, offer => offer.Trader is null);
        int[] moving = regulates ? [.. Enumerable.Range(0, ranges.Length).Where(j => model.Redispatch.MayMove(ranges[j].Trader))] : [];
        int firstPassive = AddColumns([.. passive.Select(offer => (offer.Lower, offer.Upper, weight * offer.Cost.Price))]);
        int firstInjection = AddColumns([.. auction.Injections.Select(_ => (double.NegativeInfinity, double.PositiveInfinity, 0.0))]);
        int firstMove = AddColumns([.. moving.Select(j => ranges[j]).SelectMany(range => new[]
        {
            (0.0, range.To - range.From, weight * (Reluctance + range.Up.Marginal(range.Middle))),
            (0.0, range.To - range.From, weight * (Reluctance - range.Down.Marginal(range.Middle))),
        })]);

        List<(int Column, double Value)>[] places =
            [.. auction.Injections.Select((_, n) => new List<(int, double)> { (firstInjection + n, -1) })];
        for (int j = 0; j < ranges.Length; j++)
            places[ranges[j].Trader.Node].Add((j, 1));
        foreach (var (i, offer) in passive.Index())
        {
            places[offer.Node].Add((firstPassive + i, offer.Efficiency));
            if (offer.Source is { } source)
                places[source].Add((firstPassive + i, -1));
        }

        List<SparseRow> rooms = [];
        foreach (var (i, j) in moving.Index())
        {
            int up = firstMove + 2 * i, down = up + 1;
            places[ranges[j].Trader.Node].AddRange((up, 1), (down, -1));

            // up ≤ capacity − sold, and down ≤ sold
            rooms.Add(new SparseRow(double.NegativeInfinity, ranges[j].To - ranges[j].From, [(j, 1), (up, 1)]));
            rooms.Add(new SparseRow(double.NegativeInfinity, 0, [(j, -1), (down, 1)]));
        }

        double[] given = [.. auction.Injections];
        foreach (var trader in model.Traders)
            given[trader.Node] += trader.Min;
        var part = new MarketPart(auction, weight, firstPassive, firstInjection, firstMove, moving, FirstPriceRow: programme.Rows);
        AddRows([.. places.Select((terms, n) => new SparseRow(-given[n], -given[n], terms)), .. rooms]);
        AddLimits(part, auction.Limits.Balances);
        if (auction.Start?.Value is { } known && known.Network == auction.Limits)
            AddLimits(part, known.Numbers.Where(part.Included.Add).Select(number => auction.Limits[number]));
        return part;
    }

    private void AddViolatedLimits(MarketPart part, double[] values)
    {
        var limits = part.Auction.Limits;
        int[] violated = [.. limits.Reached(values[part.FirstInjection..part.FirstMove])
            .Where(limit => limit.ExcessMw > Tolerances.SameMw && !part.Included.Contains(limit.Number))
            .OrderByDescending(limit => limit.ExcessMw).Take(RowsPerRound).Select(limit => limit.Number)];
        part.Included.UnionWith(violated);
        AddLimits(part, violated.Select(number => limits[number]));
    }

    private void AddLimits(MarketPart part, IEnumerable<InjectionLimit> limits) => AddRows([.. limits.Select(limit => new SparseRow(
        limit.Lower, limit.Upper,
        [.. limit.PerNode.Select((factor, n) => (part.FirstInjection + n, factor)).Where(term => term.factor != 0)]))]);

    private JointMarket Read(MarketPart part, Solution solution)
    {
        var (values, output) = (solution.Values, Array.ConvertAll(model.Traders, trader => trader.Min));
        for (int j = 0; j < ranges.Length; j++)
            output[ranges[j].Trader.Index] += values[j];
        foreach (var (i, j) in part.Moving.Index())
            output[ranges[j].Trader.Index] += values[part.FirstMove + 2 * i] - values[part.FirstMove + 2 * i + 1];
        double[] prices = [.. part.Auction.Injections.Select((_, n) => solution.Duals[part.FirstPriceRow + n] / part.Weight)];
        return new JointMarket(output, values[part.FirstPassive..part.FirstInjection], prices);
    }

    // Returns the number of the first.
    private int AddColumns((double Lower, double Upper, double Cost)[] columns)
    {
        int first = programme.Costs.Count;
        foreach (var (lower, upper, cost) in columns)
            programme.AddColumn(lower, upper, cost);
        return first;
    }

    private void AddRows(SparseRow[] rows) => Array.ForEach(rows, row => programme.AddRow(row.Lower, row.Upper, row.Terms));

    private sealed record SparseRow(double Lower, double Upper, List<(int Column, double Value)> Terms);

    private sealed record MarketPart(
        Auction Auction, double Weight, int FirstPassive, int FirstInjection, int FirstMove, int[] Moving, int FirstPriceRow)
    {
        public HashSet<int> Included { get; } = [];
    }
}

/// <summary>An optimum of the <see cref="JointProgramme"/>.</summary>
/// <param name="Sold">By range of output.</param>
/// <param name="Markets">The day-ahead market, then real time after each shock.</param>
internal sealed record JointOptimum(double[] Sold, JointMarket[] Markets)
{
    /// <summary>By shock, then node.</summary>
    public double[][] RealTimePrices { get; } = [.. Markets.Skip(1).Select(market => market.Prices)];
}

/// <summary>One market within that optimum.</summary>
/// <param name="Output">By trader: what it holds afterwards.</param>
/// <param name="Passive">By offer that no trader makes.</param>
/// <param name="Prices">By node.</param>
internal sealed record JointMarket(double[] Output, double[] Passive, double[] Prices);
