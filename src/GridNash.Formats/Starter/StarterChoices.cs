namespace GridNash.Formats.Starter;

/// <summary>What a first study assumes beyond its grid. <see cref="StarterStudy"/> settles it by trial.</summary>
/// <param name="Grid">The grid's path, relative to the study.</param>
/// <param name="Name">The study's title.</param>
internal sealed record StarterChoices(string Grid, string Name)
{
    /// <summary>The table of made-up costs, if the grid has none.</summary>
    public string? Costs { get; init; }

    public int Zones { get; init; }

    /// <summary>The value of <c>interfaces</c>, if there are borders.</summary>
    public string? Interfaces { get; init; }

    /// <summary>The largest first.</summary>
    public IReadOnlyList<StarterFirm> Firms { get; init; } = [];

    public int? Hour { get; init; }

    public int? Horizon { get; init; }

    public double PriceCap { get; init; }

    public bool IgnoresMinimumOutput { get; init; }

    public bool FlowBased { get; init; }
}

/// <summary>A firm of a first study: all plants of one owner, or one plant.</summary>
/// <param name="Owner">Its value in the column <c>owner</c>, or null.</param>
/// <param name="Unit">Its first unit.</param>
/// <param name="Mw">The capacity of its units that have a cost to bid a multiple of.</param>
internal sealed record StarterFirm(string? Owner, string Unit, double Mw);
