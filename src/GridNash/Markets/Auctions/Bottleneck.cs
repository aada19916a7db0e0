using GridNash.Grids;

namespace GridNash.Markets.Auctions;

/// <summary>A limit that binds. <paramref name="Line"/> is −1 for a link or an interface.</summary>
internal sealed record Bottleneck(string Name, double ShadowPrice, int Line)
{
    // Parallel lines whose PTDFs differ by less than this are identical.
    private const double TwinPtdf = 1e-10;

    /// <summary>Identical parallel lines bind together, and how they split their dual is arbitrary: evenly, then.</summary>
    public static List<Bottleneck> OfLines(List<(InjectionLimit Limit, double Dual)> tight)
    {
        var lines = tight.FindAll(row => row.Limit.Line >= 0);
        return lines.ConvertAll(row => new Bottleneck(
            row.Limit.Name, lines.Where(other => AreTwins(row.Limit, other.Limit)).Average(twin => Math.Abs(twin.Dual)), row.Limit.Line));
    }

    private static bool AreTwins(InjectionLimit a, InjectionLimit b) =>
        a.PerNode.Zip(b.PerNode).All(pair => Math.Abs(Math.Abs(pair.First) - Math.Abs(pair.Second)) < TwinPtdf);
}
