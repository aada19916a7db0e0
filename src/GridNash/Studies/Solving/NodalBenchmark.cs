using GridNash.Markets;
using GridNash.Markets.Accounting;
using GridNash.Optimisation.Parametric;

namespace GridNash.Studies.Solving;

/// <summary>What a comparison measures its gaps against.</summary>
internal static class NodalBenchmark
{
    /// <summary>The first strategic nodal design with marginal pricing that has an equilibrium.</summary>
    public static Design? Strategic(Study study, IReadOnlyDictionary<string, DesignResult> results) =>
        study.Designs.FirstOrDefault(design =>
        design is { DayAhead: RuleNames.Nodal, Pricing: Pricing.Marginal, Truthful: false }
        && results.GetValueOrDefault(design.Name)?.Answer is not null);

    /// <summary>
    /// Truthful nodal dispatch that faces what the designs face: the outages that most of them have, and the shocks if any meets them.
    /// </summary>
    public static Design Truthful(Study study)
    {
        List<Design> secured = [.. study.Designs.Where(ModelsLines)];
        var usual = secured.MaxBy(design => secured.Count(other => SameOutages(design, other))) ?? Design.Nodal;
        return Design.Nodal with
        {
            RealTime = study.Designs.Any(other => other.RealTime is not null) ? RuleNames.CostBased : null,
            Outages = usual.Outages,
            AllOutages = usual.AllOutages,
        };
    }

    /// <summary>That dispatch, settled. Null if it cannot clear.</summary>
    public static Settlement? SettleTruthful(Study study, PreparedHour hour, Engine engine)
    {
        try
        {
            var model = hour.Model(Truthful(study));
            return Ledger.Settle(model, UnitBids.Truthful(model), engine);
        }
        catch (CannotClearException)
        {
            return null;
        }
    }

    /// <summary>
    /// What keeps a design's cost from being set against the benchmark's, as the end of a sentence. Null if nothing does.
    /// </summary>
    public static string? Mismatch(Market market, Design design, Design benchmark) =>
        ModelsLines(design) && !SameOutages(design, benchmark) ? "it withstands other outages"
        : market.Shocks.Count == 0 || design.RealTime is null == benchmark.RealTime is null ? null
        : design.RealTime is null ? "it has no real-time market, and so never meets the shocks"
        : "it meets the shocks, which the benchmark does not";

    public static bool ModelsLines(Design design) => design.DayAhead != RuleNames.Atc || design.RealTime is not null;

    private static bool SameOutages(Design a, Design b) =>
        a.AllOutages == b.AllOutages && (a.AllOutages || a.Outages.ToHashSet().SetEquals(b.Outages));
}
