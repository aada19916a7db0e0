using System.Text;
using GridNash.Formats;

namespace GridNash.Tests.Results;

/// <summary>What release 1 saved, as <c>STUDY.COMMAND.json</c> beside <c>STUDY.yaml</c>. These files are never regenerated.</summary>
internal static class SavedResults
{
    public static string Folder { get; } = TestFiles.InRepository("tests/GridNash.Tests/Results/Format1");

    public static string Fixture(string name) => Path.Combine(Folder, $"{name}.json");

    public static string StudyOf(string name) => Path.Combine(Folder, $"{Path.GetFileNameWithoutExtension(name)}.yaml");

    public static string Text(object result)
    {
        using var stream = new MemoryStream();
        ResultJson.Write(stream, result);
        return Encoding.UTF8.GetString(stream.ToArray());
    }
}
