using GridNash.Formats.Read.Input;

namespace GridNash.Formats.Read.Psse;

/// <summary>Hands out the lines of a RAW file, section by section. A line 0 ends a section, and a line Q ends them all.</summary>
internal sealed class RawLines
{
    private readonly string text, path;
    private int position, line, fields;
    private RawRecord? ahead;

    public RawLines(string text, string path)
    {
        (this.text, this.path) = (text, path);
        if (text.AsSpan().Count('\n') > InputLimits.RawLines)
            throw new Location(path)
                .Error($"The file has more than the limit of {InputLimits.RawLines:N0} lines. Check that it is the right one.");
    }

    /// <summary>The comment on the line that ended the last section, which by custom names the next.</summary>
    public string LastComment { get; private set; } = "";

    /// <summary>The next line that holds data, without taking it. Null at the end of the file.</summary>
    public RawRecord? Peek()
    {
        while (ahead is not { Count: > 0 } && TakeLine(out var next))
            ahead = Split(next);
        return ahead is { Count: > 0 } ? ahead : null;
    }

    public RawRecord Take(string section)
    {
        var record = Peek() ?? throw CutShort(section);
        ahead = null;
        return record;
    }

    /// <summary>A further line of a record, which may be blank or start with 0.</summary>
    public RawRecord Continuation(string section) =>
        TakeLine(out var next) ? Split(next) : throw CutShort(section);

    public void SkipTitle()
    {
        if (!TakeLine(out _))
            throw CutShort("title");
    }

    /// <summary>The first line of each record of a section.</summary>
    public IEnumerable<RawRecord> Section(string name, Func<RawRecord, bool>? continues = null)
    {
        LastComment = "";
        while (Peek() is not { EndsData: true })
        {
            var record = Take(name);
            if (record.EndsSection && continues?.Invoke(record) != true)
            {
                LastComment = record.Comment;
                yield break;
            }

            yield return record;
        }
    }

    private RawRecord Split(ReadOnlySpan<char> next)
    {
        var record = new RawRecord(next, new Location(path, line));
        return (fields += record.Count) <= InputLimits.Cells
            ? record
            : throw record.Where.Error($"The file has more than the limit of {InputLimits.Cells:N0} fields. Reduce the case.");
    }

    private bool TakeLine(out ReadOnlySpan<char> next)
    {
        while (position < text.Length)
        {
            int end = text.IndexOf('\n', position) is >= 0 and var found ? found : text.Length;
            next = text.AsSpan(position..end);
            (position, line) = (end + 1, line + 1);
            if (next.Length > InputLimits.RawLineLength)
                throw new Location(path, line).Error(
                    $"The line is longer than the limit of {InputLimits.RawLineLength:N0} characters. Check that this is a RAW file.");
            if (!next.TrimStart().StartsWith("@!"))
                return true;
        }

        next = [];
        return false;
    }

    private InputException CutShort(string section) => new Location(path, line).Error(
        $"The file ends in its {section} data, so it is cut short. Copy it again, or if nothing is missing, end it with a line 'Q'.");
}
