using GridNash.Formats.Write.Csv;
using GridNash.Sweeps;

namespace GridNash.Formats.SweepFolders;

/// <summary>
/// Where a sweep keeps its work. Every file is written whole or not at all, and a part is done if its file is whole. There is no other
/// record that could disagree with those files, so a run may end at any moment.
/// </summary>
internal sealed class SweepFolder : IDisposable
{
    public const string Summary = "summary.csv";
    public const string Totals = "totals.csv";
    public const string ByFirm = "by-firm.csv", ByPlant = "by-plant.csv", ByLine = "by-line.csv", ByZone = "by-zone.csv";
    public const string Estimates = "estimates.csv";
    public const string PartsName = "parts", PartPattern = "*.part";

    private static readonly string[] AllTables = [Summary, Totals, ByFirm, ByPlant, ByLine, ByZone, Estimates];

    private readonly FolderLock hold;

    private SweepFolder(string path, SweepParts parts, Shard? shard, Manifest manifest, FolderLock hold) =>
        (Location, Parts, Shard, Manifest, this.hold) = (path, parts, shard, manifest, hold);

    public string Location { get; }

    public SweepParts Parts { get; }

    /// <summary>The slice that this run solves, or null for all.</summary>
    public Shard? Shard { get; }

    public Manifest Manifest { get; }

    /// <summary>The manifest of the unfinished work of an older format that opening set aside, if there was any.</summary>
    public Manifest? Superseded { get; private init; }

    /// <summary>The CSV files that it has when it is done. Rows of format 1 have nothing to break down.</summary>
    public IEnumerable<string> Tables =>
        Parts.Format == 1 ? [Summary, Totals] : AllTables.Where(name => name != Estimates || Parts.Plan.Sample is not null);

    /// <summary>Begins or resumes a sweep in a folder, and holds the folder until disposed.</summary>
    public static SweepFolder Open(
        string path, SweepPlan plan, Shard? shard = null, TimeSpan? timeLimit = null, CancellationToken cancellation = default)
    {
        var parts = new SweepParts(plan);
        FolderLock? hold = null;
        try
        {
            RefuseStrangers(path, parts);
            hold = FolderLock.Take(path, shard);
            using var turn = FolderLock.TakeTurn(path, cancellation);
            var manifest = Manifest.Read(path, parts) ?? Manifest.Of(parts).Save(path);
            var folder = new SweepFolder(path, parts.InFormat(manifest.Format), shard, manifest, hold);
            if (manifest.Format < Manifest.Newest && !folder.IsFinished(timeLimit, cancellation))
            {
                OlderFolder.SetAside(path, manifest);
                folder = new SweepFolder(path, parts, shard, Manifest.Of(parts).Save(path), hold) { Superseded = manifest };
            }

            if (shard is null)
                RemoveLeftovers(path);
            hold = null;
            return folder;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: cannot be used ({error.Message.TrimEnd('.')}). Check its permissions and the free space.");
        }
        finally
        {
            hold?.Dispose();
        }
    }

    public bool Has(int part) => File.Exists(PathOf(part));

    /// <summary>Null if the part's file is missing or damaged.</summary>
    public SavedPart? Read(int part) => Has(part) ? Parts.Decode(part, File.ReadAllBytes(PathOf(part))) : null;

    public void Save(int part, byte[] bytes) => Write(PathOf(part), path => AtomicFile.Write(path, stream => stream.Write(bytes)));

    /// <summary>Every cell in order, with the figures of its whole period. They are read one part at a time.</summary>
    public IEnumerable<SweepCell> Cells(CancellationToken cancellation)
    {
        for (int part = 0; part < Parts.Count; part++)
        {
            cancellation.ThrowIfCancellationRequested();
            var saved = Read(part) ?? throw new InputException($"{PathOf(part)}: this part is lost or damaged. Run the sweep again.");
            foreach (var cell in saved.Cells)
                yield return (Parts.Format == 1 ? OlderFolder.Complete(Parts.Plan, cell) : cell).Over(Parts.Plan.LengthOf(cell.Index));
        }
    }

    /// <summary>Writes the tables of a sweep whose parts are all done.</summary>
    public (SweepResult Result, ComparedHours Hours) Gather(string study, CancellationToken cancellation)
    {
        var (plan, cells) = (Parts.Plan, Cells(cancellation));
        var hours = new ComparedHours(plan, cells);

        // The summary comes last, so that scripts can take it as the sign of a finished sweep.
        var result = SumUp([.. Tables.Where(name => name != Summary)], _ => { });
        WriteTable(Summary, writer => SweepTables.WriteSummary(writer, plan, hours, cells));
        return (result with { Notes = Manifest.Format < Manifest.Newest ? [OlderFolder.Note(Manifest)] : [] }, hours);

        // Each table opens the next, so that one pass over the cells writes them all.
        SweepResult SumUp(string[] tables, Action<CaseTotals> onCase)
        {
            if (tables is not [var name, .. var rest])
                return SweepResult.Of(study, plan, hours, cells, onCase);
            SweepResult? summed = null;
            WriteTable(name, writer => summed = SumUp(rest, onCase + Begin(name, writer)));
            return summed!;
        }

        Action<CaseTotals> Begin(string name, TextWriter writer) => name switch
        {
            ByFirm => CaseTables.BeginFirms(writer, plan),
            ByPlant => CaseTables.BeginPlants(writer, plan),
            ByLine => CaseTables.BeginLines(writer, plan),
            ByZone => CaseTables.BeginZones(writer, plan),
            Estimates => CaseTables.BeginEstimates(writer, plan),
            _ => SweepTables.BeginTotals(writer, plan, hours),
        };
    }

    public void Dispose() => hold.Dispose();

    // A refused folder stays as it was. The files are looked for first, since another shard writes the manifest before them.
    private static void RefuseStrangers(string path, SweepParts parts)
    {
        string? taken = Array.Find([.. AllTables, PartsName], name => Path.Exists(Path.Combine(path, name)));
        if (Manifest.Read(path, parts) is null && taken is not null)
            throw new InputException($"{path}: this is no sweep's folder, and its '{taken}' would be overwritten. Choose another folder.");
    }

    // What killed runs were writing. Only a run that has the folder to itself knows that nobody still is.
    private static void RemoveLeftovers(string path)
    {
        string[] names = [Manifest.Name, .. AllTables, Path.Combine(PartsName, PartPattern)];
        Directory.CreateDirectory(Path.Combine(path, PartsName));
        foreach (string file in names.SelectMany(name => Directory.GetFiles(path, $"{name}.*{AtomicFile.PartialSuffix}")))
            File.Delete(file);
    }

    // Batch systems limit the size of files, and .NET reports that as a wrong argument.
    private static void Write(string path, Action<string> write)
    {
        try
        {
            write(path);
        }
        catch (ArgumentOutOfRangeException error) when (error.ParamName == "value")
        {
            throw new InputException($"{path}: cannot be written, being larger than this system allows. Raise the limit (ulimit -f).");
        }
    }

    private bool IsFinished(TimeSpan? timeLimit, CancellationToken cancellation) => Enumerable.Range(0, Parts.Count).All(part =>
    {
        cancellation.ThrowIfCancellationRequested();
        return Read(part)?.DeservesAnotherTry(timeLimit) == false;
    });

    private void WriteTable(string name, Action<TextWriter> write) =>
        Write(Path.Combine(Location, name), path => AtomicFile.WriteText(path, write));

    private string PathOf(int part) => Path.Combine(Location, PartsName, $"{part:D5}.part");
}
