namespace GridNash.Formats.Documents;

/// <summary>A drawing on a page. Make one inside <see cref="PageOnly"/>, through one of the kinds in <c>Drawing</c>.</summary>
/// <param name="Title">What it shows.</param>
/// <param name="Svg">The markup, with all text already escaped.</param>
/// <param name="Legend">Its marks.</param>
internal sealed record Chart(string Title, string Svg, IReadOnlyList<Mark> Legend) : Block
{
    /// <summary>How to read it.</summary>
    public string? Caption { get; init; }

    /// <summary>Whether it fills half a line, beside its neighbour.</summary>
    public bool Half { get; init; }
}

/// <summary>How one kind of thing is drawn, and what the legend calls it. A mark without a name stays out of the legend.</summary>
internal sealed record Mark(string Name, string Colour, Shape Shape);

internal enum Shape
{
    Dot,
    Ring,
    Diamond,
    Up,
    Down,
    Tick,
    Bar,
    Line,
    Dashes,
}

/// <summary>Colours that stay apart for colour-blind readers, after Okabe and Ito.</summary>
internal static class Palette
{
    public const string Ink = "#1f2933";
    public const string Grey = "#7b8794";
    public const string Faint = "#e4e7eb";
    public const string Blue = "#0072b2";
    public const string PaleBlue = "#a9d3ee";
    public const string Green = "#009e73";
    public const string Amber = "#e69f00";
    public const string Red = "#d1322b";
    public const string Purple = "#a8559b";

    private static readonly string[] Kinds = [Blue, Amber, Green, Purple, "#56b4e9", "#d55e00", "#8c6d31", Ink];

    /// <summary>From the lowest value to the highest. It darkens steadily, so that it survives a grey printer.</summary>
    public static IReadOnlyList<string> Ramp { get; } = ["#fde725", "#7ad151", "#22a884", "#2a788e", "#414487", "#2b0636"];

    /// <summary>The colour of the <paramref name="index"/>th of several kinds, such as designs or zones.</summary>
    public static string Kind(int index) => Kinds[index % Kinds.Length];
}
