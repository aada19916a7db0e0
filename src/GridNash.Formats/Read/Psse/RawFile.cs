using System.Globalization;
using System.Text.RegularExpressions;
using GridNash.Formats.Read.Input;

namespace GridNash.Formats.Read.Psse;

/// <summary>The records of a PSS/E RAW file, sorted into its sections. A record of several lines is an array of them.</summary>
internal sealed partial class RawFile
{
    private const int Oldest = 30, Newest = 35;

    private readonly RawLines lines;
    private readonly Warnings warnings;

    public RawFile(string path, Warnings warnings)
    {
        (lines, this.warnings) = (new RawLines(TextFile.Read(path, InputLimits.FileBytes, warnings), path), warnings);
        var header = lines.Take("header");
        if (header.Text(1) is not ("0" or ""))
        {
            throw header.Where.Error(header.Text(1) == "1"
                ? "The file holds changes to another case (IC is 1). Apply them in PSS/E, and save the whole case."
                : "This is not a PSS/E RAW file, which starts with a line such as '0, 100.0, 33'. Save the case as power flow raw data.");
        }

        BaseMva = header.Positive(2, "SBASE", 100);
        lines.SkipTitle();
        lines.SkipTitle();
        Version = VersionOf(header);

        // Programs other than PSS/E often leave out the two sections that came with version 34.
        if (Version >= 34 && lines.Peek() is { } first && (first.EndsSection || first.Text(1) is [>= 'A', ..]))
            Skip("system-wide");
        Buses = [.. lines.Section("bus")];
        Loads = [.. lines.Section("load")];
        if (Announces(Version > 30 ? "GENERATOR" : "FIXED"))
            throw header.Where.Error(
                $"The sections do not fit version {Version}: fixed shunts follow the loads from 31 on. Correct the version.");
        FixedShunts = Version > 30 ? [.. lines.Section("fixed shunt")] : [];
        Generators = [.. lines.Section("generator")];
        Branches = [.. lines.Section("branch")];
        if (Version < 34 && Announces("SYSTEM SWITCHING"))
            throw header.Where.Error($"The sections do not fit version {Version}: switching devices came with 34. Correct the version.");
        Switches = Version >= 34 && !Announces("TRANSFORMER") ? [.. lines.Section("switching device")] : [];
        Transformers = Records("transformer", record => record.Integer(3, "K", 0) == 0 ? 3 : 4);
        Areas = [.. lines.Section("area")];
        TwoTerminalLines = Records("two-terminal DC", _ => 2);
        VscLines = Records("VSC DC", _ => 2);
        if (Version == 30)
            Skip("switched shunt");

        // From version 34 a table runs over several lines, of which the last may be all zeros.
        _ = lines.Section("impedance correction", record => Version >= 34 && record.Count >= 3).Count();
        foreach (var grid in Records("multi-terminal DC", MultiTerminalLines).Where(grid => grid[0].Integer(5, "MDC", 0) != 0))
            warnings.Add(grid[0].Where, "Multi-terminal DC lines are not modelled, and were left out", grid[0].Text(1));
        Skip("multi-section line");
        Zones = [.. lines.Section("zone")];
        foreach (var transfer in lines.Section("inter-area transfer"))
            warnings.Add(transfer.Where, "Scheduled transfers between areas were left out", $"{transfer.Text(1)} to {transfer.Text(2)}");
        Owners = [.. lines.Section("owner")];
        foreach (var device in lines.Section("FACTS").Where(device => device.Integer(3, "J", 0) != 0 && device.Integer(4, "MODE", 1) != 0))
            warnings.Add(device.Where, "FACTS devices between two buses are not modelled, and were left out", device.Text(1));
        if (Version > 30)
            Skip("switched shunt");
        ReadOptionalSections();
    }

    public int Version { get; }

    public double BaseMva { get; }

    public IReadOnlyList<RawRecord> Buses { get; }

    public IReadOnlyList<RawRecord> Loads { get; }

    public IReadOnlyList<RawRecord> FixedShunts { get; }

    public IReadOnlyList<RawRecord> Generators { get; }

    public IReadOnlyList<RawRecord> Branches { get; }

    public IReadOnlyList<RawRecord> Switches { get; }

    public IReadOnlyList<RawRecord[]> Transformers { get; }

    public IReadOnlyList<RawRecord> Areas { get; }

    public IReadOnlyList<RawRecord[]> TwoTerminalLines { get; }

    public IReadOnlyList<RawRecord[]> VscLines { get; }

    public IReadOnlyList<RawRecord> Zones { get; }

    public IReadOnlyList<RawRecord> Owners { get; }

    public static bool Shows(FileStart file) => Header().IsMatch(file.Text);

    private static int MultiTerminalLines(RawRecord first) =>
        first.Code(2, "NCONV", 0, 1000) + first.Code(3, "NDCBS", 0, 1000) + first.Code(4, "NDCLN", 0, 1000);

    // Version 30 has no field for its number, which PSS/E then puts in the comment.
    private int VersionOf(RawRecord header)
    {
        int version = header.Integer(3, "REV", 0);
        if (version == 0 && VersionInComment().Match(header.Comment) is { Success: true } match)
            version = int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture);
        if (version == 0)
        {
            version = lines.Peek()?.Count == 11 ? 30 : 33;
            warnings.Add(header.Where,
                $"The file states no version, and was read as {version} by its first bus. If that is wrong, state it as the third field.");
        }

        return version is >= Oldest and <= Newest
            ? version
            : throw header.Where.Error(
                $"This is a RAW file of version {version}, and {Oldest} to {Newest} are read. Save it as one of those.");
    }

    private bool Announces(string section) => lines.LastComment.Contains($"BEGIN {section}", StringComparison.OrdinalIgnoreCase);

    private void Skip(string section) => _ = lines.Section(section).Count();

    private List<RawRecord[]> Records(string section, Func<RawRecord, int> further) =>
        [.. lines.Section(section)
            .Select(first => (RawRecord[])[first, .. Enumerable.Range(0, further(first)).Select(_ => lines.Continuation(section))])];

    private void ReadOptionalSections()
    {
        foreach (var (name, what) in new[] { ("GNE", "GNE devices"), ("induction machine", "induction machines, with their load"),
            ("substation", "nodes and switches inside substations") })
        {
            foreach (var record in lines.Peek() is null ? [] : lines.Section(name))
                warnings.Add(record.Where, "These parts of the case are not modelled, and were left out", what);
        }
    }

    [GeneratedRegex(@"\A\s*(@!\s*IC\b|[01](?>[ \t]*,[ \t]*|[ \t]+)[0-9.]+(?>[ \t]*)(/|,?[ \t]*[23][0-9]\b))")]
    private static partial Regex Header();

    [GeneratedRegex(@"(?:PSS\S{0,4}E[- ]|RAWD?)([23][0-9])\b", RegexOptions.IgnoreCase)]
    private static partial Regex VersionInComment();
}
