using GridNash.Markets;
using GridNash.Solvers;

namespace GridNash.Games.Exact;

/// <summary>The profiles around one clearing that share its dispatch, with their scores.</summary>
/// <param name="Scores">Valid within the walls.</param>
/// <param name="Mw">By offer.</param>
/// <param name="Walls">The conditions on a profile, or null if the region is known to hold only the one that was cleared.</param>
internal sealed record Region(ScoreMap Scores, double[] Mw, List<Wall>? Walls);

/// <summary>Clears one draw of a stage at one profile, and works out how far that answer carries. For one thread.</summary>
internal sealed class RegionFinder : IDisposable
{
    private readonly Stage stage;
    private readonly int draw;
    private readonly ProfileSpace space;
    private readonly Mechanism market;
    private readonly Clearer clearer;
    private readonly CostCurve[] bids;
    private readonly double[] reach;
    private readonly bool hasCones;

    public RegionFinder(Stage stage, int draw, ProfileSpace space)
    {
        (this.stage, this.draw, this.space, market) = (stage, draw, space, stage.Draws[draw]);
        (clearer, bids, reach) = (market.Open(Engine.Kernel), market.Dispatch.Costs(), new double[market.Offers.Length]);
        Mattered = new bool[bids.Length];
        hasCones = space.Size > 1 && stage.HasCones;
    }

    /// <summary>By offer: whether it was accepted, or touched a price, in any region so far.</summary>
    public bool[] Mattered { get; }

    public Region Find(int[] profile)
    {
        var clearing = clearer.Clear(stage.Bids(profile, bids));
        clearer.MarkWhatMattered(Mattered, bids);
        var scores = Score.Of(stage, draw, bids, clearing);
        if (!hasCones || clearer.Dispatched is not { } dispatched)
            return new Region(new ScoreMap(scores), clearing.Mw, null);
        Cone? prices = null;
        if (clearer is { Priced: { } priced, Pricer: { } pricer }
            && (prices = Cone.OfPrices(pricer.Programme, priced, pricer.PriceMap)) is null)
            return new Region(new ScoreMap(scores), clearing.Mw, null);

        foreach (var (offer, firm, ladder) in stage.Ladders)
        {
            reach[offer] = 0;
            foreach (int move in space.Moves[firm])
                reach[offer] = Math.Max(reach[offer], Math.Abs(ladder[move].Price - bids[offer].Price));
        }

        var walls = prices?.Walls(reach) ?? [];
        if (prices is null || clearer.Pricer != clearer.Dispatcher)
            walls.AddRange(Cone.OfValues(clearer.Dispatcher.Programme, dispatched).Walls(reach));
        return new Region(new ScoreMap(scores, Terms(clearing.Mw, prices)), clearing.Mw, walls);
    }

    public void Dispose() => clearer.Dispose();

    // With the dispatch fixed, a move changes what its own offers ask and, if one of them is marginal, the prices.
    private double[]?[] Terms(double[] mw, Cone? prices)
    {
        var (game, offers) = (stage.Game, market.Offers);
        int width = Score.Payoffs + game.Firms;
        var terms = new double[]?[game.Firms];
        foreach (var (j, firm, ladder) in stage.Ladders)
        {
            var response = reach[j] > 0 ? prices?.Response(j) : null;
            if (space.Moves[firm].Length == 1 || (Math.Abs(mw[j]) < 1e-11 && offers[j].Cost.Fixed == 0 && response is null))
                continue;
            double[] perAsked = new double[width], perPrice = new double[width];
            Score.Add(perAsked, game, draw, offers[j], 0, 0, 1, market.PaysBids ? 1 : 0);
            for (int i = 0; response is not null && i < offers.Length; i++)
            {
                if (mw[i] != 0)
                    Score.Add(perPrice, game, draw, offers[i], 0, 0, 0, mw[i] * response[i]);
            }

            var changes = terms[firm] ??= new double[ladder.Length * width];
            foreach (int move in space.Moves[firm])
            {
                var change = changes.AsSpan(move * width, width);
                Dense.AddScaled(change, ladder[move].At(mw[j]) - bids[j].At(mw[j]), perAsked);
                Dense.AddScaled(change, response is null ? 0 : ladder[move].Price - bids[j].Price, perPrice);
            }
        }

        return terms;
    }
}
