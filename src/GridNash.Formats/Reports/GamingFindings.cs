using GridNash.Formats.Documents;
using GridNash.Formats.Reports.Plays;
using GridNash.Games;
using GridNash.Markets;
using GridNash.Studies;

namespace GridNash.Formats.Reports;

/// <summary>Who plays the inc-dec game, in plain words.</summary>
internal static class GamingFindings
{
    public static bool Plays(UnitSettlement unit) => unit.OffersBelowCost && unit.IncDecMw > Numbers.Negligible;

    /// <summary>A sentence for each design with gaming, of which the first says what the game is, and one for all the others.</summary>
    public static string Of(IEnumerable<DesignResult> designs)
    {
        List<string> sentences = [];
        List<DesignResult> clean = [];
        foreach (var design in designs.Where(design => Reported(design).Any()))
        {
            var gamed = Reported(design).Where(play => play.Outcome.Units.Values.Any(Plays)).ToList();
            if (gamed.Count == 0)
            {
                clean.Add(design);
                continue;
            }

            sentences.Add(Who(design, gamed[0], explain: sentences.Count == 0));
            if (gamed.SelectMany(play => Gamers(play.Outcome)).Except(Gamers(gamed[0].Outcome)).ToList() is [_, ..] others)
                sentences.Add($"In other equilibria, so {(others.Count == 1 ? "does" : "do")} {Words.List(others)}.");
        }

        if (clean.Count > 0)
        {
            // An outcome shows one of its equilibria, and in another the same volume may be offered below cost.
            bool sure = clean.All(design => design.Complete && Reported(design).All(p => p.Outcome.RedispatchMw < Numbers.Negligible));
            string names = Words.List(clean.Select(design => design.Design), 12);
            sentences.Add($"Nobody plays the inc-dec game under {names}{(sure ? "" : ", in the plays listed")}.");
            sentences.AddRange(clean.Select(BuyBack).OfType<string>());
        }

        return string.Join(" ", sentences);
    }

    private static IEnumerable<NamedPlay> Reported(DesignResult design) =>
        NamedPlay.All(design).Where(play => play.Kind != PlayKind.Truthful).OrderBy(play => play.Kind == PlayKind.Best);

    // Holding back a mark-up can serve the same end as offering below cost, and then shows as more redispatch than truthful bids need.
    private static string? BuyBack(DesignResult design)
    {
        if (design.Worst is not { } worst || worst.RedispatchMw < design.Truthful.RedispatchMw + Numbers.Negligible)
            return null;
        var firms = worst.Firms.Where(firm => firm.Value.IncDecMw > Numbers.Negligible).ToList();
        return firms.Count == 0 ? null
            : $"But in the worst equilibrium of {design.Design}, {Words.List(firms.Select(firm => firm.Key))} "
                + $"sold {Numbers.Mw(firms.Sum(firm => firm.Value.IncDecMw))} at cost or above and bought that back, "
                + "and redispatch exceeds what truthful bids need.";
    }

    private static string Who(DesignResult design, NamedPlay play, bool explain)
    {
        string[] names = Gamers(play.Outcome);
        string mw = Numbers.Mw(play.Outcome.Units.Values.Where(Plays).Sum(unit => unit.IncDecMw));
        bool one = names.Length == 1 && design.LargeGame is null;
        string gamers = design.LargeGame is null ? Words.List(names) : $"the owners of {Words.List(names, most: 3)}";
        string where = NamedPlay.IsUnique(design) ? "" : $" in {play.Name}";
        string who = $"Under {design.Design}, {gamers} {(one ? "plays" : "play")} the inc-dec game{where}";
        return !explain ? $"{who}, with {mw}."
            : one ? $"{who}: it offers below cost, sells {mw} that the grid cannot carry, and buys that back in redispatch."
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
