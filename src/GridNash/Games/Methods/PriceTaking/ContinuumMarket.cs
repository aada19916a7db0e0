using GridNash.Grids;
using GridNash.Markets;
using GridNash.Markets.Auctions;
using GridNash.Markets.Model;
using GridNash.Markets.Rules;
using GridNash.Optimisation;

namespace GridNash.Games.Methods.PriceTaking;

/// <summary>The market that a large game is played on, and what lies outside that model.</summary>
internal static class ContinuumMarket
{
    /// <summary>
    /// A model without firms or regulation costs, in which the price cap bounds capacity. It has a cap of its own, at which demand is
    /// shed, only if that capacity cannot meet demand.
    /// </summary>
    public static MarketModel Of(Market market, Design design, DcGrid grid)
    {
        string? obstacle = design switch
        {
            { DayAhead: RuleNames.FixedExchange, RealTime: not RuleNames.PayAsBid } => "its zonal market needs 'real_time: pay-as-bid'",
            { DayAhead: RuleNames.FixedExchange, Pricing: Pricing.PayAsBid } =>
                "its zonal market pays the marginal price, so remove 'pricing'",
            { Redispatch: not null } or { Regulated.Count: > 0 } =>
                "its output is efficient, so remove 'redispatch' and 'regulated', or use 'day_ahead: atc'",
            _ when market.Scenarios.Count > 1 || market.Shocks.Count > 0 =>
                "nothing in it is uncertain, so give one scenario at most and no shocks",
            _ when market.Consumers.Count > 0 => "its demand is fixed, so remove the consumers",
            _ => null,
        };
        if (obstacle is not null)
            throw new InputException($"Design '{design.Name}' is a large game: {obstacle}.", $"designs/{design.Name}");
        var plain = market with
        {
            Units = [.. market.Units.Select(Capped)],
            Firms = [],
            Contracts = [],
            UpRegulation = 1,
            DownRegulation = 1,
            UnitFlexibility = 1,
            PriceCap = null,
        };
        try
        {
            return Cleared(plain);
        }
        catch (CannotClearException) when (market.PriceCap is not null)
        {
            return Cleared(plain with { PriceCap = market.PriceCap });
        }

        MarketModel Cleared(Market continuum)
        {
            var model = new MarketModel(new PowerSystem(continuum, grid), design);
            _ = model.Efficient;
            return model;
        }

        Unit Capped(Unit unit)
        {
            var trader = new Trader(0, 0, unit, market);
            double capacity = market.PriceCap is { } cap ? trader.Supply(cap) : trader.Max;
            if (capacity >= Programme.Unlimited && design.DayAhead != RuleNames.Nodal)
            {
                throw new InputException(
                    $"In a zonal large game producers sell all their capacity, and '{unit.Id}' has no limit. Give it a capacity, "
                    + "or set price_cap.",
                    $"units/{unit.Id}");
            }

            return unit with { Capacity = capacity, Availability = 1, UpCost = null, DownCost = null, BidPrices = null, BidSlopes = [] };
        }
    }

    /// <summary>The MW that a unit has sold before the market opens, or must produce.</summary>
    public static double Committed(Trader trader) =>
        trader.Unit is { ForwardMw: > 0 } unit ? Math.Clamp(unit.ForwardMw, trader.Min, trader.Max) : trader.Min;

    /// <summary>Where a study goes beyond the paper, or is changed to fit it.</summary>
    public static IEnumerable<string> Notes(Market original, MarketModel model)
    {
        var (auction, mw, prices) = model.Efficient;
        var (output, nodes) = (new Schedule(auction, mw).Output, original.Network.Nodes);
        var interior = model.Traders.Where(
            trader => trader.Slope > 0 && output[trader.Index] > trader.Min + Tolerances.AtBoundMw
                && output[trader.Index] < trader.Max - Tolerances.AtBoundMw)
            .Select(trader => trader.Node).ToHashSet();
        if (interior.Count < nodes.Count)
        {
            yield return $"At {nodes.Count - interior.Count} of {nodes.Count} nodes there is no generation, "
                + "or it is idle, full or has step costs. "
                + "That goes beyond the paper: their price is the dual that the price rule picks, which need not be unique.";
        }

        if (Enumerable.Range(0, nodes.Count).Where(n => prices[n] > original.PriceCap + Tolerances.SamePrice)
            .Select(n => nodes[n].Id).ToList() is [_, ..] dear)
        {
            yield return $"The nodal price is above the price cap at {dear.Count} node(s), such as {dear[0]}. "
                + "Producers there could not ask it, so pay-as-bid and zonal payments to them are overstated.";
        }

        if (original.UpRegulation != 1 || original.DownRegulation != 1
            || original.Units.Any(unit => unit.UpCost is not null || unit.DownCost is not null))
            yield return "A large game has no switching cost, so the study's regulation costs play no part in it.";
        if (original.Units.Any(unit => unit.ForwardMw > 0))
            yield return "Forward sales are each unit's cheapest MW, valued at the day-ahead price.";
    }
}
