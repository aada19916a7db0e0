using GridNash.Games.NormalForm;
using GridNash.Games.TwoStage;

namespace GridNash.Games.Certification;

/// <summary>
/// Turns the names in a certificate back into actions. Throws <see cref="FormatException"/> for what the game does not have.
/// </summary>
internal sealed class CertificateReader(BiddingGame game)
{
    /// <summary>The strategy that a certificate names. Its profits and regrets are left at zero, to be recomputed.</summary>
    public StrategyProfile Read(Certificate? certificate)
    {
        var firms = certificate?.Firms ?? throw new FormatException("it has no certificate.");
        var entries = Array.ConvertAll(game.FirmIds, id => Entry(firms, id, "firm"));
        int[] dayAhead = [.. entries.Select((entry, f) => IndexOf(game.DayAheadActions(f), entry.Action, f))];
        var path = ByScenario(
            dayAhead, id => Keyed.By(game.FirmIds, Array.ConvertAll(entries, entry => Entry(entry.RealTime, id, "scenario").Action)));
        return new StrategyProfile(dayAhead, path, [.. BackwardInduction.Deviations(game, dayAhead).Select(unilateral =>
        {
            var (f, profile) = unilateral;
            string label = game.DayAheadActions(f)[profile[f]].Label;
            var deviation = entries[f].Deviations.FirstOrDefault(deviation => deviation.Action == label)
                ?? throw new FormatException($"the certificate leaves out the deviation of firm '{game.FirmIds[f]}' to {label}.");
            return new DeviationPath(f, profile, ByScenario(profile, id => Entry(deviation.Continuation, id, "scenario")), 0);
        })], 0);
    }

    public MixedProfile RealTime(int[] dayAhead, IReadOnlyDictionary<string, string> labels) => new([.. game.FirmIds.Select((id, f) =>
    {
        var actions = game.RealTimeActions(f, dayAhead[f]);
        var probabilities = new double[actions.Length];
        foreach (var (action, probability) in LotteryLabel.Parse(Entry(labels, id, "firm")))
            probabilities[IndexOf(actions, action, f)] += probability;
        return Math.Abs(probabilities.Sum() - 1) <= Tolerances.Probability
            ? probabilities
            : throw new FormatException($"the probabilities of firm '{id}' do not add up to 1.");
    })]);

    public int Scenario(string id) => Array.FindIndex(game.Model.Scenarios, scenario => scenario.Id == id) is >= 0 and int s
        ? s
        : throw new FormatException($"the study has no scenario '{id}'.");

    private MixedProfile[] ByScenario(int[] dayAhead, Func<string, IReadOnlyDictionary<string, string>> actions) =>
        Array.ConvertAll(
            game.Model.Scenarios, scenario =>
                game.HasRealTime ? RealTime(dayAhead, actions(scenario.Id)) : MixedProfile.Pure(new int[game.Firms]));

    private int IndexOf(FirmAction[] actions, string label, int firm) =>
        Array.FindIndex(actions, action => action.Label == label) is >= 0 and int found
        ? found
        : throw new FormatException($"firm '{game.FirmIds[firm]}' has no action '{label}' in this study.");

    private static T Entry<T>(IReadOnlyDictionary<string, T> map, string id, string what) =>
        map.TryGetValue(id, out var entry) && entry is not null
            ? entry
            : throw new FormatException($"the certificate leaves out {what} '{id}'.");
}
