using GridNash.Optimisation;
using GridNash.Optimisation.DualMethod;
using GridNash.Optimisation.Highs;
using GridNash.Optimisation.Parametric;

namespace GridNash.Tests.Optimisation;

public class ActiveSetTests
{
    [Theory]
    [InlineData(0.0)]
    [InlineData(0.5)]
    [InlineData(1.0)]
    public void Solve_MeetsTheOptimalityConditions_ColdAndWarm(double slopedShare) => ForSeeds(random =>
    {
        var programme = RandomProgramme(random, slopedShare);
        var dual = new DualActiveSetSolver(programme);
        using var highs = new HighsSolver(programme);
        for (int round = 0; round < 4; round++)
        {
            var (solution, linear) = (dual.Solve(), highs.Solve());

            Assert.Equal(linear is null, solution is null);
            if (solution is null)
                return;
            AssertOptimal(programme, solution);
            if (slopedShare == 0)
                Assert.Equal(DenseVector.Dot(programme.Cost, linear.Values), DenseVector.Dot(programme.Cost, solution.Values), 1e-6);
            programme.Cost[random.Next(programme.Columns)] = random.Next(-3, 6);
            programme.Rows.Add(RandomRow(random, programme.Columns));
        }
    });

    // The dual of the cycling example of Hall and McKinnon (2004), with every bound as a row, and its vertex moved to (1, 2).
    [Fact]
    public void Rows_ThatCycleAmongThemselves_AreShaken()
    {
        var programme = new Programme([-1e6, -1e6], [1e6, 1e6]);
        (double X, double Y, double Least)[] rows =
            [(1, 0, 0), (0, 1, 0), (0.4, -7.8, 2.3), (0.2, -1.4, 2.15), (-1.4, 7.8, -13.55), (-0.2, 0.4, -0.4)];
        programme.Rows.AddRange(
            rows.Select(row => new ProgrammeRow([row.X, row.Y], row.Least + row.X + 2 * row.Y, double.PositiveInfinity)));

        Assert.Null(new DualActiveSetSolver(programme).Solve());
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(0.5)]
    public void Optimiser_RecoversWhenTheDualMethodGivesUp(double slopedShare) => ForSeeds(random =>
    {
        var programme = RandomProgramme(random, slopedShare);
        Assert.Throws<SolverException>(() => new DualActiveSetSolver(programme) { MostSteps = 0 }.Solve());
        using var optimiser = new Optimiser(programme, Engine.ActiveSet) { MostSteps = 0 };

        var solution = optimiser.Solve();

        Assert.Equal(new DualActiveSetSolver(programme).Solve() is null, solution is null);
        if (solution is not null)
            AssertOptimal(programme, solution);
    });

    [Theory]
    [InlineData(0.0)]
    [InlineData(0.5)]
    [InlineData(1.0)]
    public void Solve_FromAnyDuals_AndWithAnUpdatedNewtonFactor_IsOptimal(double slopedShare) => ForSeeds(random =>
    {
        var programme = RandomProgramme(random, slopedShare);
        var solver = new DualActiveSetSolver(programme) { LeastRowsUpdated = 1 };
        solver.StartFrom([.. programme.Rows.Select(row => double.IsFinite(row.Upper) ? -(double)random.Next(3) : 0)]);

        var solution = solver.Solve();

        Assert.Equal(new DualActiveSetSolver(programme).Solve() is null, solution is null);
        if (solution is not null)
            AssertOptimal(programme, solution);
    });

    [Fact]
    public void IncrementalQr_AfterUpdates_EqualsFreshFactors() => ForSeeds(random =>
    {
        var (factors, vectors, dimension) = (new IncrementalQr(3), new List<List<double>>(), 3);
        for (int step = 0; step < 30; step++)
        {
            int change = random.Next(4), place = random.Next(change == 1 ? vectors.Count : dimension);
            if (change == 0 && Draw(dimension) is var vector && factors.TryAdd(vector))
            {
                vectors.Add([.. vector]);
            }
            else if (change == 1 && vectors.Count > 0)
            {
                factors.Remove(place);
                vectors.RemoveAt(place);
            }
            else if (change == 2)
            {
                vectors.ForEach(known => known.Add(random.NextDouble()));
                factors.AddDimension([.. vectors.Select(known => known[^1])]);
                dimension++;
            }
            else if (change == 3 && !factors.IsFull)
            {
                Assert.True(factors.TryRemoveDimension(place, 1e-13));
                vectors.ForEach(known => known.RemoveAt(place));
                dimension--;
            }
        }

        var (weights, sum) = (Draw(vectors.Count), new double[dimension]);
        foreach (var (vector, weight) in vectors.Zip(weights))
            DenseVector.AddScaled(sum, weight, [.. vector]);
        Close.Equal(weights, factors.Split(sum));
        Close.Equal(weights, vectors.Select(vector => DenseVector.Dot([.. vector], factors.Shortest(weights))));

        double[] Draw(int count) => [.. Enumerable.Range(0, count).Select(_ => random.NextDouble())];
    });

    [Fact]
    public void Solve_StrictlyConvex_EqualsHighs() => ForSeeds(random =>
    {
        var programme = RandomProgramme(random, 1);

        if (new DualActiveSetSolver(programme).Solve() is { } solution && ByHighs(programme, programme.Cost, programme.Slope) is { } values)
            Close.Equal(values, solution.Values, 1e-4);
    });

    [Fact]
    public void TieRule_EqualsTheLimitOfASmallSlope() => ForSeeds(random =>
    {
        var programme = RandomProgramme(random, 0);
        if (new DualActiveSetSolver(programme).Solve() is not { } optimum)
            return;

        var shared = TieRule.Apply(programme, optimum, new int[programme.Columns]);

        for (int j = 0; j < programme.Columns; j++)
        {
            programme.Slope[j] = 1e-4 / (programme.Upper[j] - programme.Lower[j]);
            programme.Cost[j] -= programme.Slope[j] * programme.Rest(j);
        }

        Close.Equal(new DualActiveSetSolver(programme).Solve().Values, shared.Values, 1e-5);
    });

    // Small whole numbers, so that ties, dependent rows and degenerate corners are the rule.
    private static Programme RandomProgramme(Random random, double slopedShare)
    {
        int n = random.Next(2, 30);
        double[] lower = [.. Enumerable.Range(0, n).Select(_ => (double)random.Next(-2, 2))];
        var programme = new Programme(lower, [.. lower.Select(bound => bound + random.Next(1, 6))]);
        for (int j = 0; j < n; j++)
            (programme.Cost[j], programme.Slope[j]) =
                (random.Next(0, 4), random.NextDouble() < slopedShare ? Math.Pow(10, random.Next(-3, 2)) : 0);
        programme.Rows.Add(new ProgrammeRow([.. Enumerable.Repeat(1.0, n)], n, n));
        for (int r = random.Next(8); r > 0; r--)
            programme.Rows.Add(random.Next(5) == 0 ? programme.Rows[^1] : RandomRow(random, n));
        return programme;
    }

    private static ProgrammeRow RandomRow(Random random, int n) =>
        new([.. Enumerable.Range(0, n).Select(_ => random.Next(-2, 3) / 2.0)],
            random.Next(4) == 0 ? double.NegativeInfinity : -random.Next(4), random.Next(4));

    private static void AssertOptimal(Programme programme, Solution solution)
    {
        const double Slack = 1e-6;
        var worth = programme.Worth(solution.Duals);
        var conditions = solution.Values
            .Select((x, j) =>
                (Value: x, Lower: programme.Lower[j], Upper: programme.Upper[j],
                Push: programme.Cost[j] + programme.Slope[j] * x - worth[j]))
            .Concat(programme.Rows.Select(
                (row, r) => (Value: DenseVector.Dot(solution.Values, row.Coefficients), row.Lower, row.Upper, Push: solution.Duals[r])));
        foreach (var (value, lower, upper, push) in conditions)
        {
            Assert.InRange(value, lower - Slack, upper + Slack);
            Assert.True(push < Slack || value < lower + Slack);
            Assert.True(push > -Slack || value > upper - Slack);
        }
    }

    private static double[] ByHighs(Programme programme, double[] costs, double[] slopes)
    {
        using var model = new HighsModel();
        model.Set("qp_iteration_limit", "5000");
        model.AddColumns(programme.Lower, programme.Upper);
        foreach (var row in programme.Rows)
            model.AddRows([row.Lower], [row.Upper], [0], [.. Enumerable.Range(0, programme.Columns)], row.Coefficients);
        model.SetCosts(costs);
        model.SetSlopes(slopes);
        return model.Run() == HighsStatus.Optimal ? model.Solution().Values : null;
    }

    private static void ForSeeds(Action<Random> check) =>
        Assert.All(Enumerable.Range(0, 25 * RandomMarket.Seeds), seed => check(new Random(seed)));
}
