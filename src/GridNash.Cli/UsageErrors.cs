using System.CommandLine;
using System.CommandLine.Parsing;

namespace GridNash.Cli;

/// <summary>Says what is wrong with a command line.</summary>
internal static class UsageErrors
{
    public static void ThrowIfAny(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        string? fault = UnknownCommand(parsed, command) ?? UnknownOption(parsed, command)
            ?? (parsed.Errors is [var e, ..] ? e.Message : null);
        if (fault is not null)
            throw new InputException($"{fault}\nSee 'gridnash {(command == App.Root ? "" : command.Name + " ")}--help'.");
    }

    // The parser takes an unknown flag for the next argument, and would then blame the wrong word.
    private static string? UnknownOption(ParseResult parsed, Command command) => parsed.Tokens
        .TakeWhile(token => token.Type != TokenType.DoubleDash)
        .Where(token => token.Type == TokenType.Argument && token.Value.StartsWith("--", StringComparison.Ordinal))
        .Select(token => token.Value.Split('=')[0])
        .Where(flag => !OptionNames(command).Contains(flag))
        .Select(flag => $"{command.Name} has no option '{flag}'. {Spelling.Suggest(flag, OptionNames(command))}")
        .FirstOrDefault();

    private static IEnumerable<string> OptionNames(Command command) => command.Options.Where(o => !o.Hidden).Select(o => o.Name);

    private static string? UnknownCommand(ParseResult parsed, Command command) =>
        command == App.Root && parsed.UnmatchedTokens is [var word, ..] && !word.StartsWith('-')
            ? $"There is no command '{word}'. {Spelling.Suggest(word, command.Subcommands.Select(known => known.Name))}"
            : null;
}
