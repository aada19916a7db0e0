using System.CommandLine;
using System.Runtime.CompilerServices;
using GridNash.Cluster;
using GridNash.Formats;
using GridNash.Formats.Documents;
using GridNash.Formats.Read.Sweeps;
using GridNash.Formats.Reports.Sweeps;
using GridNash.Formats.SweepFolders;
using GridNash.Sweeps;
using GridNash.Sweeps.Sampling;

namespace GridNash.Cli.Commands;

internal sealed class SweepCommand : ToolCommand
{
    private const double UsualWaitSeconds = 120;

    private readonly Option<string?> output = Flags.OutputFolder("--out", "The folder for the results. The same command resumes there.");

    private readonly Option<string?> shard =
        ClusterOptions.Text("--shard", "K/N", "Solve only slice K of N. A last run without it gathers the slices.");

    private readonly Option<int?> sample = Flags.Whole(
        "--sample", "Solve only this many representative hours, and estimate the totals of all. --seed draws others.", HourSample.Least);

    private readonly Option<double?> wait =
        Flags.Positive("--wait", "SECONDS", $"How long to go on while no worker answers; by default {UsualWaitSeconds}.", most: 2_000_000);

    public SweepCommand()
        : base(
            "sweep",
            "Solve every hour and parameter value of a study.",
            "gridnash sweep study.yaml --out results",
            "gridnash sweep study.yaml --out results --sample 24",
            "gridnash sweep study.yaml --out results --shard 3/16",
            "gridnash sweep study.yaml --out results --cluster 127.0.0.1:6379")
    {
        Add(CommonOptions.Study);
        Add([output, sample, CommonOptions.Horizon, .. CommonOptions.Solving, CommonOptions.Json, CommonOptions.Html,
            CommonOptions.AllRows]);
        Add([shard, ClusterOptions.Redis, wait, .. ClusterOptions.Details]);
    }

    public override ExitCode Run(Invocation call)
    {
        string path = call.Get(output) ?? throw new InputException("Name a folder for the results with --out DIR.");
        var slice = ReadShard(call);
        var solve = call.Get(ClusterOptions.Redis) is null ? Here(call) : OnCluster(call);
        var (study, plan) = Load(call);
        using var folder = SweepFolder.Open(path, plan, slice, call.SolveOptions.TimeLimit, call.Cancellation);
        var backlog = new Backlog(folder, call.SolveOptions, call.Cancellation);
        Announce(call, folder, backlog);
        if (backlog.Pending.Count > 0)
            solve(backlog);
        if (slice is not null)
        {
            string done = $"Shard {slice} is done, with {Numbers.Count(backlog.Cells)} of {Words.Count(plan.Cells, "cell")}. "
                + "When all are, run the sweep without --shard to gather them.";
            var result = new { Format = 1, Study = study, plan.Cells, Shard = $"{slice}", ShardCells = backlog.Cells };
            call.Print(result, new Report(study, done, []));
            return ExitCode.Done;
        }

        return Gather(call, folder, study);
    }

    private (string Study, SweepPlan Plan) Load(Invocation call)
    {
        var file = call.Load(hour: 0); // Any hour will do as the base, and naming one spares the warning that only it is used.
        var known = file.Warnings;
        var plan = SweepSection.Read(file, call.SolveOptions, call.Get(sample), call.Cancellation);

        // Zone maps and ownerships read the grid again, and so repeat its warnings.
        foreach (string warning in file.Warnings.ExceptBy(known.Select(Place), Place))
            call.Terminal.Warn(warning);
        return (file.Study.Name, plan);

        static string Place(string warning) => warning.Split(": ")[0];
    }

    private static void Announce(Invocation call, SweepFolder folder, Backlog backlog)
    {
        if (folder.Superseded is { } older)
        {
            call.Terminal.Warn(
                $"{folder.Location}: GridNash {older.Version} left this sweep unfinished, in format {older.Format}. Its cells "
                + $"lack some of today's figures, so they will be solved again. They are kept in {OlderFolder.ArchiveName(older.Format)}.");
        }

        if (backlog.DamagedParts > 0)
            call.Terminal.Warn($"{folder.Location}: {Words.Count(backlog.DamagedParts, "damaged part")} will be solved again.");
        if (backlog.KeptCells == 0)
            return;
        if (folder.Manifest.Version != Product.Version)
            call.Terminal.Warn($"{folder.Location}: GridNash {folder.Manifest.Version} began this sweep, and its cells are kept.");
        call.Terminal.Tell($"Resuming: {Numbers.Count(backlog.KeptCells)} of {Words.Count(backlog.Cells, "cell")} already solved.");
    }

    private static ExitCode Gather(Invocation call, SweepFolder folder, string study)
    {
        var (result, hours) = folder.Gather(study, call.Cancellation);
        var cells = folder.Cells(call.Cancellation);
        var report = new SweepReport(folder.Parts.Plan, result, hours).Build(cells);
        call.Print(result, report);
        call.Terminal.Tell($"Wrote {Words.List(folder.Tables, 12)} into {folder.Location}");
        call.SavePage(report);

        var totals = result.Designs.Values;
        if (totals.Any(design => design.LeftOut.ContainsKey(RowStatus.Failed)))
            throw new InvalidOperationException(FirstReason(cells, RowStatus.Failed));
        if (totals.All(design => design.LeftOut.GetValueOrDefault(RowStatus.Refused) == design.Cells))
            throw new InputException($"Every cell was refused. {FirstReason(cells, RowStatus.Refused)}");
        return totals.Any(design => design.StoppedCells > 0) ? ExitCode.StoppedAtLimit : ExitCode.Done;
    }

    private static string FirstReason(IEnumerable<SweepCell> cells, RowStatus status) =>
        (from cell in cells from row in cell.Rows where row.Status == status select $"In cell {cell.Index}: {row.Reason}").First();

    private Shard? ReadShard(Invocation call)
    {
        if (call.Get(shard) is not { } text)
            return null;
        return call.Get(CommonOptions.Html) is not null
            ? throw new InputException("A shard has no totals to show. Give --html to the last run, without --shard.")
            : Shard.Parse(text) ?? throw new InputException($"--shard needs K/N with K from 1 to N, such as 3/16, not '{text}'.");
    }

    private Action<Backlog> Here(Invocation call) => (call.Get(wait) is null ? ClusterOptions.FirstGiven(call) : wait.Name) is { } option
        ? throw new InputException($"{option} has no effect without --cluster. Add that, or remove it.")
        : backlog => backlog.SolveHere(call.SolveOptions.Threads, call.Cancellation);

    // Compiled only when called, so that a local sweep loads nothing of the cluster.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private Action<Backlog> OnCluster(Invocation call)
    {
        var patience = TimeSpan.FromSeconds(call.Get(wait) ?? UsualWaitSeconds);
        var dispatcher = new Dispatcher(ClusterOptions.Read(call), patience, call.Terminal.Tell);
        return backlog => dispatcher.Solve(backlog, call.Cancellation);
    }
}
