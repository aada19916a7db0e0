using System.CommandLine;
using GridNash.Formats;
using GridNash.Formats.Documents;
using GridNash.Formats.Read.Input;
using GridNash.Studies;
using GridNash.Studies.Verifying;

namespace GridNash.Cli.Commands;

internal sealed class VerifyCommand : ToolCommand
{
    private const int MostProblems = 12;

    private readonly Argument<string> saved = new("RESULT") { Description = "What solve --json or compare --json printed." };

    private readonly Option<bool> full = new("--full") { Description = "Also solve again, to check the counts and the ranges." };

    public VerifyCommand()
        : base(
            "verify",
            "Recheck a saved result's equilibria and figures with plain clearings.",
            "gridnash compare six-node --out saved",
            "gridnash verify six-node saved/result.json --full")
    {
        Add(CommonOptions.Study);
        Add(saved);
        Add(full, CommonOptions.Hour, CommonOptions.Horizon, CommonOptions.Method, CommonOptions.Threads, CommonOptions.TimeLimit,
            CommonOptions.Json,
            CommonOptions.Out, CommonOptions.Html);
    }

    public override ExitCode Run(Invocation call)
    {
        var study = call.Load().Study;
        string path = call.Get(saved);
        string?[] written =
            [call.Get(CommonOptions.Html), call.Get(CommonOptions.Out) is { } folder ? Path.Combine(folder, "result.json") : null];
        if (Array.Exists(written, file => file is not null && ReadContext.SamePath(path, file)))
            throw new InputException($"The verdict would overwrite {path}. Choose another place for it.");
        var results = ResultJson.ReadDesigns(path, out var comparison);
        foreach (var result in results)
            Analysis.Find(study, result.Design);

        var benchmark = comparison is null ? null : ComparisonCheck.Of(study, comparison, call.SolveOptions, call.Cancellation);
        var checks = results.Select(result => study.Verify(result, call.Get(full), call.SolveOptions, call.Cancellation))
            .Select(check => check.Design != benchmark?.Design
                ? check
                : check with { Problems = [.. check.Problems, .. benchmark.Problems], Notes = [.. check.Notes, .. benchmark.Notes] });
        var verdict = new VerifyResult(call.Get(full), results.All(result => result.Complete), [.. checks])
        {
            Unchecked = comparison is null ? [] : ["study"],
        };

        // A large game is always worked out again in full.
        bool inFull = verdict.Full || results.All(result => result.LargeGame is not null);
        call.Publish(verdict, new Report(study.Name, $"Check of {path}", Blocks(verdict, inFull)), () => [Problems(verdict)]);
        return verdict.Holds ? ExitCode.Done : ExitCode.CheckFailed;
    }

    private static Table<(string Design, string Text)> Problems(VerifyResult verdict) =>
        Table.Of("problems", verdict.Designs.SelectMany(check => check.Problems.Select(problem => (check.Design, Text: problem))))
            .Text("design", problem => problem.Design)
            .Text("problem", problem => problem.Text);

    private static IEnumerable<Block> Blocks(VerifyResult verdict, bool inFull)
    {
        yield return Table.Of("Rechecked", verdict.Designs)
            .Text("Design", check => check.Design)
            .Number("Plays", check => check.Checked, Quantity.Count)
            .Text("Verdict", check => check.Problems.Count == 0 ? "holds" : Words.Count(check.Problems.Count, "problem"));
        foreach (var check in verdict.Designs)
        {
            foreach (string remark in check.Problems.Take(MostProblems).Concat(check.Notes))
                yield return new Paragraph($"{check.Design}: {remark}");
            if (check.Problems.Count > MostProblems)
                yield return new Paragraph($"{check.Design}: {check.Problems.Count - MostProblems} more, which --json lists.");
        }

        foreach (var alike in verdict.Designs.GroupBy(check => string.Join(", ", check.Unchecked), check => check.Design))
        {
            string whose = alike.Count() == verdict.Designs.Count ? "" : $" in {Words.List([.. alike])}";
            string ranks = alike.Key.Contains("worst", StringComparison.Ordinal)
                ? " The plays under those keys were rechecked, but not that they are the extremes, or all there are."
                : "";
            yield return new Paragraph($"Keys left unchecked{whose}: {alike.Key}.{ranks}");
        }

        yield return new Paragraph(
            !verdict.Holds ? "The result does not hold for this study."
            : !verdict.Complete ? "Every listed play holds, but the result is incomplete, so other equilibria may exist."
            : inFull ? "The result holds, with its counts and ranges."
            : "Every listed play holds. Counts and ranges were not checked: --full does that.",
            Tone.Finding);
    }

    private sealed record VerifyResult(bool Full, bool Complete, IReadOnlyList<Verification> Designs)
    {
        public int Format { get; } = ResultJson.Format;

        public bool Holds => Designs.All(check => check.Problems.Count == 0);

        /// <summary>Of a comparison's own keys.</summary>
        public IReadOnlyList<string> Unchecked { get; init; } = [];
    }
}
