namespace GridNash.Optimisation.DualMethod;

/// <summary>
/// A dual active-set method for programmes with many columns and few binding rows. Without slopes it is the dual simplex
/// method with long steps; with slopes it takes Newton steps on the dual. Only the binding rows are ever factored.
/// </summary>
/// <remarks>
/// Throughout, every column that is not basic minimises its own cost less its worth at the current duals, and every basic column
/// has a reduced cost of zero. Each step raises the dual objective, until the basic columns can meet the active rows within their
/// bounds and no other row is violated.
/// </remarks>
internal sealed class DualActiveSetSolver
{
    private const double ZeroCost = 1e-10, TightestTolerance = 1e-9, LoosestTolerance = 1e-6;

    // How far a column must leave the span of the basis to join it, and the size of the nudges that end cycling.
    private const double LeastPivot = 1e-13, Nudge = 1e-7;

    // The same for a column that could as well stay out.
    private const double SoundPivot = 1e-6;

    // With more idle rows than this, they are scanned only when those that the last scan found violated are met.
    private const int FewRows = 32;

    // The steps that an updated Newton factor gets to meet the active rows, before each is worked out afresh.
    private const int Patience = 200;

    private readonly Programme programme;
    private readonly double[] x, cost, reduced, rates;
    private readonly List<int> basic = [], active = [];
    private readonly List<RowState> rows = [];
    private readonly LineSearch search = new();
    private readonly List<int> suspects = [];
    private IncrementalQr? frame;
    private NewtonFactor? newton;
    private int updates, sinceBalanced;
    private bool sloped;
    private double tolerance;

    public DualActiveSetSolver(Programme programme)
    {
        this.programme = programme;
        int n = programme.Columns;
        (x, cost, reduced, rates) = (new double[n], new double[n], new double[n], new double[n]);
        for (int j = 0; j < n; j++)
            x[j] = programme.Rest(j);
    }

    /// <summary>The steps after which it gives up. By default that depends on the size of the programme.</summary>
    public int? MostSteps { get; init; }

    /// <summary>From this many active rows on, Newton steps come from a factor that is updated.</summary>
    public int LeastRowsUpdated { get; init; } = 20;

    /// <summary>The basis of the last optimum.</summary>
    public Basis? Basis => frame is not null ? new Basis(active, basic, frame) : null;

    /// <summary>
    /// Starts the first solve from these duals of the first rows. The nearer they are to the optimum, the fewer its steps.
    /// </summary>
    public void StartFrom(double[] duals)
    {
        AdoptRows();
        foreach (int r in Enumerable.Range(0, duals.Length).Where(r => Math.Abs(duals[r]) > ZeroCost))
        {
            (rows[r].Active, rows[r].Dual, rows[r].Target) = (true, duals[r], duals[r] > 0 ? rows[r].Lower : rows[r].Upper);
            active.Add(r);
        }

        var (worth, factors) = (programme.Worth(duals), Factors());
        for (int j = 0; j < x.Length && !factors.IsFull; j++)
        {
            bool tied = programme.Slope[j] == 0 && Math.Abs(programme.Cost[j] - worth[j]) <= Tolerances.Tie;
            if (tied && programme.Lower[j] < programme.Upper[j] && factors.TryAdd(programme.Column(j, active), SoundPivot))
                basic.Add(j);
        }
    }

    /// <summary>An optimum over the rows that the programme has now, or null if there is no feasible point.</summary>
    public Solution? Solve()
    {
        AdoptRows();
        (tolerance, sloped, sinceBalanced) = (TightestTolerance, !programme.IsLinear, 0);
        for (int round = 0; round < 20; round++)
        {
            // A long run gathers rounding error and may have shaken the costs, so it is confirmed from the true ones.
            programme.Cost.CopyTo(cost, 0);
            if (updates > 1000 + 4 * active.Count)
                frame = null;
            Reprice();
            var (feasible, steps, shaken) = Climb(round);
            if (!feasible)
            {
                Forget();
                return null;
            }

            if (!shaken && steps <= 30)
                return Result();
        }

        throw new SolverException("The dual method did not settle.");
    }

    private (bool Feasible, int Steps, bool Shaken) Climb(int round)
    {
        int stalled = 0, most = MostSteps ?? 2000 + 50 * (programme.Columns + rows.Count);
        bool shaken = false;
        for (int steps = 0; steps < most; steps++)
        {
            WorkBudget.CheckCurrent();
            var residual = Balance();
            if (DenseVector.Norm(residual) <= tolerance)
            {
                sinceBalanced = 0;
                if (!ReleaseWorst())
                    return (true, steps, shaken);
                continue;
            }

            double? length = Step(residual);
            if (length is null)
                tolerance *= 10;
            if (tolerance > LoosestTolerance)
                return (false, steps, shaken);
            stalled = length > 0 ? 0 : stalled + 1;
            if (stalled > 20 + active.Count)
            {
                Shake(new Random(round + steps));
                (stalled, shaken) = (0, true);
            }
        }

        throw new SolverException("The dual method ran out of steps.");
    }

    // Sets the basic columns to meet the active rows as well as they can. What is left is the gradient of the dual.
    private double[] Balance()
    {
        var factors = basic.Count == 0 ? null : Factors();
        frame = factors;
        foreach (int j in basic)
            x[j] = 0;
        var residual = new double[active.Count];
        for (int i = 0; i < residual.Length; i++)
            residual[i] = rows[active[i]].Target - DenseVector.Dot(x, programme.Rows[active[i]].Coefficients);
        var values = factors?.Split(residual) ?? [];
        for (int i = 0; i < values.Length; i++)
            x[basic[i]] = values[i];
        return residual;
    }

    // Pins the basic column or the idle row that is furthest outside its bounds to the bound that it breaks.
    private bool ReleaseWorst()
    {
        var (worst, column, row, target) = (tolerance, -1, -1, 0.0);
        foreach (int j in basic)
        {
            double within = Math.Clamp(x[j], programme.Lower[j], programme.Upper[j]);
            if (Math.Abs(x[j] - within) > worst)
                (worst, column, target) = (Math.Abs(x[j] - within), j, within);
        }

        Scan();
        if (suspects.Count == 0 && (column < 0 || rows.Count - active.Count <= FewRows))
        {
            for (int r = 0; r < rows.Count; r++)
            {
                if (!rows[r].Active)
                    suspects.Add(r);
            }

            Scan();
        }

        if (row >= 0)
        {
            (rows[row].Active, rows[row].Target) = (true, target);
            active.Add(row);
            frame?.AddDimension(programme.Row(row, basic));
        }
        else if (column >= 0)
        {
            x[column] = target;
            frame?.Remove(basic.IndexOf(column));
            basic.Remove(column);
        }

        updates++;
        return row >= 0 || column >= 0;

        // Keeps the suspects that are violated.
        void Scan()
        {
            int kept = 0;
            for (int i = 0; i < suspects.Count; i++)
            {
                var state = rows[suspects[i]];
                double activity = state.Active ? state.Target : DenseVector.Dot(x, programme.Rows[suspects[i]].Coefficients);
                double within = Math.Clamp(activity, state.Lower, state.Upper), excess = Math.Abs(activity - within);
                if (excess > worst)
                    (worst, row, target) = (excess, suspects[i], within);
                if (excess > tolerance)
                    suspects[kept++] = suspects[i];
            }

            suspects.RemoveRange(kept, suspects.Count - kept);
        }
    }

    // Moves the duals to their best point along an ascent direction. Null if they can rise for ever: there is no feasible point.
    private double? Step(double[] gradient)
    {
        sinceBalanced++;
        var direction = sloped && basic.Count == 0 && active.Count >= LeastRowsUpdated && sinceBalanced <= Patience
            ? (newton ??= new NewtonFactor(programme)).Direction(active, reduced, gradient)
            : DualAscent.Direction(programme, active, Factors(), sloped ? reduced : [], gradient, tolerance);
        Array.Clear(rates);
        for (int i = 0; i < direction.Length; i++)
            DenseVector.AddScaled(rates, direction[i], programme.Rows[active[i]].Coefficients);
        foreach (int j in basic)
            rates[j] = 0;

        // A row's activity is a column with coefficient −1 and no cost, whose reduced cost is the row's dual.
        search.Clear();
        var (slopes, lower, upper) = (programme.Slope, programme.Lower, programme.Upper);
        for (int j = 0; j < x.Length; j++)
            search.Add(j, rates[j], reduced[j], slopes[j], x[j], lower[j], upper[j]);
        for (int i = 0; i < direction.Length; i++)
        {
            var row = rows[active[i]];
            search.Add(~i, -direction[i], row.Dual, 0, row.Target, row.Lower, row.Upper);
        }

        if (search.Run(DenseVector.Dot(gradient, direction), tolerance) is not { } length)
            return null;
        Advance(direction, length);
        return length;
    }

    private void Advance(double[] direction, double length)
    {
        for (int i = 0; i < direction.Length; i++)
            rows[active[i]].Dual += length * direction[i];
        DenseVector.AddScaled(reduced, -length, rates);
        for (int j = 0; sloped && j < x.Length; j++)
        {
            if (programme.Slope[j] > 0)
                Slide(j);
        }

        foreach (int passed in search.Passed)
        {
            if (passed >= 0)
                x[passed] = rates[passed] > 0 ? programme.Upper[passed] : programme.Lower[passed];
            else
                rows[active[~passed]].Target = direction[~passed] < 0 ? rows[active[~passed]].Upper : rows[active[~passed]].Lower;
        }

        if (search.Blocker is not { } blocker)
            return;
        if (blocker >= 0)
        {
            reduced[blocker] = 0;
            basic.Add(blocker);
            if (frame?.TryAdd(programme.Column(blocker, active), LeastPivot) == true)
                return;
        }
        else
        {
            (rows[active[~blocker]].Active, rows[active[~blocker]].Dual) = (false, 0);
            active.RemoveAt(~blocker);
            if (frame?.TryRemoveDimension(~blocker, LeastPivot) == true)
                return;
        }

        frame = null;
    }

    // Moves a sloped column until its reduced cost is zero or it meets a bound.
    private void Slide(int j)
    {
        double free = x[j] - reduced[j] / programme.Slope[j];
        x[j] = Math.Clamp(free, programme.Lower[j], programme.Upper[j]);
        reduced[j] = programme.Slope[j] * (x[j] - free);
    }

    // After new costs: the nearest duals that keep the basic columns basic, and everything else where those duals put it.
    private void Reprice()
    {
        if (sloped && basic.RemoveAll(j => programme.Slope[j] > 0) > 0)
            frame = null;
        cost.CopyTo(reduced, 0);
        for (int j = 0; sloped && j < x.Length; j++)
            reduced[j] += programme.Slope[j] * x[j];
        foreach (int r in active)
            DenseVector.AddScaled(reduced, -rows[r].Dual, programme.Rows[r].Coefficients);
        var factors = basic.Count == 0 ? null : Factors();
        var gaps = new double[basic.Count];
        for (int i = 0; i < gaps.Length; i++)
            gaps[i] = reduced[basic[i]];
        var change = factors?.Shortest(gaps) ?? new double[active.Count];
        for (int i = 0; i < change.Length; i++)
        {
            var row = rows[active[i]];
            DenseVector.AddScaled(reduced, -change[i], programme.Rows[active[i]].Coefficients);
            row.Dual += change[i];
            row.Target = row.Dual > ZeroCost ? row.Lower : row.Dual < -ZeroCost ? row.Upper : row.Target;
        }

        for (int j = 0; j < x.Length; j++)
        {
            if (programme.Slope[j] > 0)
                Slide(j);
            else
                x[j] = reduced[j] > ZeroCost ? programme.Lower[j] : reduced[j] < -ZeroCost ? programme.Upper[j] : x[j];
        }
    }

    // Many equal costs make steps of length zero, which can cycle. Tiny differences end that.
    private void Shake(Random random)
    {
        for (int j = 0; j < x.Length; j++)
        {
            if (programme.Slope[j] > 0 || basic.Contains(j))
                continue;
            double nudge = (x[j] == programme.Lower[j] ? 1 : x[j] == programme.Upper[j] ? -1 : 0) * Nudge * (1 + random.NextDouble());
            cost[j] += nudge;
            reduced[j] += nudge;
        }

        // Rows without a dual can cycle among themselves. Each gets one, and the costs that leave the reduced ones as they are.
        foreach (int r in active.Where(r => rows[r].Lower < rows[r].Upper && Math.Abs(rows[r].Dual) < Nudge))
        {
            double nudge = (rows[r].Target == rows[r].Lower ? 1 : -1) * Nudge * (1 + random.NextDouble());
            rows[r].Dual += nudge;
            DenseVector.AddScaled(cost, nudge, programme.Rows[r].Coefficients);
        }
    }

    private IncrementalQr Factors()
    {
        if (frame is not null)
            return frame;
        (frame, updates) = (new IncrementalQr(active.Count), 0);
        for (int i = 0; i < basic.Count; i++)
        {
            int j = basic[i];
            if (frame.TryAdd(programme.Column(j, active), LeastPivot))
                continue;
            x[j] = Math.Clamp(x[j], programme.Lower[j], programme.Upper[j]);
            basic.RemoveAt(i--);
        }

        return frame;
    }

    private void AdoptRows()
    {
        while (rows.Count < programme.Rows.Count)
        {
            var row = programme.Rows[rows.Count];
            double reach = 1;
            if (double.IsInfinity(row.Lower) || double.IsInfinity(row.Upper))
            {
                // An open side is closed beyond anything that the columns can reach.
                reach += Math.Abs(double.IsFinite(row.Lower) ? row.Lower : double.IsFinite(row.Upper) ? row.Upper : 0);
                for (int j = 0; j < x.Length; j++)
                    reach += Math.Abs(row.Coefficients[j]) * Math.Max(-programme.Lower[j], programme.Upper[j]);
            }

            rows.Add(new RowState(double.IsFinite(row.Lower) ? row.Lower : -reach, double.IsFinite(row.Upper) ? row.Upper : reach));
        }
    }

    private void Forget()
    {
        basic.Clear();
        active.Clear();
        rows.Clear();
        suspects.Clear();
        frame = null;
        for (int j = 0; j < x.Length; j++)
            x[j] = programme.Rest(j);
    }

    private Solution Result()
    {
        double[] values = new double[x.Length], duals = new double[rows.Count];
        for (int j = 0; j < values.Length; j++)
            values[j] = Math.Clamp(x[j], programme.Lower[j], programme.Upper[j]);
        foreach (int r in active)
            duals[r] = rows[r].Dual;
        return new Solution(values, duals);
    }

    private sealed class RowState(double lower, double upper)
    {
        public double Lower { get; } = lower;

        public double Upper { get; } = upper;

        public bool Active { get; set; }

        /// <summary>The bound at which an active row is held.</summary>
        public double Target { get; set; }

        public double Dual { get; set; }
    }
}
