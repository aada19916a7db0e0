using GridNash.Formats.Read.Studies;

namespace GridNash.Cli.Commands;

internal sealed class SchemaCommand()
    : ToolCommand("schema", "Print the JSON Schema with which editors complete and check study files.", "gridnash schema")
{
    public override ExitCode Run(Invocation call)
    {
        call.Terminal.Write(StudySchema.Text);
        return ExitCode.Done;
    }
}
