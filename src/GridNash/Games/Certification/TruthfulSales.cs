using System.Collections.Concurrent;
using GridNash.Games.TwoStage;
using GridNash.Markets.Auctions;
using GridNash.Markets.Model;
using GridNash.Optimisation.Parametric;

namespace GridNash.Games.Certification;

/// <summary>What a firm's units would sell day-ahead at cost, with the others' offers unchanged. Safe to share between threads.</summary>
internal sealed class TruthfulSales(BiddingGame game, Engine engine)
{
    private readonly ConcurrentDictionary<(int Scenario, int Firm, BidProfile Bids), Trade[]> known = new();
    private readonly FirmAction[] atCost = Array.ConvertAll(game.Units, units => BidMenu.Truthful(units)[0]);

    public bool IsTruthful(int firm, FirmAction action) =>
        game.DayAhead[0].Signature(firm, action) == game.DayAhead[0].Signature(firm, atCost[firm]);

    public Trade Of(Trader unit, int scenario, FirmAction[] dayAhead)
    {
        var (stage, firm) = (game.DayAhead[scenario], game.Owner[unit.Index]);
        FirmAction[] profile = [.. dayAhead[..firm], atCost[firm], .. dayAhead[(firm + 1)..]];
        return known.GetOrAdd((scenario, firm, new BidProfile(profile)), _ =>
        {
            var (market, trades) = (stage.Draws[0], new Trade[game.Units[firm].Length]);
            var bids = stage.Bids(profile, market.Dispatch.Costs());
            using var clearer = market.Open(engine);
            var clearing = clearer.Clear(bids);
            foreach (int j in stage.StrategicOffers.Where(offer => offer.Firm == firm).Select(offer => offer.Offer))
            {
                int slot = game.Slot[market.Offers[j].Trader!.Index];
                trades[slot] = trades[slot].Plus(1, clearing.Trade(market.Offers[j], j, bids[j]));
            }

            return trades;
        })[game.Slot[unit.Index]];
    }
}
