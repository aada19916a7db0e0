using GridNash.Games.NormalForm;
using GridNash.Games.TwoStage;
using GridNash.Markets.Auctions;
using GridNash.Optimisation.Parametric;

namespace GridNash.Games.Methods;

/// <summary>Sizes a game before it is solved, to choose a method or to refuse one at once.</summary>
internal static class GameSizeEstimator
{
    private const double MostPlainSolves = 1e11;

    // Rough costs in seconds, which only have to tell minutes from days.
    private const double PerLabel = 1e-8, PerJudgement = 2e-7, PerSolveAndOffer = 3e-7, MostSecondsForAuto = 1800, MostSeconds = 3e6;
    // An estimate may be this many times too high, so only one that is further beyond a time limit rules the method out.
    private const double Overrated = 3;

    private const int Samples = 48, MostSized = 6;

    /// <summary>The method to use. An explicit one is refused if the game is too large for it.</summary>
    public static Method Choose(BiddingGame game, Method asked, TimeSpan? timeLimit = null)
    {
        if (asked == Method.Plain)
            CheckPlain(game);
        if (asked is not (Method.Auto or Method.Exact))
            return asked;
        string? obstacle = ExactObstacle(game, asked == Method.Auto
            ? Math.Min(MostSecondsForAuto, Overrated * timeLimit?.TotalSeconds ?? MostSecondsForAuto) : MostSeconds);
        return obstacle is null ? Method.Exact : asked == Method.Auto ? Method.Search : throw TooLarge(game, "exact", obstacle);
    }

    /// <summary>For the subgame that the sample missed.</summary>
    public static InputException SubgameTooLarge(BiddingGame game) =>
        TooLarge(game, "exact", "a subgame has too many profiles to hold in memory");

    private static void CheckPlain(BiddingGame game)
    {
        double subgame = LargestSubgame(game), branches = game.Profiles * game.Scenarios;
        if (branches > Stage.MostKept || subgame > Stage.MostKept
            || branches * subgame * game.Model.Scenarios[0].Shocks.Length > MostPlainSolves)
            throw TooLarge(game, "plain", $"it has {game.Profiles:G3} day-ahead profiles, and {subgame:G3} profiles in each subgame");
    }

    private static string? ExactObstacle(BiddingGame game, double mostSeconds)
    {
        var dayAhead = game.DayAhead[0];
        double branches = game.Profiles * game.Scenarios;
        if (MemoryObstacle(dayAhead, branches, "the day-ahead stage") is { } obstacle)
            return obstacle;
        double seconds = branches * PerJudgement + Seconds(dayAhead, branches);

        // Small games need no closer look, even if every profile had the largest subgame to itself.
        double uncollapsed = LargestSubgame(game) * game.Model.Scenarios[0].Shocks.Length;
        if (game.HasRealTime && branches * uncollapsed > 1e6)
        {
            foreach (var (stage, weight) in Sample(game))
            {
                double size = ProfileSpace.Count(stage.AlikeActions());
                if (size > stage.MostProfiles || weight * Seconds(stage, size) > mostSeconds / MostSized)
                    size = Math.Min(size, LikelySize(stage));
                if (MemoryObstacle(stage, size, "a subgame") is { } tooLarge)
                    return tooLarge;
                seconds += weight * Seconds(stage, size);
            }
        }

        return seconds > mostSeconds ? $"it would take roughly {seconds / 3600:G2} processor hours" : null;
    }

    // Some subgames, and how many each stands for. They come from scenarios spread over the range of net demand.
    private static IEnumerable<(Stage Stage, double Weight)> Sample(BiddingGame game)
    {
        var scenarios = game.Model.Scenarios;
        int[] order = [.. Enumerable.Range(0, scenarios.Length)
            .OrderBy(s => scenarios[s].Demand.Sum() - scenarios[s].Wind.Sum()).ThenBy(s => scenarios[s].Id, StringComparer.Ordinal)];
        int[] picked = [.. new[] { order[0], order[order.Length / 2], order[^1] }.Distinct()];
        foreach (var (subgames, stages) in picked.Select(s => Sample(game, s)))
        {
            foreach (var stage in stages)
                yield return (stage, subgames * scenarios.Length / picked.Length / stages.Count);
        }
    }

    // Seeded day-ahead profiles, and from how often their schedules repeat, the number of subgames (the Chao estimate).
    private static (double Subgames, List<Stage> Stages) Sample(BiddingGame game, int scenario)
    {
        var random = new Random(1);
        using var clearer = new StageClearer(game.DayAhead[scenario], Engine.ActiveSet);
        List<Schedule> schedules = [];
        List<int> counts = [];
        List<Stage> stages = [];
        for (int i = 0; i < Math.Min(Samples, game.Profiles); i++)
        {
            var profile = Array.ConvertAll(clearer.Stage.Actions, actions => random.Next(actions.Length));
            clearer.Scores(profile);
            var schedule = clearer.LastSchedule();
            if (schedules.FindIndex(schedule.Matches) is >= 0 and int known)
            {
                counts[known]++;
                continue;
            }

            schedules.Add(schedule);
            counts.Add(1);
            if (stages.Count < MostSized)
                stages.Add(game.RealTime(scenario, profile, schedule));
        }

        double once = counts.Count(count => count == 1), twice = counts.Count(count => count == 2);
        double estimate = once == counts.Count ? game.Profiles : counts.Count + once * (once - 1) / (2 * (twice + 1));
        return (Math.Min(game.Profiles, estimate), stages);
    }

    // Only the offers that ever matter are enumerated. A sample finds most of them, and the margin stands for the rest.
    private static double LikelySize(Stage stage)
    {
        const int Margin = 10;
        var random = new Random(1);
        using var clearer = new StageClearer(stage, Engine.ActiveSet);
        List<bool[]> mattered = [];
        for (int i = 0; i < Samples; i++)
        {
            clearer.Scores(Array.ConvertAll(stage.Actions, actions => random.Next(actions.Length)));
            mattered.Add(clearer.LastMattered());
        }

        return Margin * ProfileSpace.Count(
            stage.With(stage.StrategicOffers.FindAll(strategic => mattered.Exists(marks => marks[strategic.Offer]))).AlikeActions());
    }

    private static string? MemoryObstacle(Stage stage, double profiles, string what) =>
        profiles > stage.MostProfiles ? $"{what} has {profiles:G3} profiles, too many to hold in memory" : null;

    private static double Seconds(Stage stage, double profiles) =>
        stage.Draws.Sum(
            draw => profiles * (stage.HasRegions ? PerLabel : PerSolveAndOffer * (draw.Offers.Length + draw.Dispatch.Injections.Length)));

    private static double LargestSubgame(BiddingGame game)
    {
        double size = 1;
        for (int f = 0; f < game.Firms; f++)
            size *= game.RealTimeActions(f, 0).Length;
        return size;
    }

    private static InputException TooLarge(BiddingGame game, string method, string why) => new(
        $"Design '{game.Model.Design.Name}' is too large for the method {method}: {why}. Use the method search, "
        + "or fewer firms or bid levels.",
        $"designs/{game.Model.Design.Name}");
}
