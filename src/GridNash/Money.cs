namespace GridNash;

/// <summary>When two sums of money count as different.</summary>
internal static class Money
{
    /// <summary>A millionth of a money unit, or the rounding error of a large sum.</summary>
    public static double Tolerance(double sum) => 1e-6 + 1e-10 * Math.Abs(sum);

    /// <summary>The least payoff that a firm does not give up for <paramref name="alternative"/>.</summary>
    public static double Content(double alternative) => alternative - Tolerance(alternative);

    /// <summary>What a firm gains by taking the alternative; zero if that is within the tolerance.</summary>
    public static double Gain(double payoff, double alternative) => payoff < Content(alternative) ? alternative - payoff : 0;

    public static int Compare(double a, double b) => Math.Abs(a - b) <= Tolerance(a) ? 0 : a < b ? -1 : 1;
}
