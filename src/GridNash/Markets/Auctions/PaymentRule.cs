using GridNash.Markets.Model;

namespace GridNash.Markets.Auctions;

/// <summary>Who is paid its own bid, and who the price at its node. Every payment in every method comes from here.</summary>
/// <param name="paysBid">Decides offer by offer.</param>
internal sealed class PaymentRule(Predicate<Offer> paysBid)
{
    public static PaymentRule AtPrices { get; } = new(_ => false);

    public static PaymentRule AsBid { get; } = new(_ => true);

    /// <summary>Units are paid their bids, and consumers pay the price.</summary>
    public static PaymentRule UnitsAsBid { get; } = new(offer => offer.Trader?.Unit is not null);

    public bool PaysBid(Offer offer) => offer.IsRegulated || paysBid(offer);

    /// <summary>
    /// What an offer is paid: its value at the bid, less the fixed cost within that, or its value at the price.
    /// The operator's penalty is taken out of all three. It is linear in the amounts, so it pays changes and coefficients just as well.
    /// </summary>
    public Trade Settle(Offer offer, Accepted accepted)
    {
        double penalty = offer.Penalty * accepted.Mw, paid = PaysBid(offer) ? accepted.AtBid - accepted.Overhead : accepted.AtPrice;
        return new(accepted.Mw, accepted.AtCost - penalty, accepted.AtBid - penalty, paid - penalty);
    }
}

/// <summary>The accepted MW of an offer, valued at its true cost, at its bid and at the price of its node.</summary>
internal readonly record struct Accepted(double Mw = 0, double AtCost = 0, double AtBid = 0, double AtPrice = 0, double Overhead = 0);

/// <summary>MW that were sold, or bought if negative, with what they cost, what was asked for them, and what they were paid.</summary>
internal readonly record struct Trade(double Mw, double Cost, double BidCost, double Payment)
{
    public double Profit => Payment - Cost;

    public Trade Plus(double weight, Trade other) =>
        new(Mw + weight * other.Mw, Cost + weight * other.Cost, BidCost + weight * other.BidCost, Payment + weight * other.Payment);
}
