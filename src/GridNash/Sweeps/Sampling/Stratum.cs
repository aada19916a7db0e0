using GridNash.Markets;
using GridNash.Optimisation;
using GridNash.Studies;

namespace GridNash.Sweeps.Sampling;

/// <summary>Hours that are alike, and how many of them to draw.</summary>
internal sealed record Stratum(int[] Hours, int Draws)
{
    /// <summary>
    /// Cuts the hours into strata for a sample that is smaller than they are. The stratum that would add most to the error is halved
    /// across its widest direction, until each has only its two draws. Chance plays no part, so every seed has the same strata.
    /// </summary>
    public static Stratum[] Cut(Market market, HourlySeries series, IReadOnlyList<int> hours, int size)
    {
        int[] inOrder = [.. hours.Order()];
        var points = NetLoads.Of(market, series, inOrder);
        List<Cloud> clouds = [new([.. inOrder.Select((hour, h) => new HourPoint(hour, series.LengthOf(hour), points[h]))])];
        while (clouds.Count < size / HourSample.Least
            && clouds.Where(cloud => cloud.Count >= 2 * HourSample.Least).MaxBy(cloud => (cloud.Error, cloud.Count)) is { } widest)
        {
            clouds.Remove(widest);
            clouds.AddRange(widest.Halve());
        }

        int[] draws = [.. clouds.Select(_ => HourSample.Least)];
        for (int left = size - draws.Sum(); left > 0; left--)
            draws[Enumerable.Range(0, draws.Length).Where(c => draws[c] < clouds[c].Count).MaxBy(c => clouds[c].Error / draws[c])]++;
        return [.. clouds.Select((cloud, c) => new Stratum(cloud.Hours, draws[c])).OrderBy(stratum => stratum.Hours[0])];
    }

    private sealed record HourPoint(int Hour, double Length, double[] At);

    private sealed class Cloud
    {
        private const int PowerSteps = 12;

        private readonly HourPoint[] points;
        private readonly double[] centre;

        public Cloud(HourPoint[] points)
        {
            (this.points, centre) = (points, new double[points[0].At.Length]);
            foreach (var point in points)
                DenseVector.AddScaled(centre, 1.0 / Count, point.At);
            Error = points.Sum(point => point.Length) * Math.Sqrt(points.Average(SquaredDistance));
        }

        public int Count => points.Length;

        public int[] Hours => [.. points.Select(point => point.Hour).Order()];

        /// <summary>Its length times its spread, to which the standard error of its total is about proportional.</summary>
        public double Error { get; }

        // At the place along the first principal component that leaves the least variance. Hours that are all alike are halved in time.
        public Cloud[] Halve()
        {
            double[] direction = WidestDirection();
            var along = points.Select(point => (Point: point, X: DenseVector.Dot(Offset(point), direction)))
                .OrderBy(one => one.X).ThenBy(one => one.Point.Hour).ToArray();
            double sum = 0;
            (int Cut, double Between) best = (Count / 2, 0);
            for (int cut = 1; cut <= Count - HourSample.Least && along[0].X < along[^1].X; cut++)
            {
                sum += along[cut - 1].X;
                if (cut >= HourSample.Least && sum * sum / cut / (Count - cut) is var between && between > best.Between)
                    best = (cut, between);
            }

            HourPoint[] sorted = Array.ConvertAll(along, one => one.Point);
            return [new(sorted[..best.Cut]), new(sorted[best.Cut..])];
        }

        private double[] WidestDirection()
        {
            double[][] offsets = Array.ConvertAll(points, Offset);
            double[] direction = Offset(points.MaxBy(SquaredDistance)!);
            for (int step = 0; step < PowerSteps && DenseVector.Dot(direction, direction) is > 0 and var squared; step++)
            {
                double[] next = new double[centre.Length];
                foreach (double[] offset in offsets)
                    DenseVector.AddScaled(next, DenseVector.Dot(offset, direction) / Math.Sqrt(squared), offset);
                direction = next;
            }

            return direction;
        }

        private double[] Offset(HourPoint point)
        {
            double[] offset = [.. point.At];
            DenseVector.AddScaled(offset, -1, centre);
            return offset;
        }

        private double SquaredDistance(HourPoint point) => Offset(point).Sum(x => x * x);
    }
}
