using GridNash.Markets.Auctions;
using GridNash.Markets.Model;

namespace GridNash.Markets.Accounting;

/// <summary>What a unit trades in one scenario, expected over its shocks.</summary>
internal sealed class UnitPosition
{
    public Trade DayAhead { get; private set; }

    public Trade Up { get; private set; }

    public Trade Down { get; private set; }

    /// <summary>The part of its down-regulation that relieves congestion.</summary>
    public double BoughtBackMw { get; set; }

    /// <summary>Likewise upwards.</summary>
    public double CalledUpMw { get; set; }

    public void Book(OfferKind kind, double probability, Trade trade)
    {
        if (kind == OfferKind.Up)
            Up = Up.Plus(probability, trade);
        else if (kind == OfferKind.Down)
            Down = Down.Plus(probability, trade);
        else
            DayAhead = DayAhead.Plus(probability, trade);
    }
}
