using GridNash.Games.Mixing;
using GridNash.Games.TwoStage;
using GridNash.Markets.Model;

namespace GridNash.Games.Certification;

/// <summary>
/// Turns mixed strategies into prices by unit, and back. Reading throws <see cref="FormatException"/> for what the game lacks.
/// </summary>
internal sealed class StrategyCodec(BiddingGame game, IGameOptions options)
{
    private const int MostUnitsListed = 100;

    /// <summary>Takes how likely each subgame on the path is.</summary>
    public MixedStrategies Write(CheckedStrategies strategies, Dictionary<PlayedSubgame, double> reach)
    {
        var firsts = new double[]?[game.Scenarios];
        var bidding = strategies.Subgames.Where(subgame => subgame.Check.Replies.Any(reply => reply is not null));
        return new MixedStrategies(Write(strategies.DayAhead, null), [.. bidding.Select(subgame =>
        {
            var (entry, mw) = (subgame.Entry, subgame.Entry.Schedule.Output);
            var from = firsts[entry.Scenario] is { } first && Sellers(first) > MostUnitsListed ? first : new double[mw.Length];
            firsts[entry.Scenario] ??= mw;
            var listed = game.Model.Traders.Where(trader => Math.Abs(mw[trader.Index] - from[trader.Index]) > Tolerances.SameMw);
            return new SubgameStrategies(
                game.Model.Scenarios[entry.Scenario].Id, listed.ToDictionary(t => t.Id, t => mw[t.Index]), Write(subgame.Bids, entry))
            {
                Probability = reach.GetValueOrDefault(subgame),
                After = After(entry),
            };
        })]);
    }

    public MixedBids ReadDayAhead(MixedStrategies saved) => Read(saved.DayAhead, null);

    /// <summary>What the saved strategies bid in a subgame. <paramref name="used"/> gets its number in their list.</summary>
    public Func<SubgameEntry, MixedBids> ReadSubgames(MixedStrategies saved, ISet<int> used)
    {
        var byId = game.Model.Traders.ToDictionary(trader => trader.Id, trader => trader.Index);
        var (firsts, listed) = (new Dictionary<string, double[]>(), new ToleranceSet<ListedSubgame>());
        foreach (var (number, subgame) in saved.Subgames.Index())
        {
            bool shortened = firsts.TryGetValue(subgame.Scenario, out var first) && Sellers(first) > MostUnitsListed;
            double[] mw = shortened ? [.. first!] : new double[byId.Count];
            foreach (var (unit, sold) in subgame.DayAheadMw)
                mw[byId.TryGetValue(unit, out int i) ? i : throw new FormatException($"the study has no unit '{unit}'.")] = sold;
            firsts.TryAdd(subgame.Scenario, mw);
            listed.Add(Fingerprint.Of(mw), new ListedSubgame(number, subgame, mw));
        }

        return entry =>
        {
            var (mw, scenario, after) = (entry.Schedule.Output, game.Model.Scenarios[entry.Scenario].Id, After(entry));
            var match =
                listed.FindAll(Fingerprint.Of(mw), other => other.Saved.Scenario == scenario && Distance(other) <= Tolerances.ReportedMw
                    && (after ?? []).All(firm => other.Saved.After?.GetValueOrDefault(firm.Key) == firm.Value)
                    && other.Saved.After?.Count == after?.Count)
                .MinBy(Distance)
                ?? throw new FormatException($"its strategies leave out a subgame of scenario '{scenario}' that a firm can lead to.");
            used.Add(match.Number);
            return Read(match.Saved.RealTime, entry);

            double Distance(ListedSubgame other) => other.Mw.Zip(mw, (a, b) => Math.Abs(a - b)).DefaultIfEmpty().Max();
        };
    }

    private static int Sellers(double[] mw) => mw.Count(sold => Math.Abs(sold) > Tolerances.SameMw);

    private Dictionary<string, string>? After(SubgameEntry entry) => Enumerable.Range(0, game.Firms).Any(game.RemembersBid)
        ? game.FirmIds.Index().Where(firm => game.RemembersBid(firm.Index))
        .ToDictionary(firm => firm.Item, firm => entry.DayAhead[firm.Index].Label)
        : null;

    private FirmOptions Options(int firm, SubgameEntry? entry) =>
        entry is null ? options.DayAhead(firm) : options.RealTime(firm, entry.DayAhead[firm]);

    private Dictionary<string, IReadOnlyList<DrawnBids>> Write(MixedBids play, SubgameEntry? entry) =>
        Keyed.By<IReadOnlyList<DrawnBids>>(
            game.FirmIds, [.. play.Firms.Select((own, firm) => own.Actions.Zip(own.Probabilities, (action, probability) =>
        {
            var (ids, prices) = (Array.ConvertAll(game.Units[firm], unit => unit.Id), Prices(firm, action, entry));
            var drawn = new DrawnBids(probability) { Action = Options(firm, entry).Name(action) };
            return entry is null
                ? drawn with { Bids = Keyed.By(ids, prices) }
                : drawn with { Up = Keyed.By(ids, prices[..ids.Length]), Down = Keyed.By(ids, prices[ids.Length..]) };
        }).ToList())]);

    private MixedBids Read(IReadOnlyDictionary<string, IReadOnlyList<DrawnBids>> saved, SubgameEntry? entry)
    {
        if (saved.Count > game.Firms)
            throw new FormatException("its strategies name a firm that the study lacks.");
        return new([.. game.FirmIds.Select((id, firm) =>
        {
            var draws = saved.GetValueOrDefault(id) ?? throw new FormatException($"its strategies leave out firm '{id}'.");
            if (draws.Any(drawn => drawn.Probability <= 0) || Math.Abs(draws.Sum(drawn => drawn.Probability) - 1) > Tolerances.Probability)
                throw new FormatException($"the probabilities of firm '{id}' must be above 0, and add up to 1.");
            return new BidLottery([.. draws.Select(drawn => Read(drawn, firm, entry))], [.. draws.Select(drawn => drawn.Probability)]);
        })]);
    }

    private FirmAction Read(DrawnBids drawn, int firm, SubgameEntry? entry)
    {
        double[] prices = entry is null ? ByUnit(drawn.Bids) : [.. ByUnit(drawn.Up), .. ByUnit(drawn.Down)];
        return Options(firm, entry).Find(drawn.Action, prices, action => Prices(firm, action, entry))
            ?? throw new FormatException(
            FormattableString.Invariant($"firm '{game.FirmIds[firm]}' cannot bid {Spelling.Some([.. prices.Select(Text)])}."));

        double[] ByUnit(IReadOnlyDictionary<string, double>? bids) => Array.ConvertAll(game.Units[firm], unit =>
            bids?.Count == game.Units[firm].Length && bids.TryGetValue(unit.Id, out double price)
                ? price
                : throw new FormatException($"its strategies need one bid for each unit of firm '{game.FirmIds[firm]}'."));

        static string Text(double price) => FormattableString.Invariant($"{price:0.######}");
    }

    private double[] Prices(int firm, FirmAction action, SubgameEntry? entry)
    {
        var first = entry is null
            ? game.Units[firm].Select(unit => unit.FirstOffer())
            : new[] { OfferKind.Up, OfferKind.Down }.SelectMany(
            way => game.Units[firm].Select(
                (unit, slot) => game.Model.Redispatch.Margin(unit, way, entry.Schedule.Output[unit.Index], entry.DayAhead[firm].Up[slot])));
        return [.. first.Select(offer => game.DayAhead[0].Bid(offer, action).Price)];
    }

    private sealed record ListedSubgame(int Number, SubgameStrategies Saved, double[] Mw);
}
