using GridNash.Optimisation;

namespace GridNash.Games.TwoStage;

/// <summary>The scores of a set of profiles: a constant, plus one term for the action of each firm that matters there.</summary>
/// <param name="constant">See <see cref="Score"/>.</param>
/// <param name="terms">By firm: null, or the changes in all scores for one action after another. Empty for a single profile.</param>
internal sealed class RegionScores(double[] constant, double[]?[] terms)
{
    public RegionScores(double[] scores)
        : this(scores, [])
    {
    }

    public bool DependsOn(int firm) => firm < terms.Length && terms[firm] is not null;

    public double Payoff(int firm, ReadOnlySpan<int> profile)
    {
        double payoff = constant[Score.Payoffs + firm];
        for (int other = 0; other < terms.Length; other++)
        {
            if (terms[other] is { } changes)
                payoff += changes[profile[other] * constant.Length + Score.Payoffs + firm];
        }

        return payoff;
    }

    /// <summary>A firm's payoff where no other firm's action enters it, as when each is paid its own bid.</summary>
    public double OwnPayoff(int firm, int action) =>
        constant[Score.Payoffs + firm]
            + (firm < terms.Length && terms[firm] is { } changes ? changes[action * constant.Length + Score.Payoffs + firm] : 0);

    public void AddTo(double[] scores, double weight, ReadOnlySpan<int> profile)
    {
        DenseVector.AddScaled(scores, weight, constant);
        for (int firm = 0; firm < terms.Length; firm++)
        {
            if (terms[firm] is { } changes)
                DenseVector.AddScaled(scores, weight, changes.AsSpan(profile[firm] * constant.Length, constant.Length));
        }
    }
}
