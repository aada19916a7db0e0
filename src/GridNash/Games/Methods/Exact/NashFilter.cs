using GridNash.Games.NormalForm;
using GridNash.Games.TwoStage;

namespace GridNash.Games.Methods.Exact;

/// <summary>
/// Finds the equilibria of a stage from its region maps. One firm after another strikes out the profiles that it would leave,
/// so only the first looks at them all, and no payoff table is ever stored.
/// </summary>
internal sealed class NashFilter
{
    private readonly Stage stage;
    private readonly ProfileSpace space;
    private readonly CriticalRegionMap[] maps;
    private readonly int[] firms, profile;
    private readonly bool paysBids;

    // By firm, then draw, where each firm is paid its own bid: its payoff by region and action.
    private readonly double[][]?[] ownPayoffs;

    public NashFilter(Stage stage, ProfileSpace space, CriticalRegionMap[] maps)
    {
        (this.stage, this.space, this.maps) = (stage, space, maps);
        (profile, ownPayoffs) = (new int[space.Actions.Length], new double[space.Actions.Length][][]);
        paysBids = Array.TrueForAll(stage.Draws, draw => !draw.PaysPrices);

        // Firms that are dispatched in many regions, and have many actions, strike out the most.
        List<int> choosing = [];
        var weights = new long[profile.Length];
        for (int f = 0; f < profile.Length; f++)
        {
            foreach (var map in maps)
                weights[f] += map.RegionsMovedBy(f) * (long)space.Actions[f].Length;
            if (space.Actions[f].Length > 1)
                choosing.Insert(choosing.Count(other => weights[other] >= weights[f]), f);
        }

        firms = [.. choosing];
    }

    /// <summary>The profiles with the least largest regret, and that regret: zero if they are equilibria.</summary>
    public (List<int> Profiles, double Regret) Solve()
    {
        if (Survivors(0, out var lastStanding) is { Count: > 0 } equilibria)
            return (equilibria, 0);

        // Those that lasted longest give a regret to beat, which few profiles do.
        double bound = lastStanding.Where((_, i) => i % (1 + lastStanding.Count / 200) == 0).Min(Regret);
        var candidates = Survivors(bound + Money.Tolerance(bound), out _);
        var regrets = candidates.ConvertAll(Regret);
        double least = regrets.Min();
        return ([.. candidates.Where((_, i) => Money.Compare(regrets[i], least) == 0)], least);
    }

    private List<int> Survivors(double slack, out List<int> lastStanding)
    {
        var survivors = lastStanding = firms.Length == 0 ? [0] : BestReplies(firms[0], slack);
        for (int i = 1; i < firms.Length && survivors.Count > 0; i++)
            (lastStanding, survivors) = (survivors, BestReplies(firms[i], slack, survivors));
        return survivors;
    }

    private List<int> BestReplies(int firm, double slack)
    {
        int stride = space.Strides[firm], actions = space.Actions[firm].Length;
        var payoffs = new double[actions];
        List<int> replies = new(space.Size / actions);
        for (int outer = 0; outer < space.Size; outer += stride * actions)
        {
            for (int first = outer; first < outer + stride; first++)
            {
                double enough = Money.Content(Payoffs(firm, first, payoffs)) - slack;
                for (int m = 0; m < payoffs.Length; m++)
                {
                    if (payoffs[m] >= enough)
                        replies.Add(first + m * stride);
                }
            }
        }

        return replies;
    }

    private List<int> BestReplies(int firm, double slack, List<int> among)
    {
        var payoffs = new double[space.Actions[firm].Length];
        List<int> replies = new(among.Count / 2);
        foreach (int index in among)
        {
            int action = space.Digit(index, firm);
            double best = Payoffs(firm, index - action * space.Strides[firm], payoffs);
            if (payoffs[action] >= Money.Content(best) - slack)
                replies.Add(index);
        }

        return replies;
    }

    private double Regret(int index)
    {
        double regret = 0;
        foreach (int firm in firms)
        {
            var payoffs = new double[space.Actions[firm].Length];
            double best = Payoffs(firm, space.With(index, firm, 0), payoffs);
            regret = Math.Max(regret, Money.Gain(payoffs[space.Digit(index, firm)], best));
        }

        return regret;
    }

    // A firm's payoff for each of its actions, from the profile with its first one. Returns the best.
    private double Payoffs(int firm, int first, double[] payoffs)
    {
        int stride = space.Strides[firm];
        var own = paysBids ? ownPayoffs[firm] ??= OwnPayoffs(firm) : null;
        if (own is [var only] && stage.Probabilities[0] == 1)
            return Look(only, maps[0].Labels, first, stride, payoffs);
        if (own is null)
            space.Decode(first, profile);
        double best = double.NegativeInfinity;
        for (int m = 0, index = first; m < payoffs.Length; m++, index += stride)
        {
            double payoff = 0;
            profile[firm] = space.Actions[firm][m];
            for (int d = 0; d < maps.Length; d++)
            {
                int label = maps[d].Labels[index];
                payoff += stage.Probabilities[d]
                    * (own is null ? maps[d][label].Payoff(firm, profile) : own[d][label * payoffs.Length + m]);
            }

            (payoffs[m], best) = (payoff, double.MaxNative(best, payoff));
        }

        return best;
    }

    // The same for a single draw, which is certain.
    private static double Look(double[] own, int[] labels, int first, int stride, double[] payoffs)
    {
        double best = double.NegativeInfinity;
        for (int m = 0; m < payoffs.Length; m++, first += stride)
            best = double.MaxNative(best, payoffs[m] = own[labels[first] * payoffs.Length + m]);
        return best;
    }

    private double[][] OwnPayoffs(int firm) => Array.ConvertAll(maps, map => map.OwnPayoffs(firm));
}
