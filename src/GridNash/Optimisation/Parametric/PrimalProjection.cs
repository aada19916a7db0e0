namespace GridNash.Optimisation.Parametric;

/// <summary>
/// A primal active-set method for programmes whose flat columns have no cost. It walks from a feasible point and never leaves the feasible
/// set, so it copes with a set that has next to no inside, where the duals of the far quicker dual method grow until rounding drowns them.
/// </summary>
internal sealed class PrimalProjection
{
    // Per unit of step, how fast a limit must be neared to block it.
    private const double LeastRate = 1e-12;

    private readonly Programme programme;
    private readonly double[] x;

    // The rows, and then the bounds of the columns.
    private readonly ProgrammeRow[] limits;

    // In the order of the frame's vectors. The side is 1 at an upper bound, −1 at a lower one, and 0 for an equality.
    private readonly List<(int Limit, int Side)> held = [];
    private readonly IncrementalQr frame;

    private PrimalProjection(Programme programme, double[] start)
    {
        (this.programme, x, frame) = (programme, [.. start], new IncrementalQr(start.Length));
        var bounds = x.Select((_, j) => new ProgrammeRow(DenseVector.Unit(x.Length, j), programme.Lower[j], programme.Upper[j]));
        limits = [.. programme.Rows, .. bounds];
        for (int r = 0; r < limits.Length; r++)
        {
            if (limits[r].IsEquality && frame.TryAdd(limits[r].Coefficients))
                held.Add((r, 0));
        }
    }

    /// <summary>The optimum, from a point that meets all rows, the missing ones too.</summary>
    public static double[] From(Programme programme, double[] start)
    {
        while (true)
        {
            int rows = programme.Rows.Count;
            var values = new PrimalProjection(programme, start).Walk();
            programme.AddMissingRows?.Invoke(values);
            if (programme.Rows.Count == rows)
                return values;
        }
    }

    private double[] Walk()
    {
        for (int steps = 0; steps < 1000 + 50 * limits.Length; steps++)
        {
            WorkBudget.CheckCurrent();
            if (TryAdvance(BestMove()) && !TryRelease())
                return [.. x.Select((value, j) => Math.Clamp(value, programme.Lower[j], programme.Upper[j]))];
        }

        throw new SolverException("The primal method ran out of steps.");
    }

    private double[] Gradient() => [.. x.Select((value, j) => programme.Cost[j] + programme.Slope[j] * value)];

    // Least squares over the directions that the held limits leave free. Those that move only flat columns are of no use.
    private double[] BestMove()
    {
        double steepest = programme.Slope.Max();
        double[] weights = Array.ConvertAll(programme.Slope, slope => Math.Sqrt(slope / steepest)), move = new double[x.Length];
        var fit = new IncrementalQr(x.Length);
        var useful = frame.Complement().FindAll(direction => fit.TryAdd([.. direction.Select((part, j) => weights[j] * part)]));
        var lengths = fit.Split([.. Gradient().Select((rate, j) => weights[j] > 0 ? -rate / (steepest * weights[j]) : 0)]);
        for (int i = 0; i < lengths.Length; i++)
            DenseVector.AddScaled(move, lengths[i], useful[i]);
        return move;
    }

    // False if a limit stops the move short. That limit is then held.
    private bool TryAdvance(double[] move)
    {
        var (size, share, blocker) = (DenseVector.Norm(move), 1.0, (Limit: -1, Side: 0));
        for (int r = 0; r < limits.Length && size > Tolerances.SameMw; r++)
        {
            double rate = DenseVector.Dot(move, limits[r].Coefficients);
            if (limits[r].IsEquality || Math.Abs(rate) <= LeastRate * size)
                continue;
            double room = (rate > 0 ? limits[r].Upper : limits[r].Lower) - DenseVector.Dot(x, limits[r].Coefficients);
            double reach = Math.Max(0, room / rate);
            if (reach < share)
                (share, blocker) = (reach, (r, Math.Sign(rate)));
        }

        DenseVector.AddScaled(x, share, move);
        if (blocker.Limit >= 0 && frame.TryAdd(limits[blocker.Limit].Coefficients, 0))
            held.Add(blocker);
        return blocker.Limit < 0;
    }

    // Lets go of a limit that the objective pulls away from. Taking the first by number prevents cycling.
    private bool TryRelease()
    {
        var gradient = Gradient();
        double least = Tolerances.Sensitivity * DenseVector.Norm(gradient) + Tolerances.ZeroFactor * programme.Slope.Max();
        var duals = frame.Split(gradient);
        var pulled = Enumerable.Range(0, held.Count).Where(i => held[i].Side * duals[i] > least);
        int place = pulled.OrderBy(i => held[i].Limit).FirstOrDefault(-1);
        if (place < 0)
            return false;
        frame.Remove(place);
        held.RemoveAt(place);
        return true;
    }
}
