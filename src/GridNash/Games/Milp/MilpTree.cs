using GridNash.Markets;
using GridNash.Solvers;

namespace GridNash.Games.Milp;

/// <summary>
/// A game prepared for the MILP, and what has been rechecked of it: day-ahead scores come from plain clearings,
/// and subgames hold the equilibria that were confirmed so far. For one thread.
/// </summary>
internal sealed class MilpTree : IGameTree
{
    private readonly Dictionary<(string Profile, int Scenario), ScoreMap> cleared = [];
    private readonly Subgame nothing;

    /// <summary>Refuses a game that the MILP cannot express.</summary>
    public MilpTree(Game game, Workers workers)
    {
        Admission.Check(game);
        (Game, nothing) = (game, Subgame.Empty(game));
        Moves = Array.ConvertAll(game.DayAhead[0].Moves, moves => Enumerable.Range(0, moves.Length).ToArray());
        DayAhead = Array.ConvertAll(game.DayAhead, stage => new MarketForm(stage, 0, Moves, game.HasRealTime, workers));
        Subgames = new SubgameList[game.Scenarios][];
        for (int s = 0; s < game.Scenarios; s++)
        {
            Subgames[s] = [.. (DayAhead[s].Table?.Entries ?? []).Select(entry =>
            {
                var schedule = new Schedule(game.DayAhead[s].Draws[0].Dispatch, entry.Mw);
                var form = new SubgameForm(game.RealTime(s, entry.Profile, schedule), workers);
                RealTimeCoefficients = Admission.CheckSubgame(form, RealTimeCoefficients);
                return new SubgameList(form);
            })];
        }
    }

    public Game Game { get; }

    /// <summary>By firm: all its day-ahead moves, so that an option is a move.</summary>
    public int[][] Moves { get; }

    /// <summary>By scenario.</summary>
    public MarketForm[] DayAhead { get; }

    /// <summary>By scenario, then day-ahead dispatch. Empty without a real-time market.</summary>
    public SubgameList[][] Subgames { get; }

    /// <summary>An estimate of what the subgames add to the game's programme while none is listed.</summary>
    public double RealTimeCoefficients { get; private set; }

    public IEnumerable<SubgameList> AllSubgames => Subgames.SelectMany(scenario => scenario);

    public Branch? At(ReadOnlySpan<int> profile, int scenario)
    {
        if ((After(profile, scenario) is { } list ? list.Known : nothing) is not { } subgame)
            return null;
        var key = (string.Join(' ', profile.ToArray()), scenario);
        if (!cleared.TryGetValue(key, out var scores))
        {
            using var clearer = new StageClearer(Game.DayAhead[scenario], Engine.Highs);
            cleared[key] = scores = new ScoreMap(clearer.Scores(profile));
        }

        return new Branch(scores, subgame);
    }

    /// <summary>The subgames on a profile's path and after its deviations.</summary>
    public IEnumerable<SubgameList> Around(int[] profile) => Induction.Deviations(Game, profile)
        .Select(deviation => deviation.Profile)
        .Prepend(profile)
        .SelectMany(played => Enumerable.Range(0, Game.Scenarios).Select(s => After(played, s)))
        .OfType<SubgameList>()
        .Distinct();

    private SubgameList? After(ReadOnlySpan<int> profile, int scenario) =>
        DayAhead[scenario].Table is { } table ? Subgames[scenario][table.Labels[new ProfileSpace(Moves).IndexOf(profile)]] : null;
}
