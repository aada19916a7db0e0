using GridNash.Formats.Documents;
using GridNash.Formats.Reports.Plays;
using GridNash.Games;
using GridNash.Markets;
using GridNash.Studies;

namespace GridNash.Formats.Reports;

/// <summary>Who games redispatch, and what that gains them, in plain words.</summary>
internal static class GamingFindings
{
    private static readonly Tactic IncDec = new(
        "plays the inc-dec game", "play the inc-dec game", unit => unit.OversoldMw, firm => firm.IncDecGain,
        "That is to offer below cost, sell more than the grid can carry, and buy the extra back in redispatch.");

    private static readonly Tactic Withholding = new(
        "withholds to be called up", "withhold to be called up", unit => unit.WithheldMw, firm => firm.WithholdingGain,
        "That is to offer above cost, sell less day-ahead, and be paid more for the same power in redispatch.");

    public static bool Plays(UnitSettlement unit) => unit.OversoldMw > Numbers.Negligible;

    /// <summary>
    /// A sentence for each design and tactic, of which the first says what the tactic is, and one for the designs without.
    /// </summary>
    public static string Of(IEnumerable<DesignResult> results)
    {
        DesignResult[] designs = [.. results.Where(design => Reported(design).Any())];
        List<string> sentences = [.. Sentences(designs, IncDec), .. Sentences(designs, Withholding)];
        var clean = Array.FindAll(designs, design => !Uses(design, IncDec).Any());
        if (clean.Length > 0)
        {
            // An outcome shows one of its equilibria, and in another the same volume may be offered below cost.
            bool sure = clean.All(design => design is { Complete: true, Mixed: null }
                && Reported(design).All(p => p.Outcome.RedispatchMw < Numbers.Negligible));
            string names = Words.List(clean.Select(design => design.Design), 12);
            sentences.Add($"Nobody gains by the inc-dec game under {names}{(sure ? "" : ", in the plays listed")}.");
        }

        return string.Join(" ", sentences);
    }

    private static IEnumerable<string> Sentences(DesignResult[] designs, Tactic tactic)
    {
        foreach (var (i, design) in designs.Where(design => Uses(design, tactic).Any()).Index())
        {
            List<NamedPlay> plays = [.. Uses(design, tactic)];
            yield return Who(design, plays[0], tactic);
            if (i == 0)
                yield return tactic.Meaning;
            if (plays.SelectMany(play => Gamers(play.Outcome, tactic)).Except(Gamers(plays[0].Outcome, tactic)).ToList() is [_, ..] others)
                yield return $"In other equilibria, {Words.List(others)} {(others.Count == 1 ? "does" : "do")} so.";
        }
    }

    private static IEnumerable<NamedPlay> Reported(DesignResult design) =>
        NamedPlay.All(design).Where(play => play.Kind != PlayKind.Truthful).OrderBy(play => play.Kind == PlayKind.Best);

    private static IEnumerable<NamedPlay> Uses(DesignResult design, Tactic tactic) =>
        Reported(design).Where(play => play.Outcome.Units.Values.Any(unit => tactic.Mw(unit) > Numbers.Negligible));

    private static string Who(DesignResult design, NamedPlay play, Tactic tactic)
    {
        string[] names = Gamers(play.Outcome, tactic);
        bool firms = design.LargeGame is null;
        string who = firms ? Words.List(names) : $"the owners of {Words.List(names, most: 3)}";
        string where = NamedPlay.IsUnique(design) ? "" : $" in {play.Name}";
        string gain = firms
            ? $" and a gain of {Numbers.Money(play.Outcome.Firms.Values.Sum(firm => tactic.Gain(firm.Gaming)))} an hour" : "";
        return $"Under {design.Design}, {who} {(firms && names.Length == 1 ? tactic.One : tactic.Many)}{where}, "
            + $"with {Numbers.Mw(play.Outcome.Units.Values.Sum(tactic.Mw))}{gain}.";
    }

    // In a large game there are no firms, and the units stand for their many owners.
    private static string[] Gamers(Outcome outcome, Tactic tactic) =>
    [
        .. outcome.Units.Where(unit => tactic.Mw(unit.Value) > Numbers.Negligible)
            .GroupBy(unit => unit.Value.Firm ?? unit.Key)
            .OrderByDescending(owner => owner.Sum(unit => tactic.Mw(unit.Value)))
            .Select(owner => owner.Key),
    ];

    private sealed record Tactic(string One, string Many, Func<UnitSettlement, double> Mw, Func<FirmGaming, double> Gain, string Meaning);
}
