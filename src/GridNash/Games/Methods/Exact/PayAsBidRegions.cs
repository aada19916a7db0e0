using GridNash.Games.NormalForm;
using GridNash.Games.TwoStage;
using GridNash.Markets.Auctions;

namespace GridNash.Games.Methods.Exact;

/// <summary>
/// The regions of a real-time market that pays flat bids, each kept as the few offers that it accepts. A firm's payoff follows from
/// those and its own action, so only the regions that hold an equilibrium are ever scored in full.
/// </summary>
internal sealed class PayAsBidRegions(Stage stage, int draw, ProfileSpace space, BidTable table)
{
    private readonly Mechanism market = stage.Draws[draw];
    private readonly List<AcceptedOffer[]> regions = [];
    private readonly AcceptedOffer[] scratch = new AcceptedOffer[stage.Draws[draw].Offers.Length];

    public void Add(double[] mw)
    {
        int count = 0;
        for (int j = 0; j < mw.Length; j++)
        {
            if (mw[j] != 0)
                scratch[count++] = new AcceptedOffer(j, mw[j]);
        }

        regions.Add(scratch[..count]);
    }

    public Clearing ClearingOf(int region)
    {
        var mw = new double[scratch.Length];
        foreach (var accepted in regions[region])
            mw[accepted.Offer] = accepted.Mw;
        return new Clearing(mw, null, market.Payment);
    }

    /// <summary>By firm, then region and place in its list of actions.</summary>
    public double[][] Payoffs()
    {
        var payoffs = Array.ConvertAll(space.Actions, actions => new double[regions.Count * actions.Length]);
        var perMw = new double[]?[scratch.Length];
        for (int region = 0; region < regions.Count; region++)
        {
            foreach (var (offer, mw) in regions[region])
            {
                if (table.FirmOf(offer) is not (>= 0 and int firm))
                    continue;
                double[] profits = perMw[offer] ??= ProfitsPerMw(offer), own = payoffs[firm];
                for (int place = 0; place < profits.Length; place++)
                    own[region * profits.Length + place] += mw * profits[place];
            }
        }

        return payoffs;
    }

    private double[] ProfitsPerMw(int j) => Array.ConvertAll(
        table.Prices(j), bid => market.Payment.Settle(market.Offers[j], new Accepted(1, market.Offers[j].Cost.Price, bid)).Profit);

    private readonly record struct AcceptedOffer(int Offer, double Mw);
}
