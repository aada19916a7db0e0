using System.CommandLine;
using System.Globalization;
using GridNash.Formats.Documents;

namespace GridNash.Cli;

/// <summary>Options that check their value, and say what they need when it is wrong. Each is null when it is not given.</summary>
internal static class Flags
{
    public static Option<int?> Whole(string name, string description, int least, int most = int.MaxValue) => Checked<int?>(
        name, "N", description, $"a whole number from {least}{(most == int.MaxValue ? " up" : $" to {most}")}",
        text => int.TryParse(text, CultureInfo.InvariantCulture, out int value) && value >= least && value <= most ? value : null);

    public static Option<double?> Positive(string name, string valueName, string description, double most) => Checked<double?>(
        name, valueName, description, $"a number above 0 and up to {Numbers.Count(most)}",
        text => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && value > 0 && value <= most
            ? value
            : null);

    /// <summary>A first and a last number, as in 0..23, or one number for both.</summary>
    public static Option<(int First, int Last)?> Span(string name, string description) => Checked<(int, int)?>(
        name, "A..B", description, "a first and a last hour, such as 0..23",
        text => Array.ConvertAll(text.Split(".."), part =>
            int.TryParse(part, NumberStyles.None, CultureInfo.InvariantCulture, out int n) ? n : -1) switch
        {
            [>= 0 and var only] => (only, only),
            [>= 0 and var first, var last] when last >= first => (first, last),
            _ => null,
        });

    /// <summary>One of an enum's values, spelt in kebab case.</summary>
    public static Option<T?> Choice<T>(string name, string description)
        where T : struct, Enum
    {
        string[] names = [.. Enum.GetValues<T>().Select(value => Words.Name(value))];
        var option = Checked<T?>(
            name, name[2..].ToUpperInvariant(), $"{description} One of {string.Join(", ", names)}.", $"one of {string.Join(", ", names)}",
            text => Array.IndexOf(names, text) is >= 0 and var index ? Enum.GetValues<T>()[index] : null);
        option.CompletionSources.Clear();
        option.CompletionSources.Add(names);
        return option;
    }

    /// <summary>A file to write. A bad path is refused before the work, not after it.</summary>
    public static Option<string?> OutputFile(string name, string description) => Checked(
        name, "FILE", description, "the path of a file",
        path => Path.GetFileName(path) is "" || Directory.Exists(path) || LeadsThroughFile(Path.GetDirectoryName(path)) ? null : path);

    /// <summary>A folder to write into, which need not exist yet.</summary>
    public static Option<string?> OutputFolder(string name, string description) =>
        Checked(name, "DIR", description, "the path of a folder", path => path is "" || LeadsThroughFile(path) ? null : path);

    private static bool LeadsThroughFile(string? path) =>
        !string.IsNullOrEmpty(path) && (File.Exists(path) || LeadsThroughFile(Path.GetDirectoryName(path)));

    private static Option<T?> Checked<T>(string name, string value, string description, string need, Func<string, T?> parse) => new(name)
    {
        Description = description,
        HelpName = value,
        CustomParser = result =>
        {
            string text = result.Tokens[0].Value;

            // A forgotten value must not swallow the next flag.
            var parsed = text.StartsWith("--", StringComparison.Ordinal) ? default : parse(text);
            if (parsed is null)
                result.AddError($"{name} needs {need}, not '{text}'.");
            return parsed;
        },
    };
}
