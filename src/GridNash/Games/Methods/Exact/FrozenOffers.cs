using GridNash.Games.TwoStage;
using GridNash.Markets.Auctions;
using GridNash.Markets.Model;

namespace GridNash.Games.Methods.Exact;

/// <summary>
/// The offers of a subgame that are held at their keenest bid. If one is not accepted there, whatever the others bid, it is not at any bid.
/// </summary>
internal sealed class FrozenOffers
{
    private readonly Stage whole;
    private readonly List<int> frozen = [];
    private List<int> mattered = [];

    /// <summary>Freezes all offers, or none.</summary>
    public FrozenOffers(Stage stage, bool freezes)
    {
        (whole, Stage) = (stage, stage.With(stage.StrategicOffers.ConvertAll(offer => freezes ? Frozen(stage, offer) : offer)));
        frozen.AddRange(Stage.StrategicOffers.Where((now, i) => now != stage.StrategicOffers[i]).Select(now => now.Offer));
        Alike = Stage.AlikeActions();
    }

    /// <summary>The subgame with these offers frozen.</summary>
    public Stage Stage { get; private set; }

    /// <summary>By firm: the groups of actions that bid alike there.</summary>
    public List<List<int>>[] Alike { get; private set; }

    /// <summary>Whether one was seen to matter, and is not yet free.</summary>
    public bool MustThaw => mattered.Count > 0;

    /// <summary>Whether none of them mattered in the last clearing.</summary>
    public bool StayFrozen(MarketClearer clearer, CostCurve[] bids) => (mattered = clearer.ThatMattered(frozen, bids)).Count == 0;

    /// <summary>Frees those that mattered, and any that then tells no more actions apart, since that costs nothing.</summary>
    public void Thaw()
    {
        Free(offer => mattered.Contains(offer.Offer));
        Alike = Stage.AlikeActions();
        Free(offer => Alike[offer.Firm].TrueForAll(offer.BidsAlike));
        mattered = [];
    }

    private static StrategicOffer Frozen(Stage stage, StrategicOffer strategic)
    {
        var (offer, keenest, varies) = (stage.Draws[0].Offers[strategic.Offer], strategic.Bids[0], false);
        foreach (var bid in strategic.Bids)
        {
            varies |= bid != keenest;
            keenest = offer.Keenness(bid.Price) > offer.Keenness(keenest.Price) ? bid : keenest;
        }

        if (!varies)
            return strategic;
        var bids = new CostCurve[strategic.Bids.Length];
        for (int action = 0; action < bids.Length; action++)
            bids[action] = keenest;
        return strategic with { Bids = bids };
    }

    private void Free(Predicate<StrategicOffer> frees)
    {
        List<StrategicOffer> offers = [.. Stage.StrategicOffers];
        frozen.Clear();
        for (int i = 0; i < offers.Count; i++)
        {
            var free = whole.StrategicOffers[i];
            if (ReferenceEquals(offers[i], free) || frees(free))
                offers[i] = free;
            else
                frozen.Add(free.Offer);
        }

        Stage = whole.With(offers);
    }
}
