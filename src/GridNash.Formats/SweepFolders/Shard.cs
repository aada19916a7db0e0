using System.Globalization;

namespace GridNash.Formats.SweepFolders;

/// <summary>One of several slices of a sweep. Slices take the parts in turn, so that each has its share of the hard hours.</summary>
/// <param name="Number">From 1 to <paramref name="Count"/>.</param>
/// <param name="Count">How many slices there are.</param>
internal sealed record Shard(int Number, int Count)
{
    /// <summary>Reads <c>K/N</c>, or returns null.</summary>
    public static Shard? Parse(string text) =>
        text.Split('/') is [var left, var right] && Whole(left) is >= 1 and int number && Whole(right) is int count && number <= count
            ? new Shard(number, count)
            : null;

    public bool Has(int part) => part % Count == Number - 1;

    public override string ToString() => $"{Number}/{Count}";

    private static int? Whole(string text) => int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int n) ? n : null;
}
