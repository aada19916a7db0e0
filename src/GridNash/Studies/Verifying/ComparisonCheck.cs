using GridNash.Games;
using GridNash.Markets;
using GridNash.Optimisation.Parametric;
using GridNash.Studies.Solving;

namespace GridNash.Studies.Verifying;

/// <summary>Checks what a comparison adds to its designs' results: the nodal benchmark.</summary>
internal static class ComparisonCheck
{
    /// <summary>The findings, under the name of the design that is the benchmark, or else of the first.</summary>
    public static Verification Of(Study study, Comparison saved, SolveOptions options, CancellationToken cancellation) =>
        Analysis.Preparing(Design.Nodal, options, cancellation).Within(() => Of(study, saved));

    private static Verification Of(Study study, Comparison saved)
    {
        // A comparison may cover only some designs, in its own order, and its benchmark follows those.
        var compared = study with { Designs = [.. saved.Designs.Keys.Select(name => Analysis.Find(study, name))] };
        var (nodal, hour) = (NodalBenchmark.Strategic(compared, saved.Designs), PreparedHour.Of(study));
        var benchmark = nodal is null ? NodalBenchmark.SettleTruthful(compared, hour, Engine.Highs) : saved.Designs[nodal.Name].Answer;
        bool predates = saved.Designs.Values.All(design => design.Revision == 0) && saved.NodalCostWithShedding is null;
        List<string> problems = ResultDiff.Differences("nodalDesign", saved.NodalDesign, nodal?.Name), notes = [];
        var off = ResultDiff.Differences("nodalCost", saved.NodalCost, benchmark?.ProductionCost);
        if (off.Count > 0 && predates && nodal is null
            && ResultDiff.Differences("", saved.NodalCost, WithoutOutages(compared, hour)) is [])
        {
            string now = benchmark is null ? "cannot clear" : FormattableString.Invariant($"is {benchmark.ProductionCost:0.######}");
            notes.Add(Corrections.Note($"nodalCost now has the designs' outages, and {now}"));
        }
        else
        {
            problems.AddRange(off);
        }

        if (!predates)
            problems.AddRange(ResultDiff.Differences("nodalCostWithShedding", saved.NodalCostWithShedding, benchmark?.CostWithShedding));
        if (study.Designs.Select(design => design.Name).Except(saved.Designs.Keys).ToList() is [_, ..] absent)
            notes.Add($"The comparison leaves out these designs of the study: {Spelling.Some(absent)}.");
        return new Verification(nodal?.Name ?? compared.Designs[0].Name, 0, problems) { Notes = notes };
    }

    private static double? WithoutOutages(Study study, PreparedHour hour)
    {
        Design[] intact = [.. study.Designs.Select(design => design with { Outages = [], AllOutages = false })];
        return NodalBenchmark.SettleTruthful(study with { Designs = intact }, hour, Engine.Highs)?.ProductionCost;
    }
}
