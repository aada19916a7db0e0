using GridNash.Games.TwoStage;
using GridNash.Markets.Auctions;
using GridNash.Optimisation.Parametric;

namespace GridNash.Games.Methods.Exact;

/// <summary>The profiles around one clearing that share its dispatch. It holds until the next one is found.</summary>
/// <param name="Clearing">At the profile that was cleared.</param>
/// <param name="Prices">How the prices follow the bids, if they are needed.</param>
/// <param name="HalfSpaces">The conditions on a profile, or null if the region is known to hold only the one that was cleared.</param>
internal sealed record BidRegion(Clearing Clearing, BidSensitivity? Prices, HalfSpaces? HalfSpaces);

/// <summary>Clears one draw of a stage at the profile where a table of bids stands, and works out how far that answer carries.</summary>
internal sealed class RegionFinder(Stage stage, BidTable table, MarketClearer clearer)
{
    private readonly HalfSpaces halfSpaces = new(table.Reach);

    /// <summary>The region of the profile or, if it is wanted <paramref name="alone"/>, just that profile.</summary>
    public BidRegion Find(bool alone)
    {
        var clearing = clearer.Clear(table.Bids, stage.NeedsPrices);
        if (alone || clearer.Dispatched is not { } dispatched)
            return new BidRegion(clearing, null, null);
        var prices = clearer is { Priced: { } priced, Pricer: { } pricer } ? pricer.PriceSensitivity(priced) : null;
        if (prices is null && clearer.Priced is not null)
            return new BidRegion(clearing, null, null);

        halfSpaces.Clear();
        prices?.AddHalfSpaces(halfSpaces);
        if (prices is null || clearer.Pricer != clearer.Dispatcher)
            clearer.Dispatcher.DispatchSensitivity(dispatched).AddHalfSpaces(halfSpaces);
        return new BidRegion(clearing, prices, halfSpaces);
    }
}
