namespace GridNash.Tests;

/// <summary>Where tests find the checkout and the public grids.</summary>
internal static class TestFiles
{
    public static string Root { get; } = FindRoot();

    public static string InRepository(string path) => Within(Root, path);

    /// <summary>A file under <c>GRIDNASH_DATA</c>. Skips the test, visibly, without it.</summary>
    public static string Data(string path)
    {
        var folder = Environment.GetEnvironmentVariable("GRIDNASH_DATA");
        Assert.SkipUnless(Directory.Exists(folder), "Set GRIDNASH_DATA to the folder of public grids to run this test.");
        return Within(folder, path);
    }

    /// <summary>The full path of something in a folder. A test that reads beside the folder would pass on one machine only.</summary>
    public static string Within(string folder, string path)
    {
        string full = Path.GetFullPath(Path.Combine(folder, path)), relative = Path.GetRelativePath(folder, full);
        return Path.IsPathRooted(relative) || relative.Split(Path.DirectorySeparatorChar)[0] == ".."
            ? throw new ArgumentException($"'{path}' leaves {folder}. Put the file into the repository.", nameof(path))
            : full;
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "GridNash.slnx")))
            folder = folder.Parent;
        return folder.FullName;
    }
}
