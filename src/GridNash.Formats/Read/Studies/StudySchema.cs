namespace GridNash.Formats.Read.Studies;

/// <summary>The JSON Schema of study files, for editors. It gives each key's usual spelling; the reader accepts more.</summary>
internal static class StudySchema
{
    public static string Text =>
        EmbeddedText.Text("study.schema.json") ?? throw new InvalidOperationException("The schema is not embedded.");
}
