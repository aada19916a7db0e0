namespace GridNash.Games.TwoStage;

/// <summary>Sums with arbitrary weights: nearly equal for vectors that differ by rounding, and far apart for most others.</summary>
internal static class Fingerprint
{
    public static double Of(ReadOnlySpan<double> values, double start = 0)
    {
        for (int i = 0; i < values.Length; i++)
            start += Weight(i) * values[i];
        return start;
    }

    /// <summary>A number from 1 to 2 that looks unrelated to those of other keys (the SplitMix64 mixer).</summary>
    public static double Weight(long key)
    {
        ulong z = (ulong)(key + 1) * 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return 1 + (long)((z ^ (z >> 31)) >> 11) / (double)(1L << 53);
    }
}
