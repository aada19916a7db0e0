using GridNash.Games.Mixing;
using GridNash.Games.NormalForm;

namespace GridNash.Games.Ranges;

/// <summary>Looks for a play of one round in which no firm gains more than a tolerance by any bid in its box.</summary>
/// <param name="round">For the payoffs of listed bids.</param>
/// <param name="options">By firm.</param>
/// <param name="check">Sets a play against every firm's best reply.</param>
/// <param name="tolerance">In money.</param>
/// <param name="budget">Throws when it is spent. </param>
internal sealed class RoundRefiner(
    BidRound round, RangeOptions[] options, Func<MixedBids, RoundCheck> check, double tolerance, WorkBudget budget)
{
    private const int MostTurns = 3, MostRounds = 60, MostRoundsWithoutProgress = 20, FewBids = 8, MostProfilesWhole = 500_000;

    // As a share of the tolerance: the gain for which a quick search moves a bid.
    private const double LeastGain = 0.1;

    // The play of least regret so far, since regret does not fall in every round.
    private (MixedBids Play, RoundCheck Check, bool Thorough)? best;

    /// <summary>Whether plays that a quick search refutes are spared the check.</summary>
    public bool Screens { get; init; }

    public (MixedBids Play, RoundCheck Check) Run(MixedBids start)
    {
        var play = new MixedBids([.. options.Select((own, firm) => own.Nearest(start.Firms[firm], round.Stages))]);
        var last = Check(play);
        for (int turn = 0; turn < MostTurns && play.DrawCount == 1 && last.Regret > tolerance; turn++)
        {
            play = ReplyInTurn(round, options, play, last, tolerance);
            last = Check(play);
        }

        if (last.Regret > tolerance)
            Halve(best!.Value.Play, best.Value.Check);
        (play, last, bool thorough) = best!.Value;
        return (play, thorough ? last : check(play));
    }

    /// <summary>Each firm that gains too much takes its best reply. Where pure bids are an equilibrium, this often finds them.</summary>
    public static MixedBids ReplyInTurn(BidRound round, RangeOptions[] options, MixedBids play, RoundCheck last, double tolerance)
    {
        var start = play;
        foreach (int firm in Enumerable.Range(0, options.Length).Where(firm => last.Gain(firm) > tolerance).OrderByDescending(last.Gain))
        {
            var reply = new ReplySearch(options[firm], round, play, firm).Run(tolerance * LeastGain);
            if (ReferenceEquals(play, start) && reply.Payoff - last.Scores.Payoff(firm) <= tolerance)
                reply = last.Replies[firm]!;
            play = reply.Payoff - round.Scores(play).Payoff(firm) > tolerance ? play.With(firm, reply.Action) : play;
        }

        return play;
    }

    private void Halve(MixedBids play, RoundCheck last)
    {
        GrowingMenu[] menus = [.. options.Select((own, firm) => new GrowingMenu(own, round.Stages, play.Firms[firm].Actions))];
        for (int rounds = 0, idle = 0; rounds < MostRounds && idle < MostRoundsWithoutProgress && last.Regret > tolerance; rounds++)
        {
            // Bids that gain well within the tolerance would only make the draws more.
            double enough = Math.Max(last.Regret / 2, 0.85 * tolerance);
            bool grown = rounds == 0;
            for (int firm = 0; firm < menus.Length; firm++)
            {
                if (last.Gain(firm) > enough)
                    grown |= menus[firm].Grow(last.Replies[firm]!, last.Scores.Payoff(firm) + enough);
            }

            if (!grown)
                return;
            double least = best!.Value.Check.Regret;
            play = Solve(menus, play);
            last = Check(play);
            idle = last.Regret < least ? 0 : idle + 1;
        }
    }

    private MixedBids Solve(GrowingMenu[] menus, MixedBids near)
    {
        var game = new PayoffFunction(
            Array.ConvertAll(menus, menu => menu.Actions.Count),
            (profile, firm) => round.Scores([.. profile.Select((action, f) => menus[f].Actions[action])]).Payoff(firm));
        var start = new MixedProfile([.. menus.Select((menu, firm) => menu.Probabilities(near.Firms[firm]))]);
        var lists = Array.ConvertAll(menus, menu => menu.Actions);

        // Between two rivals most bids are drawn, so one solve of the whole table beats growing a part of it.
        bool whole = lists.Count(own => own.Count > FewBids) <= 2 && ProfileSpace.Count(lists) <= MostProfilesWhole
            && lists.Max(own => own.Count) > 2 * FewBids && ProfileSpace.Count(lists) <= 12 * near.DrawCount;
        return MixedBids.Of(lists, whole
            ? MixedEquilibrium.OfWholeTable(budget.Within(() => PayoffTable.Of(game)), budget, start)
            : new RestrictedGame(game, budget).Grow(start).Profile);
    }

    private RoundCheck Check(MixedBids play)
    {
        var quick = !Screens ? null : new RoundCheck(
            round.Scores(play),
            [.. options.Select((own, firm) => own.HasChoice ? new ReplySearch(own, round, play, firm).Run(tolerance * LeastGain) : null)]);
        var result = quick?.Regret > tolerance ? quick : check(play);
        if (best is null || result.Regret < best.Value.Check.Regret)
            best = (play, result, !ReferenceEquals(result, quick));
        return result;
    }
}
