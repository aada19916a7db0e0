using GridNash.Games.NormalForm;

namespace GridNash.Games.TwoStage;

/// <summary>A real-time profile and its scores, expected over shocks.</summary>
/// <param name="Profile">By firm.</param>
/// <param name="Scores">See <see cref="Score"/>.</param>
/// <param name="BidOrder">Its place among the subgame's plays when they are ordered by their bids.</param>
internal sealed record SubgamePlay(int[] Profile, Score Scores, int BidOrder)
{
    /// <summary>Where the play is mixed. <see cref="Profile"/> then holds each firm's likeliest action.</summary>
    public MixedProfile? Mixture { get; init; }

    public MixedProfile Strategies => Mixture ?? MixedProfile.Pure(Profile);

    public double Payoff(int firm) => Scores.Payoff(firm);
}

/// <summary>A solved subgame. Of equilibria that score alike, it keeps the one with the highest and the one with the lowest bids.</summary>
internal sealed class Subgame
{
    private Subgame(SubgamePlay[] plays, double regret)
    {
        (Plays, Regret) = (plays, regret);
        int firms = plays[0].Profile.Length;
        (Harshest, Most) = (new SubgamePlay[firms], new double[firms]);
        for (int f = 0; f < firms; f++)
        {
            (Harshest[f], Most[f]) = (plays[0], plays[0].Payoff(f));
            foreach (var play in plays)
            {
                Harshest[f] = play.Payoff(f) < Harshest[f].Payoff(f) - Tolerances.SamePayoff ? play : Harshest[f];
                Most[f] = Math.Max(Most[f], play.Payoff(f));
            }
        }
    }

    /// <summary>The equilibria or, if there are none, the profiles with the least largest regret. Never empty.</summary>
    public SubgamePlay[] Plays { get; }

    /// <summary>The largest gain that a firm has in those; zero if they are equilibria.</summary>
    public double Regret { get; }

    /// <summary>By firm: the play that is worst for it.</summary>
    public SubgamePlay[] Harshest { get; }

    /// <summary>By firm: its best payoff.</summary>
    public double[] Most { get; }

    /// <summary>What follows the day-ahead market where nothing does.</summary>
    public static Subgame Empty(BiddingGame game) => new([new SubgamePlay(new int[game.Firms], Score.Zero(game), 0)], 0);

    /// <summary>A subgame that has no pure equilibrium, played at a mixed one.</summary>
    /// <param name="found">The equilibrium, and its regret.</param>
    /// <param name="game">The game that it is part of.</param>
    /// <param name="scores">Of any profile.</param>
    public static Subgame Mixed((MixedProfile Profile, double Regret) found, BiddingGame game, Func<int[], Score> scores)
    {
        var (expected, draws) = (Score.Zero(game), found.Profile.Draws().ToList());
        draws.ForEach(draw => expected.Add(draw.Probability, scores(draw.Profile)));
        return new([new SubgamePlay(draws.MaxBy(draw => draw.Probability).Profile, expected, 0) { Mixture = found.Profile }], found.Regret);
    }

    /// <summary>Gathers the equilibria of a stage.</summary>
    internal sealed class Builder(Stage stage)
    {
        private readonly ToleranceSet<EqualPlays> kinds = new();

        /// <summary>Adds profiles that score alike, given as the one with the highest and the one with the lowest bids.</summary>
        public void Add(Score scores, ReadOnlySpan<int> highest, ReadOnlySpan<int> lowest)
        {
            var kind = kinds.Find(scores.DispatchFingerprint, known => known.Scores.SameInAll(scores));
            if (kind is null)
            {
                kinds.Add(scores.DispatchFingerprint, new EqualPlays(scores.Copy(), [.. highest], [.. lowest]));
                return;
            }

            if (stage.CompareBids(highest, kind.Highest) > 0)
                highest.CopyTo(kind.Highest);
            if (stage.CompareBids(lowest, kind.Lowest) < 0)
                lowest.CopyTo(kind.Lowest);
        }

        public Subgame Build(double regret)
        {
            List<SubgamePlay> plays = [];
            foreach (var (scores, highest, lowest) in kinds.Items)
            {
                plays.Add(new SubgamePlay(highest, scores, 0));
                if (!highest.AsSpan().SequenceEqual(lowest))
                    plays.Add(new SubgamePlay(lowest, scores, 0));
            }

            plays.Sort((a, b) => stage.CompareBids(a.Profile, b.Profile));
            return new Subgame([.. plays.Select((play, order) => play with { BidOrder = order })], regret);
        }

        private sealed record EqualPlays(Score Scores, int[] Highest, int[] Lowest);
    }
}
