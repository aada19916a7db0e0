using GridNash.Markets;
using GridNash.Rights;

namespace GridNash.Studies;

/// <summary>A market and the designs to compare on it. <see cref="Analysis"/> solves it.</summary>
public sealed record Study
{
    /// <summary>The title of tables and reports.</summary>
    public string Name { get; init; } = "Study";

    /// <summary>The network and the participants.</summary>
    public required Market Market { get; init; }

    /// <summary>The designs, in the order in which they are reported.</summary>
    public IReadOnlyList<Design> Designs { get; init; } = [];

    /// <summary>Transmission rights, if the study has any.</summary>
    public RightsMarket? Rights { get; init; }
}
