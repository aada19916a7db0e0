using GridNash.Markets.Auctions;
using GridNash.Markets.Model;
using GridNash.Markets.Rules;

namespace GridNash.Markets.Accounting;

/// <summary>Adds up a play's trades by zone. Weights are probabilities.</summary>
internal sealed class ZoneAccounts(MarketModel model)
{
    private readonly double[] cost = new double[model.Zones.Count], load = new double[model.Zones.Count];
    private readonly double[] profit = new double[model.Zones.Count], expense = new double[model.Zones.Count];
    private readonly double[] up = new double[model.Zones.Count], down = new double[model.Zones.Count];
    private readonly double[] counterTraded = new double[model.Zones.Count];

    private int[] ZoneOf => model.Zones.ZoneOf;

    public void AddLoad(double weight, double[] demand, double[] shed, double[] prices)
    {
        for (int n = 0; n < demand.Length; n++)
            load[ZoneOf[n]] += weight * (demand[n] - shed[n]) * prices[n];
    }

    public void AddOperatorCost(Offer offer, double amount, bool inRealTime)
    {
        int zone = ZoneOf[offer.Source ?? offer.Node];
        cost[zone] += amount;
        expense[zone] += inRealTime ? amount : 0;
    }

    public void AddTrade(double weight, Trader trader, OfferKind kind, Trade trade)
    {
        int zone = ZoneOf[trader.Node];
        expense[zone] += kind == OfferKind.Output ? 0 : weight * trade.Payment;
        if (trader.Unit is null)
        {
            load[zone] -= kind == OfferKind.Output ? weight * trade.Payment : 0;
            return;
        }

        cost[zone] += weight * (trade.Cost + trader.Premium * trade.Mw);
        profit[zone] += weight * trade.Profit;
        up[zone] += kind == OfferKind.Up ? weight * trade.Mw : 0;
        down[zone] -= kind == OfferKind.Down ? weight * trade.Mw : 0;
    }

    /// <summary>Shares out the <paramref name="matched"/> MW of a real-time clearing: half by what rose, and half by what fell.</summary>
    public void AddCounterTrade(double weight, Offer[] offers, double[] mw, double matched)
    {
        if (matched <= 0)
            return;
        double[] raised = new double[cost.Length], lowered = new double[cost.Length];
        for (int j = 0; j < offers.Length; j++)
        {
            if (offers[j].Kind is OfferKind.Up or OfferKind.Shed || (offers[j].Kind == OfferKind.Turn && mw[j] > 0))
                raised[ZoneOf[offers[j].Node]] += Math.Max(0, mw[j]);
            else if (offers[j].Kind is OfferKind.Down or OfferKind.Spill or OfferKind.Turn)
                lowered[ZoneOf[offers[j].Node]] += Math.Abs(mw[j]);
        }

        foreach (var side in (double[][])[raised, lowered])
        {
            double total = side.Sum();
            for (int zone = 0; zone < side.Length && total > 0; zone++)
                counterTraded[zone] += weight * matched / 2 * side[zone] / total;
        }
    }

    public Dictionary<string, ZoneSettlement> Close() =>
        model.Zones.Names.Index().ToDictionary(zone => zone.Item, zone => new ZoneSettlement
        {
            ProductionCost = cost[zone.Index],
            LoadPayments = load[zone.Index],
            Profit = profit[zone.Index],
            RedispatchMw = counterTraded[zone.Index],
            RedispatchExpense = expense[zone.Index],
            UpMw = up[zone.Index],
            DownMw = down[zone.Index],
        });
}
