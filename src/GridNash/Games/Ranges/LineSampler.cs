using System.Runtime.CompilerServices;
using GridNash.Games.Mixing;
using GridNash.Games.TwoStage;

namespace GridNash.Games.Ranges;

/// <summary>
/// Samples a line of bids where payoffs are not piecewise linear: evenly, and then in whichever gap promises the most. Payoffs alone
/// would miss a window between two bids that both earn nothing, so it watches what the firm sells too.
/// </summary>
internal sealed class LineSampler(BidRound round, MixedBids play, int firm, Func<double, FirmAction> action)
{
    private const int FirstIntervals = 24, MostSamples = 64;

    // A gap over which the stake changes by more than this share of its largest may hide a jump.
    private const double Steep = 0.125;

    // A sample depends on the rivals' bids and not on their probabilities, so it lasts as long as its market.
    private static readonly ConditionalWeakTable<RoundMarket, Dictionary<Sampled, (double Payoff, double Stake)>> Known = [];

    private readonly FirmAction from = action(0), to = action(1);
    private readonly List<(PayoffSample Point, double Stake)> samples = [];

    public PayoffLine Run()
    {
        samples.AddRange(Enumerable.Range(0, FirstIntervals + 1).Select(i => Sample((double)i / FirstIntervals)));
        while (true)
        {
            double steep = Steep * samples.Max(sample => sample.Stake);
            double[] promises = [.. Enumerable.Range(0, samples.Count - 1).Select(gap => Promise(gap, steep))];
            double most = promises.Max(), error = Money.Gain(samples.Max(sample => sample.Point.Payoff), most);
            if (error == 0 || samples.Count == MostSamples)
                return new([.. samples.Select(sample => sample.Point)], error);
            int gap = Array.FindIndex(promises, promise => Money.Compare(promise, most) == 0);
            samples.Insert(gap + 1, Sample((samples[gap].Point.At + samples[gap + 1].Point.At) / 2));
        }
    }

    // At best the firm keeps its sales while its bid crosses the gap. Where they change smoothly, the slopes on either side say more.
    private double Promise(int gap, double steep)
    {
        var (left, right) = (samples[gap], samples[gap + 1]);
        double kept = Math.Max(left.Point.Payoff, right.Point.Payoff)
            + (right.Point.At - left.Point.At) * Math.Max(left.Stake, right.Stake);
        return Math.Abs(left.Stake - right.Stake) > steep
            ? kept : Math.Min(kept, Math.Max(Onward(gap - 1, gap, gap + 1), Onward(gap + 2, gap + 1, gap)));

        double Onward(int behind, int at, int ahead) => behind < 0 || behind == samples.Count
            ? samples[at].Point.Payoff
            : samples[behind].Point.Towards(samples[at].Point, samples[ahead].Point.At);
    }

    // The stake is what the whole line changes in the money asked for the MW that are accepted here.
    private (PayoffSample Point, double Stake) Sample(double at)
    {
        double payoff = 0, stake = 0;
        foreach (var (profile, probability) in play.With(firm, action(at)).Draws())
        {
            foreach (var market in round.Markets)
            {
                var (known, key) = (Known.GetOrCreateValue(market), new Sampled(new BidProfile(profile), firm, from, to));
                if (!known.TryGetValue(key, out var cleared))
                    known[key] = cleared = Clear(market, profile);
                payoff += probability * market.Probability * cleared.Payoff;
                stake += probability * market.Probability * cleared.Stake;
            }
        }

        return (new PayoffSample(at, payoff), stake);
    }

    private (double Payoff, double Stake) Clear(RoundMarket market, FirmAction[] profile)
    {
        var ((scores, mw), stage, offers) = (market.Clear(profile), market.Stage, market.Mechanism.Offers);
        var own = stage.StrategicOffers.Where(offer => offer.Firm == firm).Select(offer => offer.Offer);
        return (scores.Payoff(firm), own.Sum(j => Math.Abs(stage.Bid(offers[j], to).At(mw[j]) - stage.Bid(offers[j], from).At(mw[j]))));
    }

    private sealed record Sampled(BidProfile Bids, int Firm, FirmAction From, FirmAction To);
}
