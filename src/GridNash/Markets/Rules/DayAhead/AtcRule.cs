using GridNash.Grids;
using GridNash.Markets.Model;
using GridNash.Optimisation;

namespace GridNash.Markets.Rules.DayAhead;

/// <summary>One balance for each zone, and a commercial flow across each interface. Links count as part of the interfaces.</summary>
internal sealed class AtcRule : IDayAheadRule
{
    public DayAheadNetwork Network(MarketModel model)
    {
        var grid = model.Grid;
        return new DayAheadNetwork(new NetworkLimits(InjectionLimit.Balances(grid.ZoneOf)), [.. model.Design.Interfaces.Select(border =>
        {
            var (forward, backward) = Capacity(model.Design, grid, border);
            double lower = -Math.Min(backward, Programme.Unlimited), upper = Math.Min(forward, Programme.Unlimited);
            return new Offer(OfferKind.Transfer, NodeIn(border.To), lower, upper, default)
            {
                Source = NodeIn(border.From),
                Name = $"{border.From} to {border.To}",
            };
        })]);

        int NodeIn(string zone) => Array.IndexOf(grid.ZoneOf, grid.Zone(zone));
    }

    /// <summary>An interface's limits in MW, along it and against it.</summary>
    public static (double Forward, double Backward) Capacity(Design design, DcGrid grid, ZoneInterface border)
    {
        if (border.Share is not { } share)
            return (border.Limit ?? double.PositiveInfinity, border.ReverseLimit ?? border.Limit ?? double.PositiveInfinity);
        double forward = 0, backward = 0;
        for (int l = 0; l < grid.LineCount; l++)
            Count(grid.Network.Lines[l].Id, grid.From[l], grid.To[l], grid.Range(l));
        foreach (var link in grid.Network.Links)
            Count(link.Id, grid.Node(link.From), grid.Node(link.To), (link.MinMw, link.MaxMw));
        return (share * forward, border.ReverseLimit ?? share * backward);

        void Count(string id, int from, int to, (double Lower, double Upper) range)
        {
            var ends = (grid.Zones[grid.ZoneOf[from]], grid.Zones[grid.ZoneOf[to]]);
            if (ends == (border.From, border.To))
                (forward, backward) = (forward + range.Upper, backward - range.Lower);
            else if (ends == (border.To, border.From))
                (forward, backward) = (forward - range.Lower, backward + range.Upper);
            if (double.IsInfinity(forward + backward))
            {
                throw new InputException(
                    $"The interface from {border.From} to {border.To} is a share of its tie lines, but '{id}' has no limit. Give it one, "
                    + "or state the interface in MW.",
                    $"designs/{design.Name}/interfaces");
            }
        }
    }
}
