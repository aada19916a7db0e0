using GridNash.Formats.Documents;
using GridNash.Games;
using GridNash.Grids;
using GridNash.Studies;
using GridNash.Zoning;

namespace GridNash.Formats.Reports.Zoning;

/// <summary>A search for zones as a reader meets it: which maps are shown, and what they are called.</summary>
internal sealed class ZoningView(Study study, ZoneSearchResult result)
{
    public Study Study => study;

    public ZoneSearchResult Result => result;

    /// <summary>The part of the network that was divided.</summary>
    public Network Area { get; } = Within(study.Market.Network, result.Within);

    /// <summary>What the objective is, within a sentence.</summary>
    public string Objective => result.Rank switch
    {
        Ranking.ProductionCost when study.Market.Consumers.Count > 0 => "cost less consumers' benefit",
        Ranking.ProductionCost => "cost",
        Ranking.OperatorNetExpense => "operator's net expense",
        _ => Words.Spaced(result.Rank),
    };

    /// <summary>Whether the objective is a figure that has no column of its own.</summary>
    public bool HasOwnObjective =>
        result.Rank != Ranking.ConsumerCost && (result.Rank != Ranking.ProductionCost || study.Market.Consumers.Count > 0);

    public string Period => study.Timeline is null ? "per hour" : result.Hours is [var only] ? $"in hour {only}"
        : $"over {Words.Count(result.Hours.Count, "hour")}";

    public List<NamedMap> References { get; } =
    [
        .. from reference in new[] { ("today", result.Today), ("today, at the share", result.TodayAtShare), ("nodal", result.Nodal) }
           where reference.Item2 is not null
           select new NamedMap(reference.Item1, reference.Item2),
    ];

    /// <summary>The top maps of each count, and the best under honest bids wherever that stands.</summary>
    public List<NamedMap> Shown { get; } =
    [
        .. from count in result.Counts
           from map in result.Maps
           where map.Count == count.Count && (map.ByZone is not null || map.Place == count.HonestBest)
           select new NamedMap(NameOf(map), map),
    ];

    public IEnumerable<NamedMap> Winners => Shown.Where(named => named.Map.Place == 1);

    /// <summary>The count and the place, as in <c>3-1</c>.</summary>
    public static string NameOf(JudgedMap map) => $"{map.Count}-{map.Place}";

    public string Zones(int count) => result.Within is { } zone ? $"{Words.Count(count, "part")} of {zone}" : Words.Count(count, "zone");

    /// <summary>The zones of a map that lie in the area that was divided.</summary>
    public IEnumerable<string> ZonesInArea(JudgedMap map)
    {
        HashSet<string> area = [.. Area.Nodes.Select(node => node.Id)];
        return map.Zones.Where(zone => area.Contains(zone.Value[0])).Select(zone => zone.Key).OrderBy(zone => zone.Length)
            .ThenBy(zone => zone, StringComparer.Ordinal);
    }

    private static Network Within(Network network, string? zone)
    {
        HashSet<string> ids = [.. network.Nodes.Where(node => zone is null || node.Zone == zone).Select(node => node.Id)];
        return new Network
        {
            Nodes = [.. network.Nodes.Where(node => ids.Contains(node.Id))],
            Lines = [.. network.Lines.Where(line => ids.Contains(line.From) && ids.Contains(line.To))],
            Links = [.. network.Links.Where(link => ids.Contains(link.From) && ids.Contains(link.To))],
        };
    }
}

internal sealed record NamedMap(string Name, JudgedMap Map);
