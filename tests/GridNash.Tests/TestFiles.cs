namespace GridNash.Tests;

/// <summary>Where tests find the checkout and the public grids.</summary>
internal static class TestFiles
{
    public static string Root { get; } = FindRoot();

    public static string InRepository(string path) => Path.Combine(Root, path);

    /// <summary>A file under <c>GRIDNASH_DATA</c>. Skips the test, visibly, without it.</summary>
    public static string Data(string path)
    {
        var folder = Environment.GetEnvironmentVariable("GRIDNASH_DATA");
        Assert.SkipUnless(Directory.Exists(folder), "Set GRIDNASH_DATA to the folder of public grids to run this test.");
        return Path.GetFullPath(Path.Combine(folder, path));
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "GridNash.slnx")))
            folder = folder.Parent;
        return folder.FullName;
    }
}
