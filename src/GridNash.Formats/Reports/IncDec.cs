using GridNash.Games;
using GridNash.Markets;
using GridNash.Studies;

namespace GridNash.Formats.Reports;

/// <summary>Who plays the inc-dec game, in plain words.</summary>
internal static class IncDec
{
    public static bool Plays(UnitSettlement unit) => unit.OffersBelowCost && unit.IncDecMw > Numbers.Negligible;

    /// <summary>A sentence for each design with gaming, of which the first says what the game is, and one for all the others.</summary>
    public static string Of(IEnumerable<DesignResult> designs)
    {
        List<string> sentences = [];
        List<DesignResult> clean = [];
        foreach (var design in designs.Where(design => Reported(design).Any()))
        {
            if (Reported(design).FirstOrDefault(play => play.Outcome.Units.Values.Any(Plays)) is { } play)
                sentences.Add(Who(design.Design, play, explain: sentences.Count == 0));
            else
                clean.Add(design);
        }

        if (clean.Count > 0)
        {
            // An outcome shows one of its equilibria, and in another the same volume may be offered below cost.
            bool sure = clean.All(design => design.Complete && Reported(design).All(p => p.Outcome.RedispatchMw < Numbers.Negligible));
            string names = Words.List(clean.Select(design => design.Design), 12);
            sentences.Add($"Nobody plays the inc-dec game under {names}{(sure ? "" : ", in the plays listed")}.");
        }

        return string.Join(" ", sentences);
    }

    private static IEnumerable<Play> Reported(DesignResult design) => Play.All(design).Where(play => play.Id != "truthful");

    private static string Who(string design, Play play, bool explain)
    {
        string[] names = Gamers(play.Outcome);
        string mw = Numbers.Mw(play.Outcome.Units.Values.Where(Plays).Sum(unit => unit.IncDecMw));
        string who = $"Under {design}, {Words.List(names)} {(names.Length == 1 ? "plays" : "play")} the inc-dec game in {play.Name}";
        return !explain ? $"{who}, with {mw}."
            : names.Length == 1 ? $"{who}: it offers below cost, sells {mw} that the grid cannot carry, and buys that back in redispatch."
            : $"{who}: they offer below cost, sell {mw} that the grid cannot carry, and buy that back in redispatch.";
    }

    // In a large game there are no firms, and the units stand for their many owners.
    private static string[] Gamers(Outcome outcome) =>
    [
        .. outcome.Units.Where(unit => Plays(unit.Value))
            .GroupBy(unit => unit.Value.Firm ?? unit.Key)
            .OrderByDescending(owner => owner.Sum(unit => unit.Value.IncDecMw))
            .Select(owner => owner.Key),
    ];
}
