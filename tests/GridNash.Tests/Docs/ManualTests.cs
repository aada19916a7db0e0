using System.CommandLine.Parsing;
using System.Text.RegularExpressions;
using GridNash.Cli;
using GridNash.Formats;
using GridNash.Tests.Cli;

namespace GridNash.Tests.Docs;

/// <summary>
/// Runs what the manual shows. An <c>output</c> block must be part of what the last command printed, with "…" for lines left out.
/// The tests change the current folder, so no other runs meanwhile.
/// </summary>
[Collection(nameof(ManualTests))]
[CollectionDefinition(nameof(ManualTests), DisableParallelization = true)]
public sealed partial class ManualTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly string home = Environment.CurrentDirectory;
    private Tool last;

    public static TheoryData<string> Pages =>
    [
        .. new[] { TestFiles.Root, TestFiles.InRepository("docs") }
            .SelectMany(place => Directory.GetFiles(place, "*.md"))
            .Select(path => Path.GetRelativePath(TestFiles.Root, path)),
    ];

    public void Dispose()
    {
        Environment.CurrentDirectory = home;
        folder.Dispose();
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void Page_CommandsRunAndStudiesLoad(string page) => Follow(File.ReadAllText(TestFiles.InRepository(page)));

    [Theory]
    [InlineData("```sh\ngridnash compare seven-node\n```")]
    [InlineData("```yaml\nformat: 1\nnetwrok: {}\n```")]
    [InlineData("```sh\ngridnash examples\n```\n```output\nseven-node\n```")]
    public void Page_WithAMistake_Fails(string page) => Assert.NotNull(Record.Exception(() => Follow(page)));

    [Theory]
    [MemberData(nameof(Pages))]
    public void Page_LinksLeadToFiles(string page)
    {
        string path = TestFiles.InRepository(page);

        Assert.All(
            RelativeLink().Matches(Block().Replace(File.ReadAllText(path), "")).Select(link => link.Groups[1].Value),
            link => Assert.True(Path.Exists(Path.Combine(Path.GetDirectoryName(path), link)), link));
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void Page_AnchorsLeadToHeadings(string page)
    {
        string path = TestFiles.InRepository(page);

        Assert.All(AnchorLink().Matches(Block().Replace(File.ReadAllText(path), "")), link => Assert.Contains(
            link.Groups[2].Value,
            File.ReadLines(link.Groups[1].Value is "" ? path : Path.Combine(Path.GetDirectoryName(path), link.Groups[1].Value))
                .Where(line => line.StartsWith('#'))
                .Select(line => string.Concat(line.TrimStart('#', ' ').ToLowerInvariant().Replace(' ', '-')
                    .Where(c => char.IsLetterOrDigit(c) || c is '-' or '_')))));
    }

    [Fact]
    public void Commands_AreAllInTheManual()
    {
        string manual = File.ReadAllText(TestFiles.InRepository("docs/commands.md"));

        Assert.All(App.Root.Subcommands, command => Assert.Contains($"gridnash {command.Name}", manual));
    }

    // A file that is shown again under the same name replaces the earlier one from there on.
    private void Follow(string page)
    {
        Environment.CurrentDirectory = folder.Path;
        var blocks = Block().Matches(page)
            .Select(m => (File: m.Groups["file"].Value, Kind: m.Groups["kind"].Value, Text: m.Groups["text"].Value))
            .ToList();
        foreach (var (file, _, text) in blocks.Where(block => block.File != "").DistinctBy(block => block.File))
            folder.Write(file, text);
        foreach (var (file, kind, text) in blocks)
        {
            if (file != "")
                folder.Write(file, text);
            if (kind == "yaml" && text.StartsWith("format: 1", StringComparison.Ordinal))
                StudyFile.Parse(text, file == "" ? "snippet.yaml" : file, Path.GetDirectoryName(folder.PathOf(file == "" ? "." : file)));
            if (kind == "output")
                Assert.All(text.Split("…\n"), part => Assert.Contains(part.Trim('\n'), last.Output));
            if (kind == "sh")
                Array.ForEach(text.Replace("\\\n", " ").Split('\n'), Run);
        }
    }

    // Of the shell's syntax, the manual needs only quotes, comments, `> FILE` and a pipe into some other program.
    private void Run(string line)
    {
        if (!line.StartsWith("gridnash ", StringComparison.Ordinal))
            return;
        var all = CommandLineParser.SplitCommandLine(line.Replace('\'', '"'));
        string[] words = [.. all.Skip(1).TakeWhile(word => word is not ("#" or "|"))];
        last = Tool.Succeed([.. words.TakeWhile(word => word != ">")]);
        if (words is [.., ">", var file])
            folder.Write(file, last.Output);
    }

    [GeneratedRegex(
        @"^(<!-- file: (?<file>\S+) -->\n)?```(?<kind>\w*)\n(?<text>.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex(@"\]\(([^):#]+)(#[^)]*)?\)")]
    private static partial Regex RelativeLink();

    [GeneratedRegex(@"\]\(([\w./-]*)#([^)]+)\)")]
    private static partial Regex AnchorLink();
}
