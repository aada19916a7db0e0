namespace GridNash.Games.NormalForm;

/// <summary>Compares profiles by their actions.</summary>
internal sealed class ProfileComparer : IEqualityComparer<int[]>
{
    public static ProfileComparer Instance { get; } = new();

    public bool Equals(int[]? x, int[]? y) => x.AsSpan().SequenceEqual(y);

    // The same in every process, so that it can seed a random choice.
    public int GetHashCode(int[] profile)
    {
        int hash = 17;
        foreach (int action in profile)
            hash = unchecked(hash * 1_000_003 + action);
        return hash;
    }
}
