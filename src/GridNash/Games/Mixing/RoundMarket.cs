using GridNash.Games.TwoStage;
using GridNash.Markets.Auctions;
using GridNash.Markets.Model;
using GridNash.Optimisation.Parametric;

namespace GridNash.Games.Mixing;

/// <summary>One market of a <see cref="BidRound"/>, cleared at any actions, with the subgame that follows it if there is one.</summary>
internal sealed class RoundMarket(Stage stage, int draw, double probability, Engine engine, Func<FirmAction[], Schedule, Score>? follows)
    : IDisposable
{
    private readonly MarketClearer clearer = stage.Open(draw, engine);
    private readonly CostCurve[] bids = stage.Draws[draw].Dispatch.Costs();
    private bool? piecewiseLinear;

    public Stage Stage => stage;

    public Mechanism Mechanism => stage.Draws[draw];

    public double Probability => probability;

    /// <summary>Whether payoffs are linear in the bids between changes of the dispatch.</summary>
    public bool IsPiecewiseLinear =>
        piecewiseLinear ??= IsOneAuction && stage.HasRegions && !Enumerable.Range(0, stage.Game.Firms).Any(stage.Game.BidsSlopes);

    /// <summary>Whether any prices are the duals of the dispatch itself.</summary>
    public bool IsOneAuction =>
        Mechanism.IsProgramme && (Mechanism.Pricing is null || ReferenceEquals(Mechanism.Pricing, Mechanism.Dispatch));

    public long Clearings { get; private set; }

    /// <summary>What each offer asks.</summary>
    public double[] Prices(FirmAction[] profile) => Array.ConvertAll(stage.Bids(profile, bids), bid => bid.Price);

    /// <summary>The score of this market and of what follows, and the MW by offer.</summary>
    public (Score Scores, double[] Mw) Clear(FirmAction[] profile)
    {
        Clearings++;
        WorkBudget.CheckCurrent();
        var clearing = clearer.Clear(stage.Bids(profile, bids), stage.NeedsPrices);
        var scores = Score.Of(stage, draw, bids, clearing);
        if (follows is not null)
            scores.Add(1, follows(profile, new Schedule(Mechanism.Dispatch, clearing.Mw)));
        return (scores, clearing.Mw);
    }

    public void Dispose() => clearer.Dispose();
}
