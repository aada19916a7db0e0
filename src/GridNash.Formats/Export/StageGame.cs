using GridNash.Games;
using GridNash.Games.Exact;
using GridNash.Markets;
using GridNash.Solvers;

namespace GridNash.Formats.Export;

/// <summary>One stage of a game as a payoff table.</summary>
/// <param name="Stage">Its firms and their moves.</param>
/// <param name="Description">What the payoffs are.</param>
/// <param name="Payoffs">By profile, in the order of a <see cref="ProfileSpace"/>, then by firm. Computed as they are read.</param>
internal sealed record StageGame(Stage Stage, string Description, IEnumerable<double[]> Payoffs)
{
    private const double MostProfiles = 2e6;

    /// <summary>Expected profits over both stages, where each subgame is played at its worst, or best, equilibrium.</summary>
    public static StageGame DayAhead(Game game, bool best, Workers workers)
    {
        var space = Space(game.DayAhead[0]);
        Capacity.Choose(game, Method.Exact);
        var tree = new ExactTree(game, Tuning.Default, workers);
        var induction = new Induction(game, tree);
        string follows = game.HasRealTime ? $", with the {(best ? "best" : "worst")} real-time equilibrium after each profile" : "";
        if (game.HasRealTime && game.Setting.Design.Continuation == Continuation.LeastRegret)
            follows += ", or the least-regret play where there is none";
        return new StageGame(game.DayAhead[0], $"Expected profits in the day-ahead game{follows}.", Each(space, workers, profile =>
        {
            if (induction.Standing(profile) != Verdict.Equilibrium)
            {
                throw new InputException(
                    $"A real-time subgame after {Actions(game, profile)} has no pure equilibrium, so that profile has no payoff. "
                    + "Give the design 'continuation: least-regret', or export that subgame.",
                    $"designs/{game.Setting.Design.Name}");
            }

            // With no outside option to meet, any pick of real-time equilibria will do.
            Branch[] branches = [.. Enumerable.Range(0, game.Scenarios).Select(s => tree.At(profile, s)).OfType<Branch>()];
            var picks = new Selection(game, profile, branches, [.. profile.Select(_ => double.NegativeInfinity)]);
            return picks.Ranked(best ? -1 : 1)?.Scores ?? throw new InvalidOperationException("A solved subgame has no play.");
        }));
    }

    /// <summary>Real-time profits, expected over the shocks.</summary>
    public static StageGame RealTime(Game game, RealTimeSubgame subgame, Workers workers)
    {
        if (!game.HasRealTime)
            throw new InputException($"Design '{game.Setting.Design.Name}' has no real-time market. Export its day-ahead game instead.");
        string[] scenarios = [.. game.Setting.Scenarios.Select(known => known.Id)];
        int scenario = Find(scenarios, subgame.Scenario, "scenario");
        foreach (string firm in subgame.Actions.Keys)
            Find(game.FirmIds, firm, "firm");
        int[] profile = [.. game.FirmIds.Select((firm, f) => Find(
            [.. game.DayAheadMoves(f).Select(move => move.Label)],
            subgame.Actions.GetValueOrDefault(firm),
            $"day-ahead action of '{firm}'"))];
        using var dayAhead = new StageClearer(game.DayAhead[scenario], Engine.Kernel);
        dayAhead.Scores(profile);
        var stage = game.RealTime(scenario, profile, dayAhead.LastSchedule());
        string description = $"Expected real-time profits in scenario {scenarios[scenario]} after {Actions(game, profile)}.";
        return new StageGame(stage, description, Cleared(stage, Space(stage), workers));
    }

    private static IEnumerable<double[]> Cleared(Stage stage, ProfileSpace space, Workers workers)
    {
        using var clearer = new StageClearer(stage, Engine.Kernel);
        foreach (var payoffs in Each(space, workers, profile => clearer.Scores(profile)))
            yield return payoffs;
    }

    private static IEnumerable<double[]> Each(ProfileSpace space, Workers workers, Func<int[], double[]> scores) =>
        Enumerable.Range(0, space.Size).Select(index =>
        {
            workers.Check();
            return scores(space[index])[Score.Payoffs..];
        });

    private static ProfileSpace Space(Stage stage) => stage switch
    {
        { Moves: [] } => throw new InputException("The study has no firms, so there is no payoff table to write. Add some under 'firms'."),
        { Profiles: > MostProfiles } => throw new InputException(
            $"The payoff table would have {stage.Profiles:G3} profiles, and the most is {MostProfiles:N0}. Use fewer firms or bid levels."),
        _ => ProfileSpace.Of(stage),
    };

    private static int Find(string[] names, string? name, string what) => name switch
    {
        null when names.Length == 1 => 0,
        null => throw new InputException($"The subgame needs a {what}. Choose from: {Reports.Words.List(names, 12)}."),
        _ => Array.IndexOf(names, name) is >= 0 and int index
            ? index
            : throw new InputException($"'{name}' is no {what}. {Spelling.Suggest(name, names)}"),
    };

    private static string Actions(Game game, int[] profile) =>
        string.Join(", ", game.FirmIds.Select((firm, f) => $"{firm}={game.DayAheadMoves(f)[profile[f]].Label}"));
}
