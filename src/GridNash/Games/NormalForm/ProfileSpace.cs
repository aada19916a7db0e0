namespace GridNash.Games.NormalForm;

/// <summary>Numbers the profiles that some actions of each player make. The first player's action changes fastest.</summary>
internal sealed class ProfileSpace
{
    /// <summary>Takes the actions by player.</summary>
    public ProfileSpace(int[][] actions)
    {
        (Actions, Strides) = (actions, new int[actions.Length]);
        for (int f = 0; f < actions.Length; f++)
        {
            Strides[f] = Size;
            Size = checked(Size * actions[f].Length);
        }
    }

    public int[][] Actions { get; }

    public int[] Strides { get; }

    public int Size { get; } = 1;

    /// <summary>All profiles of players with these numbers of actions.</summary>
    public static ProfileSpace Of(IEnumerable<int> actions) => new([.. actions.Select(count => Enumerable.Range(0, count).ToArray())]);

    /// <summary>How many profiles these lists of choices make, even if that is too many to number.</summary>
    public static double Count<T>(IEnumerable<IReadOnlyCollection<T>> choices) => choices.Aggregate(1.0, (size, own) => size * own.Count);

    public int[] this[int index] => Decode(index, new int[Actions.Length]);

    public int[] Decode(int index, int[] profile)
    {
        for (int f = 0; f < Actions.Length; f++)
        {
            (index, int digit) = Math.DivRem(index, Actions[f].Length);
            profile[f] = Actions[f][digit];
        }

        return profile;
    }

    /// <summary>The place of a player's action in its list.</summary>
    public int Digit(int index, int player) => (int)((uint)index / (uint)Strides[player] % (uint)Actions[player].Length);

    /// <summary>The profile in which one player has changed to another place in its list.</summary>
    public int With(int index, int player, int digit) => index + (digit - Digit(index, player)) * Strides[player];

    /// <summary>The number of a profile, in a space that has all actions.</summary>
    public int IndexOf(ReadOnlySpan<int> profile)
    {
        int index = 0;
        for (int f = 0; f < profile.Length; f++)
            index += profile[f] * Strides[f];
        return index;
    }
}
