using System.Text;
using Wcwidth;

namespace GridNash.Cli.Output;

/// <summary>Measures, pads and wraps text by the columns that it fills in a terminal.</summary>
internal static class TextLayout
{
    public static int Width(string text) => Ascii.IsValid(text) ? text.Length : UnicodeWidth(text);

    public static string Pad(string text, int width, bool right)
    {
        string space = new(' ', Math.Max(0, width - Width(text)));
        return right ? space + text : text + space;
    }

    /// <summary>Breaks at spaces only, so a word or a number that is longer than the line stays whole.</summary>
    public static List<string> Wrap(string text, int width)
    {
        List<string> lines = [];
        foreach (string word in text.Split(' '))
        {
            if (lines.Count > 0 && Width(lines[^1]) + 1 + Width(word) <= width)
                lines[^1] += " " + word;
            else
                lines.Add(word);
        }

        return lines;
    }

    // Apart, so that plain ASCII never loads the Unicode tables.
    private static int UnicodeWidth(string text) =>
        text.EnumerateRunes().Sum(letter => Math.Max(0, UnicodeCalculator.GetWidth(letter.Value)));
}
