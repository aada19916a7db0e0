using GridNash.Markets.Model;
using GridNash.Markets.Rules;

namespace GridNash.Games.Methods.PriceTaking;

/// <summary>
/// What price takers offer day-ahead, given the real-time prices that they expect (Hirth and Schlecht 2020):
/// offer = cost + E[max(0, price − up cost)] − E[max(0, down cost − price)]. Prices are by shock, then node.
/// </summary>
internal sealed class AnticipatedOffers
{
    private readonly MarketModel model;
    private readonly bool[] foresees;

    public AnticipatedOffers(MarketModel model)
    {
        var (selected, terms) = (model.Design.Anticipating?.ToHashSet(), model.Redispatch);
        (this.model, Probabilities) = (model, Array.ConvertAll(model.Scenarios[0].Shocks, shock => shock.Probability));

        // A unit that is never moved, or only at cost, has nothing to foresee.
        foresees = Array.ConvertAll(
            model.Traders, trader => (selected?.Contains(trader.Id) ?? true) && terms.MayMove(trader) && !terms.IsRegulated(trader));
        Steps = Array.ConvertAll(model.Traders, trader => trader.Steps.Where(step => step.To > step.From).Select(step =>
        {
            double middle = (step.From + step.To) / 2, inside = step.From + Math.Min(1, middle - step.From);
            return new OutputRange(trader, step.From, step.To, step.Curve, Regulation(OfferKind.Up), Regulation(OfferKind.Down));

            CostCurve Regulation(OfferKind direction)
            {
                var margin = terms.Penalised(trader.Margin(direction, inside)).Cost;
                return new CostCurve(margin.Price - margin.Slope * inside, margin.Slope);
            }
        }).ToArray());
    }

    /// <summary>By shock.</summary>
    public double[] Probabilities { get; }

    /// <summary>By trader: the steps of its curve that have any room.</summary>
    public OutputRange[][] Steps { get; }

    /// <summary>Whether real time ends in the nodal dispatch whatever the schedule, since moving a unit costs nothing extra.</summary>
    public bool PricesIgnoreSchedule => !model.Redispatch.IsConfined && Steps.SelectMany(steps => steps).All(step =>
        Math.Abs(step.Up.Price - step.Cost.Price) + Math.Abs(step.Down.Price - step.Cost.Price) <= Tolerances.SameBid
        && step.Up.Slope == step.Cost.Slope && step.Down.Slope == step.Cost.Slope);

    public double Expected(double[][] prices, int node)
    {
        double sum = 0;
        for (int k = 0; k < prices.Length; k++)
            sum += Probabilities[k] * prices[k][node];
        return sum;
    }

    /// <summary>What selling the MW at this level day-ahead forgoes in real time, at those prices.</summary>
    public double Forgone(OutputRange step, double mw, double[][] prices)
    {
        double sum = 0;
        for (int k = 0; k < prices.Length && model.Redispatch.MayMove(step.Trader); k++)
        {
            double price = prices[k][step.Trader.Node];
            sum += Probabilities[k] * (Math.Max(0, price - step.Up.Marginal(mw)) - Math.Max(0, step.Down.Marginal(mw) - price));
        }

        return sum;
    }

    public double At(OutputRange step, double mw, double[][] prices) =>
        step.Cost.Marginal(mw) + (foresees[step.Trader.Index] ? Forgone(step, mw, prices) : 0);

    /// <summary>A trader's offers, in straight pieces that also end at the levels in <paramref name="cuts"/>.</summary>
    public List<OfferSegment> Curve(Trader trader, double[][] prices, params double[] cuts) =>
    [
        .. from step in Steps[trader.Index]
           from piece in step.Split([.. cuts, .. Kinks(step, prices)])
           select new OfferSegment(piece.From, piece.To, At(step, piece.From, prices), At(step, piece.To, prices)),
    ];

    /// <summary>What each MW asks in real time: its down cost if it was sold, and else its up cost.</summary>
    public List<OfferSegment> RegulationCurve(Trader trader, double soldMw) =>
    [
        .. from step in Steps[trader.Index]
           from piece in step.Split([soldMw])
           let curve = piece.Middle < soldMw ? piece.Down : piece.Up
           select new OfferSegment(piece.From, piece.To, curve.Marginal(piece.From), curve.Marginal(piece.To)),
    ];

    private IEnumerable<double> Kinks(OutputRange step, double[][] prices) => step.Cost.Slope == 0 || !foresees[step.Trader.Index] ? [] :
        from curve in (CostCurve[])[step.Up, step.Down]
        where curve.Slope != 0
        from shock in prices
        select (shock[step.Trader.Node] - curve.Price) / curve.Slope;
}

/// <summary>Some MW of a trader. Each curve's marginal value at a level of output is that MW's cost in one market.</summary>
internal sealed record OutputRange(Trader Trader, double From, double To, CostCurve Cost, CostCurve Up, CostCurve Down)
{
    public double Middle => (From + To) / 2;

    /// <summary>Its parts between those of the levels that lie within it.</summary>
    public IEnumerable<OutputRange> Split(IEnumerable<double> cuts)
    {
        double start = From;
        foreach (double cut in cuts.Order())
        {
            if (cut <= start + Tolerances.AtBoundMw || cut >= To - Tolerances.AtBoundMw)
                continue;
            yield return this with { From = start, To = cut };
            start = cut;
        }

        yield return this with { From = start };
    }
}
