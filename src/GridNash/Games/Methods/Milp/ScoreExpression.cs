using GridNash.Games.TwoStage;
using GridNash.Markets.Auctions;
using GridNash.Markets.Model;
using GridNash.Optimisation.Milp;

namespace GridNash.Games.Methods.Milp;

/// <summary>The part of a <see cref="Score"/> that a programme needs, in its columns: the ranked cost, and each firm's payoff.</summary>
internal sealed class ScoreExpression(BiddingGame game)
{
    private readonly List<LinearExpression> cost = [];
    private readonly List<LinearExpression>[] payoffs = Array.ConvertAll(game.FirmIds, _ => new List<LinearExpression>());

    public LinearExpression Cost => LinearExpression.Sum(cost);

    public LinearExpression Payoff(int firm) => LinearExpression.Sum(payoffs[firm]);

    /// <summary>Books an amount of what an offer has accepted. Payment and score are linear, so one unit of it tells them all.</summary>
    public void Book(PaymentRule payment, Offer offer, Accepted unit, LinearExpression amount)
    {
        var score = Score.Zero(game);
        score.Book(game, 0, offer, payment.Settle(offer, unit));
        Add(score, amount);
    }

    /// <summary>Adds a known score, times an amount.</summary>
    public void Add(Score score, LinearExpression amount)
    {
        cost.Add(score[Score.Ranked(game.Ranking)] * amount);
        for (int firm = 0; firm < payoffs.Length; firm++)
            payoffs[firm].Add(score.Payoff(firm) * amount);
    }

    public void Add(double probability, ScoreExpression other)
    {
        cost.Add(probability * other.Cost);
        for (int firm = 0; firm < payoffs.Length; firm++)
            payoffs[firm].Add(probability * other.Payoff(firm));
    }
}
