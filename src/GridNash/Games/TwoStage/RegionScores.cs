namespace GridNash.Games.TwoStage;

/// <summary>The scores of a set of profiles: a constant, plus one term for the action of each firm that matters there.</summary>
/// <param name="constant">The score of the profile that was cleared.</param>
/// <param name="terms">By firm: null, or how each action changes it. Empty for a single profile.</param>
internal sealed class RegionScores(Score constant, Score.ByAction?[] terms)
{
    public RegionScores(Score scores)
        : this(scores, [])
    {
    }

    public bool DependsOn(int firm) => firm < terms.Length && terms[firm] is not null;

    public double Payoff(int firm, ReadOnlySpan<int> profile)
    {
        double payoff = constant.Payoff(firm);
        for (int other = 0; other < terms.Length; other++)
        {
            if (terms[other] is { } changes)
                payoff += changes.Payoff(profile[other], firm);
        }

        return payoff;
    }

    /// <summary>A firm's payoff where no other firm's action enters it, as when each is paid its own bid.</summary>
    public double OwnPayoff(int firm, int action) =>
        constant.Payoff(firm) + (firm < terms.Length && terms[firm] is { } changes ? changes.Payoff(action, firm) : 0);

    public void AddTo(Score scores, double weight, ReadOnlySpan<int> profile)
    {
        scores.Add(weight, constant);
        for (int firm = 0; firm < terms.Length; firm++)
            terms[firm]?.AddTo(scores, weight, profile[firm]);
    }
}
