using System.Security.Cryptography;
using System.Text;
using GridNash.Studies;

namespace GridNash.Sweeps.Sampling;

/// <summary>
/// Hours drawn at random from strata of similar hours, by the Rao–Hartley–Cochran method: a stratum is dealt at random into
/// groups, one hour of each group is drawn with a chance in proportion to its length, and it stands for its group. Totals are then
/// unbiased, and so is their estimated variance, whatever the periods' lengths.
/// </summary>
/// <param name="Periods">How many rows of the series it was drawn from.</param>
/// <param name="Draws">In the order of their hours.</param>
/// <param name="VarianceFactors">By stratum: what turns the spread of its draws into a variance. Zero if it was drawn whole.</param>
internal sealed record HourSample(int Periods, IReadOnlyList<DrawnHour> Draws, IReadOnlyList<double> VarianceFactors)
{
    /// <summary>A stratum needs two draws to show its spread.</summary>
    public const int Least = 2;

    /// <summary>Draws from each stratum as many hours as it asks for.</summary>
    public static HourSample Draw(IReadOnlyList<Stratum> strata, HourlySeries series, int seed)
    {
        // Generators of neighbouring seeds run in step, so the seed is hashed first.
        var random = new Random(BitConverter.ToInt32(SHA256.HashData(Encoding.ASCII.GetBytes($"{seed}"))));
        List<DrawnHour> draws = [];
        List<double> factors = [];
        foreach (var (s, stratum) in strata.Index())
        {
            int[] dealt = [.. stratum.Hours];
            random.Shuffle(dealt);
            int[][] groups = [.. dealt.Index().GroupBy(one => one.Index % stratum.Draws, one => one.Item).Select(group => group.ToArray())];
            foreach (int[] group in groups)
            {
                double length = group.Sum(series.LengthOf), left = length * random.NextDouble();
                int hour = group.FirstOrDefault(hour => (left -= series.LengthOf(hour)) < 0, group[^1]);
                draws.Add(new DrawnHour(hour, s, length));
            }

            double count = dealt.Length, squares = groups.Sum(group => Math.Pow(group.Length, 2));
            factors.Add((squares - count) / (count * count - squares));
        }

        return new HourSample(strata.Sum(stratum => stratum.Hours.Length), [.. draws.OrderBy(draw => draw.Hour)], factors);
    }

    /// <summary>The total over all hours of a figure that is given per hour, for each of the <see cref="Draws"/>.</summary>
    public Estimate Total(IReadOnlyList<double> perHour)
    {
        double total = 0, variance = 0, squares = 0;
        foreach (var stratum in Draws.Zip(perHour, (draw, value) => (Draw: draw, Value: value)).GroupBy(one => one.Draw.Stratum))
        {
            double hours = stratum.Sum(one => one.Draw.WeightHours), sum = stratum.Sum(one => one.Draw.WeightHours * one.Value);
            double part = VarianceFactors[stratum.Key] * hours * stratum.Sum(one =>
                one.Draw.WeightHours * Math.Pow(one.Value - sum / hours, 2));
            (total, variance, squares) = (total + sum, variance + part, squares + part * part / (stratum.Count() - 1));
        }

        // Draws that all agree do not show that the other hours do.
        double error = Math.Sqrt(variance);
        if (error <= Tolerances.BetweenSolvers(total))
            return new Estimate(total, null, null);

        // Satterthwaite's degrees of freedom: where one stratum makes most of the variance, little is known of it.
        return new Estimate(total, error, StudentQuantile(variance * variance / squares) * error);
    }

    // The 97.5% point of Student's t: from a table, rounding the degrees down, and then by its expansion in their inverse.
    private static double StudentQuantile(double degrees)
    {
        ReadOnlySpan<double> table = [12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262];
        return degrees < table.Length + 1 ? table[Math.Max(1, (int)degrees) - 1] : 1.96 + (2.372 + 3.1 / degrees) / degrees;
    }
}

/// <summary>A row of the series in a sample.</summary>
/// <param name="Hour">Its number in the series.</param>
/// <param name="Stratum">The group of similar hours that it was drawn from.</param>
/// <param name="WeightHours">The hours that it stands for, its own among them.</param>
internal sealed record DrawnHour(int Hour, int Stratum, double WeightHours);

/// <summary>A total from a sample. Its errors are null if the draws show no spread from which to tell them.</summary>
/// <param name="Value">The estimate.</param>
/// <param name="StandardError">Its estimated standard deviation.</param>
/// <param name="Margin">Half the width of its 95% confidence interval.</param>
internal sealed record Estimate(double Value, double? StandardError, double? Margin);
