using GridNash.Optimisation;
using GridNash.Optimisation.DualMethod;
using GridNash.Optimisation.Highs;
using GridNash.Optimisation.Parametric;

namespace GridNash.Tests.Optimisation;

public class PrimalProjectionTests
{
    [Theory]
    [InlineData(1.0)]
    [InlineData(0.5)]
    public void From_OnDegenerateProgrammes_EqualsTheDualMethod(double slopedShare)
    {
        for (int seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            double[] start = [.. Enumerable.Range(0, random.Next(2, 12)).Select(_ => (double)random.Next(-5, 6))];
            var programme = new Programme([.. start.Select(x => x - random.Next(6))], [.. start.Select(x => x + random.Next(1, 6))]);
            for (int j = 0; j < start.Length; j++)
            {
                programme.Slope[j] = j == 0 || random.NextDouble() < slopedShare ? 1.0 / random.Next(1, 100) : 0;
                programme.Cost[j] = programme.Slope[j] * random.Next(-8, 9);
            }

            var rows = Enumerable.Range(0, random.Next(12)).Select(_ => start.Select(_ => (double)random.Next(-1, 2)).ToArray())
                .Select(a => new ProgrammeRow(a, DenseVector.Dot(a, start) - random.Next(4), DenseVector.Dot(a, start) + random.Next(2)))
                .ToList();
            programme.AddMissingRows = x => programme.Rows.AddRange([.. rows.Except(programme.Rows).Where(row => Excess(row, x) > 1e-9)]);

            var primal = PrimalProjection.From(programme, start);

            programme.Rows.AddRange([.. rows.Except(programme.Rows)]);
            var dual = new DualActiveSetSolver(programme).Solve().Values;
            Assert.All(rows, row => Assert.InRange(Excess(row, primal), 0, 1e-8));
            Assert.All(Enumerable.Range(0, start.Length).Where(j => programme.Slope[j] > 0), j => Assert.Equal(dual[j], primal[j], 1e-6));
        }
    }

    // Pairs of nearly opposite limits through one point, on most of which the dual method gives up.
    [Theory]
    [InlineData(20, 1e-3)]
    [InlineData(20, 1e-4)]
    [InlineData(30, 1e-4)]
    public void TieRule_OnAFaceWithNextToNoInside_FindsTheNearestPoint(int pairs, double angle)
    {
        for (int seed = 0; seed < 5; seed++)
        {
            var random = new Random(seed);
            double[] start = [.. Enumerable.Range(0, 30).Select(_ => 1e4 * (random.NextDouble() - 0.5))];
            var programme = new Programme([.. start.Select(_ => -1e5)], [.. start.Select(_ => 1e5)]);
            for (int pair = 0; pair < pairs; pair++)
            {
                double[] a = [.. start.Select(_ => random.NextDouble() - 0.5)];
                foreach (var row in new[] { a, Array.ConvertAll(a, v => angle * (random.NextDouble() - 0.5) - v) })
                    programme.Rows.Add(new ProgrammeRow(row, double.NegativeInfinity, DenseVector.Dot(row, start)));
            }

            var chosen = TieRule.Apply(programme, new Solution(start, new double[2 * pairs]), new int[start.Length]).Values;

            // A point is the nearest to zero if no feasible one lies further along the way there.
            chosen.CopyTo(programme.Cost, 0);
            using var highs = new HighsSolver(programme);
            Assert.All(programme.Rows, row => Assert.InRange(Excess(row, chosen), 0, Tolerances.AtBoundMw));
            Assert.Equal(1, DenseVector.Dot(chosen, highs.Solve().Values) / DenseVector.Dot(chosen, chosen), 1e-5);
        }
    }

    private static double Excess(ProgrammeRow row, double[] x)
    {
        double activity = DenseVector.Dot(row.Coefficients, x);
        return Math.Abs(activity - Math.Clamp(activity, row.Lower, row.Upper));
    }
}
