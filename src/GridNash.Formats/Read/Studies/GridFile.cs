using GridNash.Formats.Read.Input;
using GridNash.Formats.Read.Matpower;
using GridNash.Formats.Read.Pypsa;

namespace GridNash.Formats.Read.Studies;

/// <summary>Tells the grid formats apart: by a file's first bytes where they show one, and else by its name.</summary>
internal static class GridFile
{
    private static readonly GridFormat[] Formats =
    [
        new("a MATPOWER .m file", [".m"], _ => false, MatpowerReader.ReadText),
        new("a PyPSA CSV folder", [], file => file.IsFolder, PypsaReader.Read),
    ];

    public static bool IsGrid(string path) => FormatOf(path) is not null;

    public static ImportedGrid Read(string path, ReadContext context) => FormatOf(path)?.Read(path, context)
        ?? throw new Location(path).Error($"A grid is one of these: {string.Join(", ", Formats.Select(format => format.Name))}. Tables "
            + "of your own go under 'nodes' and 'lines'.");

    private static GridFormat? FormatOf(string path)
    {
        var file = FileStart.Of(path);
        return Array.Find(Formats, format => format.Shows(file))
            ?? Array.Find(Formats, format => format.Extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase));
    }

    /// <param name="Name">What messages call it.</param>
    /// <param name="Extensions">The names that mean this format when the content shows none.</param>
    /// <param name="Shows">Whether the content is of this format. The first format that says so is taken.</param>
    /// <param name="Read">Its reader.</param>
    private sealed record GridFormat(
        string Name, string[] Extensions, Func<FileStart, bool> Shows, Func<string, ReadContext, ImportedGrid> Read);
}
