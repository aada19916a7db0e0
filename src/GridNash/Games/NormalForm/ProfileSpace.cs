using GridNash.Games.TwoStage;

namespace GridNash.Games.NormalForm;

/// <summary>Numbers the profiles that some actions of each firm make. The first firm's action changes fastest.</summary>
internal sealed class ProfileSpace
{
    /// <summary>Takes the actions by firm.</summary>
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

    public static ProfileSpace Of(Stage stage) =>
        new(Array.ConvertAll(stage.Actions, actions => Enumerable.Range(0, actions.Length).ToArray()));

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

    /// <summary>The place of a firm's action in its list.</summary>
    public int Digit(int index, int firm) => (int)((uint)index / (uint)Strides[firm] % (uint)Actions[firm].Length);

    /// <summary>The profile in which one firm has changed to another place in its list.</summary>
    public int With(int index, int firm, int digit) => index + (digit - Digit(index, firm)) * Strides[firm];

    /// <summary>The number of a profile, in a space that has all actions.</summary>
    public int IndexOf(ReadOnlySpan<int> profile)
    {
        int index = 0;
        for (int f = 0; f < profile.Length; f++)
            index += profile[f] * Strides[f];
        return index;
    }
}
