using GridNash.Optimisation.Highs;

namespace GridNash.Games.NormalForm;

/// <summary>
/// The linear programme over correlated equilibria, with only the profiles and incentives that have mattered so far. Row 0 sums the
/// probabilities. Column 0 eases every incentive at a penalty, so that there is always a solution.
/// </summary>
internal sealed class CorrelatedProgramme : IDisposable
{
    private readonly Incentives incentives;
    private readonly HighsModel model = new();
    private readonly List<int> columns = [];
    private readonly List<(Incentive Incentive, double Scale)> rows = [];
    private readonly HashSet<int> knownProfiles = [];
    private readonly HashSet<Incentive> knownIncentives = [];

    public CorrelatedProgramme(Incentives incentives)
    {
        this.incentives = incentives;
        model.Set("presolve", "off");

        // HiGHS then takes the primal method after new costs or columns, and the dual after new rows.
        model.Set("simplex_strategy", "0");
        model.Set("simplex_scale_strategy", "0");
        model.Set("primal_feasibility_tolerance", "1e-9");
        model.Set("dual_feasibility_tolerance", "1e-9");
        model.Set("small_matrix_value", "1e-12");
        model.AddColumns([0], [double.PositiveInfinity]);
        model.AddRows([1], [1], [0], [], []);
    }

    /// <summary>Adds those of some profiles that are new, and says whether any was.</summary>
    public bool AddProfiles(IEnumerable<int> profiles)
    {
        var (starts, places, values) = (new List<int>(), new List<int>(), new List<double>());
        foreach (int profile in profiles.Where(knownProfiles.Add))
        {
            columns.Add(profile);
            starts.Add(places.Count);
            for (int row = 0; row <= rows.Count; row++)
            {
                double value = row == 0 ? 1 : incentives.Lead(rows[row - 1].Incentive, profile) / rows[row - 1].Scale;
                if (value == 0)
                    continue;
                places.Add(row);
                values.Add(value);
            }
        }

        if (starts.Count > 0)
            model.AddNonNegativeColumns([.. starts], [.. places], [.. values]);
        return starts.Count > 0;
    }

    /// <summary>Once there are many profiles, which slow every pivot, drops the dearest of those that cost more than a level.</summary>
    public void DropDearProfiles(double[] costs, double level)
    {
        const int Spare = 30;
        int kept = rows.Count + Spare;
        if (columns.Count < kept + Spare)
            return;
        int[] dear = [.. Enumerable.Range(0, columns.Count).OrderBy(k => costs[columns[k]]).Skip(kept)
            .Where(k => costs[columns[k]] > level).Order()];
        if (dear.Length == 0)
            return;
        model.DeleteColumns(Array.ConvertAll(dear, k => k + 1));
        knownProfiles.ExceptWith(dear.Select(k => columns[k]));
        columns.RemoveAll(profile => !knownProfiles.Contains(profile));
    }

    /// <summary>Adds incentives that a distribution breaks, and says whether there were any.</summary>
    public bool AddBroken(List<(int Profile, double Probability)> distribution)
    {
        var (starts, places, values, lower) = (new List<int>(), new List<int>(), new List<double>(), new List<double>());
        foreach (var incentive in incentives.Broken(distribution, knownIncentives))
        {
            double scale = incentives.LargestLead(incentive);
            knownIncentives.Add(incentive);
            rows.Add((incentive, scale));
            starts.Add(places.Count);
            lower.Add(-incentives.Tolerances[incentive.Player] / scale);
            for (int column = 0; column <= columns.Count; column++)
            {
                double value = column == 0 ? 1 : incentives.Lead(incentive, columns[column - 1]) / scale;
                if (value == 0)
                    continue;
                places.Add(column);
                values.Add(value);
            }
        }

        if (starts.Count > 0)
            model.AddRows([.. lower], [.. lower.Select(_ => double.PositiveInfinity)], [.. starts], [.. places], [.. values]);
        return starts.Count > 0;
    }

    /// <summary>The optimum for costs by surviving profile, or null if HiGHS finds none.</summary>
    public CorrelatedOptimum? Solve(double[] costs, double penalty, WorkBudget budget)
    {
        model.SetCosts([penalty, .. columns.Select(profile => costs[profile])]);
        if (!Run(budget))
        {
            HighsModel.Check(HighsApi.ClearSolver(model));
            if (!Run(budget))
                return null;
        }

        var (values, duals) = model.Solution();
        return new CorrelatedOptimum(
            [.. columns.Select((profile, k) => (profile, Probability: values[k + 1])).Where(draw => draw.Probability > 0)],
            [.. rows.Select((row, k) => (row.Incentive, Price: duals[k + 1] / row.Scale)).Where(row => row.Price > 0)],
            duals[0],
            values[0] > 0);
    }

    public void Dispose() => model.Dispose();

    private bool Run(WorkBudget budget)
    {
        var status = model.Run(() => budget.IsSpent);
        budget.Check();
        return status == HighsStatus.Optimal;
    }
}

/// <summary>A solution of a <see cref="CorrelatedProgramme"/>.</summary>
/// <param name="Distribution">The profiles that are drawn.</param>
/// <param name="Prices">The positive duals, per unit of money.</param>
/// <param name="Level">The dual of the sum: a profile whose cost after those prices is lower would improve the solution.</param>
/// <param name="Eased">Whether it pays the penalty.</param>
internal sealed record CorrelatedOptimum(
    List<(int Profile, double Probability)> Distribution, List<(Incentive Incentive, double Price)> Prices, double Level, bool Eased);
