using System.Globalization;

namespace GridNash.Formats.Read.Input;

/// <summary>
/// The ids of one kind of element. A reference finds its id despite letter case or a spreadsheet's "1.0", if only one fits.
/// </summary>
internal sealed class IdSet(string kind, IEnumerable<string> ids)
{
    private readonly HashSet<string> exact = [.. ids];
    private ILookup<string, string>? loose;

    public string? Find(string text)
    {
        if (exact.Contains(text))
            return text;

        // The tables that GridNash writes put an apostrophe before an id that looks like a formula.
        if (text is ['\'', .. var guarded] && exact.Contains(guarded))
            return guarded;
        loose ??= exact.ToLookup(Loosen);
        return loose[Loosen(text)].ToArray() is [var only] ? only : null;
    }

    public string Resolve(InputValue reference) => Resolve(reference.Text(), reference.Where);

    public string Resolve(string text, Location where) =>
        Find(text) ?? throw where.Error($"There is no {kind} {Location.Quote(text)}. {Suggest(text)}");

    public string Suggest(string text) => Spelling.Suggest(text, exact);

    /// <summary>A mapping from ids to numbers.</summary>
    public Dictionary<string, double> Numbers(InputValue? mapping, Func<InputValue, double> read)
    {
        Dictionary<string, double> numbers = [];
        foreach (var member in mapping?.Named() ?? [])
        {
            if (!numbers.TryAdd(Resolve(member.Name, member.Where), read(member)))
                throw member.Error($"The {kind} {Location.Quote(member.Name)} is given twice. Keep one.");
        }

        return numbers;
    }

    /// <summary>What two spellings of one name have in common.</summary>
    public static string Loosen(string text) =>
        long.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out long number)
            ? $"{number}"
            : text.ToUpperInvariant();
}
