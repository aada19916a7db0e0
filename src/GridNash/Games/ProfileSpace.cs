namespace GridNash.Games;

/// <summary>Numbers the profiles that some moves of each firm make. The first firm's move changes fastest.</summary>
internal sealed class ProfileSpace
{
    /// <summary>Takes the moves by firm.</summary>
    public ProfileSpace(int[][] moves)
    {
        (Moves, Strides) = (moves, new int[moves.Length]);
        for (int f = 0; f < moves.Length; f++)
        {
            Strides[f] = Size;
            Size = checked(Size * moves[f].Length);
        }
    }

    public int[][] Moves { get; }

    public int[] Strides { get; }

    public int Size { get; } = 1;

    public static ProfileSpace Of(Stage stage) => new(Array.ConvertAll(stage.Moves, moves => Enumerable.Range(0, moves.Length).ToArray()));

    public int[] this[int index] => Decode(index, new int[Moves.Length]);

    public int[] Decode(int index, int[] profile)
    {
        for (int f = 0; f < Moves.Length; f++)
        {
            (index, int digit) = Math.DivRem(index, Moves[f].Length);
            profile[f] = Moves[f][digit];
        }

        return profile;
    }

    /// <summary>The place of a firm's move in its list.</summary>
    public int Digit(int index, int firm) => (int)((uint)index / (uint)Strides[firm] % (uint)Moves[firm].Length);

    /// <summary>The profile in which one firm has changed to another place in its list.</summary>
    public int With(int index, int firm, int digit) => index + (digit - Digit(index, firm)) * Strides[firm];

    /// <summary>The number of a profile, in a space that has all moves.</summary>
    public int IndexOf(ReadOnlySpan<int> profile)
    {
        int index = 0;
        for (int f = 0; f < profile.Length; f++)
            index += profile[f] * Strides[f];
        return index;
    }
}
