using System.Text.Json.Serialization;

namespace GridNash.Cli.Papers;

/// <summary>The figures of one example under one design. Each method adds to it and returns it.</summary>
internal sealed class PrintedTable(string name)
{
    private readonly List<PrintedFigure> figures = [];

    public string Name => name;

    public IReadOnlyList<PrintedFigure> Figures => figures;

    /// <summary>Whether its figures need three decimals.</summary>
    [JsonIgnore]
    public bool Precise { get; init; }

    /// <summary>Adds a figure. The papers round dispatches before they price them, so by default it may be off by 0.5 or 0.01%.</summary>
    public PrintedTable Add(string figure, double printed, double? computed, double? within = null)
    {
        figures.Add(new PrintedFigure(figure, printed, computed, within ?? Math.Max(0.5, 1e-4 * Math.Abs(printed))));
        return this;
    }

    /// <summary>Adds a figure for each of some units or lines. A null is not printed.</summary>
    public PrintedTable Each(
        string figure, IEnumerable<string> ids, double?[] printed, Func<string, double?> computed, double? within = null)
    {
        foreach (var (id, value) in ids.Zip(printed))
        {
            if (value is { } known)
                Add($"{id} {figure}", known, computed(id), within);
        }

        return this;
    }

    /// <summary>Gives the reason why some figures differ, and for each the model's value that it accounts for.</summary>
    public PrintedTable Because(string reason, params (string Figure, double Value)[] explained)
    {
        foreach (var (figure, value) in explained)
        {
            int index = figures.FindIndex(known => known.Name == figure);
            figures[index] = figures[index] with { Reason = reason, Expected = value };
        }

        return this;
    }
}
