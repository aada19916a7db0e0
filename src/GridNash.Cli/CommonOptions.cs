using System.CommandLine;
using System.CommandLine.Completions;
using GridNash.Formats;
using GridNash.Games;
using GridNash.Markets;

namespace GridNash.Cli;

/// <summary>The arguments and options that commands share. <see cref="Invocation"/> acts on those that a command has added.</summary>
internal static class CommonOptions
{
    public static Argument<string> Study { get; } = new("STUDY")
    {
        Description = "A study file, a grid file or folder, or the name of a bundled example.",
        HelpName = "STUDY",
        CompletionSources = { ExampleNames },
    };

    public static Option<string?> Design { get; } = new("--design")
    {
        Description = "The design, by its name in the study.",
        HelpName = "NAME",
        CompletionSources = { DesignNames },
    };

    public static Option<int?> Hour { get; } = Flags.Whole("--hour", "The hour to take from the study's or the grid's series.", least: 0);

    public static Option<(int First, int Last)?> Hours { get; } = Flags.Span("--hours", "The first and the last hour of the series.");

    public static Option<int?> Horizon { get; } =
        Flags.Whole("--horizon", "Schedule storage over blocks of this many hours; by default the study's horizon.", least: 1);

    public static Option<bool> Json { get; } = new("--json") { Description = "Print the result as JSON, and nothing else." };

    public static Option<string?> Out { get; } = Flags.OutputFolder("--out", "Write CSV tables and result.json into this folder.");

    public static Option<string?> Html { get; } = Flags.OutputFile("--html", "Write a report as one self-contained page.");

    public static Option<bool> AllRows { get; } = new("--all-rows") { Description = "Show every row of long tables." };

    public static Option<bool> Domain { get; } =
        new("--domain") { Description = "Show a flow-based design's shift keys, zonal PTDFs and critical branches." };

    public static Option<int?> Threads { get; } =
        Flags.Whole("--threads", "The most threads to use; by default one per core. It changes no result.", least: 1, most: 4096);

    public static Option<double?> TimeLimit { get; } =
        Flags.Positive("--time-limit", "SECONDS", "The time for each design. Past it, the exit code is 4.", most: 2_000_000);

    public static Option<Method?> Method { get; } = Flags.Choice<Method>("--method", "How to find equilibria; by default auto.");

    public static Option<EquilibriumKind?> Equilibria { get; } = Flags.Choice<EquilibriumKind>(
        "--equilibria", "With mixed, bids are drawn at random where no pure equilibrium exists; by default the study's, or pure.");

    public static Option<BidForm?> Bids { get; } =
        Flags.Choice<BidForm>("--bids", "With range, firms may bid anything between the ends of each list; by default as stated.");

    public static Option<Ranking?> Rank { get; } =
        Flags.Choice<Ranking>("--rank", "What makes an equilibrium the worst; by default production-cost.");

    public static Option<double?> Band { get; } =
        Flags.Positive("--band", "TOLERANCE", "List one equilibrium per cost interval of this relative width, such as 0.01.", most: 100);

    public static Option<bool> Bounds { get; } =
        new("--bounds") { Description = "Add ranges that no equilibrium of the listed bids can leave, pure or mixed." };

    public static Option<int?> Starts { get; } = Flags.Whole("--starts", "How many starts the search tries.", least: 1, most: 1_000_000);

    public static Option<int?> Seed { get; } = Flags.Whole("--seed", "The seed of the search's starts, and of a sweep's sample.", least: 0);

    /// <summary>What <see cref="Invocation.Publish"/> reads.</summary>
    public static Option[] Output => [Json, Out, Html, AllRows];

    /// <summary>What <see cref="Invocation.SolveOptions"/> reads, but for <see cref="Band"/> and <see cref="Bounds"/>.</summary>
    public static Option[] Solving => [Method, Equilibria, Bids, Rank, Threads, TimeLimit, Starts, Seed];

    // Offered only until a study has been named.
    private static IEnumerable<CompletionItem> ExampleNames(CompletionContext context) =>
        context.ParseResult.GetResult(Study) is { Tokens: [var study] } && study.Value != context.WordToComplete
            ? []
            : Examples.Names.Select(name => new CompletionItem(name));

    public static IEnumerable<CompletionItem> DesignNames(CompletionContext context)
    {
        try
        {
            return context.ParseResult.GetResult(Study) is { Tokens: [var study] }
                ? [.. StudyFile.Load(study.Value).Study.Designs.Select(design => new CompletionItem(design.Name))]
                : [];
        }
        catch (InputException)
        {
            return []; // The command itself will say what is wrong with the study.
        }
    }

    /// <summary>How <see cref="Bids"/> takes a study's lists.</summary>
    internal enum BidForm
    {
        Stated,
        Range,
    }
}
