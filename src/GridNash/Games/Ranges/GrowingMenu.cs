using GridNash.Games.Mixing;
using GridNash.Games.TwoStage;

namespace GridNash.Games.Ranges;

/// <summary>
/// The finite list that stands in for one firm's box while a round is refined. It grows by halving the intervals in which a bid would
/// gain. Best replies alone would each undercut the last by a tick.
/// </summary>
internal sealed class GrowingMenu
{
    private const int LeastGrowth = 6;

    // A bid this near to a knot only undercuts a rival's: as a multiple, and as a price.
    private const double UndercutMultiple = 5e-5, UndercutPrice = 2e-3;

    private readonly RangeOptions options;
    private readonly int[] live;
    private readonly SortedSet<double>[] knots;
    private readonly HashSet<(int Axis, double Value)> replied = [];
    private readonly OrderedDictionary<FirmAction, bool> actions = [];

    /// <summary>Starts with the ends, the middle and the actions that are given.</summary>
    public GrowingMenu(RangeOptions options, IEnumerable<Stage> stages, IEnumerable<FirmAction> start)
    {
        (this.options, live) = (options, options.Live(stages));
        knots = Array.ConvertAll(options.Axes, axis => new SortedSet<double> { axis.Low, axis.Low + axis.Width / 2, axis.High });
        foreach (var action in start)
            actions.TryAdd(action, true);
        foreach (double share in (double[])[0, 0.5, 1])
            Add([.. options.Axes.Select(
                (axis, k) => live.Contains(k) ? axis.Keenest + share * (axis.Dearest - axis.Keenest) : axis.Rest)]);
    }

    public IReadOnlyList<FirmAction> Actions => actions.Keys;

    /// <summary>By action: how likely some draws of them make it.</summary>
    public double[] Probabilities(BidLottery draws)
    {
        var probabilities = new double[actions.Count];
        foreach (var (action, probability) in draws.Actions.Zip(draws.Probabilities))
            probabilities[actions.IndexOf(action)] += probability;
        return probabilities;
    }

    /// <summary>Adds bids around those that earn more than <paramref name="enough"/>, and says whether any is new.</summary>
    public bool Grow(BestReply reply, double enough)
    {
        int before = actions.Count;
        double[] best = options.PointOf(reply.Action);

        // A best bid that comes back lies at a fixed breakpoint, such as a fringe unit's cost, which halving would only approach.
        HashSet<(int, double)> recurring = [.. live.Select(k => (k, Math.Round(best[k], 9))).Where(bid => !replied.Add(bid))];
        List<(int Axis, double Value)> halves = [];
        foreach (var lead in reply.Leads.Where(lead => lead.Payoff > enough).OrderByDescending(lead => lead.Payoff)
            .Select(lead => lead.Action).Prepend(reply.Action))
        {
            if (actions.Count >= before + Math.Max(LeastGrowth, before))
                break;
            double[] point = options.PointOf(lead), below = [.. point], above = [.. point], settled = [.. point];
            foreach (int k in live.Where(k => options.Axes[k].Listed is null && !knots[k].Contains(point[k])))
            {
                double low = knots[k].GetViewBetween(double.MinValue, point[k]).Max,
                    high = knots[k].GetViewBetween(point[k], double.MaxValue).Min;
                double middle = (low + high) / 2;
                halves.Add((k, middle));
                (below[k], above[k]) = point[k] < middle ? (low, middle) : (middle, high);
                bool undercuts =
                    Math.Min(point[k] - low, high - point[k]) < (options.Axes[k].CostPrice is null ? UndercutMultiple : UndercutPrice);
                settled[k] = recurring.Contains((k, Math.Round(point[k], 9))) && !undercuts ? point[k] : middle;
            }

            Add(below);
            Add(above);
            Add(settled);
        }

        halves.ForEach(half => knots[half.Axis].Add(half.Value));
        if (actions.Count == before)
            Add(best);
        return actions.Count > before;
    }

    private void Add(double[] point) => actions.TryAdd(options.At(point), true);
}
