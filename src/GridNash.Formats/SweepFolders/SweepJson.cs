using System.Collections;
using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using GridNash.Sweeps;

namespace GridNash.Formats.SweepFolders;

/// <summary>Plans and rows as JSON that gives back every number bit for bit.</summary>
internal static class SweepJson
{
    /// <summary>For what a folder holds.</summary>
    public static JsonSerializerOptions Saved { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        RespectNullableAnnotations = true,
    };

    private static readonly JsonSerializerOptions Sent = new(Saved) { DefaultIgnoreCondition = JsonIgnoreCondition.Never };

    private static readonly JsonSerializerOptions Hashed =
        new(Saved) { TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { KeepWhatIsSet } } };

    public static byte[] Write(SweepPlan plan) => JsonSerializer.SerializeToUtf8Bytes(plan, Sent);

    public static SweepPlan ReadPlan(byte[] json) => JsonSerializer.Deserialize<SweepPlan>(json, Sent) ?? throw new JsonException();

    /// <summary>A hash of all that decides the results. It is blind to how the study is written, and to where its files are.</summary>
    public static string Fingerprint(SweepPlan plan)
    {
        using var hash = SHA256.Create();
        using (var stream = new CryptoStream(Stream.Null, hash, CryptoStreamMode.Write))
            JsonSerializer.Serialize(stream, plan, Hashed);
        return Convert.ToHexStringLower(hash.Hash!);
    }

    // Keys in order, and without the empty ones: a field that a later release adds must not disown the folders of studies without it.
    private static void KeepWhatIsSet(JsonTypeInfo type)
    {
        foreach (var (order, property) in type.Properties.OrderBy(property => property.Name, StringComparer.Ordinal).Index())
        {
            var kind = property.PropertyType;
            object? zero = kind.IsValueType ? Activator.CreateInstance(kind) : null;
            bool computed = property.Set is null, nullable = property.IsGetNullable;
            property.Order = order;
            property.ShouldSerialize = (_, value) =>
                !computed && !Equals(value, zero) && (nullable || value is not ICollection { Count: 0 });
        }
    }
}
