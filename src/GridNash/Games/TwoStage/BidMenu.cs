using System.Globalization;
using GridNash.Markets;
using GridNash.Markets.Model;

namespace GridNash.Games.TwoStage;

/// <summary>
/// The actions that a firm has: one multiple for its ordinary units, or one for each, times the choices of units with their own lists.
/// </summary>
internal static class BidMenu
{
    private const string AtCost = "cost";
    private const int Most = 100_000;

    public static bool HasSlopes(Trader[] units) => Array.Exists(units, trader => trader.Unit?.BidSlopes.Count > 0);

    public static FirmAction[] Truthful(Trader[] units) => [AllAt(units, AtCost, BidAdjustment.Truthful)];

    /// <summary>The one real-time action of a firm whose day-ahead offer stands. The offers themselves carry that bid.</summary>
    public static FirmAction[] AsDayAhead(Trader[] units) => [AllAt(units, "as day-ahead", BidAdjustment.Truthful)];

    public static FirmAction[] DayAhead(Trader[] units, BidLevels multiples) =>
        [.. Choices(units, multiples, OfferKind.Output, null)];

    public static FirmAction[] RealTime(Trader[] units, BidLevels multiples, FirmAction dayAhead)
    {
        List<FirmAction> ups = Choices(units, multiples, OfferKind.Up, dayAhead),
            downs = Choices(units, multiples, OfferKind.Down, dayAhead);
        CheckCount(units, (long)ups.Count * downs.Count);
        return [.. ups.SelectMany(up => downs.Select(down => new FirmAction($"up {up.Label}, down {down.Label}", up.Up, down.Up)))];
    }

    /// <summary>The listed prices or slopes of a unit that has its own, after its day-ahead bid if there was one.</summary>
    public static BidAdjustment[] OwnBids(Trader trader, OfferKind market, BidAdjustment? dayAhead) =>
        [.. OwnChoices(trader, market, dayAhead)?.Select(choice => choice.Up[0]) ?? []];

    private static List<FirmAction> Choices(
        Trader[] units, BidLevels multiples, OfferKind market, FirmAction? dayAhead)
    {
        var (listed, perUnit) = (Sorted(multiples.In(market).List), multiples.Per == Bidder.Unit);
        bool ordinary = Array.Exists(units, trader => trader.Unit is { BidPrices: null, BidSlopes.Count: 0 });
        List<FirmAction> actions = ordinary && listed.Count > 0 && !perUnit
            ? listed.ConvertAll(multiple => AllAt(units, $"x{Text(multiple)}", new BidAdjustment(multiple)))
            : [.. Truthful(units)];
        for (int slot = 0; slot < units.Length; slot++)
        {
            var trader = units[slot];
            var choices = OwnChoices(trader, market, dayAhead?.Up[slot]);

            // Every multiple of nothing is the same bid.
            if (perUnit && listed.Count > 0 && !(trader.IsFlat && trader.CostIn(market) == 0))
                choices ??= listed.ConvertAll(multiple => AllAt([trader], $"{trader.Id} x{Text(multiple)}", new BidAdjustment(multiple)));
            if (choices is null)
                continue;
            CheckCount(units, (long)actions.Count * choices.Count);
            actions = [.. actions.SelectMany(action => choices.Select(choice =>
            {
                BidAdjustment[] unitBids = [.. action.Up[..slot], choice.Up[0], .. action.Up[(slot + 1)..]];
                return new FirmAction(
                    action.Label == AtCost ? choice.Label : choice.Label == AtCost ? action.Label : $"{action.Label} {choice.Label}",
                    unitBids, unitBids);
            }))];
        }

        return actions;
    }

    private static List<FirmAction>? OwnChoices(Trader trader, OfferKind market, BidAdjustment? dayAhead)
    {
        List<FirmAction> choices;
        double added = dayAhead?.Slope - trader.Slope ?? 0;
        if (trader.Unit?.BidPrices is { } prices)
        {
            choices = Sorted(prices.In(market).List)
                .ConvertAll(price => AllAt([trader], $"{trader.Id}={Text(price)}", new BidAdjustment(Price: price)));
        }
        else if (trader.Unit?.BidSlopes is { Count: > 0 } slopes)
        {
            // A real-time slope may not be flatter than the day-ahead one (Bjørndal and others 2017).
            double least = dayAhead is null ? 0 : dayAhead.Slope ?? trader.Slope;
            choices = Sorted(slopes).FindAll(slope => slope >= least)
                .ConvertAll(
                slope => AllAt([trader], $"{trader.Id} slope {Text(slope)}", new BidAdjustment(Slope: slope, AddedSlope: added)));
        }
        else
        {
            return null;
        }

        return choices.Count > 0 ? choices : [.. Truthful([trader])];
    }

    private static FirmAction AllAt(Trader[] units, string label, BidAdjustment adjustment)
    {
        var unitBids = Array.ConvertAll(units, _ => adjustment);
        return new FirmAction(label, unitBids, unitBids);
    }

    private static List<double> Sorted(IReadOnlyList<double> levels)
    {
        List<double> sorted = [.. levels];
        sorted.Sort();
        for (int i = sorted.Count - 1; i > 0; i--)
        {
            if (sorted[i] == sorted[i - 1])
                sorted.RemoveAt(i);
        }

        return sorted;
    }

    private static void CheckCount(Trader[] units, long count)
    {
        if (count > Most)
            throw new InputException(
                $"The firm that owns '{units[0].Id}' has more than {Most:N0} actions in one stage. Give it fewer bid levels, or a range.",
                "firms");
    }

    private static string Text(double level) => level.ToString(CultureInfo.InvariantCulture);
}
