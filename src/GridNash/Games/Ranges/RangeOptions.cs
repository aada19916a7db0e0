using System.Globalization;
using GridNash.Games.Mixing;
using GridNash.Games.TwoStage;
using GridNash.Markets.Model;

namespace GridNash.Games.Ranges;

/// <summary>A box of bids: one firm's axes in one round. A point in it has a value for each.</summary>
internal sealed class RangeOptions(BiddingGame game, int firm, BidAxis[] axes) : FirmOptions
{
    // A multiple of a curve that starts at zero leaves no trace in the first MW's price, and nor does a slope.
    private readonly bool needsName = Array.Exists(
        axes, axis => axis.CostPrice is null && Array.Exists(axis.Slots, slot => !game.Units[firm][slot].IsFlat)) || game.BidsSlopes(firm);

    public BidAxis[] Axes => axes;

    public override FirmAction Default => field ??= At(Array.ConvertAll(axes, axis => axis.NearestCost));

    public FirmAction AtRest => At(Array.ConvertAll(axes, axis => axis.Rest));

    public override bool HasChoice => Array.Exists(axes, axis => axis.Width > 0);

    public FirmAction At(double[] point)
    {
        var up = Array.ConvertAll(game.Units[firm], _ => BidAdjustment.Truthful);
        BidAdjustment[] down = axes is [{ Market: OfferKind.Output }, ..] ? up : [.. up];
        for (int k = 0; k < axes.Length; k++)
        {
            var bid = axes[k].At(point[k]);
            foreach (int slot in axes[k].Slots)
                (axes[k].Market == OfferKind.Down ? down : up)[slot] = bid;
        }

        // Results use the name only where a subgame depends on the action.
        return new FirmAction(game.RemembersBid(firm) ? Text(point, "G9") : "", up, down);
    }

    /// <summary>The point of an action, or the nearest one.</summary>
    public double[] PointOf(FirmAction action) =>
        Array.ConvertAll(axes, axis => axis.ValueOf((axis.Market == OfferKind.Down ? action.Down : action.Up)[axis.Slots[0]]));

    /// <summary>A few actions: in each market, all bids at one end or at cost.</summary>
    public FirmAction[] Corners()
    {
        Func<BidAxis, double>[] picks = [axis => axis.Low, axis => axis.NearestCost, axis => axis.High];
        var points =
            from up in picks
            from down in picks
            select Array.ConvertAll(axes, axis => axis.Market == OfferKind.Down ? down(axis) : up(axis));
        return [.. points.Select(point => At(point) with { Label = Text(point, "R") }).Distinct()];
    }

    /// <summary>The axes that change some offer in a round: an idle unit's down bid changes nothing.</summary>
    public int[] Live(IEnumerable<Stage> stages)
    {
        var (low, high) = (At(Array.ConvertAll(axes, axis => axis.Low)), At(Array.ConvertAll(axes, axis => axis.High)));
        HashSet<(OfferKind, int)> moved =
        [
            .. from stage in stages
               from own in stage.StrategicOffers
               where own.Firm == firm
               let offer = stage.Draws[0].Offers[own.Offer]
               where stage.Bid(offer, low) != stage.Bid(offer, high)
               select (offer.Kind, game.Slot[offer.Trader!.Index]),
        ];
        return [.. Enumerable.Range(0, axes.Length)
            .Where(k => Array.Exists(axes[k].Slots, slot => moved.Contains((axes[k].Market, slot))))];
    }

    /// <summary>The nearest draws that it has, at rest on the axes that are not live.</summary>
    public BidLottery Nearest(BidLottery draws, IEnumerable<Stage> stages)
    {
        int[] live = Live(stages);
        var alike = draws.Actions.Zip(draws.Probabilities)
            .GroupBy(draw => At([.. PointOf(draw.First).Select((value, k) => live.Contains(k) ? value : axes[k].Rest)]))
            .ToList();
        return new([.. alike.Select(same => same.Key)], [.. alike.Select(same => same.Sum(draw => draw.Second))]);
    }

    public override BestReply Reply(BidRound round, MixedBids play, int firm) => new ReplySearch(this, round, play, firm).Run();

    public override string? Name(FirmAction action) => needsName ? Text(PointOf(action), "R") : null;

    public override FirmAction? Find(string? name, double[] prices, Func<FirmAction, double[]> pricesOf)
    {
        double[] point = name is null ? Solve(prices, pricesOf)
            : Array.ConvertAll(
                name.Split(' ', StringSplitOptions.RemoveEmptyEntries),
                text => double.TryParse(text, CultureInfo.InvariantCulture, out double value) ? value : double.NaN);
        if (point.Length != axes.Length || !Array.TrueForAll(point, double.IsFinite))
            return null;
        var action = At([.. point.Zip(axes, (value, axis) => Math.Clamp(value, axis.Low, axis.High))]);
        return SamePrices(pricesOf(action), prices) ? action : null;
    }

    private static string Text(double[] point, string format) =>
        string.Join(' ', point.Select(value => value.ToString(format, CultureInfo.InvariantCulture)));

    // Each price is linear in one axis, so the two ends give its value.
    private double[] Solve(double[] prices, Func<FirmAction, double[]> pricesOf)
    {
        double[] low = pricesOf(At(Array.ConvertAll(axes, axis => axis.Low))),
            high = pricesOf(At(Array.ConvertAll(axes, axis => axis.High)));
        return [.. axes.Select((axis, k) =>
        {
            int i = axis.Slots.Select(slot => axis.Market == OfferKind.Down ? game.Units[firm].Length + slot : slot)
                .MaxBy(place => Math.Abs(high[place] - low[place]));
            return high[i] == low[i] ? axis.NearestCost
                : axis.Listed is null ? axis.Low + axis.Width * (prices[i] - low[i]) / (high[i] - low[i])
                : Enumerable.Range(0, axis.Listed.Length).MinBy(
                    place => Math.Abs(pricesOf(At([.. axes.Select((other, j) => j == k ? place : other.Low)]))[i] - prices[i]));
        })];
    }
}
