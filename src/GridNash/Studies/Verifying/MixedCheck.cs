using GridNash.Games;
using GridNash.Games.Certification;
using GridNash.Games.Mixing;
using GridNash.Games.TwoStage;
using GridNash.Markets;
using GridNash.Optimisation.Parametric;

namespace GridNash.Studies.Verifying;

/// <summary>Rechecks a saved mixed play from its strategies alone.</summary>
internal static class MixedCheck
{
    /// <summary>The kind of equilibria that a result was asked for, whatever its study says.</summary>
    public static EquilibriumKind KindOf(DesignResult saved) => saved.Mixed is null ? EquilibriumKind.Pure : EquilibriumKind.Mixed;

    public static List<string> Faults(BiddingGame game, DesignResult result, PlaySettler settler)
    {
        if (result.Mixed is not { } saved)
            return [];
        try
        {
            var certifier = new MixedCertifier(game, new ListedGameOptions(game), settler, Engine.Highs);
            var strategies = certifier.Recheck(saved.Strategies ?? throw new FormatException("it has no strategies."));
            return Faults(game, saved, certifier.Certify(strategies), strategies, result.Approximate ? result.Regret : 0);
        }
        catch (FormatException error)
        {
            return [$"mixed: {error.Message}"];
        }
    }

    /// <summary>Gains above what is admitted, and figures that differ from the computed ones.</summary>
    public static List<string> Faults(BiddingGame game, Outcome saved, Outcome computed, CheckedStrategies strategies, double admitted)
    {
        var rounds = strategies.Subgames.Select(subgame => (subgame.Check, When: "in real time"))
            .Prepend((strategies.Check, When: "day-ahead"));
        var gains =
            from round in rounds
            from firm in game.FirmIds.Index()
            let gain = round.Check.Gain(firm.Index)
            where gain > admitted + Tolerances.BetweenSolvers(admitted)
            orderby gain descending
            select (Firm: firm.Item, round.When, Gain: gain);
        return
        [
            .. gains.DistinctBy(gain => (gain.Firm, gain.When)).Select(gain =>
                FormattableString.Invariant($"mixed is no equilibrium: firm '{gain.Firm}' gains {gain.Gain:0.######} {gain.When}.")),
            .. ResultDiff.Differences("mixed", saved with { Strategies = null }, computed with { Strategies = null }),
            .. ResultDiff.Differences("mixed.strategies.subgames[].probability", Reach(saved), Reach(computed)),
        ];
    }

    // The subgames on the path come first, in the order of the draws.
    private static List<double> Reach(Outcome play) =>
        [.. play.Strategies!.Subgames.Select(subgame => subgame.Probability).Reverse().SkipWhile(share => share == 0).Reverse()];
}
