using GridNash.Markets;
using GridNash.Solvers;

namespace GridNash.Games.Milp;

/// <summary>The part of a <see cref="Score"/> that a programme needs, in its columns: the ranked cost, and each firm's payoff.</summary>
internal sealed class Tally(Game game)
{
    private readonly Dictionary<int, List<Linear>> parts = Enumerable.Range(Score.Payoffs, game.Firms)
        .Append(Score.Ranked(game.Ranking))
        .ToDictionary(score => score, _ => new List<Linear>());

    public Linear Cost => Linear.Sum(parts[Score.Ranked(game.Ranking)]);

    public Linear Payoff(int firm) => Linear.Sum(parts[Score.Payoffs + firm]);

    /// <summary>Books one offer. <see cref="Score.Add"/> is linear, so it tells what one unit of each amount counts for.</summary>
    public void Book(Offer offer, Linear cost, Linear bid, Linear payment)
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
    public void Add(double[] scores, Linear amount)
    {
        foreach (var (score, sum) in parts)
            sum.Add(scores[score] * amount);
    }

    public void Add(double probability, Tally other)
    {
        foreach (var (score, sum) in parts)
            sum.Add(probability * Linear.Sum(other.parts[score]));
    }
}
