using GridNash.Games.TwoStage;
using GridNash.Markets.Model;
using GridNash.Optimisation.Milp;

namespace GridNash.Games.Methods.Milp;

/// <summary>The part of a <see cref="Score"/> that a programme needs, in its columns: the ranked cost, and each firm's payoff.</summary>
internal sealed class ScoreExpression(BiddingGame game)
{
    private readonly Dictionary<int, List<LinearExpression>> parts = Enumerable.Range(Score.Payoffs, game.Firms)
        .Append(Score.Ranked(game.Ranking))
        .ToDictionary(score => score, _ => new List<LinearExpression>());

    public LinearExpression Cost => LinearExpression.Sum(parts[Score.Ranked(game.Ranking)]);

    public LinearExpression Payoff(int firm) => LinearExpression.Sum(parts[Score.Payoffs + firm]);

    /// <summary>Books one offer. <see cref="Score.Add"/> is linear, so it tells what one unit of each amount counts for.</summary>
    public void Book(Offer offer, LinearExpression cost, LinearExpression bid, LinearExpression payment)
    {
        Add(PerUnit(1, 0, 0), cost);
        Add(PerUnit(0, 1, 0), bid);
        Add(PerUnit(0, 0, 1), payment);

        double[] PerUnit(double ofCost, double ofBid, double ofPayment)
        {
            var scores = Score.Zero(game);
            Score.Add(scores, game, 0, offer, 0, ofCost, ofBid, ofPayment);
            return scores;
        }
    }

    /// <summary>Adds known scores, times an amount.</summary>
    public void Add(double[] scores, LinearExpression amount)
    {
        foreach (var (score, sum) in parts)
            sum.Add(scores[score] * amount);
    }

    public void Add(double probability, ScoreExpression other)
    {
        foreach (var (score, sum) in parts)
            sum.Add(probability * LinearExpression.Sum(other.parts[score]));
    }
}
