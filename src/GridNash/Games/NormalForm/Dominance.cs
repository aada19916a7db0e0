namespace GridNash.Games.NormalForm;

/// <summary>Drops dominated actions, again and again until none is left.</summary>
internal static class Dominance
{
    /// <summary>By player: the actions that survive.</summary>
    /// <param name="low">What the dominating action pays at least.</param>
    /// <param name="high">What the dominated action pays at most.</param>
    /// <param name="margins">By player: the lead that is needed everywhere. Below zero, equal actions dominate each other too.</param>
    /// <param name="budget">Checked for each action.</param>
    /// <param name="dropped">Told the player, the action that goes, and the one that dominates it.</param>
    public static int[][] Survivors(
        PayoffTable low, PayoffTable high, double[] margins, WorkBudget budget, Action<int, int, int>? dropped = null)
    {
        int[][] alive = [.. low.Space.Actions];
        for (int player = 0, settled = 0; settled < alive.Length; player = (player + 1) % alive.Length)
        {
            int before = alive[player].Length;
            if (before > 1)
                alive[player] = Undominated(player);
            settled = alive[player].Length < before ? 1 : settled + 1;
        }

        return alive;

        int[] Undominated(int player)
        {
            int[] others = low.Indices(alive, without: player);
            List<int> kept = [.. alive[player]];

            // From the last, so that the first of equal actions stays.
            for (int place = kept.Count - 1; place >= 0; place--)
            {
                budget.Check();
                int action = kept[place], better = kept.FindIndex(other => other != action && Dominates(player, other, action, others));
                if (better < 0)
                    continue;
                dropped?.Invoke(player, action, kept[better]);
                kept.RemoveAt(place);
            }

            return [.. kept];
        }

        bool Dominates(int player, int better, int worse, int[] others)
        {
            var (stride, margin) = (low.Space.Strides[player], margins[player]);
            for (int k = 0; k < others.Length; k++)
            {
                if (low.At(others[k] + better * stride, player) - high.At(others[k] + worse * stride, player) >= margin)
                    continue;

                // What refutes one pair tends to refute the next, so it moves forward.
                (others[k], others[k / 8]) = (others[k / 8], others[k]);
                return false;
            }

            return true;
        }
    }
}
