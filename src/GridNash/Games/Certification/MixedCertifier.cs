using System.Runtime.InteropServices;
using GridNash.Games.Mixing;
using GridNash.Games.Ranges;
using GridNash.Games.TwoStage;
using GridNash.Optimisation.Parametric;

namespace GridNash.Games.Certification;

/// <summary>Settles checked mixed strategies, and rechecks saved ones by clearing markets alone.</summary>
internal sealed class MixedCertifier(BiddingGame game, IGameOptions options, PlaySettler settler, Engine engine)
{
    private readonly StrategyCodec codec = new(game, options);

    /// <summary>The expected outcome, with its regret and its strategies.</summary>
    public Outcome Certify(CheckedStrategies strategies)
    {
        var (play, check, subgames) = strategies;
        var book = StandingBids.Book(game, subgames, engine);
        MixedBids? later = game.HasRealTime ? null : MixedBids.Sure(game.Units.Select(units => BidMenu.Truthful(units)[0]));
        SubgameEntry? reached = null;
        using var round = BidRound.DayAhead(game, engine, entry =>
        {
            reached = entry;
            return book[entry].Scores;
        });
        Dictionary<PlayedSubgame, double> reach = new(ReferenceEqualityComparer.Instance);
        foreach (var (profile, probability) in game.HasRealTime ? play.Draws() : [])
        {
            for (int s = 0; s < game.Scenarios; s++)
                CollectionsMarshal.GetValueRefOrAddDefault(reach, After(s, profile), out _) += probability * game.Probability(s);
        }

        BestReply[] replies = [.. subgames.Select(subgame => subgame.Check).Append(check).SelectMany(c => c.Replies).OfType<BestReply>()];
        return settler.Settle(play, RealTime, TruthfulProfit, strategies.Regret) with
        {
            Regret = strategies.Regret,
            RegretAgainst = replies.Select(reply => reply.Scope).DefaultIfEmpty().Max(),
            SamplingError = replies.Max(reply => reply.SamplingError),
            Strategies = codec.Write(strategies, reach),
        };

        MixedBids RealTime(int scenario, FirmAction[] dayAhead) => later ?? After(scenario, dayAhead).Bids;

        PlayedSubgame After(int scenario, FirmAction[] dayAhead)
        {
            round.Markets[scenario].Clear(dayAhead);
            return book[reached!];
        }

        double? TruthfulProfit(int firm) => check.Replies[firm]?.Leads.Where(lead => settler.IsTruthful(firm, lead.Action))
            .Select(lead => (double?)round.Payoff(play, firm, lead.Action)).FirstOrDefault();
    }

    /// <summary>Checks saved strategies against every deviation.</summary>
    /// <exception cref="FormatException">They are not strategies of this game, or not whole.</exception>
    public CheckedStrategies Recheck(MixedStrategies saved)
    {
        HashSet<int> used = [];
        var book = CheckedStrategies.Book(game, options, engine, codec.ReadSubgames(saved, used));
        var strategies = options is RangeGameOptions { BidsStand: true }
            ? StandingBids.Check(game, options, codec.ReadDayAhead(saved), book, engine)
            : CheckedStrategies.Of(game, options, codec.ReadDayAhead(saved), book, engine);
        return used.Count == saved.Subgames.Count
            ? strategies
            : throw new FormatException($"its strategies list {saved.Subgames.Count - used.Count} subgame(s) that no firm can lead to.");
    }
}
