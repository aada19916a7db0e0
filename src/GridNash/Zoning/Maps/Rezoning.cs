using GridNash.Grids;
using GridNash.Markets;
using GridNash.Studies.Validation;

namespace GridNash.Zoning.Maps;

/// <summary>A design with the zones that it is played in.</summary>
/// <param name="Key">Equal for equal ones.</param>
/// <param name="Count">The zones within the area.</param>
/// <param name="Zones">Of the whole grid.</param>
/// <param name="Design">With the interfaces and the flow-based region of those zones.</param>
internal sealed record ZonedDesign(string Key, int Count, ZoneMap Zones, Design Design);

/// <summary>Turns a division of the area into zones and a design, and gives the designs that it is compared with.</summary>
internal sealed class Rezoning
{
    public const double UsualShare = 0.7;

    private readonly Design design;
    private readonly ZoneArea area;
    private readonly string? within;
    private readonly string[] today;

    public Rezoning(Market market, Design design, ZoneArea area, ZoneSearchOptions options)
    {
        (this.design, this.area, within) = (design, area, options.Within);
        today = [.. market.Network.Nodes.Select(node => node.Zone)];
        bool coupled = design.DayAhead == RuleNames.FlowBased && design.FlowBased.Region?.Contains(within) != false;
        Share = coupled ? null : options.Share ?? UsualShare;
        Today = new("today", area.Nodes.Select(n => today[n]).Distinct().Count(), new ZoneMap(today), design);
        Nodal = Today with { Key = "nodal", Design = NodalTwin(market, design) };
        if (within is null && Share is not null && Today.Count > 1)
            TodayAtShare = Today with { Key = "today at the share", Design = design with { Interfaces = [.. Borders(today)] } };
    }

    /// <summary>How much of a new border is open to trade. Null if the new zones couple flow-based.</summary>
    public double? Share { get; }

    public ZonedDesign Today { get; }

    public ZonedDesign? TodayAtShare { get; }

    public ZonedDesign Nodal { get; }

    /// <summary>Takes a label for each node of the area. The parts need not be connected.</summary>
    public ZonedDesign Of(IEnumerable<int> labels)
    {
        var map = Partition.Of([.. labels]);
        string[] parts = Names(map.Count), zones = [.. today];
        for (int i = 0; i < area.Nodes.Length; i++)
            zones[area.Nodes[i]] = parts[map[i]];
        var region = design.FlowBased.Region?.SelectMany(zone => zone == within ? parts : [zone]).ToList();
        var outer = within is null ? [] : design.Interfaces.SelectMany(border => SharedOut(border, zones, parts));
        return new(map.Key, map.Count, new ZoneMap(zones), design with
        {
            Interfaces = [.. Share is null ? [] : Borders(zones), .. outer],
            FlowBased = design.FlowBased with { Region = region },
        });
    }

    // The same bidders and outages. Nothing is left for real time but shocks, and price takers bid cost.
    private static Design NodalTwin(Market market, Design design)
    {
        bool later = market.Shocks.Count > 0 && design.RealTime is not null;
        bool honest = design.Truthful || design.Competition == Competition.LargeGame
            || (design.StrategicIn == StrategicStage.RealTime && !later);
        return Design.Nodal with
        {
            RealTime = !later ? null : design.RealTime == RuleNames.CostBased ? RuleNames.CostBased : RuleNames.Nodal,
            Truthful = honest,
            StrategicIn = design.StrategicIn,
            Outages = design.Outages,
            AllOutages = design.AllOutages,
            Bids = design.Bids,
            Contracts = design.Contracts,
            Continuation = design.Continuation,
            Equilibria = design.Equilibria,
        };
    }

    private string[] Names(int count)
    {
        if (within is not null && count == 1)
            return [within];
        for (string stem = within is null ? "z" : $"{within}-"; ; stem += "-")
        {
            string[] names = [.. Enumerable.Range(1, count).Select(part => $"{stem}{part}")];
            if (within is null || !names.Intersect(Today.Zones.Names, StringComparer.OrdinalIgnoreCase).Any())
                return names;
        }
    }

    // A share follows the limits from hour to hour. A border with an unlimited branch has no limit.
    private IEnumerable<ZoneInterface> Borders(string[] zones) =>
        from tie in area.AllBranches
        let one = zones[tie.From]
        let other = zones[tie.To]
        where one != other && (within is null || (today[tie.From] == within && today[tie.To] == within))
        group tie by string.CompareOrdinal(one, other) < 0 ? new ZoneInterface(one, other) : new(other, one) into border
        select border.Any(tie => tie.Mw >= StudyValidator.UnlimitedMw) ? border.Key with { Limit = StudyValidator.UnlimitedMw }
            : border.Key with { Share = Share };

    // The parts divide a neighbour's MW as they divide the branches to it. Without any, the largest part takes all.
    private IEnumerable<ZoneInterface> SharedOut(ZoneInterface border, string[] zones, string[] parts)
    {
        if (border.From != within && border.To != within)
            return [border];
        string neighbour = border.From == within ? border.To : border.From;
        var ties = area.AllBranches.Where(tie => zones[tie.From] == neighbour || zones[tie.To] == neighbour)
            .ToLookup(tie => zones[tie.From] == neighbour ? zones[tie.To] : zones[tie.From], tie => tie.Mw);
        double total = parts.Sum(part => ties[part].Sum());
        return total > 0
            ? parts.Where(part => ties[part].Sum() > 0).Select(part => For(part, ties[part].Sum() / total))
            : [For(parts.MaxBy(part => zones.Count(zone => zone == part))!, 1)];

        ZoneInterface For(string part, double share) =>
            (border.From == within ? border with { From = part } : border with { To = part }) with
            {
                Limit = border.Limit >= StudyValidator.UnlimitedMw ? border.Limit : share * border.Limit,
                ReverseLimit = border.ReverseLimit >= StudyValidator.UnlimitedMw ? border.ReverseLimit : share * border.ReverseLimit,
            };
    }
}
