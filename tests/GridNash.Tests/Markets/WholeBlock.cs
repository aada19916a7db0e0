using GridNash.Grids;
using GridNash.Markets;
using GridNash.Markets.Auctions;
using GridNash.Markets.Model;
using GridNash.Markets.Rules;
using GridNash.Markets.Storage;
using GridNash.Optimisation.Milp;
using GridNash.Studies;

namespace GridNash.Tests.Markets;

/// <summary>
/// The plain twin of <see cref="BlockProgramme"/>: one programme on HiGHS with every offer, limit and level of every period. Nodal
/// markets without outages are in bus-angle form. Sloped offers are cut into pieces, which overstates their cost a little.
/// </summary>
internal static class WholeBlock
{
    private const int Pieces = 100;

    /// <summary>The least cost of the study's whole series as one block, with shed demand at the cap. Null if it cannot clear.</summary>
    public static double? Cost(Study study, Design design)
    {
        var (model, series) = (new MilpModel(), study.Timeline!.Series);
        List<LinearExpression> costs = [];
        var levels = study.Market.Storage.Select(store => store.Cyclic ? model.Continuous("start", 0, store.Energy) : store.Initial)
            .ToArray();
        LinearExpression[] starts = [.. levels];
        DcGrid? grid = null;
        for (int t = 0; t < series.Hours; t++)
        {
            var (market, hours) = (study.MarketAt(t), series.LengthOf(t));
            var period = new MarketModel(new PowerSystem(market with { Storage = [] }, grid), design) { StartsWarm = false };
            grid = period.Grid;
            List<(int Node, LinearExpression Mw)> stored = [];
            foreach (var (s, store) in market.Storage.Index())
            {
                var charge = model.Continuous("charge", 0, store.ChargeCapacity ?? store.Capacity);
                var discharge = model.Continuous("discharge", 0, store.Capacity);
                var gain = store.ChargeEfficiency * charge - 1 / store.DischargeEfficiency * discharge
                    + model.Continuous("kept", 0, store.Inflow);
                levels[s] = model.Define("level", Math.Pow(1 - store.StandingLoss, hours) * levels[s] + hours * gain, 0, store.Energy);
                stored.Add((grid.Node(store.Node), discharge - charge));
                costs.Add(hours * store.Cost * discharge);
            }

            costs.AddRange(period.Scenarios.Select(scenario =>
                hours * scenario.Probability * AddMarket(model, period.DayAhead(scenario).Dispatch, stored)));
        }

        foreach (var (s, _) in study.Market.Storage.Index().Where(store => store.Item.Cyclic))
            model.Require("cycle", levels[s], Relation.Equal, starts[s]);
        return MilpSolver.Relax(model, LinearExpression.Sum(costs), new WorkBudget());
    }

    private static LinearExpression AddMarket(MilpModel model, Auction auction, List<(int Node, LinearExpression Mw)> stored)
    {
        var balances = Array.ConvertAll(auction.Injections, mw => new List<LinearExpression> { mw });
        List<LinearExpression> costs = [];
        stored.ForEach(store => balances[store.Node].Add(store.Mw));
        foreach (var offer in auction.Offers)
        {
            int count = offer.Cost.Slope > 0 ? Pieces : 1;
            double lower = count > 1 && offer.Lower < 0 ? Math.Max(offer.Lower, -offer.Cost.Price / offer.Cost.Slope) : offer.Lower;
            double width = ((count > 1 ? Math.Min(offer.Upper, 2 * auction.Demand.Sum()) : offer.Upper) - lower) / count;
            LinearExpression[] pieces = [.. Enumerable.Range(0, count).Select(_ => model.Continuous("piece", 0, width))];
            costs.AddRange([offer.Cost.At(lower), .. pieces.Select((mw, k) => offer.Cost.Marginal(lower + (k + 0.5) * width) * mw)]);
            var accepted = LinearExpression.Sum([lower, .. pieces]);
            balances[offer.Node].Add(offer.Efficiency * accepted);
            if (offer.Source is { } source)
                balances[source].Add(-1 * accepted);
        }

        if (auction.Limits is LineLimits { HasOutages: false })
        {
            BusAngleDispatch.AddNetwork(model, auction.System, balances);
            return LinearExpression.Sum(costs);
        }

        var net = Array.ConvertAll(balances, terms => model.Define("net", LinearExpression.Sum(terms)));
        foreach (var limit in auction.Limits.Balances.Concat(auction.Limits.All.Select(number => auction.Limits[number])))
            model.Define("flow", LinearExpression.Sum(net.Zip(limit.PerNode, (mw, factor) => factor * mw)), limit.Lower, limit.Upper);
        return LinearExpression.Sum(costs);
    }
}
