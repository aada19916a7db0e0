using GridNash.Games.NormalForm;
using GridNash.Games.TwoStage;
using GridNash.Markets.Auctions;
using GridNash.Markets.Model;
using GridNash.Optimisation.Parametric;

namespace GridNash.Games.Methods.Exact;

/// <summary>The profiles around one clearing that share its dispatch, with their scores.</summary>
/// <param name="Scores">Valid within the half-spaces.</param>
/// <param name="Mw">By offer.</param>
/// <param name="HalfSpaces">The conditions on a profile, or null if the region is known to hold only the one that was cleared.</param>
internal sealed record BidRegion(RegionScores Scores, double[] Mw, List<HalfSpace>? HalfSpaces);

/// <summary>Clears one draw of a stage at one profile, and works out how far that answer carries. For one thread.</summary>
internal sealed class RegionFinder
{
    private readonly Stage stage;
    private readonly int draw;
    private readonly ProfileSpace space;
    private readonly Mechanism market;
    private readonly MarketClearer clearer;
    private readonly CostCurve[] bids;
    private readonly double[] reach;
    private readonly bool hasRegions;

    public RegionFinder(Stage stage, int draw, ProfileSpace space, MarketClearer clearer)
    {
        (this.stage, this.draw, this.space, market) = (stage, draw, space, stage.Draws[draw]);
        (this.clearer, bids, reach) = (clearer, market.Dispatch.Costs(), new double[market.Offers.Length]);
        Mattered = new bool[bids.Length];
        hasRegions = space.Size > 1 && stage.HasRegions;
    }

    /// <summary>By offer: whether it was accepted, or touched a price, in any region so far.</summary>
    public bool[] Mattered { get; }

    /// <summary>The region of a profile or, if it is wanted <paramref name="alone"/>, just that profile.</summary>
    public BidRegion Find(int[] profile, bool alone)
    {
        var clearing = clearer.Clear(stage.Bids(profile, bids), stage.NeedsPrices);
        clearer.MarkWhatMattered(Mattered, bids);
        var scores = Score.Of(stage, draw, bids, clearing);
        if (alone || !hasRegions || clearer.Dispatched is not { } dispatched)
            return new BidRegion(new RegionScores(scores), clearing.Mw, null);
        var prices = clearer is { Priced: { } priced, Pricer: { } pricer }
            ? pricer.PriceSensitivity(priced) : null;
        if (prices is null && clearer.Priced is not null)
            return new BidRegion(new RegionScores(scores), clearing.Mw, null);

        foreach (var (offer, firm, strategic) in stage.StrategicOffers)
        {
            reach[offer] = 0;
            foreach (int action in space.Actions[firm])
                reach[offer] = Math.Max(reach[offer], Math.Abs(strategic[action].Price - bids[offer].Price));
        }

        var halfSpaces = prices?.HalfSpaces(reach) ?? [];
        if (prices is null || clearer.Pricer != clearer.Dispatcher)
            halfSpaces.AddRange(clearer.Dispatcher.DispatchSensitivity(dispatched).HalfSpaces(reach));
        return new BidRegion(new RegionScores(scores, Terms(clearing.Mw, prices)), clearing.Mw, halfSpaces);
    }

    // With the dispatch fixed, an action changes what its own offers ask and, if one of them is marginal, the prices.
    private Score.ByAction?[] Terms(double[] mw, BidSensitivity? prices)
    {
        var (game, offers) = (stage.Game, market.Offers);
        var terms = new Score.ByAction?[game.Firms];
        foreach (var (j, firm, strategic) in stage.StrategicOffers)
        {
            var response = reach[j] > 0 ? prices?.PriceResponse(j) : null;
            if (space.Actions[firm].Length == 1
                || (Math.Abs(mw[j]) < Tolerances.AcceptedMw && offers[j].Cost.Fixed == 0 && response is null))
                continue;
            Score perAsked = Score.Zero(game), perPrice = Score.Zero(game);
            perAsked.Book(game, draw, offers[j], market.Payment.Settle(offers[j], new Accepted(AtBid: 1)));
            for (int i = 0; response is not null && i < offers.Length; i++)
            {
                if (mw[i] != 0)
                    perPrice.Book(
                        game, draw, offers[i], market.Payment.Settle(offers[i], new Accepted(AtPrice: mw[i] * response[offers[i].Node])));
            }

            if (response is not null && stage.DayAheadScenario is { } scenario)
                perPrice.BookPrices(game, scenario, offers, mw, response);
            var changes = terms[firm] ??= new Score.ByAction(game, strategic.Length);
            foreach (int action in space.Actions[firm])
            {
                changes.Add(action, strategic[action].At(mw[j]) - bids[j].At(mw[j]), perAsked);
                changes.Add(action, response is null ? 0 : strategic[action].Price - bids[j].Price, perPrice);
            }
        }

        return terms;
    }
}
