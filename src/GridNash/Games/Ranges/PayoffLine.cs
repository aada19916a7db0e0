using System.Runtime.CompilerServices;
using GridNash.Games.Mixing;
using GridNash.Games.TwoStage;

namespace GridNash.Games.Ranges;

/// <summary>What a firm expects against the others' draws as its bids move along a straight line.</summary>
/// <param name="Samples">In order. The best bid on the line is among them, but for <paramref name="SamplingError"/>.</param>
/// <param name="SamplingError">Null if the breakpoints were walked. Else an estimate of what lies hidden between the samples.</param>
internal sealed record PayoffLine(PayoffSample[] Samples, double? SamplingError)
{
    // A walk depends on the rivals' bids and not on their probabilities, so it lasts as long as its market.
    private static readonly ConditionalWeakTable<RoundMarket, Dictionary<Walked, PayoffSample[]>> Known = [];

    public static PayoffLine Of(BidRound round, MixedBids play, int firm, Func<double, FirmAction> action) =>
        Array.TrueForAll(round.Markets, market => market.IsPiecewiseLinear)
            ? Walk(round, play, firm, action)
            : new LineSampler(round, play, firm, action).Run();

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
                payoffs[p] += weight * samples[next - 1].Towards(samples[next], points[p]);
            }
        }

        return new([.. points.Zip(payoffs, (at, payoff) => new PayoffSample(at, payoff))], null);

        FirmAction At(double at) => actions[at] = actions.GetValueOrDefault(at) ?? action(at);
    }

    private sealed record Walked(BidProfile Start, int Firm, FirmAction End);
}
