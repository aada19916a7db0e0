using System.CommandLine;
using System.CommandLine.Completions;
using GridNash.Cli.Output;
using GridNash.Formats;

namespace GridNash.Cli.Commands;

internal sealed class ExamplesCommand : ToolCommand
{
    private const string TitleKey = "name:";

    private readonly Argument<string?> name = new("NAME")
    {
        Description = "The example to print, or to copy with --out.",
        HelpName = "NAME",
        Arity = ArgumentArity.ZeroOrOne,
        CompletionSources = { _ => Examples.Names.Select(known => new CompletionItem(known)) },
    };

    private readonly Option<string?> folder = Flags.OutputFolder("--out", "Copy the example, or all of them, into this folder.");

    public ExamplesCommand()
        : base(
            "examples",
            "List the bundled studies, or copy one to edit.",
            "gridnash examples",
            "gridnash examples six-node --out studies")
    {
        Add(name);
        Add(folder, CommonOptions.Json);
    }

    public override ExitCode Run(Invocation call)
    {
        string? chosen = call.Get(name);
        if (chosen is not null && !Examples.Names.Contains(chosen))
            throw new InputException($"There is no example '{chosen}'. {Spelling.Suggest(chosen, Examples.Names)}");
        string[] names = chosen is null ? [.. Examples.Names] : [chosen];
        if (call.Get(folder) is { } target)
            Copy(names, target, call);

        if (call.Get(CommonOptions.Json))
            call.Terminal.Write(
                stream => ResultJson.Write(stream, new ExampleListing(ResultJson.Format, names.ToDictionary(n => n, Title))));
        else if (call.Get(folder) is null)
            call.Terminal.Write(chosen is null ? List(names, call.Terminal.Width) : Examples.Text(chosen));
        return ExitCode.Done;
    }

    private static string List(string[] names, int width)
    {
        int indent = names.Max(example => example.Length) + 2;
        return string.Concat(names.SelectMany(example => TextLayout.Wrap(Title(example), width - indent)
                .Select((line, i) => $"{(i == 0 ? example : "").PadRight(indent)}{line}\n")))
            + "\nRun one:   gridnash compare six-node\nCopy one:  gridnash examples six-node --out .\n";
    }

    private static string Title(string example) =>
        Examples.Text(example).Split('\n').First(line => line.StartsWith(TitleKey, StringComparison.Ordinal))[TitleKey.Length..].Trim();

    private static void Copy(string[] names, string target, Invocation call)
    {
        var copies = names.Select(example => (Path: Path.Combine(target, example + ".yaml"), Text: Examples.Text(example))).ToList();
        foreach (var (path, text) in copies)
        {
            if (File.Exists(path) && File.ReadAllText(path) != text)
                throw new InputException($"{path} exists and differs from the example. Move it away, or choose another folder.");
        }

        foreach (var (path, text) in copies)
        {
            AtomicFile.WriteText(path, writer => writer.Write(text));
            call.Terminal.Tell($"Wrote {path}");
        }
    }

    private sealed record ExampleListing(int Format, IReadOnlyDictionary<string, string> Examples);
}
