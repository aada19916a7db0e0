using System.CommandLine;
using System.Globalization;
using GridNash.Formats;
using GridNash.Formats.Reports.Zoning;
using GridNash.Formats.Write.Csv;
using GridNash.Zoning;

namespace GridNash.Cli.Commands;

internal sealed class ZonesCommand : ToolCommand
{
    private const int MostZones = 1000;

    private static readonly ZoneSearchOptions Usual = new() { Counts = [] };

    private readonly Option<string[]> counts = new(
        "--count")
    { Description = "The number of zones, or a range such as 2..5. Repeat it for several.", HelpName = "K" };

    private readonly Option<string?> within = new("--within") { Description = "Split this zone, and keep the others.", HelpName = "ZONE" };

    private readonly Option<string[]> together = new(
        "--together")
    { Description = "Nodes that must share a zone, such as n1,n2. Repeat it for several groups.", HelpName = "NODES" };

    private readonly Option<double?> share = Flags.Positive(
        "--share", "SHARE", "How much of a new border's lines and links is open to trade; by default 0.7.", most: 1);

    private readonly Option<int?> leastNodes = Flags.Whole("--least-nodes", "The fewest nodes in a new zone; by default 1.", least: 1);

    private readonly Option<(int First, int Last)?> checkHours = Flags.Span(
        "--check-hours", "Hours that only check the winners; by default a sample of those that did not choose them.");

    private readonly Option<MapSearch?> search = Flags.Choice<MapSearch>(
        "--search", "Whether to try every map or search locally; by default all if they are few.");

    private readonly Option<int?> tries = Flags.Whole(
        "--tries", $"How many maps a local search screens for each count; by default {Usual.Tries}.", least: 1, most: 1_000_000);

    private readonly Option<int?> finalists = Flags.Whole(
        "--finalists", $"How many of them are solved in every hour; by default {Usual.Finalists}.", least: 1, most: 1000);

    private readonly Option<int?> top = Flags.Whole(
        "--top", $"How many maps of each count are shown and written; by default {Usual.Top}.", least: 1);

    public ZonesCommand()
        : base(
            "zones",
            "Find the bidding zones under which a design does best, with gaming counted in.",
            "gridnash zones six-node --design atc --count 2..3",
            "gridnash zones six-node --design atc --within z2 --count 2 --out maps")
    {
        Add(CommonOptions.Study);
        Add([CommonOptions.Design, counts, within, share, leastNodes, together, CommonOptions.Hour, CommonOptions.Hours, checkHours,
            CommonOptions.Horizon, search, tries, finalists, top, .. CommonOptions.Solving, .. CommonOptions.Output]);
    }

    public override ExitCode Run(Invocation call)
    {
        var (hour, hours) = (call.Get(CommonOptions.Hour), call.Get(CommonOptions.Hours));
        if (hour is not null && hours is not null)
            throw new InputException("Give --hour or --hours, not both.");
        int[] wanted = [.. (call.Get(counts) ?? []).SelectMany(Counts)];

        // The study is read at one hour, but all of them count unless the flags or the study name some.
        var file = call.Load(hour ?? hours?.First ?? 0);
        hour ??= hours is null ? file.Sections?["hour"]?.Integer() : null;
        var options = new ZoneSearchOptions
        {
            Counts = wanted,
            Within = call.Get(within),
            Share = call.Get(share),
            LeastNodes = call.Get(leastNodes) ?? Usual.LeastNodes,
            Together = [.. (call.Get(together) ?? []).Select(Group)],
            Hours = hour is { } one ? [one] : Rows(file, hours),
            CheckHours = Rows(file, call.Get(checkHours)),
            Search = call.Get(search) ?? Usual.Search,
            Tries = call.Get(tries) ?? Usual.Tries,
            Finalists = call.Get(finalists) ?? Usual.Finalists,
            Top = call.Get(top) ?? Usual.Top,
        };
        var study = file.Study;
        var result = study.FindZones(call.ChooseDesign(study).Name, options, call.SolveOptions, call.Cancellation);
        call.Publish(result, ZoningReport.Of(study, result), () => ZoningTables.Of(study, result));
        return result.StoppedAtLimit ? ExitCode.StoppedAtLimit : ExitCode.Done;
    }

    private static IEnumerable<int> Counts(string text) => text.Split(',').SelectMany(part =>
        Array.ConvertAll(part.Split(".."), end =>
            int.TryParse(end, NumberStyles.None, CultureInfo.InvariantCulture, out int n) && n <= MostZones ? n : 0) switch
        {
            [> 0 and var only] => [only],
            [> 0 and var first, var last] when last >= first => Enumerable.Range(first, last - first + 1),
            _ => throw new InputException($"--count needs a number from 1 to {MostZones}, or a range such as 2..5, not '{text}'."),
        });

    private static string[] Group(string text) => text.Split(',', StringSplitOptions.TrimEntries) is [_, _, ..] nodes
        ? nodes
        : throw new InputException($"--together needs two or more nodes with commas between them, such as n1,n2, not '{text}'.");

    private static int[]? Rows(StudyFile file, (int First, int Last)? span)
    {
        if (span is not var (first, last))
            return null;
        if (last > 0)
            file.Series.Require(last);
        return [.. Enumerable.Range(first, last - first + 1)];
    }
}
