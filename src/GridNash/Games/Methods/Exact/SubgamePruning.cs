using GridNash.Games.TwoStage;
using GridNash.Markets;

namespace GridNash.Games.Methods.Exact;

/// <summary>
/// Solves only the subgames that a possible equilibrium needs. A day-ahead profile is out if a firm would gain by deviating even though
/// real time went as well as it could on the path, and as badly after the deviation.
/// </summary>
internal sealed class SubgamePruning(
    BiddingGame game, DayAheadMap map, IReadOnlyDictionary<SharedSubgame, ProfitBounds> bounds, Action<List<SharedSubgame>> solve)
{
    private const int Chunk = 2048;

    private readonly bool approximates = game.Model.Design.Continuation == Continuation.LeastRegret;

    /// <summary>Solves the paths of the profiles that are still in, and then their deviations, the most tempting first.</summary>
    public void Run(WorkBudget budget)
    {
        var space = game.DayAhead[0].AllProfiles();
        List<int> open = [.. Enumerable.Range(0, space.Size)];
        for (int round = 0; open.Count > 0 && !budget.Stopped; round++)
        {
            var needed = new List<SharedSubgame>?[open.Count];
            int most = 1 << Math.Min(round, 20);
            budget.Run(null, (open.Count + Chunk - 1) / Chunk, chunk =>
            {
                for (int i = chunk * Chunk; i < Math.Min(open.Count, (chunk + 1) * Chunk); i++)
                    needed[i] = RegretFloor(space[open[i]]) > 0 ? null : [.. Unsolved(space[open[i]]).Take(most)];
            });
            open = [.. open.Where((_, i) => needed[i] is [_, ..])];
            solve([.. needed.SelectMany(subgames => subgames ?? []).Distinct()]);
        }
    }

    /// <inheritdoc cref="IGameTree.RegretFloor"/>
    public double RegretFloor(ReadOnlySpan<int> profile)
    {
        Span<int> other = [.. profile];
        double floor = 0;
        for (int firm = 0; firm < game.Firms; firm++)
        {
            double most = Payoff(profile, firm, harsh: false);
            for (other[firm] = 0; other[firm] < game.DayAheadActions(firm).Length; other[firm]++)
                floor = other[firm] == profile[firm] ? floor : Math.Max(floor, Money.Gain(most, Payoff(other, firm, harsh: true)));
            other[firm] = profile[firm];
        }

        return floor;
    }

    /// <inheritdoc cref="IGameTree.TryReach"/>
    public bool TryReach(int[] profile, double allowed)
    {
        for (int most = 1; RegretFloor(profile) <= allowed; most *= 2)
        {
            List<SharedSubgame> next = [.. Unsolved(profile).Take(most)];
            if (next.Count == 0)
                return true;
            solve(next);
            if (next.Exists(subgame => subgame.Solved is null))
                throw new TimeoutException();
        }

        return false;
    }

    private IEnumerable<SharedSubgame> Unsolved(int[] profile) => BackwardInduction.Deviations(game, profile)
        .OrderByDescending(other => Payoff(other.Profile, other.Firm, harsh: false) - Payoff(profile, other.Firm, harsh: false))
        .Select(other => other.Profile)
        .Prepend(profile)
        .SelectMany(played => Enumerable.Range(0, game.Scenarios).Select(s => map.At(played, s)?.Subgame))
        .OfType<SharedSubgame>()
        .Where(subgame => subgame.Solved is null)
        .Distinct();

    private double Payoff(ReadOnlySpan<int> profile, int firm, bool harsh)
    {
        double payoff = 0;
        for (int s = 0; s < game.Scenarios; s++)
        {
            var (scores, entry) = map.At(profile, s)!;
            double later = entry!.Solved is { } subgame && (subgame.Regret == 0 || approximates)
                ? (harsh ? subgame.Harshest[firm].Payoff(firm) : subgame.Most[firm])
                : (harsh ? bounds[entry].Least : bounds[entry].Most)[firm];
            payoff += game.Probability(s) * (scores.Payoff(firm, profile) + later);
        }

        return payoff;
    }
}
