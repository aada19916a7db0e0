using GridNash.Formats;
using GridNash.Studies;

namespace GridNash.Tests;

/// <summary>Studies for tests.</summary>
internal static class Sample
{
    /// <summary>A bundled example, or one of the tests' or the benchmarks' studies.</summary>
    public static Study Named(string name)
    {
        if (Examples.Names.Contains(name))
            return StudyFile.Load(name).Study;
        if (TestFiles.InRepository($"tests/GridNash.Tests/Games/Studies/{name}.yaml") is var own && File.Exists(own))
            return StudyFile.Load(own).Study;
        string text = File.ReadAllText(TestFiles.InRepository($"benchmarks/studies/{name}.yaml"));
        return StudyFile.Parse(text, name, text.Contains("public grids", StringComparison.Ordinal) ? TestFiles.Data(".") : null).Study;
    }

    /// <summary>One hour of a benchmark's study on the public grids.</summary>
    public static Study Hour(string name, int hour) => StudyFile.Parse(
        $"{File.ReadAllText(TestFiles.InRepository($"benchmarks/studies/{name}.yaml"))}hour: {hour}\n", name, TestFiles.Data(".")).Study;

    public static Study Parse(string yaml) => StudyFile.Parse("format: 1\n" + yaml).Study;
}
