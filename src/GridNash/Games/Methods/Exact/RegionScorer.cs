using GridNash.Games.NormalForm;
using GridNash.Games.TwoStage;
using GridNash.Markets.Auctions;
using GridNash.Markets.Model;

namespace GridNash.Games.Methods.Exact;

/// <summary>Scores all the profiles of a region from the one at which a table of bids stands. For one thread.</summary>
internal sealed class RegionScorer(Stage stage, int draw, ProfileSpace space, BidTable table)
{
    private readonly Mechanism market = stage.Draws[draw];
    private readonly Score scratch = Score.Zero(stage.Game);

    public RegionScores OfOneProfile(Clearing clearing) => new(Score.Of(stage, draw, table.Bids, clearing));

    /// <summary>With the dispatch fixed, an action changes what its own offers ask and, if one of them is marginal, the prices.</summary>
    public RegionScores OfRegion(Clearing clearing, BidSensitivity? prices)
    {
        var (game, offers, mw, bids) = (stage.Game, market.Offers, clearing.Mw, table.Bids);
        var terms = new Score.ByAction?[game.Firms];
        foreach (var (j, firm, strategic) in stage.StrategicOffers)
        {
            var response = table.Reach.Moves(j) ? prices?.PriceResponse(j) : null;
            if (space.Actions[firm].Length == 1
                || (Math.Abs(mw[j]) < Tolerances.AcceptedMw && offers[j].Cost.Fixed == 0 && response is null))
                continue;
            var changes = terms[firm] ??= new Score.ByAction(game, strategic.Length);
            scratch.Clear();
            Book(offers[j], new Accepted(AtBid: 1));
            foreach (int action in space.Actions[firm])
                changes.Add(action, strategic[action].At(mw[j]) - bids[j].At(mw[j]), scratch);
            if (response is null)
                continue;
            scratch.Clear();
            BookPrices(mw, response);
            foreach (int action in space.Actions[firm])
                changes.Add(action, strategic[action].Price - bids[j].Price, scratch);
        }

        return new RegionScores(Score.Of(stage, draw, bids, clearing), terms);
    }

    private void BookPrices(double[] mw, double[] prices)
    {
        var offers = market.Offers;
        for (int j = 0; j < offers.Length; j++)
        {
            if (mw[j] != 0)
                Book(offers[j], new Accepted(AtPrice: mw[j] * prices[offers[j].Node]));
        }

        if (stage.DayAheadScenario is { } scenario)
            scratch.BookPrices(stage.Game, scenario, offers, mw, prices);
    }

    private void Book(Offer offer, Accepted accepted) => scratch.Book(stage.Game, draw, offer, market.Payment.Settle(offer, accepted));
}
