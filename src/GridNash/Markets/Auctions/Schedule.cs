using GridNash.Markets.Model;

namespace GridNash.Markets.Auctions;

/// <summary>What a day-ahead market leaves to real time. Equal schedules give equal real-time markets.</summary>
internal sealed class Schedule
{
    public Schedule(Auction auction, double[] mw)
    {
        var model = auction.Model;
        (Output, LinkFlows) = (new double[model.Traders.Length], new double[model.Links.Length]);
        Shed = model.Market.PriceCap is null ? model.NoShedding : new double[model.Grid.NodeCount];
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

    private static bool Close(double[] a, double[] b)
    {
        for (int i = 0; i < a.Length && a != b; i++)
        {
            if (Math.Abs(a[i] - b[i]) > 1e-9)
                return false;
        }

        return true;
    }
}
