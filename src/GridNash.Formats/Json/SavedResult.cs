using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace GridNash.Formats.Json;

/// <summary>A result file that is well-formed JSON of a known format. Its faults are reported with their place.</summary>
internal sealed partial class SavedResult
{
    private readonly string path;
    private readonly ReadOnlyMemory<byte> json;
    private readonly HashSet<string> keys = [];

    private SavedResult(string path, ReadOnlyMemory<byte> json) => (this.path, this.json) = (path, json);

    public static SavedResult Open(string path)
    {
        var saved = new SavedResult(path, ReadUtf8(path));
        try
        {
            if (!Utf8.IsValid(saved.json.Span))
                throw new JsonException("It is not in UTF-8.");
            saved.CheckFormat();
            return saved;
        }
        catch (JsonException error)
        {
            throw saved.Damaged(error);
        }
    }

    /// <summary>Whether the document has this key at its top level.</summary>
    public bool Has(string key) => keys.Contains(key);

    public T As<T>()
        where T : class
    {
        try
        {
            var settings = StatesRevision() ? ResultContext.RevisedSettings : ResultContext.Settings;
            return JsonSerializer.Deserialize<T>(json.Span, settings) ?? throw new JsonException("The file holds null.");
        }
        catch (JsonException error)
        {
            throw Damaged(error);
        }
    }

    private static ReadOnlyMemory<byte> ReadUtf8(string path)
    {
        try
        {
            byte[] bytes = File.ReadAllBytes(path);
            return bytes switch
            {
                [0xEF, 0xBB, 0xBF, ..] => bytes.AsMemory(3),
                // Windows PowerShell's `>` writes UTF-16.
                [0xFF, 0xFE, ..] => Encoding.Convert(Encoding.Unicode, Encoding.UTF8, bytes, 2, bytes.Length - 2),
                _ => bytes,
            };
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = Directory.Exists(path) ? "this is a folder"
                : File.Exists(path) ? error.Message.TrimEnd('.')
                : "there is no such file";
            throw new InputException($"{path}: {cause}. Give a result that was saved with --json, or the result.json that --out wrote.");
        }
    }

    // The format is checked first, since a newer one may differ in any other way.
    private void CheckFormat()
    {
        var reader = new Utf8JsonReader(json.Span);
        if (json.Span.Trim(" \t\r\n"u8).IsEmpty || !reader.Read() || reader.TokenType != JsonTokenType.StartObject)
            throw new JsonException("A result is a JSON object.");
        int format = 0;
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            string key = Encoding.UTF8.GetString(reader.ValueSpan);
            keys.Add(key);
            reader.Read();
            if (key == "format" && reader.TokenType == JsonTokenType.Number && reader.TryGetInt32(out int number))
                format = number;
            if (format > ResultJson.Format)
                throw new InputException($"{path}: the result has format {format}, which is newer than this GridNash. Update it.");
            reader.Skip();
        }

        if (format < 1)
            throw new JsonException($"\"format\": {ResultJson.Format} is missing.");
    }

    // A design's result states it: at the top level, or two levels below "designs".
    private bool StatesRevision()
    {
        var reader = new Utf8JsonReader(json.Span);
        int depth = Has("designs") ? 3 : 1;
        while (reader.Read())
        {
            if (reader.TokenType != JsonTokenType.PropertyName || reader.CurrentDepth != depth)
                continue;
            if (reader.ValueTextEquals("revision"u8))
                return reader.Read() && !reader.ValueSpan.SequenceEqual("0"u8);
            reader.Skip();
        }

        return false;
    }

    private InputException Damaged(JsonException error)
    {
        string line = error.LineNumber is { } number ? $":{number + 1}" : "";
        string key = error.Path is { Length: > 1 } place ? $" at {place.TrimStart('$', '.')}" : "";
        string cause = error.Message.StartsWith("The JSON value could not be converted", StringComparison.Ordinal)
            ? "The value is of the wrong kind."
            : MissingKeys().Match(error.Message) is { Success: true } missing ? $"Keys are missing: {missing.Groups[1].Value}."
            : SerializerTalk().Replace(error.Message, "");
        return new InputException($"{path}{line}: the result cannot be read{key}. {cause} Save it again with --json.");
    }

    [GeneratedRegex("missing required properties[^:]*: ('.*')")]
    private static partial Regex MissingKeys();

    // The serializer's messages name .NET types and end with the place, counted from zero.
    [GeneratedRegex(
        @" (Path|LineNumber): .*| (for|of|on) type '[^']*'| (Change the reader|Consider updating)[^.]*\.", RegexOptions.Singleline)]
    private static partial Regex SerializerTalk();
}
