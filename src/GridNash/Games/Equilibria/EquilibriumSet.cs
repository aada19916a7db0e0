using GridNash.Games.Mixing;
using GridNash.Games.TwoStage;

namespace GridNash.Games.Equilibria;

/// <summary>What a method found, before it is settled and certified.</summary>
internal sealed class EquilibriumSet
{
    /// <summary>True if no equilibrium was missed.</summary>
    public bool Complete { get; set; }

    /// <summary>True if the time ran out over something beside the equilibria themselves.</summary>
    public bool StoppedAtLimit { get; set; }

    public long EquilibriumProfiles { get; set; }

    public long UndeterminedProfiles { get; set; }

    /// <summary>The largest regret in a continuation that some listed equilibrium rests on.</summary>
    public double Regret { get; set; }

    /// <summary>By figure: its least and its largest value over all equilibria. Empty if there are none.</summary>
    public Dictionary<ScoreFigure, FigureRange> Ranges { get; } = [];

    public StrategyProfile? Worst { get; set; }

    public StrategyProfile? Best { get; set; }

    public StrategyProfile? LeastRegret { get; set; }

    /// <summary>Where mixed equilibria were asked for: one equilibrium, pure or mixed.</summary>
    public CheckedStrategies? Mixed { get; set; }

    /// <summary>Worst first.</summary>
    public List<FoundOutcome> Outcomes { get; } = [];

    public List<FoundInterval>? Band { get; set; }

    public List<ProfilePayoffs>? Payoffs { get; set; }

    public List<string> Notes { get; } = [];

    /// <summary>Widens the ranges to take in one more equilibrium.</summary>
    public void Include(Score? scores)
    {
        foreach (var figure in scores is null ? [] : Enum.GetValues<ScoreFigure>())
        {
            var own = new FigureRange(scores!.Value[figure], scores.Value[figure]);
            Ranges[figure] = own.Union(Ranges.GetValueOrDefault(figure, own));
        }
    }
}

internal readonly record struct FigureRange(double Least, double Most)
{
    public FigureRange Union(FigureRange other) => new(Math.Min(Least, other.Least), Math.Max(Most, other.Most));
}

/// <summary>An outcome's highest-ranked equilibrium, how many profiles lead to it and, with several scenarios, the plays of each.</summary>
internal sealed record FoundOutcome(StrategyProfile Strategy, long Profiles, SubgamePlay[][]? Alternatives);

internal sealed record FoundInterval(double From, double To, StrategyProfile Strategy);

/// <summary>A day-ahead profile with each firm's least and largest payoff, if its subgames have equilibria.</summary>
internal sealed record ProfilePayoffs(int[] Profile, double[]? Least, double[]? Most, bool Equilibrium);
