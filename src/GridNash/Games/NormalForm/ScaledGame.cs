using GridNash.Optimisation;

namespace GridNash.Games.NormalForm;

/// <summary>
/// A game as the mixed solvers need it: without equal and weakly dominated actions, and with each payoff as its shortfall from the best
/// reply, scaled to [−1, 0]. Its equilibria are equilibria of the table. All players' actions share one numbering. For one thread.
/// </summary>
internal sealed class ScaledGame
{
    // The rounding error of a payoff: in money, and as a share of the largest.
    private const double Noise = 4 * Tolerances.SamePayoff, RelativeNoise = 1e-14;

    // The scaled regret that rounding leaves in an exact solution.
    private const double Rounding = 2e-14;

    private readonly PayoffTable table;
    private readonly int[][] kept, heirs;

    // By player: the payoffs, with its own action changing slowest.
    private readonly double[][] tensors;
    private readonly double[] exact;
    private readonly int[] soleActions;
    private readonly double[][] weights, partial;

    public ScaledGame(PayoffTable table, WorkBudget budget)
    {
        (this.table, Budget, Players) = (table, budget, table.Players);
        var noise = new double[Players];
        for (int index = 0; index < table.Space.Size; index++)
        {
            for (int player = 0; player < Players; player++)
                noise[player] = Math.Max(noise[player], Noise + RelativeNoise * Math.Abs(table.At(index, player)));
        }

        heirs = Array.ConvertAll(table.Space.Actions, int[] (own) => [.. own]);
        kept = Dominance.Survivors(
            table, table, Array.ConvertAll(noise, own => -own), budget, (player, action, heir) => heirs[player][action] = heir);
        Owner = [.. kept.SelectMany((own, player) => own.Select(_ => player))];
        First = [.. Enumerable.Range(0, Players + 1).Select(player => kept.Take(player).Sum(own => own.Length))];
        soleActions = [.. First.Take(Players).Where((_, player) => kept[player].Length == 1)];
        (tensors, exact) = (new double[Players][], new double[Players]);
        for (int player = 0; player < Players; player++)
        {
            (tensors[player], double scale) = Shortfalls(player);
            exact[player] = Rounding + noise[player] / scale;
        }

        (Values, Slopes) = (new double[Actions], [.. Owner.Select(_ => new double[Actions])]);
        (weights, partial) = (new double[Players][], new double[Players][]);
        Array.Fill(weights, []);
        Array.Fill(partial, []);
    }

    public WorkBudget Budget { get; }

    public int Players { get; }

    public int Actions => Owner.Length;

    /// <summary>By action: its player.</summary>
    public int[] Owner { get; }

    /// <summary>By player: its first action. One more entry closes the list.</summary>
    public int[] First { get; }

    /// <summary>By action: its expected payoff, as last evaluated.</summary>
    public double[] Values { get; }

    /// <summary>What an action pays if another player is sure to take an action. Evaluated only where that one has a probability.</summary>
    public double[][] Slopes { get; }

    public Span<double> Own(double[] byAction, int player) => byAction.AsSpan(First[player]..First[player + 1]);

    /// <summary>Sets <see cref="Values"/> and <see cref="Slopes"/>, in one pass over the payoffs.</summary>
    public void Evaluate(double[] probabilities)
    {
        Budget.Check();
        Span<int> others = stackalloc int[Players];
        for (int player = 0; player < Players; player++)
        {
            int count = 0, size = 1;
            for (int other = 0; other < Players; other++)
            {
                if (other == player || kept[other].Length == 1)
                    continue;
                if (weights[count].Length < size)
                    (weights[count], partial[count]) = (new double[size], new double[size]);
                if (count == 0)
                    weights[0][0] = 1;
                else
                    Outer(weights[count - 1], Own(probabilities, others[count - 1]), weights[count].AsSpan(0, size));
                others[count++] = other;
                size *= kept[other].Length;
            }

            for (int action = First[player]; action < First[player + 1]; action++)
            {
                var payoffs = tensors[player].AsSpan((action - First[player]) * size, size);
                Values[action] = Contract(payoffs, others[..count], probabilities, Slopes[action]);
                foreach (int only in soleActions)
                    Slopes[action][only] = Values[action];
            }
        }
    }

    /// <summary>The largest scaled gain at the point last evaluated, and whether every player's is mere rounding.</summary>
    public (double Gain, bool Exact) Regret(double[] probabilities)
    {
        var (largest, isExact) = (0.0, true);
        for (int player = 0; player < Players; player++)
        {
            double gain = Values[Best(Values, player)] - DenseVector.Dot(Own(Values, player), Own(probabilities, player));
            (largest, isExact) = (Math.Max(largest, gain), isExact && gain <= exact[player]);
        }

        return (largest, isExact);
    }

    /// <summary>The first of a player's actions with the highest figure.</summary>
    public int Best(double[] byAction, int player)
    {
        int best = First[player];
        for (int action = best + 1; action < First[player + 1]; action++)
            best = byAction[action] > byAction[best] ? action : best;
        return best;
    }

    /// <summary>The first pure equilibrium, if there is one.</summary>
    public double[]? PureEquilibrium()
    {
        var space = new ProfileSpace(kept);
        for (int index = 0; index < space.Size; index++)
        {
            int content = 0;
            while (content < Players && IsContent(index, content))
                content++;
            if (content < Players)
                continue;
            var probabilities = new double[Actions];
            for (int player = 0; player < Players; player++)
                probabilities[First[player] + space.Digit(index, player)] = 1;
            return probabilities;
        }

        return null;

        bool IsContent(int index, int player)
        {
            int stride = space.Strides[player], count = kept[player].Length, others = index % stride + index / (stride * count) * stride;
            return tensors[player][space.Digit(index, player) * (space.Size / count) + others] >= -exact[player];
        }
    }

    /// <summary>A profile of the table, with each dropped action's probability given to one that dominates it.</summary>
    public double[] FromTable(MixedProfile profile)
    {
        var probabilities = new double[Actions];
        for (int player = 0; player < Players; player++)
        {
            foreach (int action in profile.Support(player))
            {
                int heir = action;
                while (heirs[player][heir] != heir)
                    heir = heirs[player][heir];
                probabilities[First[player] + Array.IndexOf(kept[player], heir)] += profile.Probabilities[player][action];
            }
        }

        return probabilities;
    }

    public MixedProfile ToTable(double[] probabilities)
    {
        var all = Array.ConvertAll(table.Space.Actions, own => new double[own.Length]);
        foreach (var (action, player) in Owner.Index())
            all[player][kept[player][action - First[player]]] = probabilities[action];
        return new MixedProfile(all);
    }

    private static void Outer(double[] fast, ReadOnlySpan<double> slow, Span<double> product)
    {
        int length = product.Length / slow.Length;
        product.Clear();
        for (int k = 0; k < slow.Length; k++)
            DenseVector.AddScaled(product.Slice(k * length, length), slow[k], fast);
    }

    // Averages out the slowest player first, so that the vectors are long. The slices of that sum give the slopes on the way.
    private double Contract(ReadOnlySpan<double> payoffs, ReadOnlySpan<int> others, double[] probabilities, double[] slopes)
    {
        if (others.IsEmpty)
            return payoffs[0];
        for (int level = others.Length - 1; level > 0; level--)
        {
            int first = First[others[level]], count = kept[others[level]].Length, length = payoffs.Length / count;
            var mean = partial[level].AsSpan(0, length);
            mean.Clear();
            for (int k = 0; k < count; k++)
            {
                if (probabilities[first + k] == 0)
                    continue;
                var slice = payoffs.Slice(k * length, length);
                slopes[first + k] = DenseVector.Dot(slice, weights[level]);
                DenseVector.AddScaled(mean, probabilities[first + k], slice);
            }

            payoffs = mean;
        }

        payoffs.CopyTo(Own(slopes, others[0]));
        return DenseVector.Dot(payoffs, Own(probabilities, others[0]));
    }

    private (double[] Tensor, double Scale) Shortfalls(int player)
    {
        int[] others = table.Indices(kept, without: player), own = kept[player];
        var (tensor, stride, scale) = (new double[others.Length * own.Length], table.Space.Strides[player], Noise);
        for (int k = 0; k < others.Length; k++)
        {
            double best = double.NegativeInfinity;
            foreach (int action in own)
                best = Math.Max(best, table.At(others[k] + action * stride, player));
            for (int place = 0; place < own.Length; place++)
            {
                double shortfall = best - table.At(others[k] + own[place] * stride, player);
                (tensor[place * others.Length + k], scale) = (shortfall, Math.Max(scale, shortfall));
            }
        }

        DenseVector.Scale(tensor, -1 / scale);
        return (tensor, scale);
    }
}
