namespace GridNash.Rights;

/// <summary>The auction of one path: floors are served first, then bids from the highest, and equal bids share pro rata.</summary>
internal sealed class PathAuction
{
    private readonly double[] floors;
    private readonly double room;

    public PathAuction(IReadOnlyList<PathPlayer> players, double offeredMw)
    {
        FloorsDropped = players.Sum(player => player.MinMw) > offeredMw + FlowPotential.Negligible;
        floors = [.. players.Select(player => FloorsDropped ? 0 : player.MinMw)];
        room = offeredMw - floors.Sum();
        Wanted = [.. players.Select((player, i) => room > FlowPotential.Negligible ? player.MaxMw - floors[i] : 0)];
        Scarce = room > FlowPotential.Negligible && Wanted.Sum() > room + FlowPotential.Negligible;
    }

    public bool FloorsDropped { get; }

    /// <summary>By player: the MW above its floor that its bid is for.</summary>
    public double[] Wanted { get; }

    /// <summary>Whether bids decide who is served.</summary>
    public bool Scarce { get; }

    /// <summary>Clears the MW that are wanted at each of some falling prices.</summary>
    public MarginalBid Clear(ReadOnlySpan<double> prices, ReadOnlySpan<double> wanted)
    {
        double left = room;
        for (int rung = 0; Scarce && rung < prices.Length; left -= wanted[rung++])
        {
            if (wanted[rung] > 0 && wanted[rung] >= left - FlowPotential.Negligible)
                return new MarginalBid(prices[rung], Math.Min(1, left / wanted[rung]));
        }

        return new MarginalBid(double.NegativeInfinity, 1);
    }

    public double Award(int player, double bid, MarginalBid margin) =>
        floors[player] + Wanted[player] * (bid > margin.Bid ? 1 : bid == margin.Bid ? margin.Served : 0);
}

/// <summary>The lowest bid that is served above its floor, or −∞ if nothing is scarce, and the share of it that is served.</summary>
internal readonly record struct MarginalBid(double Bid, double Served);
