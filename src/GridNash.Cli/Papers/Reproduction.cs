using GridNash.Formats;

namespace GridNash.Cli.Papers;

/// <summary>The printed figures of the five papers, each beside the computed one.</summary>
internal sealed record Reproduction(IReadOnlyList<Paper> Papers)
{
    public int Format { get; } = ResultJson.Format;

    public int Agreeing => Count(Agreement.Agrees);

    public int Explained => Count(Agreement.Differs);

    public int Unexplained => Count(Agreement.Unexplained);

    public static Reproduction Of(PaperExamples examples) => new(
    [
        new("Holmberg and Lazarczyk (2015)", [.. HolmbergLazarczyk.Sections(examples)]),
        new("Bjørndal, Bjørndal, Rud and Rahimi Alangi (2017)", [.. Bjorndal.Sections(examples)]),
        new("Sarfati, Hesamzadeh and Holmberg (2019)", [.. SarfatiHesamzadehHolmberg.Sections(examples)]),
        new("Sarfati and Holmberg (2020)", [.. SarfatiHolmberg.Sections(examples)]),
        new("Ahmadian and Farajifijani", [.. AhmadianFarajifijani.Sections()]),
    ]);

    private int Count(Agreement verdict) =>
        Papers.SelectMany(paper => paper.Sections).SelectMany(section => section.Figures).Count(figure => figure.Verdict == verdict);
}

internal sealed record Paper(string Name, IReadOnlyList<PrintedTable> Sections);

/// <summary>A number that a paper prints.</summary>
/// <param name="Name">Unique in its section.</param>
/// <param name="Printed">As the paper has it.</param>
/// <param name="Computed">Null if the model has no such figure, as when it finds no equilibrium.</param>
/// <param name="Tolerance">How far apart the paper's rounding may put the two.</param>
internal sealed record PrintedFigure(string Name, double Printed, double? Computed, double Tolerance)
{
    /// <summary>Why the two differ.</summary>
    public string? Reason { get; init; }

    /// <summary>The value that the reason accounts for. Any other is unexplained, the printed one included.</summary>
    public double? Expected { get; init; }

    // Expected values are stated to two decimals, or to eight digits.
    public Agreement Verdict => Expected switch
    {
        null when Math.Abs(Printed - Computed ?? double.NaN) <= Tolerance => Agreement.Agrees,
        { } expected when Math.Abs(expected - Computed ?? double.NaN) <= 0.006 + 1e-8 * Math.Abs(expected) => Agreement.Differs,
        _ => Agreement.Unexplained,
    };
}

internal enum Agreement
{
    Agrees,
    Differs,
    Unexplained,
}
