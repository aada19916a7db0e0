using GridNash.Markets.Auctions;
using GridNash.Markets.Model;
using GridNash.Optimisation.Parametric;

namespace GridNash.Games.TwoStage;

/// <summary>Scores a stage's profiles by clearing its markets, one warm solve for each profile and draw. For one thread.</summary>
internal sealed class StageClearer(Stage stage, Engine engine) : IDisposable
{
    private readonly MarketClearer[] clearers = [.. stage.Draws.Select((_, draw) => stage.Open(draw, engine))];
    private readonly CostCurve[][] bids = Array.ConvertAll(stage.Draws, draw => draw.Dispatch.Costs());
    private double[] lastMw = [];

    public Stage Stage => stage;

    public MarketClearer this[int draw] => clearers[draw];

    /// <summary>The scores of a profile, expected over the draws.</summary>
    public Score Scores(ReadOnlySpan<int> profile)
    {
        var scores = Score.Zero(stage.Game);
        for (int d = 0; d < clearers.Length; d++)
        {
            var clearing = clearers[d].Clear(stage.Bids(profile, bids[d]), stage.NeedsPrices);
            scores.Add(stage.Probabilities[d], Score.Of(stage, d, bids[d], clearing));
            lastMw = clearing.Mw;
        }

        return scores;
    }

    /// <summary>By offer of the traders: whether it was accepted, or touched a price, in the profile that was scored last.</summary>
    public bool[] LastMattered()
    {
        var marks = new bool[stage.StrategicOffers.Count == 0 ? 0 : stage.StrategicOffers[^1].Offer + 1];
        var offers = stage.StrategicOffers.ConvertAll(strategic => strategic.Offer);
        for (int d = 0; d < clearers.Length; d++)
            clearers[d].ThatMattered(offers, bids[d]).ForEach(j => marks[j] = true);
        return marks;
    }

    /// <summary>Of a day-ahead stage: the schedule of the profile that was scored last.</summary>
    public Schedule LastSchedule() => new(stage.Draws[0].Dispatch, lastMw);

    public void Dispose()
    {
        foreach (var clearer in clearers)
            clearer.Dispose();
    }
}
