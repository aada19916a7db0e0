using System.CommandLine;
using GridNash.Cli.Output;
using GridNash.Formats;
using GridNash.Formats.Documents;
using GridNash.Formats.Render.Page;
using GridNash.Formats.Write.Csv;
using GridNash.Games;
using GridNash.Markets;
using GridNash.Studies;

namespace GridNash.Cli;

/// <summary>One run of a command: what the user asked for, and where the answer goes.</summary>
internal sealed class Invocation(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
{
    private const int UsualRows = 25;

    private StudyFile? file;

    public Terminal Terminal => terminal;

    /// <summary>Set by Ctrl-C.</summary>
    public CancellationToken Cancellation => cancellation;

    /// <summary>Shows progress on standard error, once the work has lasted long enough to need it.</summary>
    public IProgress<WorkProgress> Progress { get; } = new ProgressLine(terminal, TimeProvider.System);

    /// <summary>The solver's options, from those of <see cref="CommonOptions"/> that were given.</summary>
    public SolveOptions SolveOptions
    {
        get
        {
            var usual = new SolveOptions();
            return new SolveOptions
            {
                Method = Get(CommonOptions.Method) ?? usual.Method,
                Rank = Get(CommonOptions.Rank) ?? usual.Rank,
                Equilibria = Get(CommonOptions.Equilibria),
                Threads = Get(CommonOptions.Threads) ?? usual.Threads,
                TimeLimit = Get(CommonOptions.TimeLimit) is { } seconds ? TimeSpan.FromSeconds(seconds) : null,
                Band = Get(CommonOptions.Band),
                Bounds = Get(CommonOptions.Bounds),
                ListsAsRanges = Get(CommonOptions.Bids) == CommonOptions.BidForm.Range,
                Starts = Get(CommonOptions.Starts) ?? usual.Starts,
                Seed = Get(CommonOptions.Seed) ?? usual.Seed,
                Progress = Progress,
            };
        }
    }

    // A command without --all-rows cuts nothing, since its user could not get the rest.
    private int RowLimit =>
        Get(CommonOptions.AllRows) || !parsed.CommandResult.Command.Options.Contains(CommonOptions.AllRows) ? int.MaxValue : UsualRows;

    public T? Get<T>(Option<T> option) => parsed.GetValue(option);

    public T Get<T>(Argument<T> argument) => parsed.GetValue(argument)!;

    /// <summary>Reads <see cref="CommonOptions.Study"/> and prints its warnings. From then on, errors name the line of that file.</summary>
    public StudyFile Load(int? hour = null, int? horizon = null)
    {
        file = StudyFile.Load(Get(CommonOptions.Study), hour ?? Get(CommonOptions.Hour), Get(CommonOptions.Horizon) ?? horizon);
        if (Get(CommonOptions.Html) is { } page)
            Spare("--html", page);
        foreach (string warning in file.Warnings)
            terminal.Warn(warning);
        cancellation.ThrowIfCancellationRequested();
        return file;
    }

    /// <summary>Refuses an output file that is one of the study's own.</summary>
    public void Spare(string flag, string path)
    {
        if (file?.Context.Reads(path) == true)
            throw new InputException($"{flag} would overwrite the study's own file {path}. Choose another name.");
    }

    /// <summary>The design that <see cref="CommonOptions.Design"/> names, or the study's only one.</summary>
    public Design ChooseDesign(Study study) => (Get(CommonOptions.Design), study.Designs) switch
    {
        ({ } name, _) => Analysis.Find(study, name),
        (_, [var only]) => only,
        (_, []) => throw new InputException("The study has no designs. Add one, such as 'designs: {nodal: {day_ahead: nodal}}'."),
        _ => throw new InputException($"Choose a design with --design: {Words.List(study.Designs.Select(design => design.Name), 12)}."),
    };

    /// <summary>Prints the result as JSON or as a report, then writes the files that <see cref="CommonOptions.Output"/> asks for.</summary>
    /// <param name="result">What <c>--json</c> prints.</param>
    /// <param name="report">For the terminal and for <c>--html</c>.</param>
    /// <param name="tables">For <c>--out</c>.</param>
    public void Publish(object result, Report report, Func<IEnumerable<Table>> tables)
    {
        // Printing comes first, so that a folder that cannot be written does not cost the answer.
        Print(result, report);
        if (Get(CommonOptions.Out) is { } folder)
        {
            List<Table> all = [.. tables()];
            foreach (string name in all.Select(CsvWriter.FileName).Append("result.json"))
                Spare("--out", Path.Combine(folder, name));
            AtomicFile.Write(Path.Combine(folder, "result.json"), stream => ResultJson.Write(stream, result));
            CsvWriter.Save(folder, all);
            terminal.Tell($"Wrote result.json and the CSV tables into {folder}");
        }

        SavePage(report);
    }

    /// <summary>Prints the result as JSON or as a report.</summary>
    public void Print(object result, Report report)
    {
        if (Get(CommonOptions.Json))
            terminal.Write(stream => ResultJson.Write(stream, result));
        else
            terminal.Write(TextReport.Render(report, terminal.Width, RowLimit, terminal.Styled));
    }

    /// <summary>Writes the page, if <see cref="CommonOptions.Html"/> asks for one.</summary>
    public void SavePage(Report report)
    {
        if (Get(CommonOptions.Html) is not { } path)
            return;
        AtomicFile.WriteText(path, writer => HtmlPage.Write(writer, report, RowLimit));
        terminal.Tell($"Wrote {path}");
    }

    /// <summary>The error's message, with the file and line of the study if it has a place there.</summary>
    public string Locate(InputException error) => (file?.Locate(error) ?? error).Message;
}
