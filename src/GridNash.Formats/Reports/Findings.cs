using GridNash.Formats.Documents;
using GridNash.Games;
using GridNash.Markets;
using GridNash.Markets.Model;
using GridNash.Studies;

namespace GridNash.Formats.Reports;

/// <summary>What a result comes to, in plain words.</summary>
internal static class Findings
{
    /// <summary>The share of a figure that is rounding error.</summary>
    private const double RelativeRounding = 1e-9;

    /// <summary>Which designs do best and worst, each judged by its worst equilibrium.</summary>
    public static string Of(Comparison comparison)
    {
        // Production cost leaves out what shedding costs, and a design without real time never meets the shocks.
        var plays = comparison.Designs.Values.Select(design => (design.Design, Outcome: design.Worst ?? design.Truthful)).ToList();
        var shedding = plays.FindAll(play => play.Outcome is { Welfare: null, ShedMw: > Numbers.Negligible });
        var shocked = plays.FindAll(play => play.Outcome.Scenarios.Values.Any(s => s.Shocks.Keys.Any(id => id != Realisation.Base)));
        return BestAndWorst(comparison)
            + (shedding.Count == 0 ? "" : " These costs leave out shed demand: "
                + $"{Words.List(shedding.Select(play => $"{Numbers.Mw(play.Outcome.ShedMw)} under {play.Design}"))}.")
            + (shocked.Count == 0 || shocked.Count == plays.Count ? "" : " The costs are not alike in kind: the shocks count only under "
                + $"{Words.List(shocked.Select(play => play.Design))}, since the other designs have no real-time market.");
    }

    private static string BestAndWorst(Comparison comparison)
    {
        var solved = comparison.Designs.Values.Where(design => design.Worst is not null).ToList();

        // A schedule that overloads lines for good looks cheap only because it cannot be run.
        var ranked = solved.Where(design => !Caveats.LeavesOverload(design.Worst!)).OrderBy(design => Loss(design.Worst!)).ToList();
        if (ranked.Count < 2)
            return string.Join(" ", comparison.Designs.Values.Select(design => $"{design.Design}: {Of(design)}"));

        var (first, last) = (ranked[0].Worst!, ranked[^1].Worst!);
        bool elastic = first.Welfare is not null;
        string measure = elastic ? "welfare" : "production cost";
        string opening = ranked.All(design => design.Complete) ? "In each design's worst equilibrium" : "In the worst equilibria found";
        string Level(Outcome like) => Words.List(ranked.Where(d => Same(Loss(d.Worst!), Loss(like))).Select(d => d.Design));
        if (Same(Loss(first), Loss(last)))
            return $"{opening}, {measure} is the same under {Level(first)}: {Numbers.Money(Measure(first))} an hour.";

        return $"{opening}, {measure} is {(elastic ? "highest" : "lowest")} under {Level(first)}, "
            + $"at {Numbers.Money(Measure(first))} an hour, "
            + $"and {(elastic ? "lowest" : "highest")} under {Level(last)}, at {Numbers.Money(Measure(last))}: "
            + $"{Difference(Measure(last), Measure(first))}.";
    }

    /// <summary>How many equilibria there are, and what they cost beside truthful bidding.</summary>
    public static string Of(DesignResult result)
    {
        string measure = result.Truthful.Welfare is null ? "production cost" : "welfare";
        double truthful = Measure(result.Truthful);
        if ((result.Welfare ?? result.ProductionCost) is not { } range)
            return $"{NoEquilibrium(result)} With truthful bids, {measure} is {Numbers.Money(truthful)} an hour.";

        string count = result.DayAheadProfiles <= 1 ? "In equilibrium,"
            : $"{(result.Complete ? "" : "At least ")}{Numbers.Count(result.EquilibriumProfiles)} of "
                + $"{Words.Count(result.DayAheadProfiles, "day-ahead bid profile")} {(result.EquilibriumProfiles == 1 ? "is an" : "are")} "
                + $"{(result.Approximate ? "approximate " : "")}{(result.EquilibriumProfiles == 1 ? "equilibrium" : "equilibria")}. There,";
        double worst = result.Welfare is null ? range.Max : range.Min;
        string value = Same(range.Min, range.Max)
            ? $"{Numbers.Money(worst)} an hour,"
            : $"between {Numbers.Money(range.Min)} and {Numbers.Money(range.Max)} an hour: at worst";
        string gap = Same(worst, truthful) ? "the same as" : $"{Difference(worst, truthful)} than";
        return $"{count} {measure} is {value} {gap} with truthful bids.";
    }

    public static string Of(ClearingResult result)
    {
        var prices = result.Nodes.Values.Select(node => node.Price).DefaultIfEmpty().ToList();
        string price = Same(prices.Min(), prices.Max())
            ? $"The price is {Numbers.Price(prices[0])} per MWh everywhere"
            : $"Prices run from {Numbers.Price(prices.Min())} to {Numbers.Price(prices.Max())} per MWh";
        string limits = result.Binding.Count == 0
            ? "no limit binds in the day-ahead market"
            : $"{Words.Count(result.Binding.Count, "limit binds", "limits bind")}";
        string redispatch = result.Settlement.RedispatchMw < Numbers.Negligible ? ""
            : $" The operator redispatches {Numbers.Mw(result.Settlement.RedispatchMw)}"
                + (result.Settlement.OverloadMw > Numbers.Negligible ? " to relieve the lines." : ".");
        return $"At true cost, production costs {Numbers.Money(result.ProductionCost)} an hour. {price}, and {limits}.{redispatch}";
    }

    /// <summary>A design's rules in a phrase.</summary>
    public static string Rules(Design design) =>
        design.DayAhead switch { RuleNames.Atc => "zonal (ATC)", RuleNames.FlowBased => "flow-based", var rule => rule }
        + $" day-ahead market{(design.Pricing == Pricing.PayAsBid ? ", paid as bid" : "")}"
        + (design.RealTime is null ? "" : $", then {design.RealTime} redispatch")
        + (design.Truthful ? "; everyone bids cost" : "")
        + (design.StrategicIn == StrategicStage.Both ? "" : $"; strategic in the {Words.Name(design.StrategicIn)} market only")
        + (design.Competition == Competition.LargeGame ? "; many small producers" : "");

    private static string NoEquilibrium(DesignResult result)
    {
        string none = !result.Complete ? "No equilibrium was found, though one may exist."
            : result.UndeterminedProfiles > 0 ? "No pure equilibrium could be proved."
            : "There is no pure equilibrium.";
        if (result.LeastRegret?.Certificate is not { } proof)
            return none;
        string share = proof.RegretShare is { } part ? $", or {Numbers.Percent(part)} of profit" : "";
        return $"{none} In the play with the least regret, a firm could still gain {Numbers.Money(proof.Regret)} an hour{share}.";
    }

    private static string Difference(double value, double reference) =>
        Numbers.Money(Math.Abs(value - reference))
        + (reference > Numbers.Negligible ? $" ({Numbers.Percent(Math.Abs(value / reference - 1))})" : "")
        + (value > reference ? " more" : " less");

    private static double Measure(Outcome outcome) => outcome.Welfare ?? outcome.ProductionCost;

    private static double Loss(Outcome outcome) => -outcome.Welfare ?? outcome.ProductionCost;

    private static bool Same(double a, double b) => Math.Abs(a - b) <= Numbers.Negligible + RelativeRounding * Math.Abs(a);
}
