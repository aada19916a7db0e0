using GridNash.Games;
using GridNash.Games.NormalForm;
using GridNash.Games.TwoStage;
using GridNash.Markets;

namespace GridNash.Studies.Verifying;

/// <summary>What a result's own plays, and the shape of its game, say against its flags, counts, ranges and payoff matrix.</summary>
internal sealed class ResultConsistency(BiddingGame game, DesignResult result, Corrections corrections)
{
    private readonly Outcome[] listed =
    [
        .. new[] { result.Worst, result.Best }.OfType<Outcome>(),
        .. result.Outcomes,
        .. (result.Band ?? []).Select(interval => interval.Representative),
    ];

    /// <summary>Plays that do not hold are no evidence against a range or an order.</summary>
    public IEnumerable<string> Faults(bool playsHold) =>
        [.. Counts(), .. Flags(), .. playsHold ? RangedFigure.In(result).SelectMany(Outside).Concat(Order()) : [], .. Payoffs()];

    private IEnumerable<string> Counts()
    {
        bool any = result.EquilibriumProfiles > 0;
        if (any != result.Worst is not null || any != result.Best is not null || any != listed.Length > 0
            || (result.Complete && any != result.Outcomes.Count > 0))
            yield return $"equilibriumProfiles is {result.EquilibriumProfiles}, which does not fit the equilibria that are listed.";
        if (Math.Min(result.EquilibriumProfiles, result.UndeterminedProfiles) < 0
            || result.EquilibriumProfiles + (double)result.UndeterminedProfiles > result.DayAheadProfiles
            || result.Outcomes.Any(outcome => outcome.Profiles is not >= 1 || outcome.Profiles > result.EquilibriumProfiles)
            || (result.Complete && result.EquilibriumProfiles > result.Outcomes.Sum(outcome => (double?)outcome.Profiles)))
        {
            yield return "equilibriumProfiles, undeterminedProfiles and the outcomes' profiles do not add up.";
        }

        if ((any || result.Mixed is not null) && result.LeastRegret is not null)
            yield return "leastRegret is present, although there are equilibria.";
    }

    private IEnumerable<string> Flags()
    {
        if (result.Complete && result.StoppedAtLimit)
            yield return "complete and stoppedAtLimit are both true.";
        if (result.Complete && result.Method == Method.Search)
            yield return "complete is true, which a search cannot know.";

        // Without the time limit, enumeration falls short only where it cannot try all the scenarios' combinations.
        if (result is { Complete: false, StoppedAtLimit: false }
            && (Enumerated(result) && game.Scenarios == 1 || result.Payoffs is not null))
            yield return "complete is false, although every profile was judged.";
        if (result.Regret < 0
            || (result.Regret > 0 && game.Model.Design.Continuation != Continuation.LeastRegret && result.Regret != result.Mixed?.Regret))
            yield return FormattableString.Invariant($"regret is {result.Regret:0.######}, but should be 0.");
        if (result.Approximate != result.Regret > 0)
            yield return "approximate does not fit regret.";
    }

    private static bool Enumerated(DesignResult result) => result.Method is Method.Exact or Method.Plain;

    // The figure that ranks has the worst and the best at its ends. Any other must only take in the listed plays.
    private List<string> Outside(RangedFigure figure)
    {
        Outcome[] plays = result.Mixed is { } mixed ? [.. listed, mixed] : listed;
        if (plays.Length == 0 || figure.Of(result.Truthful) is null)
            return ResultDiff.Differences(figure.Key, figure.Range(result), null);
        double least = plays.Min(figure.Of) ?? 0, most = plays.Max(figure.Of) ?? 0;
        return ResultDiff.Differences(
            figure.Key,
            figure.Range(result),
            figure.Range(result) is { } range && listed.Length > 0 && !figure.Follows(corrections.RankedFigure, game.Model.Market)
                ? new ValueRange(Math.Min(range.Min, least), Math.Max(range.Max, most))
                : new ValueRange(least, most));
    }

    private IEnumerable<string> Order()
    {
        if (result is not { Worst: { } worst, Best: { } best })
            yield break;
        if (Array.Exists(listed, play => Above(play, worst)))
            yield return "worst is not the worst of the listed equilibria.";
        if (Array.Exists(listed, play => Above(best, play)))
            yield return "best is not the best of the listed equilibria.";
        if (result.Outcomes.Zip(result.Outcomes.Skip(1)).Any(pair => Above(pair.Second, pair.First)))
            yield return "outcomes are not in order, worst first.";
        if (result.Outcomes is [var first, ..] && Above(worst, first))
            yield return "outcomes leaves out the worst equilibrium.";
        corrections.CompareRanking([worst, .. result.Outcomes, best]);
    }

    private bool Above(Outcome a, Outcome b) =>
        corrections.Ranked(a) > corrections.Ranked(b) && !ResultDiff.Agree(corrections.Ranked(a), corrections.Ranked(b));

    private List<string> Payoffs()
    {
        int[] choosing = [.. Enumerable.Range(0, game.Firms).Where(f => game.DayAheadActions(f).Length > 1)];
        if (result.Payoffs is not { } cells)
            return result.Complete && Enumerated(result) && choosing.Length is 1 or 2 ? ["payoffs is missing."] : [];
        if (choosing.Length is not (1 or 2) || cells.Count != game.Profiles)
            return [$"payoffs has {cells.Count} cell(s), which does not fit the game."];
        ProfileSpace space = game.DayAhead[0].AllProfiles();
        var byActions = new Dictionary<string, int>();
        List<string> faults = [];
        foreach (var (i, cell) in cells.Index())
        {
            var actions = choosing.ToDictionary(f => game.FirmIds[f], f => game.DayAheadActions(f)[space[i][f]].Label);
            faults.AddRange(ResultDiff.Differences($"payoffs[{i}].actions", cell.Actions, actions));
            byActions[Name(id => actions[id])] = i;
        }

        int flagged = cells.Count(cell => cell.Equilibrium);
        if (flagged != result.EquilibriumProfiles)
            faults.Add($"payoffs[].equilibrium marks {flagged} profile(s), but equilibriumProfiles is {result.EquilibriumProfiles}.");
        faults.AddRange(listed.Select(play => Name(id => play.Certificate?.Firms.GetValueOrDefault(id)?.Action)).Distinct()
            .Where(name => byActions.TryGetValue(name, out int i) && !cells[i].Equilibrium)
            .Select(name => $"payoffs[{byActions[name]}].equilibrium is false, but that profile is listed as an equilibrium."));
        return faults;

        string Name(Func<string, string?> actionOf) => string.Join('\n', choosing.Select(f => actionOf(game.FirmIds[f])));
    }
}
