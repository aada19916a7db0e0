namespace GridNash.Games;

/// <summary>
/// Turns the names in a certificate back into moves. Throws <see cref="FormatException"/> for what the game does not have.
/// </summary>
internal sealed class CertificateReader(Game game)
{
    /// <summary>The strategy that a certificate names. Its profits and regrets are left at zero, to be recomputed.</summary>
    public Strategy Read(Certificate? certificate)
    {
        var firms = certificate?.Firms ?? throw new FormatException("it has no certificate.");
        var entries = Array.ConvertAll(game.FirmIds, id => Entry(firms, id, "firm"));
        int[] dayAhead = [.. entries.Select((entry, f) => Move(game.DayAheadMoves(f), entry.Action, f))];
        var path = ByScenario(
            dayAhead, id => Keyed.By(game.FirmIds, Array.ConvertAll(entries, entry => Entry(entry.RealTime, id, "scenario").Action)));
        return new Strategy(dayAhead, path, [.. Induction.Deviations(game, dayAhead).Select(departure =>
        {
            var (f, profile) = departure;
            string label = game.DayAheadMoves(f)[profile[f]].Label;
            var deviation = entries[f].Deviations.FirstOrDefault(deviation => deviation.Action == label)
                ?? throw new FormatException($"the certificate leaves out the deviation of firm '{game.FirmIds[f]}' to {label}.");
            return new Detour(f, profile, ByScenario(profile, id => Entry(deviation.Continuation, id, "scenario")), 0);
        })], 0);
    }

    public int[] RealTime(int[] dayAhead, IReadOnlyDictionary<string, string> actions) =>
        [.. game.FirmIds.Select((id, f) => Move(game.RealTimeMoves(f, dayAhead[f]), Entry(actions, id, "firm"), f))];

    public int Scenario(string id) => Array.FindIndex(game.Setting.Scenarios, scenario => scenario.Id == id) is >= 0 and int s
        ? s
        : throw new FormatException($"the study has no scenario '{id}'.");

    private int[][] ByScenario(int[] dayAhead, Func<string, IReadOnlyDictionary<string, string>> actions) =>
        Array.ConvertAll(
            game.Setting.Scenarios, scenario => game.HasRealTime ? RealTime(dayAhead, actions(scenario.Id)) : new int[game.Firms]);

    private int Move(Move[] moves, string label, int firm) => Array.FindIndex(moves, move => move.Label == label) is >= 0 and int found
        ? found
        : throw new FormatException($"firm '{game.FirmIds[firm]}' has no action '{label}' in this study.");

    private static T Entry<T>(IReadOnlyDictionary<string, T> map, string id, string what) =>
        map.TryGetValue(id, out var entry) && entry is not null
            ? entry
            : throw new FormatException($"the certificate leaves out {what} '{id}'.");
}
