using System.Collections;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using GridNash.Games;
using GridNash.Studies;
using GridNash.Studies.Verifying;

namespace GridNash.Formats.Json;

/// <summary>How results map to JSON. A type that is not listed here works too, through reflection, and starts more slowly.</summary>
// Metadata only: the generated fast path builds the whole document in memory before it writes any.
[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(ClearingResult))]
[JsonSerializable(typeof(Comparison))]
[JsonSerializable(typeof(DesignResult))]
internal sealed partial class ResultContext : JsonSerializerContext
{
    /// <summary>For writing, and for reading a result that states no revision and so may lack the keys that were added since.</summary>
    public static JsonSerializerOptions Settings => field ??= Create(AddedKeys.Names);

    /// <summary>For reading a result that states one.</summary>
    public static JsonSerializerOptions RevisedSettings =>
        field ??= new(Create(optional: new HashSet<string>())) { RespectNullableAnnotations = true };

    private static JsonSerializerOptions Create(IReadOnlySet<string> optional) => new()
    {
        TypeInfoResolver = JsonTypeInfoResolver.Combine(Default, new DefaultJsonTypeInfoResolver())
            .WithAddedModifier(RefuseGaps)
            .WithAddedModifier(type => RequireKeys(type, optional)),
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        Converters =
        {
            new FiniteNumberConverter(),
            new JsonStringEnumConverter<Method>(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false),
            new JsonStringEnumConverter<Ranking>(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false),
            new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false),
        },
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping, // Keeps names legible. This JSON is never put inside a page.
        WriteIndented = true,
        NewLine = "\n",
        AllowDuplicateProperties = false,
    };

    // The serializer would read a missing number as 0, and a missing flag as false.
    private static void RequireKeys(JsonTypeInfo type, IReadOnlySet<string> optional)
    {
        foreach (var key in type.Properties.Where(key => !key.IsGetNullable && key.Set is not null))
            key.IsRequired |= !optional.Contains(key.Name);
    }

    // The serializer would let a damaged file put null where the result's types promise a value.
    private static void RefuseGaps(JsonTypeInfo type)
    {
        if (type.Kind == JsonTypeInfoKind.Object)
        {
            type.OnDeserialized = value =>
            {
                if (type.Properties.FirstOrDefault(key => !key.IsGetNullable && key.Get is { } get && get(value) is null) is { } gap)
                    throw new JsonException($"'{gap.Name}' is missing or null.");
            };
        }
        else if (type.ElementType is { IsValueType: false })
        {
            type.OnDeserialized = value =>
            {
                // The serializer places this fault at the end of the map or list, so the message names the entry.
                var map = value as IDictionary;
                int gap = (map?.Values ?? (IEnumerable)value).Cast<object?>().ToList().IndexOf(null);
                if (gap >= 0)
                    throw new JsonException($"An entry is null: {map?.Keys.Cast<object>().ElementAt(gap) ?? $"number {gap}"}.");
            };
        }
    }

    /// <summary>Keeps out what JSON cannot hold and what no check could fail on: infinities and NaN.</summary>
    private sealed class FiniteNumberConverter : JsonConverter<double>
    {
        public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.TokenType == JsonTokenType.Number && reader.TryGetDouble(out double value) && double.IsFinite(value)
                ? value
                : throw new JsonException("A finite number is needed here.");

        public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options)
        {
            if (double.IsFinite(value))
                writer.WriteNumberValue(value + 0.0); // Adding zero turns −0 into 0.
            else
                writer.WriteNullValue();
        }
    }
}
