using System.Text.Json;
using GridNash.Formats.Json;
using GridNash.Studies;

namespace GridNash.Formats;

/// <summary>Results as JSON, with camelCase keys, kebab-case choices and unrounded numbers.</summary>
public static class ResultJson
{
    /// <summary>The newest <c>format</c> that can be read.</summary>
    internal const int Format = 1;

    /// <summary>Writes a result as UTF-8, piece by piece, and leaves the stream open.</summary>
    /// <typeparam name="T">A result, such as <see cref="Comparison"/> or <see cref="ClearingResult"/>.</typeparam>
    public static void Write<T>(Stream stream, T result)
        where T : class
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(result);
        JsonSerializer.Serialize(stream, result, result.GetType(), ResultContext.Settings);
        stream.WriteByte((byte)'\n');
        stream.Flush();
    }

    /// <summary>Reads a file that <see cref="Write"/> or <c>--json</c> wrote. Unknown keys are passed over.</summary>
    /// <typeparam name="T">The kind of result that the file holds.</typeparam>
    /// <exception cref="InputException">The file is missing, damaged or of a newer format. The message names the place.</exception>
    public static T Read<T>(string path)
        where T : class => SavedResult.Open(path).As<T>();

    /// <summary>Reads the designs' results from what <c>solve --json</c> or <c>compare --json</c> printed.</summary>
    /// <exception cref="InputException">The file is missing, damaged, of a newer format or of another kind.</exception>
    public static IReadOnlyList<DesignResult> ReadDesigns(string path) => ReadDesigns(path, out _);

    /// <summary>The same, with the comparison that they came from, if any.</summary>
    internal static IReadOnlyList<DesignResult> ReadDesigns(string path, out Comparison? comparison)
    {
        comparison = null;
        var saved = SavedResult.Open(path);
        if (saved.Has("nodes") || saved.Has("paths") || saved.Has("hours"))
            throw new InputException($"{path}: this result holds no equilibria. Give what solve --json or compare --json printed.");
        if (!saved.Has("designs"))
            return [saved.As<DesignResult>()];

        comparison = saved.As<Comparison>();
        var designs = comparison.Designs;
        foreach (var (name, result) in designs)
        {
            if (result.Design != name)
                throw new InputException($"{path}: designs.{name} holds the result of '{result.Design}'. Save the result again.");
        }

        return designs.Count > 0 ? [.. designs.Values] : throw new InputException($"{path}: 'designs' is empty. Save the result again.");
    }
}
