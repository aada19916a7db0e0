using GridNash.Markets;
using GridNash.Studies;
using GridNash.Studies.Solving;

namespace GridNash.Formats.Reports.Plays;

/// <summary>Sets each design's highest cost against the nodal benchmark's, where the two are alike in kind.</summary>
internal sealed class GapToNodal(Study study, Comparison comparison)
{
    private readonly Design benchmark =
        study.Designs.FirstOrDefault(design => design.Name == comparison.NodalDesign) ?? NodalBenchmark.Truthful(study);

    /// <summary>The design that is the benchmark, or null if truthful nodal dispatch is.</summary>
    public DesignResult? Nodal => comparison.NodalDesign is { } name ? comparison.Designs[name] : null;

    public double? Cost => Nodal?.CostWithShedding?.Max ?? comparison.NodalCostWithShedding;

    /// <summary>Why a design's cost cannot be set beside the others', as the end of a sentence. Null if it can.</summary>
    public string? Mismatch(DesignResult result) => result.Answer is { } worst && NamedPlay.LeavesOverload(worst)
        ? "its schedule cannot be run"
        : NodalBenchmark.Mismatch(study.Market, study.Designs.First(design => design.Name == result.Design), benchmark);

    public double? Of(DesignResult result) => Mismatch(result) is null ? result.CostWithShedding?.Max - Cost : null;
}
