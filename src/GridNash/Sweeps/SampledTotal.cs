namespace GridNash.Sweeps;

/// <summary>
/// What a sample says of one figure in the worst equilibria: a design's total or, with <paramref name="Minus"/>, its gap to another's.
/// </summary>
internal sealed record SampledTotal(string Figure, string Design, string? Minus, double Estimate, double? StandardError, double? Margin)
{
    /// <summary>Whether the margin leaves its sign beyond doubt.</summary>
    public bool ExcludesZero() => Math.Abs(Estimate) > Margin;

    /// <summary>
    /// Every total and gap of one case. A gap is estimated from the designs' differences hour by hour, so what they share cancels.
    /// An hour that is not compared counts as zero, just as the hours that it stands for would in a full sweep.
    /// </summary>
    /// <param name="plan">With its sample.</param>
    /// <param name="figures">By draw and design, per hour. Null where the totals leave the row out.</param>
    public static IEnumerable<SampledTotal> Of(SweepPlan plan, IReadOnlyList<HourlyFigures?[]> figures)
    {
        foreach (var figure in SweepFigure.Estimated)
        {
            var designs = (
                from design in plan.Designs.Index()
                let values = figures.Select(draw => draw[design.Index] is { } own ? figure.Worst(own) : null).ToArray()
                where values.Any(value => value is not null)
                select (design.Item.Name, PerHour: Array.ConvertAll(values, value => value ?? 0))).ToList();
            foreach (var (name, perHour) in designs)
                yield return Total(figure, name, null, perHour);
            foreach (var (d, (name, perHour)) in designs.Index())
            {
                foreach (var other in designs.Take(d))
                    yield return Total(figure, name, other.Name, [.. perHour.Zip(other.PerHour, Gap)]);
            }
        }

        // Rounding error would pass for a spread.
        static double Gap(double own, double other) => SweepStandings.Tie(own, other) ? 0 : own - other;

        SampledTotal Total(SweepFigure figure, string design, string? minus, double[] perHour)
        {
            var (value, error, margin) = plan.Sample!.Total(perHour);
            return new SampledTotal(figure.Key, design, minus, value, error, margin);
        }
    }
}
