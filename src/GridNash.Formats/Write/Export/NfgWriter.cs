using System.Globalization;
using GridNash.Studies.Solving;

namespace GridNash.Formats.Write.Export;

/// <summary>Gambit's strategic form: each profile's payoffs in turn, the first player's action changing fastest.</summary>
internal static class NfgWriter
{
    public static void Write(TextWriter writer, string title, StageGame table)
    {
        writer.WriteLine($"NFG 1 R \"{Plain(title)}\" {Labels(table.Firms)}");
        writer.WriteLine(
            $"{{ {string.Join("\n  ", table.Actions.Select(Labels))} }}");
        writer.WriteLine($"\"{Plain(table.Description)}\"");
        writer.WriteLine();
        foreach (var payoffs in table.Payoffs)
            writer.WriteLine(string.Join(' ', payoffs.Select(Rounded)));
    }

    // Gambit compares decimals exactly, so rounding noise must go, or it would break ties.
    private static string Rounded(double payoff) => (Math.Round(payoff, 6) + 0.0).ToString("0.######", CultureInfo.InvariantCulture);

    private static string Labels(IEnumerable<string> labels) =>
        $"{{ {string.Join(' ', UniqueNames.Names(labels.Select(Plain), " #").Select(label => $"\"{label}\""))} }}";

    // Printable ASCII with single spaces, and nothing that needs an escape.
    private static string Plain(string text) => string.Join(' ', string
        .Concat(text.EnumerateRunes().Select(letter =>
            letter.Value is < ' ' or > '~' or '"' or '\\' ? $"<U+{letter.Value:X4}>" : $"{letter}"))
        .Split(' ', StringSplitOptions.RemoveEmptyEntries));
}
