using GridNash.Formats.Read.Input;
using GridNash.Markets;

namespace GridNash.Formats.Read.Matpower;

/// <summary>Turns a row of <c>gencost</c> into a marginal-cost curve with the same total at every output.</summary>
internal static class CostCurves
{
    private const int Model = 1, Count = 4, First = 5;

    // Published curves are rounded to a few decimals, which can bend a straight stretch by about this share of its cost.
    private const double Rounding = 1e-4;

    // A bend of less than this share comes from the arithmetic here, not from the file.
    private const double Exact = 1e-12;

    public static Unit Apply(Unit unit, CaseRow row, Warnings warnings)
    {
        int perTerm = row[Model] switch
        {
            1 => 2,
            2 => 1,
            _ => throw row.Error($"the cost model is {row[Model]}, but must be 1 (piecewise linear) or 2 (polynomial)."),
        };
        if (!double.IsInteger(row[Count]) || row[Count] < 0 || Count + perTerm * row[Count] > row.Width)
            throw row.Error($"it announces {row[Count]} cost terms, but has room for {(row.Width - Count) / perTerm}. Correct column 4.");
        double[] terms = [.. Enumerable.Range(First, perTerm * (int)row[Count]).Select(column => row[column])];
        if (!terms.All(double.IsFinite))
            throw row.Error("a cost term is infinite. Give it a finite value.");
        return perTerm == 1
            ? Polynomial(unit, row, terms)
            : PiecewiseLinear(unit, row, [.. terms.Chunk(2).Select(pair => new Point(pair[0], pair[1]))], warnings);
    }

    // cost = c2 P² + c1 P + c0, in money per hour with P in MW; the highest power comes first
    private static Unit Polynomial(Unit unit, CaseRow row, double[] terms)
    {
        double Term(int power) => power < terms.Length ? terms[^(power + 1)] : 0;
        if (terms.SkipLast(3).Any(term => term != 0))
            throw row.Error($"the cost of {unit.Id} is cubic or higher. Use a quadratic or piecewise-linear cost.");
        if (Term(2) < 0)
            throw row.Error($"the quadratic cost term of {unit.Id} is {Term(2)}, so its marginal cost falls. Make the term 0 or more.");
        return unit with { Cost = Term(1), CostSlope = 2 * Term(2), FixedCost = Term(0) };
    }

    private static Unit PiecewiseLinear(Unit unit, CaseRow row, Point[] points, Warnings warnings)
    {
        points = [.. points.Distinct()];
        if (points.Length < 2 || points.Zip(points.Skip(1)).Any(pair => pair.Second.Mw <= pair.First.Mw))
            throw row.Error($"the piecewise-linear cost of {unit.Id} needs two or more points in order of rising output.");
        var hull = LowerHull(points);
        double scale = points.Max(point => Math.Abs(point.Cost));
        var (bent, gap) = points.Select(point => (point, Gap: point.Cost - CostAt(hull, point.Mw))).MaxBy(pair => pair.Gap);
        if (gap > Rounding * scale)
        {
            throw row.Error(
                $"the marginal cost of {unit.Id} falls at {bent.Mw} MW. Only convex costs can be cleared; lower that point by {gap:G4}.");
        }

        if (gap > Exact * scale)
            warnings.Add(row.Where, "A cost curve that is not convex, by less than 0.01% of its cost, was straightened", unit.Id);
        return unit with
        {
            Cost = hull[0].SlopeTo(hull[1]),
            CostSteps = [.. hull.Skip(1).Zip(hull.Skip(2), (from, to) => new CostStep(from.Mw, from.SlopeTo(to)))],
            FixedCost = CostAt(hull, 0),
        };
    }

    private static List<Point> LowerHull(Point[] points)
    {
        List<Point> hull = [];
        foreach (var point in points)
        {
            while (hull.Count > 1 && hull[^2].SlopeTo(hull[^1]) >= hull[^1].SlopeTo(point))
                hull.RemoveAt(hull.Count - 1);
            hull.Add(point);
        }

        return hull;
    }

    // As in MATPOWER, the first and last segments go on beyond their points.
    private static double CostAt(List<Point> hull, double mw)
    {
        int found = hull.BinarySearch(new Point(mw, 0), Comparer<Point>.Create((a, b) => a.Mw.CompareTo(b.Mw)));
        int segment = Math.Clamp(found >= 0 ? found : ~found - 1, 0, hull.Count - 2);
        return hull[segment].Cost + hull[segment].SlopeTo(hull[segment + 1]) * (mw - hull[segment].Mw);
    }

    private readonly record struct Point(double Mw, double Cost)
    {
        public double SlopeTo(Point next) => (next.Cost - Cost) / (next.Mw - Mw);
    }
}
