using GridNash.Games.Mixing;
using GridNash.Games.TwoStage;
using GridNash.Markets;
using GridNash.Markets.Accounting;
using GridNash.Markets.Model;
using GridNash.Optimisation;
using GridNash.Optimisation.Parametric;

namespace GridNash.Games.Certification;

/// <summary>Settles a play, pure or mixed, with each firm's figures. Safe to share between threads.</summary>
internal sealed class PlaySettler(BiddingGame game, Engine engine)
{
    private readonly Lazy<Settlement> truthful =
        new(() => Ledger.Settle(game.Model, UnitBids.Truthful(game.Model), engine), LazyThreadSafetyMode.PublicationOnly);

    private readonly TruthfulSales sales = new(game, engine);

    /// <summary>The outcome when everyone bids cost.</summary>
    public Outcome Truthful => WithFirms(truthful.Value);

    /// <summary>The expected outcome.</summary>
    /// <param name="dayAhead">The firms' draws.</param>
    /// <param name="realTime">Their draws in a scenario, after some day-ahead actions.</param>
    /// <param name="truthfulProfit">What a firm would earn by a truthful day-ahead offer, if the strategies say what follows that.</param>
    /// <param name="regret">A gain that is no larger may be an error of the play, so nobody is said to game for it.</param>
    public Outcome Settle(
        MixedBids dayAhead, Func<int, FirmAction[], MixedBids> realTime, Func<int, double?> truthfulProfit, double regret = 0)
    {
        var (mean, gaming) = (new SettlementMean(), new GamingCheck(game, sales));

        // What an option pays does not follow from the mean prices.
        var contracts = new double[game.Firms];
        foreach (var (first, second, probability) in Draws(dayAhead, realTime))
        {
            var ledger = new Ledger(game.Model, game.BidsIn(first, second));
            var settlement = ledger.Settle(engine);
            mean.Add(probability, settlement);
            DenseVector.AddScaled(contracts, probability, game.Model.ContractProfits(settlement));
            gaming.Add(probability, first, ledger, settlement);
        }

        return gaming.Mark(
            WithFirms(mean.Value, contracts), firm =>
                truthfulProfit(firm) ?? WithSameRealTimeBids(firm, Draws(dayAhead, realTime)), regret);
    }

    public bool IsTruthful(int firm, FirmAction action) => sales.IsTruthful(firm, action);

    // Only expected values are wanted, so the scenarios' draws may go hand in hand, which makes far fewer than their product.
    private IEnumerable<BidDraw> Draws(MixedBids dayAhead, Func<int, FirmAction[], MixedBids> realTime)
    {
        foreach (var (first, probability) in dayAhead.Draws())
        {
            var queues = Enumerable.Range(0, game.Scenarios).Select(s => realTime(s, first).Draws().ToList()).ToArray();
            var (at, left) = (new int[queues.Length], Array.ConvertAll(queues, queue => queue[0].Probability));
            while (Enumerable.Range(0, queues.Length).All(s => at[s] < queues[s].Count))
            {
                double share = left.Min();
                yield return new BidDraw(first, [.. queues.Select((queue, s) => queue[at[s]].Profile)], probability * share);
                for (int s = 0; s < queues.Length; s++)
                {
                    left[s] -= share;
                    at[s] += left[s] > 0 ? 0 : 1;
                    left[s] = left[s] > 0 || at[s] == queues[s].Count ? left[s] : queues[s][at[s]].Probability;
                }
            }
        }
    }

    private double WithSameRealTimeBids(int firm, IEnumerable<BidDraw> draws)
    {
        return draws.Sum(draw =>
        {
            var bids = game.BidsIn(draw.DayAhead, draw.RealTime);
            foreach (int i in game.Units[firm].Select(unit => unit.Index))
                bids[i] = bids[i] with { DayAhead = BidAdjustment.Truthful, Up = FromCost(bids[i].Up), Down = FromCost(bids[i].Down) };
            return draw.Probability * WithFirms(Ledger.Settle(game.Model, bids, engine)).Firms[game.FirmIds[firm]].Payoff;
        });

        static BidAdjustment[] FromCost(BidAdjustment[] later) => Array.ConvertAll(later, bid => bid with { AddedSlope = 0 });
    }

    private Outcome WithFirms(Settlement settlement) => WithFirms(settlement, game.Model.ContractProfits(settlement));

    private Outcome WithFirms(Settlement settlement, double[] contracts)
    {
        var truthfulContracts = game.Model.ContractProfits(truthful.Value);
        return new(settlement, Keyed.By<FirmOutcome>(game.FirmIds, [.. game.Units.Select((traders, f) =>
        {
            var units = Array.ConvertAll(traders, trader => settlement.Units[trader.Id]);
            double profit = units.Sum(unit => unit.Profit), benchmark = traders.Sum(trader => truthful.Value.Units[trader.Id].Profit);
            double gain = profit - benchmark + (contracts[f] - truthfulContracts[f]);
            return new FirmOutcome(profit, gain, units.Sum(unit => unit.IncDecMw), PlaysIncDec: false) { ContractProfit = contracts[f] };
        })]));
    }

    private sealed record BidDraw(FirmAction[] DayAhead, FirmAction[][] RealTime, double Probability);
}
