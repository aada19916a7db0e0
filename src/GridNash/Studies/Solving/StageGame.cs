using GridNash.Games;
using GridNash.Games.Methods;
using GridNash.Games.Methods.Exact;
using GridNash.Games.NormalForm;
using GridNash.Games.TwoStage;
using GridNash.Markets;
using GridNash.Optimisation.Parametric;

namespace GridNash.Studies.Solving;

/// <summary>One stage of a game as a payoff table.</summary>
/// <param name="Firms">Their ids.</param>
/// <param name="Actions">By firm: their names.</param>
/// <param name="Description">What the payoffs are.</param>
/// <param name="Payoffs">By profile, in the order of a <see cref="ProfileSpace"/>, then by firm. Computed as they are read.</param>
internal sealed record StageGame(string[] Firms, string[][] Actions, string Description, IEnumerable<double[]> Payoffs)
{
    private const double MostProfiles = 2e6;

    private StageGame(Stage stage, string description, IEnumerable<double[]> payoffs)
        : this(stage.Game.FirmIds, Array.ConvertAll(stage.Actions, own => Array.ConvertAll(own, action => action.Label)), description,
        payoffs)
    {
    }

    /// <summary>Expected profits over both stages, where each subgame is played at its worst, or best, equilibrium.</summary>
    public static StageGame DayAhead(BiddingGame game, bool best, WorkBudget budget)
    {
        var space = Space(game.DayAhead[0]);
        GameSizeEstimator.Choose(game, Method.Exact);
        var tree = new ExactTree(game, Shortcuts.EverySubgame, budget, new SubgameCache());
        var induction = new BackwardInduction(game, tree);
        string follows = game.HasRealTime ? $", with the {(best ? "best" : "worst")} real-time equilibrium after each profile" : "";
        if (game.HasRealTime && game.Model.Design.Continuation == Continuation.LeastRegret)
            follows += ", or the least-regret play where there is none";
        return new StageGame(game.DayAhead[0], $"Expected profits in the day-ahead game{follows}.", Each(space, budget, profile =>
        {
            if (induction.Standing(profile) != EquilibriumStatus.Equilibrium)
            {
                throw new InputException(
                    $"A real-time subgame after {Describe(game, profile)} has no pure equilibrium, so that profile has no payoff. "
                    + "Give the design 'continuation: least-regret', or export that subgame.",
                    $"designs/{game.Model.Design.Name}");
            }

            return induction.SelectAny(profile).Ranked(best ? -1 : 1)?.Scores
                ?? throw new InvalidOperationException("A solved subgame has no play.");
        }));
    }

    /// <summary>Real-time profits, expected over the shocks.</summary>
    public static StageGame RealTime(BiddingGame game, string? scenarioId, IReadOnlyDictionary<string, string> actions, WorkBudget budget)
    {
        if (!game.HasRealTime)
            throw new InputException($"Design '{game.Model.Design.Name}' has no real-time market. Export its day-ahead game instead.");
        string[] scenarios = [.. game.Model.Scenarios.Select(known => known.Id)];
        int scenario = Find(scenarios, scenarioId, "scenario");
        foreach (string firm in actions.Keys)
            Find(game.FirmIds, firm, "firm");
        int[] profile = [.. game.FirmIds.Select((firm, f) => Find(
            [.. game.DayAheadActions(f).Select(action => action.Label)],
            actions.GetValueOrDefault(firm),
            $"day-ahead action of '{firm}'"))];
        var stage = game.RealTime(scenario, profile, new ClearingCache(Engine.ActiveSet).DayAhead(game, scenario, profile).Schedule);
        string description = $"Expected real-time profits in scenario {scenarios[scenario]} after {Describe(game, profile)}.";
        return new StageGame(stage, description, Cleared(stage, Space(stage), budget));
    }

    private static IEnumerable<double[]> Cleared(Stage stage, ProfileSpace space, WorkBudget budget)
    {
        using var clearer = new StageClearer(stage, Engine.ActiveSet);
        foreach (var payoffs in Each(space, budget, profile => clearer.Scores(profile)))
            yield return payoffs;
    }

    private static IEnumerable<double[]> Each(ProfileSpace space, WorkBudget budget, Func<int[], Score> scores) =>
        Enumerable.Range(0, space.Size).Select(index =>
        {
            budget.Check();
            return scores(space[index]).Payoffs.ToArray();
        });

    private static ProfileSpace Space(Stage stage) => stage switch
    {
        { Actions: [] } =>
            throw new InputException("The study has no firms, so there is no payoff table to write. Add some under 'firms'."),
        { Profiles: > MostProfiles } => throw new InputException(
            $"The payoff table would have {stage.Profiles:G3} profiles, and the most is {MostProfiles:N0}. Use fewer firms or bid levels."),
        _ => stage.AllProfiles(),
    };

    private static int Find(string[] names, string? name, string what) => name switch
    {
        null when names.Length == 1 => 0,
        null => throw new InputException($"The subgame needs a {what}. Choose from: {Spelling.Some(names, 12)}."),
        _ => Array.IndexOf(names, name) is >= 0 and int index
            ? index
            : throw new InputException($"'{name}' is no {what}. {Spelling.Suggest(name, names)}"),
    };

    private static string Describe(BiddingGame game, int[] profile) =>
        string.Join(", ", game.FirmIds.Select((firm, f) => $"{firm}={game.DayAheadActions(f)[profile[f]].Label}"));
}
