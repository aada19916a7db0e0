namespace GridNash.Formats.Read.Input;

/// <summary>What the readers of one study share: where its files are, its warnings, and where each of its parts was written.</summary>
/// <param name="file">The study or grid, as messages name it.</param>
/// <param name="folder">What its paths are relative to.</param>
internal sealed class ReadContext(string file, string folder)
{
    public const string StorageLeftOut = "Storage is left out for want of a horizon, such as --horizon 24";

    private readonly Dictionary<string, InputValue> places = [];
    private readonly List<string> inputs = [InputPath.ArchiveOf(file) ?? file];

    public string File => file;

    public Warnings Warnings { get; } = new();

    /// <summary>The units that exist but do not run. Tables of owners and series list a whole fleet, so they may name these.</summary>
    public HashSet<string> UnitsOutOfService { get; } = [];

    /// <summary>Whether there is a horizon. Without one, readers leave storage out, with <see cref="StorageLeftOut"/>.</summary>
    public bool SchedulesStorage { get; set; }

    /// <summary>The file or folder that an entry names. It must exist.</summary>
    public string PathOf(InputValue entry)
    {
        string path = Path.Combine(folder, entry.Text().Replace('\\', '/'));
        inputs.Add(InputPath.ArchiveOf(path) ?? path);
        return InputPath.Exists(path)
            ? path
            : throw entry.Error($"There is no file '{path}'. {SuggestFile(path) ?? "Paths are relative to the study file."}");
    }

    /// <summary>Whether a file is one that the study reads: itself, one that it names, or a table of a folder that it names.</summary>
    public bool Reads(string path) => System.IO.File.Exists(path) && inputs.Exists(input =>
        SamePath(input, path) || (path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase) && SamePath(input, Path.Combine(path, ".."))));

    public static bool SamePath(string a, string b) => a != "" && string.Equals(
        Path.TrimEndingDirectorySeparator(Path.GetFullPath(a)),
        Path.TrimEndingDirectorySeparator(Path.GetFullPath(b)),
        OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase);

    public static string? SuggestFile(string path)
    {
        string parent = Path.GetDirectoryName(path) is { Length: > 0 } named ? named : ".";
        var beside = Directory.Exists(parent) ? new DirectoryInfo(parent).EnumerateFileSystemInfos("*", new EnumerationOptions()) : [];
        return Spelling.Nearest(Path.GetFileName(path), beside.Take(10_000).Select(item => item.Name)) is { } nearest
            ? $"Did you mean '{nearest}'?"
            : null;
    }

    /// <summary>Records where a place, such as <c>units/u1</c>, was written. The study itself is the empty place.</summary>
    public void Mark(string place, InputValue entry) => places[place] = entry;

    public void Mark(string place, Location where) => places[place] = new InputValue(where, place);

    /// <summary>Where a place was written, or else the nearest place that encloses it.</summary>
    public Location Find(string place)
    {
        for (int end = place.Length; end >= 0; end = end == 0 ? -1 : Math.Max(0, place.LastIndexOf('/', end - 1)))
        {
            if (places.TryGetValue(place[..end], out var entry))
                return Descend(entry, place[end..].Split('/', StringSplitOptions.RemoveEmptyEntries)).Where;
        }

        return new Location(file);
    }

    private static InputValue Descend(InputValue entry, ReadOnlySpan<string> steps) =>
        steps.Length > 0 && Child(entry, steps[0]) is { } child ? Descend(child, steps[1..]) : entry;

    // An item of a list goes by its id, its text or its position.
    private static InputValue? Child(InputValue entry, string step) =>
        entry.Members?.FirstOrDefault(member => member.Name == step)
        ?? entry.Find(step)
        ?? entry.Items?.LastOrDefault(item => (item.Find("id") ?? item).Scalar == step)
        ?? (int.TryParse(step, out int position) ? entry.Items?.ElementAtOrDefault(position - 1) : null);
}
