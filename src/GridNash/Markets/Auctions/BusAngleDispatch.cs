using GridNash.Markets.Model;
using GridNash.Optimisation.Milp;

namespace GridNash.Markets.Auctions;

/// <summary>
/// A linear auction on the intact network, solved by HiGHS in terms of flows and angles. That form is sparse, and so the quicker one
/// where hundreds of lines bind and thousands of offers tie. It gives some optimum, without the tie rule.
/// </summary>
internal static class BusAngleDispatch
{
    /// <summary>The MW by offer at true cost, and the lines at their limit. Null if it cannot clear.</summary>
    public static (double[] Mw, List<string> Binding)? Solve(Auction auction)
    {
        var (network, model) = (auction.System.Market.Network, new MilpModel());
        var balances = Array.ConvertAll(auction.Injections, mw => new List<LinearExpression> { mw });
        var accepted = Array.ConvertAll(auction.Offers, offer =>
        {
            var mw = model.Continuous("offer", offer.Lower, offer.Upper);
            balances[offer.Node].Add(offer.Efficiency * mw);
            if (offer.Source is { } source)
                balances[source].Add(-1 * mw);
            return mw;
        });
        var flows = AddNetwork(model, auction.System, balances);
        var cost = LinearExpression.Sum(accepted.Zip(auction.Offers, (mw, offer) => offer.Cost.Price * mw));
        if (MilpSolver.MinimiseRelaxed(model, cost, WorkBudget.Current ?? new()) is not { } values)
            return null;
        var full = network.Lines.Where((line, l) =>
            Math.Min(line.Range.Upper - flows[l].At(values), flows[l].At(values) - line.Range.Lower) < Tolerances.ReportedMw);
        return (Array.ConvertAll(accepted, mw => mw.At(values)), [.. full.Select(line => line.Id).Order(StringComparer.Ordinal)]);
    }

    /// <summary>Carries the injections at each node over the intact network. Returns the flows by line.</summary>
    public static LinearExpression[] AddNetwork(MilpModel model, PowerSystem system, List<LinearExpression>[] balances)
    {
        var (grid, network) = (system.Grid, system.Market.Network);
        HashSet<int> grounded = [];
        var angles = Array.ConvertAll(grid.IslandOf, island => grounded.Add(island) ? 0 : model.Continuous("angle"));
        LinearExpression[] flows = [.. network.Lines.Select((line, l) =>
        {
            // reactance × flow = base MVA × (angle at from − angle at to − shift), with the angles scaled by the base MVA
            var flow = model.Continuous("flow", line.Range.Lower, line.Range.Upper);
            var drive = angles[grid.From[l]] - angles[grid.To[l]] - network.BaseMva * double.DegreesToRadians(line.PhaseShift);
            model.Require("law", line.Reactance * flow, Relation.Equal, drive);
            balances[grid.From[l]].Add(-1 * flow);
            balances[grid.To[l]].Add(flow);
            return flow;
        })];
        foreach (var balance in balances)
            model.Require("balance", LinearExpression.Sum(balance), Relation.Equal, 0);
        return flows;
    }
}
