using System.CommandLine;
using GridNash.Formats.Documents;

namespace GridNash.Cli.Commands;

/// <summary>Prints a script that asks the tool itself for suggestions, so that it never goes stale.</summary>
internal sealed class CompletionCommand : ToolCommand
{
    private static readonly string[] Shells = ["bash", "zsh", "fish", "powershell"];

    private readonly Argument<string> shell =
        new("SHELL") { Description = $"One of {Words.List(Shells)}.", HelpName = "SHELL", CompletionSources = { Shells } };

    private readonly Option<string?> line = new("--line") { Description = "Suggest the last word of this command line.", Hidden = true };

    public CompletionCommand()
        : base("completion", "Print the script that makes a shell complete commands, flags and designs.", "gridnash completion bash")
    {
        Add(shell);
        Add(line);
    }

    public override ExitCode Run(Invocation call)
    {
        string? typed = call.Get(line);
        call.Terminal.Write(typed is not null ? string.Concat(Suggest(typed).Select(word => word + "\n")) : Script(call.Get(shell)));
        return ExitCode.Done;
    }

    private static IEnumerable<string> Suggest(string typed)
    {
        // The first word is the tool, by whatever path it was called.
        string line = typed.TrimStart().Split(' ', 2) is [_, var rest] ? rest : "";
        string word = line[(line.LastIndexOf(' ') + 1)..];
        return App.Root.Parse(line, App.Parsing).GetCompletions()
            .Select(item => item.Label)
            .Where(label => label.StartsWith(word, StringComparison.Ordinal) && label == Words.Visible(label))
            .Where(label => label is not ['-' or '/', ..] || (word.StartsWith('-') && label.StartsWith("--", StringComparison.Ordinal)));
    }

    private static string Script(string shell)
    {
        if (!Shells.Contains(shell))
            throw new InputException($"There is no script for '{shell}'. {Spelling.Suggest(shell, Shells)}");
        using var reader = new StreamReader(typeof(CompletionCommand).Assembly.GetManifestResourceStream($"completion/{shell}")!);
        return reader.ReadToEnd();
    }
}
