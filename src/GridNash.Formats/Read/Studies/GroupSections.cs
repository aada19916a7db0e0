using GridNash.Formats.Read.Input;
using GridNash.Grids;
using GridNash.Markets;

namespace GridNash.Formats.Read.Studies;

/// <summary>Reads <c>zones</c> and <c>firms</c>.</summary>
internal static class GroupSections
{
    public static Network ReadZones(InputValue section, ImportedGrid grid, ReadContext context)
    {
        var nodes = grid.Network.Nodes;
        var columns = NodeColumns(grid.Network, grid);
        var zoneOf = new Grouping("zone", "node", [.. nodes.Select(node => node.Id)], columns, context).Read(section);
        string[] left = [.. nodes.Select(node => node.Id).Where(id => !zoneOf.ContainsKey(id))];
        if (left.Length > 0)
        {
            string others = left.Length > 1 ? $" and {left.Length - 1} more are" : " is";
            throw section.Error(
                $"Node {Location.Quote(left[0])}{others} in no zone. Give every node one; 'NAME: rest' takes all that are left.");
        }

        return grid.Network with { Nodes = [.. nodes.Select(node => node with { Zone = zoneOf[node.Id] })] };
    }

    public static List<Firm> ReadFirms(
        InputValue? section, IReadOnlyList<Unit> units, Network network, ImportedGrid grid, ReadContext context)
    {
        if (section is null)
        {
            var imported = grid.Units.Select(unit => unit.Id).ToHashSet();
            return [.. units.Where(unit => !imported.Contains(unit.Id)).Select(unit => new Firm(unit.Id, [unit.Id]))];
        }

        string[] ids = [.. units.Select(unit => unit.Id)];
        var grouping = new Grouping("firm", "unit", ids, UnitColumns(units, network, grid), context)
        {
            OutOfService = context.UnitsOutOfService,
        };
        var firmOf = grouping.Read(section);
        return [.. firmOf.GroupBy(pair => pair.Value, pair => pair.Key).Select(firm => new Firm(firm.Key, [.. firm]))];
    }

    /// <summary>What reads selections of units, by the same lists and conditions as firms.</summary>
    public static Grouping UnitSelections(Market market, ImportedGrid grid, ReadContext context) =>
        new("selection", "unit", [.. market.Units.Select(unit => unit.Id)], UnitColumns(market.Units, market.Network, grid), context)
        {
            OutOfService = context.UnitsOutOfService,
        };

    private static ElementAttributes NodeColumns(Network network, ImportedGrid grid)
    {
        foreach (var node in network.Nodes)
        {
            if (node.X is { } x)
                grid.NodeColumns.Set("x", node.Id, $"{x}");
            if (node.Y is { } y)
                grid.NodeColumns.Set("y", node.Id, $"{y}");
        }

        return grid.NodeColumns;
    }

    // A unit also has the columns of its node, unless it has one of the same name.
    private static ElementAttributes UnitColumns(IReadOnlyList<Unit> units, Network network, ImportedGrid grid)
    {
        var columns = grid.UnitColumns;
        var zoneOf = network.Nodes.ToDictionary(node => node.Id, node => node.Zone);
        var ofNodes = NodeColumns(network, grid);
        string[] inherited = [.. ofNodes.Names.Except(columns.Names)];
        foreach (var unit in units)
        {
            foreach (string name in inherited)
                columns.Set(name, unit.Id, ofNodes[name]?.GetValueOrDefault(unit.Node));
            columns.Set("id", unit.Id, unit.Id);
            columns.Set("node", unit.Id, unit.Node);
            columns.Set("zone", unit.Id, zoneOf[unit.Node]);
            columns.Set("capacity", unit.Id, $"{unit.Capacity ?? double.PositiveInfinity}");
            columns.Set("cost", unit.Id, $"{unit.Cost}");
        }

        return columns;
    }
}
