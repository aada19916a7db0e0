using GridNash.Markets.Auctions;
using GridNash.Markets.Model;
using GridNash.Markets.Rules;
using GridNash.Optimisation;

namespace GridNash.Games.Methods.PriceTaking;

/// <summary>
/// Finds a schedule whose real-time prices lead to the offers that clear it. The joint programme credits a sale with the real-time price,
/// which no bidder receives day-ahead. A surcharge takes that back, and moves part of the way to the programme's own prices in each round.
/// </summary>
internal sealed class AnticipationFixedPoint(MarketModel model, AnticipatedOffers offers, Auction dayAhead)
{
    private const int MostRounds = 400;
    private const double LeastStep = 0.15;

    // Gaps that change by less than this share of their size show prices on their way to a distant kink.
    private const double Steady = 0.02;

    // A surcharge that has drifted this far has no kink ahead of it.
    private const double Runaway = 1e6;

    // A slope is cut into this many flat ranges, and each further pass cuts those around the last answer as many times again.
    private const int Cuts = 8, Passes = 5;

    /// <summary>By shock: real time after a schedule in which nothing is sold.</summary>
    public Auction[] IdleRealTime { get; } = model.RedispatchAuctions(
        model.Scenarios[0], new Schedule(dayAhead, new double[dayAhead.Offers.Length]), _ => BidAdjustment.Truthful);

    /// <summary>Starts from these real-time prices, by shock.</summary>
    public JointOptimum Solve(double[][] prices)
    {
        OutputRange[] steps = [.. offers.Steps.SelectMany(own => own)];
        double demand = IdleRealTime.Append(dayAhead).Max(auction => auction.Demand.Sum(Math.Abs));
        List<double>[] cuts = Array.ConvertAll(steps, _ => new List<double>());
        JointOptimum? optimum = null;
        for (int pass = 1; ; pass++)
        {
            foreach (var (i, step) in steps.Index().Where(step => step.Item.Cost.Slope != 0))
            {
                double least = Math.Max(step.From, -demand), width = (Math.Min(step.To, demand) - least) / Math.Pow(Cuts, pass);
                var centres = optimum?.Markets.Select(market => market.Output[step.Trader.Index]) ?? [least];
                cuts[i].AddRange(centres.Distinct().SelectMany(mw => Enumerable.Range(-Cuts, 2 * Cuts + 1).Select(k => mw + k * width)));
            }

            optimum = Iterate([.. steps.SelectMany((step, i) => step.Split(cuts[i]))], optimum?.RealTimePrices ?? prices);
            if (pass == Passes || Array.TrueForAll(cuts, own => own.Count == 0))
                return optimum;
        }
    }

    private JointOptimum Iterate(OutputRange[] ranges, double[][] prices)
    {
        using var programme = new JointProgramme(model, ranges, dayAhead, IdleRealTime, offers.Probabilities);
        double[] surcharges = Targets(ranges, prices), last = [.. surcharges], lastGaps = new double[ranges.Length];
        double step = 1;
        (JointOptimum Optimum, double Regret)? best = null;
        for (int round = 0; round < MostRounds && Array.TrueForAll(surcharges, q => round == 0 || Math.Abs(q) < Runaway); round++)
        {
            var optimum = programme.Solve(surcharges);
            var (targets, regret) = (Targets(ranges, optimum.RealTimePrices), Regret(ranges, optimum));

            // Regret can vanish while the schedule still moves, so the later of two equal rounds is kept.
            if (best is not { } held || regret <= held.Regret + Tolerances.SamePrice)
                best = (optimum, regret);
            if (Distance(surcharges, targets) <= Tolerances.BetweenSolvers(0) / 2)
                return optimum;

            // Prices that have stopped moving are worth a full step, and those that drift steadily ever longer ones.
            double[] gaps = [.. targets.Zip(surcharges, (target, surcharge) => target - surcharge)];
            step = Distance(last, targets) <= Tolerances.SamePrice ? 1
                : Distance(lastGaps, gaps) <= Steady * Distance(surcharges, targets) ? 2 * step
                : Math.Max(LeastStep, 1.0 / (round + 2));
            DenseVector.AddScaled(surcharges, step, gaps);
            (last, lastGaps) = (targets, gaps);
        }

        return best!.Value.Optimum;
    }

    // With these the programme values each range at its offer: it counts cost − price + what is forgone by itself.
    private double[] Targets(OutputRange[] ranges, double[][] prices) => Array.ConvertAll(ranges, range =>
        offers.Expected(prices, range.Trader.Node) + offers.At(range, range.Middle, prices)
        - range.Cost.Marginal(range.Middle) - offers.Forgone(range, range.Middle, prices));

    private double Regret(OutputRange[] ranges, JointOptimum optimum)
    {
        double most = 0;
        foreach (var (range, sold) in ranges.Zip(optimum.Sold))
        {
            double margin = optimum.Markets[0].Prices[range.Trader.Node] - offers.At(range, range.Middle, optimum.RealTimePrices);
            most = Math.Max(most, (margin > 0 ? range.To - range.From - sold : sold) > Tolerances.ReportedMw ? Math.Abs(margin) : 0);
        }

        return most;
    }

    private static double Distance(double[] a, double[] b) => a.Zip(b, (x, y) => Math.Abs(x - y)).DefaultIfEmpty().Max();
}
