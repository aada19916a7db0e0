using GridNash.Markets.Model;
using GridNash.Markets.Rules;

namespace GridNash.Markets.Accounting;

/// <summary>What one trader bids: day-ahead, and up and down in each scenario.</summary>
internal sealed record UnitBids(string? Firm, BidAdjustment DayAhead, BidAdjustment[] Up, BidAdjustment[] Down)
{
    /// <summary>By trader: everyone at cost.</summary>
    public static UnitBids[] Truthful(MarketModel model)
    {
        BidAdjustment[] atCost = [.. model.Scenarios.Select(_ => BidAdjustment.Truthful)];
        var owners = model.Market.Firms.SelectMany(firm => firm.Units.Select(unit => KeyValuePair.Create(unit, firm.Id))).ToDictionary();
        return Array.ConvertAll(
            model.Traders, trader => new UnitBids(owners.GetValueOrDefault(trader.Id), BidAdjustment.Truthful, atCost, atCost));
    }

    public BidAdjustment On(Offer offer, int scenario) => offer.Kind switch
    {
        OfferKind.Up => Up[scenario],
        OfferKind.Down => Down[scenario],
        _ => DayAhead,
    };
}
