namespace GridNash.Tests;

public class TestFilesTests
{
    private static readonly string Folder = TestFiles.InRepository("data");

    [Theory]
    [InlineData("..")]
    [InlineData("../studies/a.yaml")]
    [InlineData("../data-2/a.m")]
    [InlineData("pglib/../../a.m")]
    [InlineData("/a.m")]
    public void Within_PathThatLeaves_IsRefused(string path) => Assert.Throws<ArgumentException>(() => TestFiles.Within(Folder, path));

    [Theory]
    [InlineData(".", "")]
    [InlineData("pglib/../..a.m", "..a.m")]
    public void Within_PathThatStays_IsResolved(string path, string name) =>
        Assert.Equal(Path.Combine(Folder, name), TestFiles.Within(Folder, path));
}
