using System.CommandLine;
using System.Security.Cryptography;
using System.Text;
using GridNash.Cli;

namespace GridNash.Tests.Compatibility;

/// <summary>What programs and scripts written against release 1 rely on. Nothing that is expected here may be edited.</summary>
public class ReleaseOneTests
{
    // A line is a command, its arguments ([optional]) and its flags, with = after those that take a value.
    public static TheoryData<string> Commands =>
        [.. File.ReadLines(TestFiles.InRepository("tests/GridNash.Tests/Compatibility/release-1-commands.txt"))];

    // The build holds the code to these lists, and this holds the lists. Later releases add their lines at the end.
    [Theory]
    [InlineData("GridNash", 1444, "57d94dab03534452abaab9fe72ce90e8318d7b11ccc9ccd70e208ee13e7e2f2b")]
    [InlineData("GridNash", 2149, "f22b8b17eec980783af5abc3e46955241ca88c904c6c00038892cf8098463997")]
    [InlineData("GridNash.Formats", 54, "ce3fb8182740e4828d52bef6cc5f0644864ce4b51153496885f0b22632977b0d")]
    public void PublicApi_KeepsEveryLine(string library, int lines, string sha256)
    {
        string[] List(string name) => File.ReadAllLines(TestFiles.InRepository($"src/{library}/PublicAPI.{name}.txt"));
        string released = string.Concat(List("Shipped").Take(lines).Select(line => $"{line}\n"));

        Assert.True(
            Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(released))) == sha256,
            $"The first {lines} lines of {library}'s PublicAPI.Shipped.txt were released. Restore them, and add new lines below.");
        Assert.DoesNotContain(List("Shipped").Concat(List("Unshipped")), line => line.Contains("*REMOVED*", StringComparison.Ordinal));
    }

    [Theory]
    [MemberData(nameof(Commands))]
    public void Command_KeepsItsArgumentsAndFlags(string usage)
    {
        string[] words = usage.Split(' ');
        var isFlag = words[1..].ToLookup(word => word.StartsWith("--", StringComparison.Ordinal));
        string[] arguments = [.. isFlag[false]];
        var command = Assert.Single(App.Root.Subcommands, command => command.Name == words[0] || command.Aliases.Contains(words[0]));

        Assert.Empty(isFlag[true].Except(command.Options.SelectMany(Spellings)));
        Assert.InRange(arguments.Length, 0, command.Arguments.Count);
        Assert.InRange(
            command.Arguments.Sum(argument => argument.Arity.MinimumNumberOfValues), 0, arguments.Count(name => !name.StartsWith('[')));
    }

    [Theory]
    [InlineData("solve s --method", "auto exact search plain milp")]
    [InlineData("solve s --rank", "production-cost bid-cost")]
    [InlineData("solve s --outcome", "worst best truthful 1")]
    [InlineData("export s --out f --format", "lp mps nfg")]
    [InlineData("completion", "bash zsh fish powershell")]
    [InlineData("compare s --design a --design", "b")]
    [InlineData("ftr s --path a --path", "b")]
    [InlineData("export s --out f --after a=1 --after", "b=1")]
    [InlineData("", "--version --help -h -?")]
    public void CommandLine_StillParses(string start, string endings) =>
        Assert.All(endings.Split(' '), ending => Assert.Empty(App.Root.Parse($"{start} {ending}", App.Parsing).Errors));

    [Theory]
    [InlineData(nameof(ExitCode.Done), 0)]
    [InlineData(nameof(ExitCode.CheckFailed), 1)]
    [InlineData(nameof(ExitCode.BadInput), 2)]
    [InlineData(nameof(ExitCode.CannotClear), 3)]
    [InlineData(nameof(ExitCode.StoppedAtLimit), 4)]
    [InlineData(nameof(ExitCode.InternalError), 70)]
    [InlineData(nameof(ExitCode.Interrupted), 130)]
    public void ExitCode_KeepsItsNumber(string name, int number) => Assert.Equal(number, (int)Enum.Parse<ExitCode>(name));

    private static IEnumerable<string> Spellings(Option option) =>
        option.Aliases.Append(option.Name).Select(name => option.ValueType == typeof(bool) ? name : $"{name}=");
}
