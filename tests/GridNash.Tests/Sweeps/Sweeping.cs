using System.Globalization;
using System.Text;
using GridNash.Formats;
using GridNash.Formats.Read.Sweeps;
using GridNash.Formats.SweepFolders;
using GridNash.Sweeps;
using nietras.SeparatedValues;

namespace GridNash.Tests.Sweeps;

/// <summary>Small sweeps, and ways to look at their folders.</summary>
internal static class Sweeping
{
    /// <summary>Six cells, of which the last two cannot clear.</summary>
    public const string Small = "sweep: {demand_factor: [0.8, 1, 2], transfer_capacity: [300, 405]}";

    /// <summary>Enough cells that a run can be caught in the middle.</summary>
    public const string Long = "sweep: {demand_factor: {from: 0.6, to: 1.2, step: 0.005}}";

    public static string SixNode(string more) => $"{Examples.Text("six-node")}\n{more}\n";

    public static SweepPlan Plan(string study) => SweepSection.Read(StudyFile.Parse(study));

    public static List<Dictionary<string, string>> Csv(string folder, string name = SweepFolder.Summary)
    {
        using var reader = Sep.New(',').Reader(options => options with { Unescape = true }).FromFile(Path.Combine(folder, name));
        List<Dictionary<string, string>> rows = [];
        foreach (var row in reader)
            rows.Add(reader.Header.ColNames.Zip(row[..].ToStringsArray()).ToDictionary());
        return rows;
    }

    public static double Number(this Dictionary<string, string> row, string column) =>
        double.Parse(row[column], CultureInfo.InvariantCulture);

    public static string[] PartFiles(string folder) =>
        Path.Combine(folder, "parts") is var parts && Directory.Exists(parts) ? [.. Directory.GetFiles(parts, "*.part").Order()] : [];

    /// <summary>Every file's name and bytes.</summary>
    public static SortedDictionary<string, string> Contents(string folder) => new(
        Directory.GetFiles(folder, "*", SearchOption.AllDirectories)
            .ToDictionary(file => Path.GetRelativePath(folder, file), file => Encoding.Latin1.GetString(File.ReadAllBytes(file))));

    public static void AssertSameBytes(string expected, string actual) => Assert.Equal(Contents(expected), Contents(actual));
}
