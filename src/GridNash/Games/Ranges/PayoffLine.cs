using System.Runtime.CompilerServices;
using GridNash.Games.Mixing;
using GridNash.Games.TwoStage;

namespace GridNash.Games.Ranges;

/// <summary>What a firm expects against the others' draws as its bids move along a straight line.</summary>
/// <param name="Samples">In order. The best bid on the line is among them, but for <paramref name="SamplingError"/>.</param>
/// <param name="SamplingError">Null if the breakpoints were walked. Else an estimate of what lies hidden between the samples.</param>
internal sealed record PayoffLine(PayoffSample[] Samples, double? SamplingError)
{
    private const int FirstIntervals = 24, MostSamples = 56;

    // A walk depends on the rivals' bids and not on their probabilities, so it lasts as long as its market.
    private static readonly ConditionalWeakTable<RoundMarket, Dictionary<Walked, PayoffSample[]>> Known = [];

    public static PayoffLine Of(BidRound round, MixedBids play, int firm, Func<double, FirmAction> action) =>
        Array.TrueForAll(round.Markets, market => market.IsPiecewiseLinear)
            ? Walk(round, play, firm, action)
            : Sample(at => round.Payoff(play, firm, action(at)));

    /// <summary>Even samples, and then more wherever the slopes on either side of a gap promise more than the best so far.</summary>
    public static PayoffLine Sample(Func<double, double> payoff)
    {
        List<PayoffSample> samples =
            [.. Enumerable.Range(0, FirstIntervals + 1).Select(i => (double)i / FirstIntervals)
                .Select(at => new PayoffSample(at, payoff(at)))];
        while (true)
        {
            double best = samples.Max(sample => sample.Payoff);
            double[] promises =
                [.. Enumerable.Range(0, samples.Count - 1).Select(i => Math.Max(Onward(i - 1, i, i + 1), Onward(i + 2, i + 1, i)))];
            double most = promises.Max(), error = Money.Gain(best, most);
            if (error == 0 || samples.Count == MostSamples)
                return new([.. samples], error);
            int gap = Array.FindIndex(promises, promise => Money.Compare(promise, most) == 0);
            double middle = (samples[gap].At + samples[gap + 1].At) / 2;
            samples.Insert(gap + 1, new(middle, payoff(middle)));
        }

        double Onward(int behind, int at, int ahead) =>
            behind < 0 || behind == samples.Count ? samples[at].Payoff : Between(samples[behind], samples[at], samples[ahead].At);
    }

    private static PayoffLine Walk(BidRound round, MixedBids play, int firm, Func<double, FirmAction> action)
    {
        Dictionary<double, FirmAction> actions = [];
        List<(double Weight, PayoffSample[] Samples)> curves = [];
        foreach (var (profile, probability) in play.With(firm, At(0)).Draws())
        {
            foreach (var market in round.Markets)
            {
                var (known, key) = (Known.GetOrCreateValue(market), new Walked(new BidProfile(profile), firm, At(1)));
                if (!known.TryGetValue(key, out var curve))
                    known[key] = curve = new BreakpointWalk(market, at => [.. profile[..firm], At(at), .. profile[(firm + 1)..]], firm)
                        .Run();
                curves.Add((probability * market.Probability, curve));
            }
        }

        double[] points = [.. curves.SelectMany(curve => curve.Samples).Select(sample => sample.At).Distinct().Order()];
        var payoffs = new double[points.Length];
        foreach (var (weight, samples) in curves)
        {
            for (int p = 0, next = 1; p < points.Length; p++)
            {
                while (samples[next].At < points[p])
                    next++;
                payoffs[p] += weight * Between(samples[next - 1], samples[next], points[p]);
            }
        }

        return new([.. points.Zip(payoffs, (at, payoff) => new PayoffSample(at, payoff))], null);

        FirmAction At(double at) => actions[at] = actions.GetValueOrDefault(at) ?? action(at);
    }

    private static double Between(PayoffSample a, PayoffSample b, double at) =>
        a.Payoff + (b.Payoff - a.Payoff) * (at - a.At) / (b.At - a.At);

    private sealed record Walked(BidProfile Start, int Firm, FirmAction End);
}
