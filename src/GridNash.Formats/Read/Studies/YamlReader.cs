using GridNash.Formats.Read.Input;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace GridNash.Formats.Read.Studies;

/// <summary>
/// Turns YAML or JSON into located entries. It works on the parser's events, so that limits apply before memory is spent.
/// </summary>
internal sealed class YamlReader
{
    private readonly Parser parser;
    private readonly string file;
    private readonly Dictionary<AnchorName, (InputValue Entry, long Size)> anchors = [];
    private long size;
    private long lastEnd;

    private YamlReader(string text, string file) => (parser, this.file) = (new Parser(new StringReader(text)), file);

    private Location Here => new(file, (int)(parser.Current?.Start.Line ?? 1));

    public static InputValue Read(string text, string file)
    {
        // Text copied from a web page or a word processor is often indented with no-break spaces.
        text = text.Replace('\u00A0', ' ');
        var reader = new YamlReader(text, file);
        try
        {
            return reader.ReadDocument();
        }
        catch (YamlException error)
        {
            throw Malformed(text, new Location(file, (int)Math.Max(error.Start.Line, 1)), error.Message);
        }
        catch (Exception error) when (error is InvalidOperationException or ArgumentException or EndOfStreamException)
        {
            // The scanner reports some unclosed brackets and bad escapes in this way.
            throw Malformed(text, reader.Here, "a bracket, a quote or an escape near here is incomplete");
        }
    }

    private static InputException Malformed(string text, Location where, string cause)
    {
        // The parser blames the start of the enclosing block for a tab, so its line is looked up here.
        int tab = Array.FindIndex(text.Split('\n'), line => line.TrimStart(' ').StartsWith('\t')) + 1;
        if (tab > 0 && (tab == where.Line || cause.Contains(" tab", StringComparison.Ordinal)))
            return (where with { Line = tab }).Error("This line is indented with a tab. Indent YAML with spaces.");
        return where.Error(
            $"This is not valid YAML or JSON ({cause.TrimEnd('.')}). Check the indentation, brackets and quotes here and above. "
            + "Text with ': ' in it needs quotes, and comments start with #.");
    }

    private InputValue ReadDocument()
    {
        parser.Consume<StreamStart>();
        var root = new InputValue(new Location(file), "the study");
        while (parser.TryConsume<DocumentStart>(out _))
        {
            var document = ReadValue(root.Name, 0);
            if (!document.IsEmpty)
                root = root.IsEmpty ? document : throw document.Error("A second document starts here. Keep one study in each file.");
            parser.Consume<DocumentEnd>();
        }

        return root;
    }

    private InputValue ReadValue(string name, int depth)
    {
        var start = parser.Consume<ParsingEvent>();
        var entry = new InputValue(new Location(file, (int)start.Start.Line), name);
        if (depth > InputLimits.Nesting)
            throw entry.Error($"Lists and mappings are nested deeper than the limit of {InputLimits.Nesting}. Check the brackets.");
        long before = size;
        Grow(1, entry);
        entry = start switch
        {
            Scalar scalar => entry with { Scalar = TextOf(scalar), Tight = scalar.Start.Index == lastEnd + 1 },
            SequenceStart => entry with { Items = ReadItems(name, depth + 1) },
            MappingStart => entry with { Members = ReadMembers(depth + 1) },
            AnchorAlias alias => Expand(alias, entry),
            _ => throw entry.Error("A value is missing here. Check the indentation and the brackets."),
        };
        lastEnd = start is Scalar ? start.End.Index : -2;
        if (start is NodeEvent { Anchor.IsEmpty: false } node)
            anchors[node.Anchor] = (entry, size - before);
        return entry;
    }

    private static string? TextOf(Scalar scalar) => TextFile.Trim(scalar.Value) switch
    {
        "" => null,
        "~" or "null" or "Null" or "NULL" when scalar.Style == ScalarStyle.Plain => null,
        var text => text,
    };

    private List<InputValue> ReadItems(string name, int depth)
    {
        List<InputValue> items = [];
        lastEnd = -2;
        while (!parser.TryConsume<SequenceEnd>(out _))
            items.Add(ReadValue(name, depth));
        return items;
    }

    private List<InputValue> ReadMembers(int depth)
    {
        OrderedDictionary<string, InputValue> members = [];
        List<InputValue> merged = [];
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            var key = ReadValue("A key", depth);
            var value = ReadValue(key.Text(), depth) with { Where = key.Where };
            if (value.Name == "<<")
                merged.AddRange((value.Items ?? [value]).SelectMany(source => source.Named()));
            else if (!members.TryAdd(value.Name, value))
            {
                throw key.Error(
                    $"{Location.Quote(value.Name)} is given twice (first on line {members[value.Name].Where.Line}). Rename or remove one.");
            }
        }

        foreach (var member in merged)
            members.TryAdd(member.Name, member);
        return [.. members.Values];
    }

    private InputValue Expand(AnchorAlias alias, InputValue use)
    {
        if (!anchors.TryGetValue(alias.Value, out var anchor))
            throw use.Error($"The alias *{alias.Value} has no complete anchor &{alias.Value} above it. Define that first.");
        Grow(anchor.Size, use);
        return anchor.Entry with { Name = use.Name, Tight = false };
    }

    private void Grow(long values, InputValue at)
    {
        size += values;
        if (size > InputLimits.StudyValues)
        {
            throw at.Error(
                $"With its aliases expanded, the study has more than the limit of {InputLimits.StudyValues:N0} values. "
                + "Move large tables to CSV files.");
        }
    }
}
