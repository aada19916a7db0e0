using GridNash.Formats.Input;

namespace GridNash.Formats.Studies;

/// <summary>The JSON Schema of study files, for editors. It gives each key's usual spelling; the reader accepts more.</summary>
internal static class StudySchema
{
    public static string Text => Embedded.Text("study.schema.json") ?? throw new InvalidOperationException("The schema is not embedded.");
}
