using GridNash.Formats.Documents;
using GridNash.Markets;
using GridNash.Studies;

namespace GridNash.Formats.Reports;

/// <summary>What a design does about gaming, and the money that passes outside its markets, in plain words.</summary>
internal static class RemedyWords
{
    /// <summary>A phrase for each such key that the design has.</summary>
    public static IEnumerable<string> Of(Design design)
    {
        if (design.Redispatch?.Units is { } movable)
            yield return $"redispatch confined to {Words.Count(movable.Count, "unit")}";
        if (design.Redispatch?.Penalty is > 0 and var penalty)
            yield return double.IsFinite(penalty)
                ? $"a penalty of {Numbers.Price(penalty)} per MWh moved" : "as little is moved as possible";
        if (design.Regulated.Count > 0)
            yield return $"{Words.Count(design.Regulated.Count, "unit")} redispatched at cost";
        if (design.Bids is not null)
            yield return "bid levels of its own";
        if (design.RealTimeBids == RealTimeBidding.DayAhead)
            yield return "one bid for both stages";
        if (design.Contracts is { } contracts)
            yield return contracts.Count == 0 ? "no contracts" : Words.Count(contracts.Count, "contract");
        if (design.Anticipating is { } foreseeing)
            yield return $"redispatch foreseen by {Words.Count(foreseeing.Count, "unit")}";
    }

    /// <summary>
    /// The subsidies and contract payments in each design's worst equilibrium, which no other table of a comparison holds.
    /// </summary>
    public static Table Transfers(IEnumerable<DesignResult> designs) => Table
        .Of(
            "Paid outside the markets per hour, in the worst equilibrium",
            designs.Where(
                design => design.Worst is { } play && Math.Abs(play.Subsidy) + Math.Abs(play.ContractProfit) > Numbers.Negligible))
        .Text("Design", design => design.Design)
        .Number("Subsidy", design => ParticipantTables.Some(design.Worst!.Subsidy))
        .Number("Firms' contract profit", design => ParticipantTables.Some(design.Worst!.ContractProfit))
        .Explain("Neither is in what consumers pay. Producers' profit includes the subsidy, and not the contracts.");
}
