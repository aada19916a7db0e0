using GridNash.Markets;

namespace GridNash.Studies.Validation;

internal static partial class StudyValidator
{
    private static void CheckRemedies(StudyElement part, Design design, Market market, HashSet<string> units)
    {
        CheckSelection(part, "redispatch/units", design.Redispatch?.Units, units);
        CheckSelection(part, "regulated", design.Regulated, units);
        CheckSelection(part, "anticipating", design.Anticipating, units);
        part.Defined("real_time_bids", design.RealTimeBids);
        if (design.Bids is { } bids)
            CheckLevels(new StudyElement($"{part.Place}/bids", $"{part.Title}, bids"), market.Bids.ReplacedBy(bids), LeastMultiple(market));
        CheckContracts($"{part.Place}/contracts", $"{part.Title}, contract", design.Contracts ?? [], market);

        double penalty = design.Redispatch?.Penalty ?? 0;
        if (!double.IsPositiveInfinity(penalty))
            part.AtLeast("redispatch/penalty", penalty, 0);
        if (penalty > 0 && design.RealTime is RuleNames.OptimalZonal or RuleNames.NoLossZonal)
        {
            throw part.Error(
                "redispatch/penalty",
                $"nobody pays a penalty, but under {design.RealTime} it would be in the zone's one price. "
                + "Use pay-as-bid, cost-based or nodal.");
        }

        if (double.IsPositiveInfinity(penalty) && design is { RealTime: RuleNames.Nodal } or { Competition: Competition.LargeGame })
        {
            throw part.Error(
                "redispatch/penalty",
                "a penalty of inf leaves no finite real-time prices, which 'real_time: nodal' and a large game need. Use a finite one.");
        }
    }

    private static void CheckSelection(StudyElement part, string key, IReadOnlyList<string>? selected, HashSet<string> units)
    {
        HashSet<string> seen = [];
        foreach (string unit in selected ?? [])
        {
            part.Known($"{key}/{unit}", "unit", unit, units);
            if (!seen.Add(unit))
                throw part.Error($"{key}/{unit}", $"{key.Replace('/', ' ')} lists unit '{unit}' twice. List it once.");
        }
    }

    private static void CheckContracts(string place, string title, IReadOnlyList<Contract> contracts, Market market)
    {
        if (contracts.Count == 0)
            return;
        CheckCount(place, "contracts", contracts.Count, MaxParticipants);
        HashSet<string> firms = [.. market.Firms.Select(firm => firm.Id)], nodes = [.. market.Network.Nodes.Select(node => node.Id)];
        foreach (var (index, contract) in contracts.Index())
        {
            var part = new StudyElement($"{place}/{index + 1}", $"{title} {index + 1}");
            part.Known("firm", "firm", contract.Firm, firms);
            if (ShapeFault(contract) is var (key, fault))
                throw part.Error(key, fault);
            foreach (var (end, node) in new[] { ("node", contract.Node), ("from", contract.From), ("to", contract.To) })
            {
                if (node is not null)
                    part.Known(end, "node", node, nodes);
            }

            part.Megawatts("mw", contract.Mw ?? 0);
            part.Finite("strike", contract.Strike);
            part.Share("share", contract.Share);
            if (contract.From is not null && contract.Mw < 0)
                throw part.Error("mw", $"mw is {contract.Mw}, but a right's must be 0 or more. Swap from and to for the other direction.");
        }
    }

    private static (string Key, string Fault)? ShapeFault(Contract contract) => contract switch
    {
        { From: null, To: null } => contract switch
        {
            { Option: true } => ("option", "only a right can be an option. Give it from and to, or remove option."),
            { Share: not null } and not { Node: null, Mw: null } => ("share", "share replaces node and mw. Keep one or the other."),
            { Share: null } and ({ Node: null } or { Mw: null }) =>
                ("", "a forward sale needs node and mw, or share, and a right needs from, to and mw. Add what is missing."),
            { Strike: null } => ("", "a forward sale needs a strike, the price at which it is sold. Add one."),
            _ => null,
        },
        not { Node: null, Share: null, Strike: null } =>
            ("", "it mixes a right (from, to) with a forward sale (node, share, strike). Make it one or the other."),
        { From: null } or { To: null } or { Mw: null } => ("", "a right needs from, to and mw. Add what is missing."),
        _ => null,
    };

    private static void CheckCoupling(StudyElement design, FlowBasedOptions options, Market market, HashSet<string> zones)
    {
        if (options.Region is { Count: 0 })
            throw design.Error("region", "region lists no zones. Name those that couple flow-based, or remove it.");
        HashSet<string> seen = [];
        foreach (string zone in options.Region ?? [])
        {
            design.Known($"region/{zone}", "zone", zone, zones);
            if (!seen.Add(zone))
                throw design.Error($"region/{zone}", $"region lists zone '{zone}' twice. List it once.");
        }

        if (options.Branches is not { } branches)
            return;
        var lines = market.Network.Lines.ToDictionary(line => line.Id);
        HashSet<string> ids = [.. lines.Keys];
        HashSet<(string, string?)> pairs = [];
        foreach (var (index, branch) in branches.Index())
        {
            var part =
                new StudyElement($"{design.Place}/critical_branches/{index + 1}", $"{design.Title}, critical branch '{branch.Line}'");
            part.Known("line", "line", branch.Line, ids);
            part.Known("outage", "line", branch.Outage ?? branch.Line, ids);
            if (branch.Outage == branch.Line)
                throw part.Error("outage", "a line carries nothing after its own loss. Name another outage, or none.");
            if (lines[branch.Line] is { Limit: null, ReverseLimit: null })
                throw part.Error("line", "the line has no limit. Give it one, or remove this row.");
            if (!pairs.Add((branch.Line, branch.Outage)))
                throw part.Error("", "this line and outage are listed twice. List them once.");
            part.Share("reliability_margin", branch.ReliabilityMargin);
            part.Share("min_ram", branch.MinRam);
        }
    }
}
