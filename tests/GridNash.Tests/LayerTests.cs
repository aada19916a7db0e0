namespace GridNash.Tests;

public class LayerTests
{
    private static readonly string[] Layers = ["Grids", "Solvers", "Markets", "Games", "Rights", "Studies"];

    [Fact]
    public void Library_FoldersUseOnlyThoseBelowThem() => Assert.Empty(
        from layer in Layers
        from file in Directory.GetFiles(TestFiles.InRepository($"src/GridNash/{layer}"), "*.cs", SearchOption.AllDirectories)
        from forbidden in Layers.SkipWhile(other => other != layer).Skip(1).Select(higher => $"GridNash.{higher}")
            .Concat(["Console.", " File."])
        where File.ReadAllText(file).Contains(forbidden, StringComparison.Ordinal)
        select $"{file} uses {forbidden}");
}
