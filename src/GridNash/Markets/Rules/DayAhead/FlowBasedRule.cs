using GridNash.Grids;
using GridNash.Markets.Auctions;
using GridNash.Optimisation;

namespace GridNash.Markets.Rules.DayAhead;

/// <summary>Zonal PTDF × net positions must stay within the margin of each critical branch.</summary>
internal sealed class FlowBasedRule(FlowBasedOptions options) : IDayAheadRule
{
    private const double UsualZoneToZoneThreshold = 0.05;

    public DayAheadNetwork Network(MarketModel model)
    {
        var (grid, network, zones, region) = (model.Grid, model.Market.Network, model.Zones, new CoupledRegion(model, options));
        var (auction, mw, _) = model.System.Shared(
            (nameof(BaseCase), options.BaseCaseBids), () => BaseCase.Of(model, model.System.Lines([]), options.BaseCaseBids));
        var (schedule, baseFlows) = (new Schedule(auction, mw), grid.Flows(auction.NetInjections(mw)));
        var injections = region.Injections(auction, mw, baseFlows);
        var keys = GenerationShiftKeys.Of(model, options.ShiftKeys, region, injections, schedule);
        double[] positions = [.. zones.Sum(injections), .. region.HubInjections(schedule.LinkFlows)];

        // zonal PTDF = nodal PTDF × keys, as one power flow for each hub
        double[][] responses =
        [
            .. zones.Names.Select((_, z) => grid.Response([.. keys.Select((key, n) => zones.ZoneOf[n] == z ? key : 0)])),
            .. region.HubNodes.Select(node => grid.Response(DenseVector.Unit(grid.NodeCount, node))),
        ];
        int[] coupled = [.. region.Zones], hubs = [.. coupled, .. Enumerable.Range(zones.Count, region.HubNodes.Length)];
        var (lines, candidates) = Candidates(model, region);
        List<ZonalLimit> branches = [];
        List<CriticalBranch> described = [];
        foreach (var (number, listed) in candidates)
        {
            var ptdf = Array.ConvertAll(responses, flows => lines.Watched(number, flows));
            int line = lines.LineOf(number), lost = lines.OutageOf(number);
            bool crossesBorder = zones.ZoneOf[grid.From[line]] != zones.ZoneOf[grid.To[line]];
            if (listed is null && !IsCritical(Array.ConvertAll(hubs, hub => ptdf[hub]), crossesBorder))
                continue;
            double unexplained = lines.Watched(number, baseFlows) - hubs.Sum(hub => ptdf[hub] * positions[hub]);
            double reliability = listed?.ReliabilityMargin ?? options.ReliabilityMargin;
            var ((lower, upper), least) = (network.Lines[line].Range, listed?.MinRam ?? options.MinRam);
            BranchMargin forward = new(upper, unexplained, reliability, least), backward = new(-lower, -unexplained, reliability, least);
            branches.Add(new ZonalLimit(lines.NameOf(number), ptdf, -backward.Mw, forward.Mw, line));
            described.Add(new CriticalBranch(
                network.Lines[line].Id, lost < 0 ? null : network.Lines[lost].Id, ByZone(ptdf), Finite(forward.Mw), Finite(backward.Mw))
            {
                LimitMw = Finite(upper),
                ReverseLimitMw = Finite(-lower),
                ReliabilityMarginMw = Finite(reliability * upper),
                UnexplainedFlowMw = unexplained,
                AddedMarginMw = forward.AddedMw,
                ReverseAddedMarginMw = backward.AddedMw,
                LinkPtdf = region.HubLinks.Length == 0 ? null : region.HubLinks.Index().ToDictionary(
                    link => link.Item.Name ?? "",
                    link => link.Item.Efficiency * ptdf[zones.Count + 2 * link.Index + 1] - ptdf[zones.Count + 2 * link.Index]),
            });
        }

        var keyed = network.Nodes.Index().Where(node => region.HasNode(node.Index))
            .ToDictionary(node => node.Item.Id, node => keys[node.Index]);
        return region.Network(branches, new FlowBasedDomain(keyed, ByZone(positions), described));

        Dictionary<string, double> ByZone(double[] byHub) => coupled.ToDictionary(zone => zones.Names[zone], zone => byHub[zone]);
    }

    private static double? Finite(double mw) => double.IsFinite(mw) ? mw : null;

    // The listed pairs, or else every line within the region, in each of the design's outage cases.
    private (LineLimits Lines, IEnumerable<(int Number, MonitoredBranch? Listed)> Limits) Candidates(
        MarketModel model, CoupledRegion region)
    {
        var grid = model.Grid;
        if (options.Branches is not { } listed)
        {
            var within = model.Lines.All.Where(number => region.HasLine(model.Lines.LineOf(number)));
            return (model.Lines, within.Select(number => (number, (MonitoredBranch?)null)));
        }

        var lines = model.System.Lines([.. listed.Select(b => b.Outage).OfType<string>().Distinct().Select(grid.Line)]);
        return (lines, listed.Select((branch, i) => (
            lines.NumberOf(grid.Line(branch.Line), branch.Outage is { } outage ? grid.Line(outage) : -1) ?? throw new InputException(
                $"The loss of '{branch.Outage}' would split the grid, so no flow can be watched after it. Remove that row.",
                $"designs/{model.Design.Name}/critical_branches/{i + 1}"),
            (MonitoredBranch?)branch)));
    }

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

    // margin = limit − reliability margin − the base-case flow that net positions do not explain, but at least min_ram × limit
    private readonly record struct BranchMargin(double Limit, double Unexplained, double Reliability, double? Least)
    {
        public double Mw => double.IsInfinity(Limit) ? Limit : Math.Max(Left, Least * Limit ?? double.NegativeInfinity);

        public double AddedMw => double.IsInfinity(Limit) ? 0 : Mw - Left;

        private double Left => Limit * (1 - Reliability) - Unexplained;
    }
}
