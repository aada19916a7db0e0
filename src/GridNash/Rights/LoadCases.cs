using GridNash.Markets.Auctions;
using GridNash.Markets.Model;
using GridNash.Markets.Rules;
using GridNash.Optimisation.Parametric;

namespace GridNash.Rights;

/// <summary>The nodal dispatch at true cost and mean demand, and again with each load alone raised and lowered.</summary>
internal sealed class LoadCases
{
    /// <summary>The most figures that the cases may hold together: 1.6 GB.</summary>
    private const double MostFigures = 2e8;

    private readonly MarketModel model;
    private readonly Realisation mean;
    private readonly Schedule schedule;

    public LoadCases(MarketModel model)
    {
        (this.model, mean) = (model, Realisation.Mean(model.Scenarios));
        var auction = model.DayAhead(mean).Dispatch;
        using var solver = new DispatchSolver(auction, Engine.ActiveSet);
        var solution = solver.Dispatch(auction.Costs());
        schedule = new Schedule(auction, solution.Values);
        Prices = solver.NodePrices(solver.Priced(solution));
        Flows = model.Grid.Flows(auction.NetInjections(solution.Values));
    }

    /// <summary>In the base case, by node.</summary>
    public double[] Prices { get; }

    /// <summary>In the base case, by line.</summary>
    public double[] Flows { get; }

    /// <summary>The changes that no dispatch can meet, in words, once <see cref="Vary"/> has run. They count as no change.</summary>
    public List<string> Unmet { get; } = [];

    /// <summary>The base case, then for each load its rise and its fall.</summary>
    /// <exception cref="TimeoutException">Not all were solved in time.</exception>
    public LoadCase[] Vary(double deviation, int[] lines, WorkBudget budget)
    {
        double[] sizes = [.. mean.Demand];
        foreach (var consumer in model.Traders.Where(trader => trader.Unit is null))
            sizes[consumer.Node] -= schedule.Output[consumer.Index];
        int[] loads = [.. Enumerable.Range(0, sizes.Length).Where(n => sizes[n] > FlowPotential.Negligible)];
        if (2.0 * loads.Length * (lines.Length + model.Traders.Length) > MostFigures)
            throw new InputException($"{lines.Length} paths are too many for {loads.Length} loads. List fewer.", "rights/paths");

        var varied = new LoadCase?[2 * loads.Length];
        budget.Run("Dispatching each change of load", varied.Length, i =>
            varied[i] = Dispatch(loads[i / 2], (i % 2 == 0 ? deviation : -deviation) * sizes[loads[i / 2]], lines));
        if (budget.Stopped)
            throw new TimeoutException();
        Unmet.AddRange(Enumerable.Range(0, varied.Length).Where(i => varied[i] is null)
            .Select(i => $"a {(i % 2 == 0 ? "rise" : "fall")} at node {model.Market.Network.Nodes[loads[i / 2]].Id}"));
        var unchanged = Case(schedule, Flows, lines);
        return [unchanged, .. varied.Select(found => found ?? unchanged)];
    }

    private static LoadCase Case(Schedule schedule, double[] flows, int[] lines) => new(
        Array.ConvertAll(schedule.Output, mw => mw > FlowPotential.Negligible ? mw : 0), Array.ConvertAll(lines, line => flows[line]));

    private LoadCase? Dispatch(int node, double changeMw, int[] lines)
    {
        double[] demand = [.. mean.Demand];
        demand[node] += changeMw;
        var auction = model.DayAhead(mean with { Demand = demand }).Dispatch;
        using var solver = new DispatchSolver(auction, Engine.ActiveSet);
        if (solver.TryOptimise(auction.Costs()) is not { } optimum)
            return null;
        var mw = solver.Shared(optimum).Values;
        return Case(new Schedule(auction, mw), model.Grid.Flows(auction.NetInjections(mw)), lines);
    }
}

/// <summary>One dispatch.</summary>
/// <param name="Generation">By trader; zero for one that consumes.</param>
/// <param name="Flows">By path, in the direction in which the study states its line.</param>
internal sealed record LoadCase(double[] Generation, double[] Flows);
