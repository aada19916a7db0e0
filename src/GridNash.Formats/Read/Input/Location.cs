namespace GridNash.Formats.Read.Input;

/// <summary>Where something was written.</summary>
/// <param name="File">The path as the user gave it; for a workbook, with the sheet in brackets.</param>
/// <param name="Line">The line or row, counted from 1, or 0 for the whole file.</param>
internal readonly record struct Location(string File, int Line = 0)
{
    public InputException Error(string message) => new($"{this}: {message}");

    public override string ToString() => Line > 0 ? $"{File}:{Line}" : File;

    /// <summary>A user's text in quotes, cut to a length that fits a message.</summary>
    public static string Quote(string text) => text.Length <= 60 ? $"'{text}'" : $"'{text[..57]}...'";
}
