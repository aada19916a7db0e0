using System.CommandLine;
using GridNash.Formats;
using GridNash.Formats.Reports;
using GridNash.Studies;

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
        Add(Common.Study);
        Add(saved);
        Add(full, Common.Hour, Common.Method, Common.Threads, Common.TimeLimit, Common.Json);
    }

    public override ExitCode Run(Invocation call)
    {
        var study = call.Load().Study;
        var results = ResultJson.ReadDesigns(call.Get(saved));
        foreach (var result in results)
            Invocation.FindDesign(study, result.Design);

        var checks = results.Select(result => study.Verify(result, call.Get(full), call.SolveOptions, call.Cancellation));
        var verdict = new Verdict(call.Get(full), [.. checks]);
        call.Print(verdict, new Report(study.Name, $"Check of {call.Get(saved)}", Blocks(verdict)));
        return verdict.Holds ? ExitCode.Done : ExitCode.CheckFailed;
    }

    private static IEnumerable<Block> Blocks(Verdict verdict)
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

        yield return new Paragraph(
            !verdict.Holds ? "The result does not hold for this study."
            : verdict.Full ? "The result holds, with its counts and ranges."
            : "Every listed play holds. Counts and ranges were not checked: --full does that.",
            Tone.Finding);
    }

    private sealed record Verdict(bool Full, IReadOnlyList<Verification> Designs)
    {
        public int Format { get; } = ResultJson.Format;

        public bool Holds => Designs.All(check => check.Problems.Count == 0);
    }
}
