using System.CommandLine;

namespace GridNash.Cli;

/// <summary>A command of the tool. It adds its arguments and options in its constructor, and keeps no state between runs.</summary>
/// <param name="name">What the user types.</param>
/// <param name="description">One line for the list of commands.</param>
/// <param name="usage">Whole command lines, which its help shows as examples.</param>
internal abstract class ToolCommand(string name, string description, params string[] usage) : Command(name, description)
{
    public IReadOnlyList<string> Usage { get; } = usage;

    /// <summary>Does the work. <see cref="App"/> turns exceptions into messages and exit codes.</summary>
    public abstract ExitCode Run(Invocation call);

    protected void Add(params Option[] options)
    {
        foreach (var option in options)
            Options.Add(option);
    }
}
