using GridNash.Markets.Model;

namespace GridNash.Markets.Auctions;

/// <summary>What a day-ahead market leaves to real time. Equal schedules give equal real-time markets.</summary>
internal sealed class Schedule
{
    public Schedule(Auction auction, double[] mw)
    {
        var system = auction.System;
        (Output, LinkFlows) = (new double[system.Traders.Length], new double[system.Links.Length]);
        Shed = system.Market.PriceCap is null ? system.NoShedding : new double[system.Grid.NodeCount];
        for (int j = 0, link = 0; j < mw.Length; j++)
        {
            var offer = auction.Offers[j];
            if (offer.Trader is { } trader)
                Output[trader.Index] += mw[j];
            else if (offer.Kind == OfferKind.Shed)
                Shed[offer.Node] += mw[j];
            else if (offer.Kind == OfferKind.Link)
                LinkFlows[link++] = mw[j];
        }
    }

    /// <summary>By trader.</summary>
    public double[] Output { get; }

    /// <summary>By node.</summary>
    public double[] Shed { get; }

    /// <summary>By link. Zero where the day-ahead market does not model links.</summary>
    public double[] LinkFlows { get; }

    /// <summary>Whether two schedules differ by rounding alone.</summary>
    public bool Matches(Schedule other) => Close(Output, other.Output) && Close(Shed, other.Shed) && Close(LinkFlows, other.LinkFlows);

    /// <summary>Whether they agree to the last bit.</summary>
    public bool IsIdentical(Schedule other) =>
        Output.SequenceEqual(other.Output) && Shed.SequenceEqual(other.Shed) && LinkFlows.SequenceEqual(other.LinkFlows);

    private static bool Close(double[] a, double[] b)
    {
        for (int i = 0; i < a.Length && a != b; i++)
        {
            if (Math.Abs(a[i] - b[i]) > Tolerances.SameMw)
                return false;
        }

        return true;
    }
}
