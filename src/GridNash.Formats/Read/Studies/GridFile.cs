using GridNash.Formats.Read.Input;
using GridNash.Formats.Read.Matpower;
using GridNash.Formats.Read.Pypsa;

namespace GridNash.Formats.Read.Studies;

/// <summary>Tells the grid formats apart.</summary>
internal static class GridFile
{
    public static bool IsGrid(string path) =>
        Directory.Exists(path) || Path.GetExtension(path).ToUpperInvariant() is ".M" or ".MAT" or ".NC" or ".H5" or ".RAW";

    public static ImportedGrid Read(string path, ReadContext context)
    {
        if (Directory.Exists(path))
            return PypsaReader.Read(path, context);
        return Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".M" => MatpowerReader.Read(TextFile.Read(path, InputLimits.FileBytes, warnings: null), path, context),
            ".MAT" or ".RAW" =>
                throw new Location(path).Error("This format is not read. In MATPOWER, save the case as text: savecase('case.m', mpc)."),
            ".NC" or ".H5" =>
                throw new Location(path).Error("This format is not read. In PyPSA, call export_to_csv_folder and name that folder."),
            _ => throw new Location(path).Error(
                "A grid is a MATPOWER .m file or a PyPSA CSV folder. Tables of your own go under 'nodes' and 'lines'."),
        };
    }
}
