using GridNash.Games.Mixing;
using GridNash.Games.TwoStage;
using GridNash.Markets;
using GridNash.Markets.Model;
using GridNash.Optimisation.Parametric;

namespace GridNash.Games.Ranges;

/// <summary>Finds bids that rest on an end of their list or range, where a firm would gain by going a little beyond it.</summary>
internal static class RangeEnds
{
    // How far beyond, as a share of the range.
    private const double Step = 0.01;

    /// <summary> <paramref name="kind"/> is list or range.</summary>
    public static IEnumerable<string> Notes(BiddingGame game, RangeGameOptions options, CheckedStrategies play, string kind) =>
        Notes(game, options, play.DayAhead, entry =>
            Array.Find(play.Subgames, known => SubgameBook.Alike(game, known.Entry, entry))?.Bids, kind);

    /// <summary>Takes the day-ahead draws, and the real-time ones on their path.</summary>
    public static IEnumerable<string> Notes(
        BiddingGame game, RangeGameOptions options, MixedBids dayAhead, Func<SubgameEntry, MixedBids?> realTime, string kind)
    {
        try
        {
            var ends = Resting(game, options, dayAhead, realTime).Distinct().GroupBy(bid => bid.End, bid => bid.Firm)
                .Select(end => $"the {end.Key} for {Spelling.Some([.. end])}").ToList();
            return ends.Count == 0
                ? [] : [$"The answer hangs on the ends of the {kind}s: profit is still rising at {string.Join("; ", ends)}."];
        }
        catch (Exception error) when (error is TimeoutException or CannotClearException)
        {
            string why = error is TimeoutException ? "the time ran out" : "a market cannot clear beyond them";
            return [$"Whether the answer hangs on the ends of the {kind}s is not known, since {why}."];
        }
    }

    private static List<(string End, string Firm)> Resting(
        BiddingGame game, RangeGameOptions options, MixedBids dayAhead, Func<SubgameEntry, MixedBids?> realTime)
    {
        var (resting, standing) = (new List<(string End, string Firm)>(), new MixedBids?[game.Scenarios]);
        bool onPath = true;
        var book = new SubgameBook(game, entry =>
        {
            // After a bid beyond the end, the firms keep their real-time bids.
            var bids = (onPath ? realTime(entry) : standing[entry.Scenario])!;
            standing[entry.Scenario] ??= bids;
            using var round = BidRound.RealTime(game, entry, Engine.ActiveSet);
            if (onPath)
                resting.AddRange(Resting(round, options.RealTime(entry.DayAhead), bids));
            return new PlayedSubgame(entry, bids, new RoundCheck(round.Scores(bids), []));
        });
        using var first = BidRound.DayAhead(game, Engine.ActiveSet, entry => book[entry].Scores);
        first.Scores(dayAhead);
        onPath = false;
        return [.. Resting(first, options.DayAhead(), dayAhead), .. resting];
    }

    private static IEnumerable<(string End, string Firm)> Resting(BidRound round, RangeOptions[] options, MixedBids play) =>
        from firm in Enumerable.Range(0, options.Length)
        let own = options[firm]
        from market in own.Axes.Select(axis => axis.Market).Distinct()
        from upper in (bool[])[false, true]
        where play.Firms[firm].Actions.Any(action => Beyond(own, action, market, upper) is { } further
            && Money.Gain(round.Payoff(play, firm, action), round.Payoff(play, firm, further)) > 0)
        select ($"{(upper ? "highest" : "lowest")} {Name(market)} bid", round.Game.FirmIds[firm]);

    private static string Name(OfferKind market) => market switch { OfferKind.Up => "up", OfferKind.Down => "down", _ => "day-ahead" };

    private static FirmAction? Beyond(RangeOptions options, FirmAction action, OfferKind market, bool upper)
    {
        // A multiple stays above zero, where a rising curve would fall.
        double[] point = options.PointOf(action);
        double[] further = [.. options.Axes.Zip(point, (axis, value) =>
            axis.Market != market || axis.Listed is not null || Math.Abs(value - (upper ? axis.High : axis.Low)) > Tolerances.SameBid
                ? value
            : upper ? value + Step * axis.Width
            : Math.Max(value - Step * axis.Width, axis.CostPrice is null ? Math.Min(0, value) : double.MinValue))];
        return further.SequenceEqual(point) ? null : options.At(further);
    }
}
