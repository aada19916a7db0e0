using System.Globalization;
using System.Text.RegularExpressions;
using GridNash.Games.NormalForm;
using GridNash.Games.TwoStage;

namespace GridNash.Games.Certification;

/// <summary>
/// How a certificate names a real-time strategy: an action, or a draw such as <c>0.25 of up x1, down x0.8; 0.75 of …</c>.
/// </summary>
internal static partial class LotteryLabel
{
    public static string Of(FirmAction[] actions, MixedProfile profile, int firm) => profile.Support(firm) is [var only]
        ? actions[only].Label
        : string.Join("; ",
        profile.Support(firm).Select(a => FormattableString.Invariant($"{profile.Probabilities[firm][a]:R} of {actions[a].Label}")));

    /// <summary>Each action's name with its probability.</summary>
    public static List<(string Action, double Probability)> Parse(string label) => Part().Matches(label) is { Count: > 1 } parts
        ? [.. parts.Select(part => (part.Groups[2].Value, double.Parse(part.Groups[1].Value, CultureInfo.InvariantCulture)))]
        : [(label, 1)];

    [GeneratedRegex(@"\G([0-9]+(?:\.[0-9]+)?(?:E-[0-9]+)?) of (.+?)(?:$|; (?=[0-9][0-9.E-]* of ))", RegexOptions.Singleline)]
    private static partial Regex Part();
}
