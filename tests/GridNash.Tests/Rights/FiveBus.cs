using GridNash.Rights;
using GridNash.Studies;

namespace GridNash.Tests.Rights;

/// <summary>The bundled five-bus study. Its reference values come from an independent solver, to four decimals.</summary>
internal static class FiveBus
{
    public static Study Study { get; } = Sample.Named("five-bus-rights");

    public static RightsResult Result { get; } = Study.SolveRights();

    public static Study With(Func<RightsMarket, RightsMarket> change) => Study with { Rights = change(Study.Rights) };

    public static void Near(double[] expected, IEnumerable<double> actual, double tolerance = 6e-5) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= tolerance);
}
