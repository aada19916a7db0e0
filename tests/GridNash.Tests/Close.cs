namespace GridNash.Tests;

internal static class Close
{
    public static void Equal(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance = 1e-6) =>
        Assert.Equal(expected.ToList(), actual.ToList(), (a, b) => Math.Abs(a - b) <= tolerance);
}
