using System.Collections.Concurrent;
using GridNash.Games.TwoStage;
using GridNash.Markets.Accounting;
using GridNash.Markets.Auctions;
using GridNash.Markets.Model;
using GridNash.Optimisation.Parametric;

namespace GridNash.Games.Certification;

/// <summary>
/// Tells who games redispatch, by setting each firm's day-ahead offer against its truthful one, with the others' offers unchanged.
/// Safe to share between threads.
/// </summary>
internal sealed class GamingCheck(BiddingGame game, Engine engine)
{
    // By the others' bids: what each of the firm's units would sell at cost.
    private readonly ConcurrentDictionary<(int Scenario, int Firm, BidProfile Bids), Trade[]> atCost = new();

    /// <summary>A settled play, with the gaming of its firms and their units filled in.</summary>
    public Outcome Mark(Outcome outcome, Ledger ledger, StrategyProfile strategy)
    {
        var (units, firms) = (outcome.Units.ToDictionary(), outcome.Firms.ToDictionary());
        foreach (var (f, id) in game.FirmIds.Index().Where(firm => !IsTruthful(firm.Index, strategy.DayAhead[firm.Index])))
        {
            var own = Array.ConvertAll(game.Units[f], unit => Of(unit, units[unit.Id].OffersBelowCost, ledger, strategy.DayAhead));
            double incDec = own.Sum(unit => unit.IncDecGain), withholding = own.Sum(unit => unit.WithholdingGain);
            double inAll = incDec + withholding > 0 ? Money.Gain(TruthfulProfit(f, strategy), firms[id].Profit) : 0;
            if (inAll == 0)
                continue;
            double share = Math.Min(1, inAll / (incDec + withholding));
            var gaming = new FirmGaming
            {
                OversoldMw = own.Sum(unit => unit.OversoldMw),
                IncDecGain = share * incDec,
                WithheldMw = own.Sum(unit => unit.WithheldMw),
                WithholdingGain = share * withholding,
            };
            firms[id] = firms[id] with { Gaming = gaming, PlaysIncDec = gaming.OversoldMw > 0 };
            foreach (var (unit, part) in game.Units[f].Zip(own))
                units[unit.Id] = units[unit.Id] with { OversoldMw = part.OversoldMw, WithheldMw = part.WithheldMw };
        }

        return outcome with { Units = units, Firms = firms };
    }

    private FirmGaming Of(Trader unit, bool belowCost, Ledger ledger, int[] dayAhead)
    {
        double mw = 0, gain = 0;
        for (int s = 0; s < game.Scenarios; s++)
        {
            var position = ledger.Position(s, unit);
            var (regulation, relieving) = belowCost ? (position.Down, position.BoughtBackMw) : (position.Up, position.CalledUpMw);
            if (relieving <= Tolerances.ReportedMw)
                continue;
            var truthful = AtCost(s, game.Owner[unit.Index], dayAhead)[game.Slot[unit.Index]];
            var (more, less) = belowCost ? (position.DayAhead, truthful) : (truthful, position.DayAhead);
            if (more.Mw - less.Mw <= Tolerances.ReportedMw)
                continue;

            // per MW: the margin in real time, plus (if oversold) or less (if withheld) the day-ahead margin on those MW
            double margin = (more.Mw == 0 ? 0 : more.Payment / more.Mw) - (more.Cost - less.Cost) / (more.Mw - less.Mw);
            double moved = game.Probability(s) * Math.Min(more.Mw - less.Mw, relieving);
            (mw, gain) = (mw + moved, gain + moved * (regulation.Profit / Math.Abs(regulation.Mw) + (belowCost ? margin : -margin)));
        }

        return Money.Gain(0, gain) == 0 ? new()
            : belowCost ? new() { OversoldMw = mw, IncDecGain = gain }
            : new() { WithheldMw = mw, WithholdingGain = gain };
    }

    private Trade[] AtCost(int scenario, int firm, int[] dayAhead)
    {
        var stage = game.DayAhead[scenario];
        return atCost.GetOrAdd((scenario, firm, stage.BidsOf([.. dayAhead[..firm], 0, .. dayAhead[(firm + 1)..]])), _ =>
        {
            var (market, own) = (stage.Draws[0], stage.StrategicOffers.FindAll(offer => offer.Firm == firm));
            var bids = stage.Bids(dayAhead, market.Dispatch.Costs());
            own.ForEach(offer => bids[offer.Offer] = market.Offers[offer.Offer].Cost);
            using var clearer = market.Open(engine);
            var (clearing, trades) = (clearer.Clear(bids), new Trade[game.Units[firm].Length]);
            foreach (int j in own.Select(offer => offer.Offer))
            {
                int slot = game.Slot[market.Offers[j].Trader!.Index];
                trades[slot] = trades[slot].Plus(1, clearing.Trade(market.Offers[j], j, bids[j]));
            }

            return trades;
        });
    }

    // If the truthful offer is one of the firm's actions, the certificate says what follows it. Else the real-time bids stay as they are.
    private double TruthfulProfit(int firm, StrategyProfile strategy)
    {
        if (Array.Find(strategy.Deviations, other => other.Firm == firm && IsTruthful(firm, other.DayAhead[firm])) is { } deviation)
            return deviation.Profit;
        var bids = game.BidsIn(strategy.DayAhead, strategy.RealTime);
        foreach (int i in game.Units[firm].Select(unit => unit.Index))
            bids[i] = new UnitBids(bids[i].Firm, BidAdjustment.Truthful, FromCost(bids[i].Up), FromCost(bids[i].Down));
        var settlement = Ledger.Settle(game.Model, bids, engine);
        return game.Units[firm].Sum(unit => settlement.Units[unit.Id].Profit);

        static BidAdjustment[] FromCost(BidAdjustment[] later) => Array.ConvertAll(later, bid => bid with { AddedSlope = 0 });
    }

    private bool IsTruthful(int firm, int action) => game.DayAhead[0].StrategicOffers.TrueForAll(
        offer => offer.Firm != firm || offer.Bids[action] == game.DayAhead[0].Draws[0].Offers[offer.Offer].Cost);
}
