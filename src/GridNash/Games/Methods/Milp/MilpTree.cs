using GridNash.Games.NormalForm;
using GridNash.Games.TwoStage;
using GridNash.Markets.Auctions;
using GridNash.Optimisation.Parametric;

namespace GridNash.Games.Methods.Milp;

/// <summary>
/// A game prepared for the MILP, and what has been rechecked of it: day-ahead scores come from plain clearings,
/// and subgames hold the equilibria that were confirmed so far. For one thread.
/// </summary>
internal sealed class MilpTree : IGameTree
{
    private readonly ClearingCache clearings = new(Engine.Highs);
    private readonly Subgame nothing;

    /// <summary>Refuses a game that the MILP cannot express.</summary>
    public MilpTree(BiddingGame game, WorkBudget budget)
    {
        MilpAdmission.Check(game);
        (Game, nothing) = (game, Subgame.Empty(game));
        Actions = Array.ConvertAll(game.DayAhead[0].Actions, actions => Enumerable.Range(0, actions.Length).ToArray());
        DayAhead = Array.ConvertAll(game.DayAhead, stage => new MarketFormulation(stage, 0, Actions, game.HasRealTime, budget));
        Subgames = new SubgameEnumerator[game.Scenarios][];
        for (int s = 0; s < game.Scenarios; s++)
        {
            Subgames[s] = [.. (DayAhead[s].Table?.Entries ?? []).Select(entry =>
            {
                var schedule = new Schedule(game.DayAhead[s].Draws[0].Dispatch, entry.Mw);
                var form = new SubgameFormulation(game.RealTime(s, entry.Profile, schedule), budget);
                RealTimeCoefficients = MilpAdmission.CheckSubgame(form, RealTimeCoefficients);
                return new SubgameEnumerator(form);
            })];
        }
    }

    public BiddingGame Game { get; }

    /// <summary>By firm: all its day-ahead actions, so that an option is an action.</summary>
    public int[][] Actions { get; }

    /// <summary>By scenario.</summary>
    public MarketFormulation[] DayAhead { get; }

    /// <summary>By scenario, then day-ahead dispatch. Empty without a real-time market.</summary>
    public SubgameEnumerator[][] Subgames { get; }

    /// <summary>An estimate of what the subgames add to the game's programme while none is listed.</summary>
    public double RealTimeCoefficients { get; private set; }

    public IEnumerable<SubgameEnumerator> AllSubgames => Subgames.SelectMany(scenario => scenario);

    public Subtree? At(ReadOnlySpan<int> profile, int scenario)
    {
        if ((After(profile, scenario) is { } list ? list.Known : nothing) is not { } subgame)
            return null;
        return new Subtree(new RegionScores(clearings.DayAhead(Game, scenario, [.. profile]).Scores), subgame);
    }

    /// <summary>The subgames on a profile's path and after its deviations.</summary>
    public IEnumerable<SubgameEnumerator> Around(int[] profile) => BackwardInduction.Deviations(Game, profile)
        .Select(deviation => deviation.Profile)
        .Prepend(profile)
        .SelectMany(played => Enumerable.Range(0, Game.Scenarios).Select(s => After(played, s)))
        .OfType<SubgameEnumerator>()
        .Distinct();

    private SubgameEnumerator? After(ReadOnlySpan<int> profile, int scenario) =>
        DayAhead[scenario].Table is { } table ? Subgames[scenario][table.Labels[new ProfileSpace(Actions).IndexOf(profile)]] : null;
}
