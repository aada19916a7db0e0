using GridNash.Formats.Read.Input;
using GridNash.Formats.Read.Matpower;
using GridNash.Formats.Read.Pandapower;
using GridNash.Formats.Read.Pomato;
using GridNash.Formats.Read.Psse;
using GridNash.Formats.Read.Pypsa;
using GridNash.Formats.Read.Tables;

namespace GridNash.Formats.Read.Studies;

/// <summary>Tells the grid formats apart: by a file's first bytes where they show one, and else by its name.</summary>
internal static class GridFile
{
    private static readonly GridFormat[] Formats =
    [
        new("a MATPOWER .m file", [".m"], MatpowerReader.IsText, MatpowerReader.ReadText),
        new("a MATPOWER .mat file", [".mat"], MatFile.Shows, MatpowerReader.ReadBinary),
        new("a PSS/E RAW file", [".raw"], RawFile.Shows, PsseReader.Read),
        new("a pandapower JSON file", [], NetFile.Shows, PandapowerReader.Read),
        new(
            "a PyPSA netCDF file", [".nc"], file => file.StartsWith(NetCdfTables.Signature),
            (path, context) => PypsaReader.Read(new NetCdfTables(path), context)),
        new(
            "a PyPSA or POMATO folder, zip archive or workbook", [".zip", ".xlsx", ".xls"],
            file => file.IsFolder || InputPath.StartsAsArchive(file.Bytes), ReadTables),
    ];

    public static bool IsGrid(string path) => FormatOf(path) is not null;

    public static ImportedGrid Read(string path, ReadContext context) => FormatOf(path)?.Read(path, context)
        ?? throw new Location(path).Error($"A grid is one of these: {string.Join(", ", Formats.Select(format => format.Name))}. Tables "
            + "of your own go under 'nodes' and 'lines'.");

    private static ImportedGrid ReadTables(string path, ReadContext context)
    {
        if (Path.GetExtension(path).Equals(".xls", StringComparison.OrdinalIgnoreCase)
            || InputPath.FilesBelow(path).Contains("[Content_Types].xml"))
            return new PomatoReader(new WorkbookTables(path), context).Read();
        return CsvFolder.Holding(path, "buses") is { } pypsa ? PypsaReader.Read(pypsa, context)
            : CsvFolder.Holding(path, "plants") is { } pomato ? new PomatoReader(pomato, context).Read()
            : throw new Location(path).Error(
                "It has no buses.csv, as a PyPSA CSV folder has, and no plants.csv, as a POMATO data set has. Name one of those, or a "
                + "study or a grid file.");
    }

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
