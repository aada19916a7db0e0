using GridNash.Games.Mixing;
using GridNash.Games.TwoStage;

namespace GridNash.Games.Ranges;

/// <summary>
/// A firm's payoff in one market as its bids move along a straight line, for flat offers. The cost of the dispatch is then concave and
/// piecewise linear, so two dispatches cross either at a breakpoint or above a third one, and each breakpoint takes a few clearings.
/// </summary>
/// <param name="market">A linear programme.</param>
/// <param name="profile">Everyone's actions at a share of the way, from 0 to 1.</param>
/// <param name="firm">Whose payoff is wanted.</param>
internal sealed class BreakpointWalk(RoundMarket market, Func<double, FirmAction[]> profile, int firm)
{
    // How far a bid stays from a breakpoint to be on one side of it: a share of the way, kept between two amounts per MWh.
    private const double UsualTick = 1e-6, LeastPriceTick = 1e-5, MostPriceTick = 1e-3;

    // Within one dispatch a price may still bend, where the duals are not unique.
    private const int MostHalvings = 10;

    private readonly List<PayoffSample> samples = [];
    private double[] from = [], to = [];
    private double tick;

    /// <summary>In order. The payoff is linear between neighbours, unless they are a tick apart.</summary>
    public PayoffSample[] Run()
    {
        var (start, end) = (Clear(0), Clear(1));
        (from, to) = (market.Prices(profile(0)), market.Prices(profile(1)));
        double reach = from.Zip(to, (a, b) => Math.Abs(a - b)).DefaultIfEmpty().Max();
        tick = Math.Clamp(UsualTick, LeastPriceTick / reach, MostPriceTick / reach);
        Stack<(Cleared Left, Cleared Right)> open = new([(start, end)]);
        while (open.TryPop(out var stretch))
            Split(stretch.Left, stretch.Right, open);
        return [.. samples.OrderBy(sample => sample.At)];
    }

    private void Split(Cleared left, Cleared right, Stack<(Cleared, Cleared)> open)
    {
        if (right.At - left.At <= 1.5 * tick)
            return;
        double before = Excess(left.Mw, right.Mw, left.At), after = Excess(left.Mw, right.Mw, right.At);
        if (after - before <= Tolerances.SameCost)
        {
            Bend(left, right, MostHalvings);
            return;
        }

        double crossing = Math.Clamp(left.At + (right.At - left.At) * before / (before - after), left.At, right.At);
        var middle = crossing - left.At < tick / 2 ? left : right.At - crossing < tick / 2 ? right : Clear(crossing);
        bool third = middle != left && middle != right && Excess(left.Mw, middle.Mw, middle.At) > tick * (after - before) / 10;
        if (third || middle.At - left.At > 1.5 * tick)
            open.Push((left, third ? middle : Clear(middle.At - tick)));
        if (third || right.At - middle.At > 1.5 * tick)
            open.Push((third ? middle : Clear(middle.At + tick), right));
    }

    private void Bend(Cleared left, Cleared right, int halvings)
    {
        if (halvings == 0 || Money.Compare(left.Payoff, right.Payoff) == 0 || !(market.Stage.NeedsPrices || market.Mechanism.PaysPrices))
            return;
        var middle = Clear((left.At + right.At) / 2);
        if (Money.Compare(middle.Payoff, (left.Payoff + right.Payoff) / 2) == 0)
            return;
        Bend(left, middle, halvings - 1);
        Bend(middle, right, halvings - 1);
    }

    // What one dispatch costs more than another, at the bids of a point.
    private double Excess(double[] mw, double[] other, double at)
    {
        double excess = 0;
        for (int j = 0; j < mw.Length; j++)
            excess += Math.Abs(mw[j] - other[j]) > Tolerances.SameMw ? (mw[j] - other[j]) * (from[j] + at * (to[j] - from[j])) : 0;
        return excess;
    }

    private Cleared Clear(double at)
    {
        at = Math.Round(at, 12);
        var (scores, mw) = market.Clear(profile(at));
        samples.Add(new(at, scores.Payoff(firm)));
        return new(at, scores.Payoff(firm), mw);
    }

    private sealed record Cleared(double At, double Payoff, double[] Mw);
}

/// <summary>A firm's payoff at a share of the way along a line of bids.</summary>
internal readonly record struct PayoffSample(double At, double Payoff)
{
    /// <summary>The payoff on the straight line through this sample and another.</summary>
    public double Towards(PayoffSample other, double at) => Payoff + (other.Payoff - Payoff) * (at - At) / (other.At - At);
}
