using GridNash.Markets.Auctions;
using GridNash.Markets.Model;

namespace GridNash.Games.TwoStage;

/// <summary>
/// All that the game needs to know of a clearing, as one vector that adds up over stages, scenarios and shocks:
/// the figures that rank it, two fingerprints that tell outcomes apart, and each firm's payoff.
/// </summary>
internal static class Score
{
    /// <summary>Production cost; where demand is elastic, minus welfare.</summary>
    public const int Loss = 0;

    public const int BidCost = 1;

    public const int TotalProfit = 2;

    public const int ProductionCost = 3;

    /// <summary>A sum of the accepted MW with arbitrary weights, so that it differs between dispatches.</summary>
    public const int Dispatch = 4;

    /// <summary>The same for the payments.</summary>
    public const int Payments = 5;

    /// <summary>The first firm's payoff; the others follow.</summary>
    public const int Payoffs = 6;

    public static double[] Zero(BiddingGame game) => new double[Payoffs + game.Firms];

    /// <summary>The scores of one draw's clearing, not yet weighted by its probability.</summary>
    public static double[] Of(Stage stage, int draw, CostCurve[] bids, Clearing clearing)
    {
        var (scores, offers) = (Zero(stage.Game), stage.Draws[draw].Offers);
        for (int j = 0; j < offers.Length; j++)
        {
            double mw = clearing.Mw[j];
            if (mw != 0 || offers[j].Cost.Fixed != 0)
                Add(scores, stage.Game, draw, offers[j], mw, offers[j].Cost.At(mw), bids[j].At(mw),
                    clearing.Payment(offers[j], j, bids[j]));
        }

        return scores;
    }

    /// <summary>Books one offer. It is linear in the four amounts, so it books changes just as well.</summary>
    public static void Add(Span<double> scores, BiddingGame game, int draw, Offer offer, double mw, double cost, double bid, double payment)
    {
        if (offer.Kind == OfferKind.Transfer)
            return;
        double weight = Arbitrary(((offer.Trader?.Index ?? offer.Node) * 8L + (int)offer.Kind) * 65_536 + draw);
        bool produces = offer.Trader?.Unit is not null || offer.Kind == OfferKind.Link;
        scores[Dispatch] += weight * mw;
        scores[Loss] += produces || game.Model.Market.Consumers.Count > 0 ? cost : 0;
        if (!produces)
            return;
        scores[ProductionCost] += cost;
        scores[BidCost] += bid;
        if (offer.Trader is not { } unit)
            return;
        scores[Payments] += weight * payment;
        scores[TotalProfit] += payment - cost;
        if (game.Owner[unit.Index] is >= 0 and int firm)
            scores[Payoffs + firm] += payment - cost;
    }

    /// <summary>Whether two clearings have the same dispatch and payments.</summary>
    public static bool SameOutcome(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        for (int i = a.Length - 1; i >= 0; i--)
        {
            if (i != BidCost && Money.Compare(a[i], b[i]) != 0)
                return false;
        }

        return true;
    }

    /// <summary>The figure that ranks first.</summary>
    public static int Ranked(Ranking ranking) => ranking == Ranking.BidCost ? BidCost : Loss;

    /// <summary>Positive if <paramref name="a"/> is worse.</summary>
    public static int Compare(Ranking ranking, double[] a, double[] b)
    {
        foreach (int i in (ReadOnlySpan<int>)[Ranked(ranking), Loss, BidCost, TotalProfit])
        {
            if (Money.Compare(a[i], b[i]) is not 0 and int order)
                return order;
        }

        return 0;
    }

    /// <summary>A number from 1 to 2 that looks unrelated to those of other keys (the SplitMix64 mixer).</summary>
    public static double Arbitrary(long key)
    {
        ulong z = (ulong)(key + 1) * 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return 1 + (long)((z ^ (z >> 31)) >> 11) / (double)(1L << 53);
    }
}
