using GridNash.Markets.Model;
using GridNash.Markets.Rules;

namespace GridNash.Markets.Accounting;

/// <summary>The physical flows of a dispatch, and what they overload.</summary>
internal sealed class PhysicalFlows
{
    private readonly MarketModel model;
    private readonly double[] injections, linkFlows;

    /// <summary>Takes net injections by node before the links, and the links' set points.</summary>
    public PhysicalFlows(MarketModel model, double[] injections, double[] linkFlows)
    {
        (this.model, this.injections, this.linkFlows) = (model, [.. injections], linkFlows);
        for (int k = 0; k < linkFlows.Length; k++)
            model.Links[k].Inject(this.injections, linkFlows[k]);
        var reached = model.Lines.Reached(this.injections);
        IsCongested = reached.Count > 0 || model.Links.Where((link, k) => IsFull(link, linkFlows[k])).Any();
        foreach (var (number, excess) in reached.Where(breach => breach.ExcessMw > Tolerances.ReportedMw))
        {
            string line = model.Market.Network.Lines[model.Lines.LineOf(number)].Id;
            Overloads[line] = Math.Max(excess, Overloads.GetValueOrDefault(line));
        }

        foreach (var (link, mw) in model.Market.Network.Links.Zip(linkFlows))
        {
            double excess = Math.Max(mw - link.MaxMw, link.MinMw - mw);
            if (excess > Tolerances.ReportedMw)
                Overloads[link.Id] = excess;
        }
    }

    /// <summary>By line and link: the flow above its limit, in the worst outage case if there are any.</summary>
    public Dictionary<string, double> Overloads { get; } = [];

    /// <summary>Whether some line or link is full, or beyond. An idle one-way link is not.</summary>
    public bool IsCongested { get; }

    public double OverloadMw => Overloads.Values.Sum();

    public Dictionary<string, double> ById()
    {
        var network = model.Market.Network;
        double[] flows = [.. model.Grid.Flows(injections), .. linkFlows];
        return Keyed.By(network.Lines.Select(line => line.Id).Concat(network.Links.Select(link => link.Id)), flows);
    }

    private static bool IsFull(Offer link, double mw) =>
        Math.Abs(mw) > Tolerances.ReportedMw && (mw > 0 ? link.Upper - mw : mw - link.Lower) < Tolerances.ReportedMw;
}
