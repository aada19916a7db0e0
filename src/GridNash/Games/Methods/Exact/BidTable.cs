using GridNash.Games.NormalForm;
using GridNash.Games.TwoStage;
using GridNash.Markets.Model;
using GridNash.Optimisation.Parametric;

namespace GridNash.Games.Methods.Exact;

/// <summary>
/// What the offers of one draw bid within a space of profiles. It stands at one profile, and knows how far each bid can move from there.
/// </summary>
internal sealed class BidTable
{
    private readonly ProfileSpace space;
    private readonly int[] firms;
    private readonly double[][] prices;

    // By firm: the offers whose bids its actions change.
    private readonly List<VaryingOffer>[] varying;

    /// <summary>It starts at the first profile.</summary>
    public BidTable(Stage stage, int draw, ProfileSpace space)
    {
        (this.space, Bids, Places) = (space, stage.Bids(space[0], stage.Draws[draw].Dispatch.Costs()), new int[space.Actions.Length]);
        (firms, prices, Reach) = (new int[Bids.Length], new double[Bids.Length][], new BidReach(Bids.Length));
        firms.AsSpan().Fill(-1);
        varying = Array.ConvertAll(space.Actions, _ => new List<VaryingOffer>());
        foreach (var (offer, firm, bids) in stage.StrategicOffers)
        {
            var (actions, lowest, highest, varies) = (space.Actions[firm], Bids[offer].Price, Bids[offer].Price, false);
            (firms[offer], prices[offer]) = (firm, new double[actions.Length]);
            for (int place = 0; place < actions.Length; place++)
            {
                double price = prices[offer][place] = bids[actions[place]].Price;
                (lowest, highest) = (Math.Min(lowest, price), Math.Max(highest, price));
                varies |= bids[actions[place]] != Bids[offer];
            }

            if (varies)
                varying[firm].Add(new VaryingOffer(offer, bids, lowest, highest));
        }

        for (int firm = 0; firm < Places.Length; firm++)
            Move(firm, 0);
    }

    /// <summary>By firm: the place of its present action in its list.</summary>
    public int[] Places { get; }

    /// <summary>By offer, at the present profile.</summary>
    public CostCurve[] Bids { get; }

    /// <summary>From the present profile.</summary>
    public BidReach Reach { get; }

    /// <summary>−1 for an offer of no firm.</summary>
    public int FirmOf(int offer) => firms[offer];

    /// <summary>Of a firm's offer, by place in the firm's list of actions.</summary>
    public double[] Prices(int offer) => prices[offer];

    /// <summary>Goes to the profile with this number.</summary>
    public void MoveTo(int index)
    {
        for (int firm = 0; firm < Places.Length; firm++)
        {
            (index, int place) = Math.DivRem(index, space.Actions[firm].Length);
            if (place != Places[firm])
                Move(firm, place);
        }
    }

    private void Move(int firm, int place)
    {
        Places[firm] = place;
        foreach (var (offer, bids, lowest, highest) in varying[firm])
        {
            var bid = Bids[offer] = bids[space.Actions[firm][place]];
            Reach.Set(offer, bid.Price - lowest, highest - bid.Price);
        }
    }

    private sealed record VaryingOffer(int Offer, CostCurve[] Bids, double Lowest, double Highest);
}
