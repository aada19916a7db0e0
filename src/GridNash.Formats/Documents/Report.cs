namespace GridNash.Formats.Documents;

/// <summary>What a command has to say, whether to a terminal or on a page. All text is plain: each renderer escapes it.</summary>
internal sealed record Report(string Title, string Subtitle, IEnumerable<Block> Blocks);

/// <summary>A part of a report.</summary>
internal abstract record Block;

internal sealed record Heading(string Text) : Block;

internal sealed record Paragraph(string Text, Tone Tone = Tone.Plain) : Block;

/// <summary>Blocks that only a page shows. A terminal never builds them, and so never loads the chart library.</summary>
internal sealed record PageOnly(Func<IEnumerable<Block>> Blocks) : Block;

internal enum Tone
{
    Plain,

    /// <summary>The answer that the reader came for.</summary>
    Finding,

    /// <summary>A limit on what the figures mean.</summary>
    Caveat,
}
