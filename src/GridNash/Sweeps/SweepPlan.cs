using GridNash.Games;
using GridNash.Markets;
using GridNash.Studies;
using GridNash.Sweeps.Sampling;

namespace GridNash.Sweeps;

/// <summary>
/// All that decides a sweep's results, as plain data that names no file. A case takes one value from each axis, and a cell is one hour
/// of one case. Cells are counted from 0: the first axis changes slowest, and the hours fastest.
/// </summary>
internal sealed record SweepPlan
{
    public const int MaxCells = 10_000_000;

    public required Market Market { get; init; }

    public required IReadOnlyList<Design> Designs { get; init; }

    public HourlySeries Series { get; init; } = HourlySeries.None;

    /// <summary>The hours of the series to solve. None means the market as it stands.</summary>
    public IReadOnlyList<int> Hours { get; init; } = [];

    /// <summary>If the <see cref="Hours"/> are a sample of more: how they were drawn.</summary>
    public HourSample? Sample { get; init; }

    public IReadOnlyList<SweepAxis> Axes { get; init; } = [];

    /// <summary>The rows in a block over which storage is scheduled. Null without storage.</summary>
    public int? Horizon { get; init; }

    public Method Method { get; init; }

    public Ranking Rank { get; init; }

    public EquilibriumKind? Equilibria { get; init; }

    public bool ListsAsRanges { get; init; }

    public int Starts { get; init; } = new SolveOptions().Starts;

    public int Seed { get; init; } = new SolveOptions().Seed;

    public int CellsPerCase => Math.Max(1, Hours.Count);

    public int Cases => Axes.Aggregate(1, (cases, axis) => checked(cases * axis.Values.Count));

    public int Cells => checked(Cases * CellsPerCase);

    public SweepPlan With(SolveOptions options) => this with
    {
        Method = options.Method,
        Rank = options.Rank,
        Starts = options.Starts,
        Seed = options.Seed,
        ListsAsRanges = options.ListsAsRanges,

        // Asking for what holds anyway is the same sweep, and keeps its fingerprint.
        Equilibria = Designs.All(design => (design.Equilibria ?? EquilibriumKind.Pure) == options.Equilibria) ? null : options.Equilibria,
    };

    /// <summary>
    /// The same sweep over a sample of its hours, drawn with its seed. One that is no smaller than they are changes nothing.
    /// </summary>
    public SweepPlan Sampled(int size)
    {
        if (size >= Hours.Count)
            return this;
        var sample = HourSample.Draw(Stratum.Cut(Market, Series, Hours, size), Series, Seed);
        return this with { Hours = [.. sample.Draws.Select(draw => draw.Hour)], Sample = sample };
    }

    public int CaseOf(int cell) => cell / CellsPerCase;

    public int? HourOf(int cell) => Hours.Count == 0 ? null : Hours[cell % Hours.Count];

    /// <summary>The hour's name in the series, such as its timestamp.</summary>
    public string? TimeOf(int cell) => HourOf(cell) is { } hour ? Series.Labels[hour] : null;

    /// <summary>How many hours a cell lasts.</summary>
    public double LengthOf(int cell) => HourOf(cell) is { } hour ? Series.LengthOf(hour) : 1;

    /// <summary>How many hours it counts for in a total: its own, or those that it stands for in a sample.</summary>
    public double WeightOf(int cell) => Sample?.Draws[cell % Hours.Count].WeightHours ?? LengthOf(cell);

    /// <summary>A cell with the figures of its own period, as it counts in a total.</summary>
    public SweepCell Weigh(SweepCell cell) => cell.Over(WeightOf(cell.Index) / LengthOf(cell.Index));

    /// <summary>By axis: the label of its value in a case.</summary>
    public Dictionary<string, string> LabelsOf(int @case) =>
        Keyed.By(Axes.Select(axis => axis.Name()), Array.ConvertAll(ValuesOf(@case), value => value.Label));

    /// <summary>The value that each axis has in a case.</summary>
    public AxisValue[] ValuesOf(int @case)
    {
        var values = new AxisValue[Axes.Count];
        for (int a = Axes.Count - 1; a >= 0; a--)
        {
            (@case, int index) = Math.DivRem(@case, Axes[a].Values.Count);
            values[a] = Axes[a].Values[index];
        }

        return values;
    }

    public Study StudyOf(int cell) => StudyOf(HourOf(cell), ValuesOf(CaseOf(cell)));

    public Study StudyOf(int? hour, IReadOnlyList<AxisValue> values)
    {
        var study = new Study { Market = hour is null ? Market : Series.At(Market, hour.Value), Designs = Designs };
        foreach (var (axis, value) in Axes.Zip(values).OrderBy(pair => Turn(pair.First)))
            study = SweepParameters.Of(axis).Apply(study, axis, value);
        return study;

        // A value for all goes before a value for one, which would otherwise be lost.
        static (EditOrder, bool, bool) Turn(SweepAxis axis) =>
            (SweepParameters.Of(axis).Order, axis.Target is not null, axis.Border is not null);
    }
}
