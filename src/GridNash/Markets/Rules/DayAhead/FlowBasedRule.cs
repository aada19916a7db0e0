using GridNash.Grids;
using GridNash.Markets.Auctions;

namespace GridNash.Markets.Rules.DayAhead;

/// <summary>Zonal PTDF × net positions must stay within the margin of each critical branch.</summary>
internal sealed class FlowBasedRule(FlowBasedOptions options) : IDayAheadRule
{
    private const double UsualZoneToZoneThreshold = 0.05;

    public DayAheadNetwork Network(MarketModel model)
    {
        var (grid, lines) = (model.Grid, model.Lines);
        var (auction, mw, _) = BaseCase.Of(model, model.System.Lines([]), options.BaseCaseBids);
        var injections = auction.NetInjections(mw);
        var keys = Keys(model, injections, new Schedule(auction, mw));
        double[] positions = model.Zones.Sum(injections), baseFlows = grid.Flows(injections);

        // zonal PTDF = nodal PTDF × keys, as one power flow for each zone
        double[][] responses =
            [.. model.Zones.Names.Select((_, z) => grid.Response([.. keys.Select((key, n) => model.Zones.ZoneOf[n] == z ? key : 0)]))];
        List<ZonalLimit> branches = [];
        List<CriticalBranch> described = [];
        foreach (int number in lines.All)
        {
            var ptdf = Array.ConvertAll(responses, flows => lines.Watched(number, flows));
            int line = lines.LineOf(number), lost = lines.OutageOf(number);
            if (!IsCritical(ptdf, model.Zones.ZoneOf[grid.From[line]] != model.Zones.ZoneOf[grid.To[line]]))
                continue;
            double unexplained = lines.Watched(number, baseFlows) - ptdf.Zip(positions, (factor, position) => factor * position).Sum();
            var (lower, upper) = model.Market.Network.Lines[line].Range;
            double forward = Margin(upper, unexplained), backward = Margin( -lower, -unexplained);
            branches.Add(new ZonalLimit(lines.NameOf(number), ptdf, -backward, forward, line));
            described.Add(new CriticalBranch(
                model.Market.Network.Lines[line].Id,
                lost < 0 ? null : model.Market.Network.Lines[lost].Id,
                Keyed.By(model.Zones.Names, ptdf),
                double.IsFinite(forward) ? forward : null,
                double.IsFinite(backward) ? backward : null));
        }

        var domain = new FlowBasedDomain(
            Keyed.By(model.Market.Network.Nodes.Select(node => node.Id), keys), Keyed.By(model.Zones.Names, positions), described);
        return new DayAheadNetwork(new ZonalLimits(grid, model.Zones, branches), model.Links, domain);
    }

    // margin = limit − reliability margin − the base-case flow that net positions do not explain, but at least min_ram × limit
    private double Margin(double limit, double unexplained) => double.IsInfinity(limit)
        ? limit
        : Math.Max(limit * (1 - options.ReliabilityMargin) - unexplained, options.MinRam * limit ?? double.NegativeInfinity);

    private bool IsCritical(double[] ptdf, bool crossesBorder)
    {
        if (options.CriticalBranches == CriticalBranchRule.ZoneToZone)
            return crossesBorder || ptdf.Max() - ptdf.Min() > (options.Threshold ?? UsualZoneToZoneThreshold) + Tolerances.Sensitivity;
        double sum = 0;
        for (int a = 0; a < ptdf.Length; a++)
        {
            for (int b = 0; b < a; b++)
                sum += Math.Abs(ptdf[a] - ptdf[b]);
        }

        return sum > (options.Threshold ?? 0) + Tolerances.Sensitivity;
    }

    private double[] Keys(MarketModel model, double[] injections, Schedule schedule)
    {
        var (grid, kind) = (model.Grid, options.ShiftKeys);
        var weights = kind switch
        {
            ShiftKeys.NetInjection => injections,
            ShiftKeys.Flat => Array.ConvertAll(injections, _ => 1.0),
            _ => new double[grid.NodeCount],
        };
        string place = $"designs/{model.Design.Name}/shift_keys";
        foreach (var trader in model.Traders.Where(trader => trader.Unit is not null && kind is ShiftKeys.Capacity or ShiftKeys.Output))
        {
            if (kind == ShiftKeys.Capacity && trader.Unit?.Capacity is null)
                throw new InputException(
                    $"Shift keys by capacity need a capacity for '{trader.Id}'. Give it one, or use flat or output keys.", place);
            weights[trader.Node] += Math.Max(0, kind == ShiftKeys.Capacity ? trader.Max : schedule.Output[trader.Index]);
        }

        var totals = model.Zones.Sum(weights);
        if (Array.FindIndex(totals, total => Math.Abs(total) < Tolerances.ReportedMw) is >= 0 and int zone)
        {
            var (lack, others) = kind switch
            {
                ShiftKeys.NetInjection => ("a net position of zero in the base case", "capacity, flat or output"),
                ShiftKeys.Capacity => ("no capacity", "flat or net-injection"),
                _ => ("no output in the base case", "capacity, flat or net-injection"),
            };
            throw new InputException(
                $"Zone '{model.Zones.Names[zone]}' has {lack}, so it has no shift keys. Set shift_keys to {others}.", place);
        }

        return [.. weights.Select((weight, n) => weight / totals[model.Zones.ZoneOf[n]])];
    }
}
