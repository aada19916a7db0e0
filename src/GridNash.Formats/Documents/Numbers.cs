using System.Globalization;

namespace GridNash.Formats.Documents;

/// <summary>What a number measures, which sets how it is rounded for a reader.</summary>
internal enum Quantity
{
    Money,
    Mw,
    Price,

    /// <summary>A fraction, shown as a percentage.</summary>
    Share,
    Count,

    /// <summary>A slope, a shift key or a PTDF.</summary>
    Factor,
}

/// <summary>Numbers as text: rounded for people, and unrounded for programs.</summary>
internal static class Numbers
{
    /// <summary>MW or money below this is rounding error.</summary>
    public const double Negligible = 1e-6;

    public static string Money(double value) => Format(value, Quantity.Money, Math.Abs(value));

    public static string Mw(double value) => $"{Format(value, Quantity.Mw, Math.Abs(value))} MW";

    public static string Price(double value) => Format(value, Quantity.Price, Math.Abs(value));

    public static string Percent(double share) => Format(share, Quantity.Share, Math.Abs(share));

    public static string Count(double value) => Format(value, Quantity.Count, Math.Abs(value));

    /// <summary>Every digit, with −0 as 0.</summary>
    public static string Unrounded(double value) => (value + 0.0).ToString("R", CultureInfo.InvariantCulture);

    /// <summary>Rounds to suit <paramref name="scale"/>, the largest size among the numbers that are shown together.</summary>
    public static string Format(double value, Quantity quantity, double scale) => quantity switch
    {
        Quantity.Share => Fixed(100 * value, Decimals(100 * scale, usual: 1)) + "%",
        Quantity.Count => Fixed(value, 0),
        Quantity.Factor => Fixed(value, Decimals(scale, usual: 3)),
        Quantity.Price => Fixed(value, Decimals(scale, usual: 2)),
        _ => Fixed(value, scale >= 1e5 ? 0 : Decimals(scale, usual: 1)),
    };

    // Small figures keep two digits, so that a real regret or overload never reads as zero.
    private static int Decimals(double scale, int usual) =>
        scale < Negligible || !double.IsFinite(scale) ? usual : Math.Max(usual, 1 - (int)Math.Floor(Math.Log10(scale)));

    private static string Fixed(double value, int decimals)
    {
        if (Math.Abs(value) >= 1e15)
            return value.ToString("0.###e0", CultureInfo.InvariantCulture);
        string text = value.ToString($"N{decimals}", CultureInfo.InvariantCulture);
        return text.AsSpan().ContainsAnyExcept("-0.") ? text : text.TrimStart('-');
    }
}
