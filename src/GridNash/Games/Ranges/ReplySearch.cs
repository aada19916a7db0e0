using GridNash.Games.Mixing;
using GridNash.Games.TwoStage;
using GridNash.Markets.Model;

namespace GridNash.Games.Ranges;

/// <summary>
/// A firm's best bids in its box. Along one axis that is exact. With several, it climbs along one line at a time from several starts.
/// Every choice between equal payoffs follows a fixed rule, so that a recheck with another solver takes the same steps.
/// </summary>
internal sealed class ReplySearch(RangeOptions options, BidRound round, MixedBids play, int firm)
{
    private const int MostPasses = 6, MostAxesForCorners = 3;

    private readonly BidAxis[] axes = options.Axes;
    private readonly int[] live = options.Live(round.Stages);
    private readonly double current = round.Scores(play).Payoff(firm);
    private readonly List<(double[] Point, double Payoff)> leads = [];
    private double? samplingError;

    // A lone unit goes up or down but not both, unless it offers to buy back above its price for selling.
    private bool IsSeparable => live.Length <= 1 || (live is [var u, var d]
        && (axes[u], axes[d]) is ({ Market: OfferKind.Up, Slots: [var unit] }, { Market: OfferKind.Down, Slots: [var same] })
        && unit == same && round.Markets[0].IsOneAuction && Cheapest(OfferKind.Up) >= -Cheapest(OfferKind.Down));

    /// <summary>
    /// With a least gain for each move, it climbs only from where the firm stands. That is quick and changes few bids, but vouches for
    /// nothing.
    /// </summary>
    public BestReply Run(double? leastGain = null)
    {
        var own = play.Firms[firm];
        double[] likeliest = options.PointOf(own.Actions[Array.IndexOf(own.Probabilities, own.Probabilities.Max())]);
        bool separable = IsSeparable;
        (double[] Point, double Payoff) best = (likeliest, double.NegativeInfinity);
        foreach (var start in separable || leastGain is not null ? [likeliest] : Starts(likeliest))
        {
            var peak = Climb(start, separable, leastGain ?? 0);
            best = best.Payoff == double.NegativeInfinity || Money.Gain(best.Payoff, peak.Payoff) > 0 ? peak : best;
        }

        var scope = !separable ? RegretScope.OneBidAtATime : samplingError is null ? RegretScope.WholeRange : RegretScope.SampledBids;
        return new BestReply(options.At(best.Point), best.Payoff, scope)
        {
            SamplingError = samplingError,
            Leads =
            [
                (options.Default, round.Payoff(play, firm, options.Default)),
                .. leads.Where(lead => lead.Payoff > (current + best.Payoff) / 2).Select(lead => (options.At(lead.Point), lead.Payoff)),
            ],
        };
    }

    // The keenest price of the firm's offers in one direction, as a cost to the operator.
    private double Cheapest(OfferKind market)
    {
        var stage = round.Markets[0].Stage;
        FirmAction[] ends = [options.At(Array.ConvertAll(axes, axis => axis.Low)), options.At(Array.ConvertAll(axes, axis => axis.High))];
        return stage.StrategicOffers.Where(own => own.Firm == firm).Select(own => stage.Draws[0].Offers[own.Offer])
            .Where(offer => offer.Kind == market).Min(offer => ends.Min(end => -offer.Keenness(stage.Bid(offer, end).Price)));
    }

    private IEnumerable<double[]> Starts(double[] likeliest)
    {
        var corners = live.Length <= MostAxesForCorners
            ? Enumerable.Range(0, 1 << live.Length)
            .Select(bits => Moved(likeliest, k => (bits >> Array.IndexOf(live, k) & 1) == 0 ? axes[k].Low : axes[k].High))
            : [Moved(likeliest, k => axes[k].Dearest), Moved(likeliest, k => axes[k].Keenest)];
        return new[] { likeliest, Moved(likeliest, k => axes[k].NearestCost) }.Concat(corners).DistinctBy(options.At);
    }

    private double[] Moved(double[] point, Func<int, double> value)
    {
        double[] moved = [.. point];
        foreach (int k in live)
            moved[k] = value(k);
        return moved;
    }

    private (double[] Point, double Payoff) Climb(double[] point, bool separable, double leastGain)
    {
        double payoff = Payoff(point);

        // The lines are each axis, and then all bids together, towards either end.
        int lines = live.Length + (separable ? 0 : 2), idle = 0;
        for (int step = 0; idle < lines && step < (separable ? 1 : MostPasses) * lines; step++)
        {
            int line = step % lines;
            var (next, promised) = line < live.Length ? AlongAxis(point, live[line]) : Together(point, dearer: line == live.Length);
            idle++;
            if (Money.Gain(payoff, promised) > leastGain && Payoff(next) is var earned && Money.Gain(payoff, earned) > 0)
                (point, payoff, idle) = (next, earned, 1);
        }

        return (point, payoff);
    }

    private (double[] Point, double Payoff) AlongAxis(double[] point, int k)
    {
        var axis = axes[k];
        if (axis.Listed is null)
            return Along(With(axis.Low), With(axis.High), (axis.NearestCost - axis.Low) / axis.Width);
        return Best([.. axis.Listed.Select((_, place) => With(place)).Select(other => (other, Payoff(other)))]);

        double[] With(double value) => [.. point[..k], value, .. point[(k + 1)..]];
    }

    private (double[] Point, double Payoff) Together(double[] point, bool dearer)
    {
        double[] end = Moved(point, k => axes[k].Listed is not null ? point[k] : dearer ? axes[k].Dearest : axes[k].Keenest);
        return options.At(end) == options.At(point) ? (point, Payoff(point)) : Along(point, end, 0);
    }

    // Of equally good points, it takes the nearest to a preferred share of the way.
    private (double[] Point, double Payoff) Along(double[] from, double[] to, double preferred)
    {
        var line = PayoffLine.Of(round, play, firm, at => options.At(PointAt(at)));
        samplingError = new[] { samplingError, line.SamplingError }.Max();
        return Best([.. line.Samples.OrderBy(sample => Math.Round(Math.Abs(sample.At - preferred), 9))
            .Select(sample => (PointAt(sample.At), sample.Payoff))]);

        double[] PointAt(double at) => [.. from.Zip(to, (a, b) => a + at * (b - a))];
    }

    private (double[] Point, double Payoff) Best(List<(double[] Point, double Payoff)> tried)
    {
        double most = tried.Max(sample => sample.Payoff);
        leads.AddRange(tried.Where(sample => Money.Gain(current, sample.Payoff) > 0 && sample.Payoff > (current + most) / 2));
        return tried.Find(sample => Money.Compare(sample.Payoff, most) == 0);
    }

    private double Payoff(double[] point) => round.Payoff(play, firm, options.At(point));
}
