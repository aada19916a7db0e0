using GridNash.Formats.Documents;
using GridNash.Formats.Reports.Plays;
using GridNash.Games;
using GridNash.Markets;
using GridNash.Studies;

namespace GridNash.Formats.Reports;

/// <summary>What a result comes to, in plain words.</summary>
internal static class Findings
{
    /// <summary>The share of a figure that is rounding error.</summary>
    private const double RelativeRounding = 1e-9;

    private const double NoticeableMw = 0.01;

    /// <summary>Which designs do best and worst, each judged by its worst equilibrium, and which cannot be compared.</summary>
    public static string Of(Comparison comparison, GapToNodal gaps)
    {
        DesignResult[] solved = [.. comparison.Designs.Values.Where(design => design.Answer is not null)];
        var unlike = solved.Where(design => gaps.Mismatch(design) is not null).GroupBy(gaps.Mismatch, design => design.Design);
        var shedding = solved.Where(design => design.Answer!.ShedMw > Numbers.Negligible).ToList();
        var undoing =
            solved.Where(design => gaps.Of(design) < -Numbers.Negligible && design.Answer!.IdleRedispatchMw() > Numbers.Negligible);
        string[] sentences =
        [
            BestAndWorst(comparison, [.. solved.Where(design => gaps.Mismatch(design) is null)]),
            .. unlike.SelectMany(same => same.Select(design => $"The cost of {design} is not comparable: {same.Key}.")),
            .. shedding.Count == 0 ? [] : (string[])
                [$"Demand is shed: {Words.List(shedding.Select(design => $"{Numbers.Mw(design.Answer!.ShedMw)} under {design.Design}"))}."],
            .. StorageApart(solved),
            .. undoing.Select(design => $"Under {design.Design}, redispatch relieves nothing and only undoes mark-ups, "
                + "so its lead over nodal pricing says nothing about congestion."),
        ];
        return string.Join(" ", sentences);
    }

    /// <summary>What consumers pay in all under each design beside the benchmark, over all equilibria of both.</summary>
    public static IEnumerable<string> OnConsumers(Comparison comparison, GapToNodal gaps)
    {
        // Where less is consumed or served, a lower bill is no gain.
        if (gaps.Nodal is not { ConsumerCost: { } nodal, Welfare: null } benchmark || Yardstick.Sheds(benchmark))
            yield break;
        foreach (var design in comparison.Designs.Values.Where(d => !ReferenceEquals(d, benchmark) && gaps.Mismatch(d) is null))
        {
            if (design.ConsumerCost is not { } own || Yardstick.Sheds(design))
                continue;
            double least = own.Min - nodal.Max, most = own.Max - nodal.Min;
            string change = Same(own.Min, nodal.Min) && Same(own.Max, nodal.Max) ? "the same"
                : Same(least, most) ? Change(least)
                : least > 0 || most < 0
                ? $"{Numbers.Money(Math.Min(Math.Abs(least), Math.Abs(most)))} to {Change(least > 0 ? most : least)}"
                : $"between {Numbers.Money(-least)} less and {Numbers.Money(most)} more";
            yield return $"{change} under {design.Design}";
        }

        static string Change(double amount) => $"{Numbers.Money(Math.Abs(amount))} {(amount > 0 ? "more" : "less")}";
    }

    // Storage moves cost from one hour to another, so a design may look dear in this hour only because it is cheap in the next.
    private static IEnumerable<string> StorageApart(DesignResult[] designs)
    {
        double[] net = [.. designs.Select(design => design.Truthful.Storage?.Values.Sum(store => store.NetMw) ?? 0)];
        if (net.Length > 1 && net.Max() - net.Min() > NoticeableMw)
        {
            yield return $"This hour alone does not rank the designs: their storage delivers up to {Numbers.Mw(net.Max() - net.Min())} "
                + "more "
                + "or less in it, which other hours make up for. Compare a sweep over whole blocks.";
        }
    }

    private static string BestAndWorst(Comparison comparison, List<DesignResult> alike)
    {
        if (alike.Count < 2)
            return string.Join(" ", comparison.Designs.Values.Select(design => $"{design.Design}: {Of(design)}"));
        var measure = Yardstick.Of(alike);
        List<double> values = [.. alike.Select(design => measure.AtWorst(design) ?? 0)];
        var (first, last) = measure.IsWelfare ? (values.Max(), values.Min()) : (values.Min(), values.Max());
        string opening = alike.All(design => design is { Complete: true, Mixed: null })
            ? "In each design's worst equilibrium"
            : alike.Exists(design => design.Approximate && design.Worst is null) ? "In the plays found, not all of which are equilibria"
            : alike.TrueForAll(design => design.Worst is null) ? "In the one equilibrium found for each design"
            : "In the worst equilibria found";
        if (alike[0].Rank != Ranking.ProductionCost && alike.Exists(design => design.Worst is not null))
            opening += $" by {measure.Name}";
        string Level(double value) => Words.List(alike.Where((_, i) => Same(values[i], value)).Select(design => design.Design));
        if (Same(first, last))
            return $"{opening}, {measure.Name} is the same under {Level(first)}: {Numbers.Money(first)} an hour.";
        return $"{opening}, {measure.Name} is {(measure.IsWelfare ? "highest" : "lowest")} under {Level(first)}, "
            + $"at {Numbers.Money(first)} an hour, "
            + $"and {(measure.IsWelfare ? "lowest" : "highest")} under {Level(last)}, at {Numbers.Money(last)}: {Difference(last, first)}.";
    }

    /// <summary>How many equilibria there are, and what they cost beside truthful bidding.</summary>
    public static string Of(DesignResult result)
    {
        var yardstick = Yardstick.Of([result]);
        var (measure, truthful) = (yardstick.Name, yardstick.Of(result.Truthful));
        if (yardstick.Range(result) is not { } range)
            return $"{NoEquilibrium(result)} With truthful bids, {measure} is {Numbers.Money(truthful)} an hour.";

        string count = result.Worst is null ? MixedFindings.Opening(result)
            : result.DayAheadProfiles <= 1 ? "In equilibrium,"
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
        string shed = result.Settlement.ShedMw < Numbers.Negligible ? ""
            : $" {Numbers.Mw(result.Settlement.ShedMw)} of demand are shed; with those at the cap, it costs "
                + $"{Numbers.Money(result.Settlement.CostWithShedding)}.";
        return $"At true cost, production costs {Numbers.Money(result.ProductionCost)} an hour.{shed} {price}, and {limits}.{redispatch}";
    }

    /// <summary>A design's rules in a phrase.</summary>
    public static string Rules(Design design) =>
        design.DayAhead switch { RuleNames.Atc => "zonal (ATC)", RuleNames.FlowBased => "flow-based", var rule => rule }
        + $" day-ahead market{(design.Pricing == Pricing.PayAsBid ? ", paid as bid" : "")}"
        + (design.RealTime is null ? "" : $", then {design.RealTime} redispatch")
        + (design.Truthful ? "; everyone bids cost" : "")
        + (design.StrategicIn == StrategicStage.Both ? "" : $"; strategic in the {Words.Name(design.StrategicIn)} market only")
        + (design.Competition == Competition.LargeGame ? "; many small producers" : "")
        + string.Concat(RemedyWords.Of(design).Select(phrase => $"; {phrase}"));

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

    private static bool Same(double a, double b) => Math.Abs(a - b) <= Numbers.Negligible + RelativeRounding * Math.Abs(a);
}
