namespace GridNash.Games.NormalForm;

/// <summary>A game with every payoff in memory.</summary>
internal sealed class PayoffTable : IPayoffTable
{
    private readonly double[] payoffs;

    /// <summary>A table of zeros for players with these numbers of actions.</summary>
    public PayoffTable(int[] actions)
    {
        (Space, Players) = (ProfileSpace.Of(actions), actions.Length);
        payoffs = new double[checked(Space.Size * Players)];
    }

    public ProfileSpace Space { get; }

    public int Players { get; }

    public static PayoffTable Of(IPayoffTable game) =>
        game as PayoffTable ?? Of(game, ProfileSpace.Of(Enumerable.Range(0, game.Players).Select(game.ActionCount)), WorkBudget.Current);

    /// <summary>The game in which the players have only some of their actions, numbered by their places in those lists.</summary>
    public static PayoffTable Of(IPayoffTable game, ProfileSpace part, WorkBudget? budget)
    {
        var table = new PayoffTable(Array.ConvertAll(part.Actions, own => own.Length));
        var profile = new int[game.Players];
        for (int player = 0; player < game.Players; player++)
        {
            var (own, stride) = (part.Actions[player], part.Strides[player]);
            for (int block = 0; block < part.Size; block += stride * own.Length)
            {
                for (int index = block; index < block + stride; index++)
                {
                    budget?.Check();
                    var all = game.Payoffs(part.Decode(index, profile), player);
                    for (int place = 0; place < own.Length; place++)
                        table.PayoffsAt(index + place * stride)[player] = all[own[place]];
                }
            }
        }

        return table;
    }

    /// <summary>By player: the payoffs of the profile with this number in <see cref="Space"/>.</summary>
    public Span<double> PayoffsAt(int index) => payoffs.AsSpan(index * Players, Players);

    public double At(int index, int player) => payoffs[index * Players + player];

    public int ActionCount(int player) => Space.Actions[player].Length;

    public double Payoff(int[] profile, int player) => At(Space.IndexOf(profile), player);

    public double[] Payoffs(int[] profile, int player)
    {
        int stride = Space.Strides[player], first = Space.IndexOf(profile) - profile[player] * stride;
        var own = new double[ActionCount(player)];
        for (int action = 0; action < own.Length; action++)
            own[action] = At(first + action * stride, player);
        return own;
    }

    /// <summary>The numbers of the profiles that some actions of each player make, in the order of their own space.</summary>
    /// <param name="actions">By player.</param>
    /// <param name="without">A player that is held at action 0 instead, or −1.</param>
    public int[] Indices(int[][] actions, int without = -1)
    {
        int[] indices = [0];
        for (int player = 0; player < Players; player++)
        {
            if (player == without)
                continue;
            var longer = new int[indices.Length * actions[player].Length];
            int next = 0;
            foreach (int action in actions[player])
            {
                int shift = action * Space.Strides[player];
                foreach (int index in indices)
                    longer[next++] = index + shift;
            }

            indices = longer;
        }

        return indices;
    }
}
