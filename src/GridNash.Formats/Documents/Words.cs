using System.Globalization;
using System.Text;

namespace GridNash.Formats.Documents;

/// <summary>Small pieces of English, and users' text made safe to show.</summary>
internal static class Words
{
    public static string Count(double count, string one, string? many = null) =>
        $"{Numbers.Count(count)} {(count == 1 ? one : many ?? one + "s")}";

    /// <summary>"a, b and c", or "a, b and 7 more" past <paramref name="most"/> items.</summary>
    public static string List(IEnumerable<string> items, int most = 6)
    {
        string[] all = [.. items];
        if (all.Length > most)
            all = [.. all.Take(most - 1), $"{Numbers.Count(all.Length - most + 1)} more"];
        return all.Length < 2 ? string.Concat(all) : $"{string.Join(", ", all, 0, all.Length - 1)} and {all[^1]}";
    }

    /// <summary>An enum's value as study files, flags and JSON spell it: <c>bid-cost</c>.</summary>
    public static string Name(Enum value) =>
        string.Concat(value.ToString().Select((letter, i) => (i > 0 && char.IsUpper(letter) ? "-" : "") + char.ToLowerInvariant(letter)));

    /// <summary>The same in a sentence: <c>bid cost</c>.</summary>
    public static string Spaced(Enum value) => Name(value).Replace('-', ' ');

    public static string Capitalised(string text) => $"{char.ToUpperInvariant(text[0])}{text[1..]}";

    /// <summary>Spells out, as <c>\u001b</c>, the characters that would steer a terminal, reorder a line or break an SVG.</summary>
    public static string Visible(string text)
    {
        if (!text.AsSpan().ContainsAnyExceptInRange(' ', '~'))
            return text;
        var shown = new StringBuilder(text.Length);
        foreach (var letter in text.EnumerateRunes())
            shown.Append(Steers(letter) ? string.Create(CultureInfo.InvariantCulture, $"\\u{letter.Value:x4}") : letter.ToString());
        return shown.ToString();
    }

    private static bool Steers(Rune letter) =>
        Rune.IsControl(letter) || letter.Value is (>= 0x2028 and <= 0x202E) or (>= 0x2066 and <= 0x2069) or 0xFFFE or 0xFFFF;
}
