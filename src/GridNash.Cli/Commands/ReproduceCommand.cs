using GridNash.Cli.Papers;
using GridNash.Formats;
using GridNash.Formats.Documents;
using GridNash.Studies;

namespace GridNash.Cli.Commands;

internal sealed class ReproduceCommand : ToolCommand
{
    public ReproduceCommand()
        : base(
            "reproduce",
            "Solve the examples of the five papers, and set each printed figure beside the computed one.",
            "gridnash reproduce",
            "gridnash reproduce --json")
    {
        Add(CommonOptions.Threads, CommonOptions.Json);
    }

    /// <summary>Gives an example by its name. A file of that name must not stand in for it.</summary>
    public Func<string, Study> Example { get; init; } = name => StudyFile.Parse(Examples.Text(name)).Study;

    public override ExitCode Run(Invocation call)
    {
        var result = Reproduction.Of(new PaperExamples(Example, call.SolveOptions, call.Cancellation));
        call.Print(result, new Report("The five papers", "Printed figures beside computed ones.", Blocks(result)));
        return result.Unexplained == 0 ? ExitCode.Done : ExitCode.CheckFailed;
    }

    private static IEnumerable<Block> Blocks(Reproduction result)
    {
        foreach (var paper in result.Papers)
        {
            yield return new Heading(paper.Name);
            foreach (var section in paper.Sections)
                yield return Figures(section);
        }

        yield return new Paragraph(
            $"Of {Words.Count(result.Agreeing + result.Explained + result.Unexplained, "comparison")}, {result.Agreeing} agree, "
            + $"{result.Explained} differ for a stated reason, and {result.Unexplained} differ without one.",
            Tone.Finding);
    }

    private static Table<PrintedFigure> Figures(PrintedTable section)
    {
        List<string> reasons = [.. section.Figures.Select(figure => figure.Reason).OfType<string>().Distinct()];
        return Table.Of(section.Name, section.Figures)
            .Text("Figure", figure => figure.Name)
            .Number("Printed", figure => figure.Printed, section.Precise ? Quantity.Factor : Quantity.Price)
            .Number("Computed", figure => figure.Computed, section.Precise ? Quantity.Factor : Quantity.Price)
            .Text("Verdict", figure => (figure.Verdict, figure.Reason) switch
            {
                (Agreement.Agrees, _) => "agrees",
                (Agreement.Differs, { } reason) => $"differs ({reasons.IndexOf(reason) + 1})",
                _ => figure.Expected is { } expected ? $"UNEXPLAINED: should be {Numbers.Price(expected)}" : "UNEXPLAINED",
            })
            .Explain(string.Join(' ', reasons.Select((reason, i) => $"({i + 1}) {reason}")));
    }
}
