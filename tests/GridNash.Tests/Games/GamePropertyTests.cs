using GridNash.Games;
using GridNash.Markets;
using GridNash.Markets.Model;
using GridNash.Studies;
using GridNash.Studies.Verifying;

namespace GridNash.Tests.Games;

public class GamePropertyTests
{
    private const double FlowToleranceMw = 1e-6;

    private static readonly Func<ZoneSettlement, double>[] ZoneFigures =
        [zone => zone.ProductionCost, zone => zone.LoadPayments, zone => zone.Profit, zone => zone.RedispatchMw, zone =>
            zone.RedispatchExpense];

    public static TheoryData<string, string, bool, bool> Designs => new()
    {
        { RuleNames.Nodal, null, false, false },
        { RuleNames.Nodal, null, true, true },
        { RuleNames.Atc, RuleNames.PayAsBid, false, false },
        { RuleNames.FlowBased, RuleNames.PayAsBid, false, false },
        { RuleNames.Atc, RuleNames.PayAsBid, true, false },
        { RuleNames.FlowBased, RuleNames.CostBased, true, false },
        { RuleNames.Nodal, RuleNames.Nodal, true, false },
        { RuleNames.Atc, RuleNames.Nodal, true, false },
        { RuleNames.Atc, RuleNames.OptimalZonal, true, false },
        { RuleNames.Atc, RuleNames.NoLossZonal, true, false },
        { RuleNames.Atc, RuleNames.PayAsBid, false, true },
        { RuleNames.FlowBased, RuleNames.Nodal, true, true },
        { RuleNames.Atc, RuleNames.OptimalZonal, false, true },
    };

    [Theory]
    [MemberData(nameof(Designs))]
    public void Exact_EqualsPlain(string dayAhead, string realTime, bool uncertain, bool slopes) =>
        ForEachMarket(dayAhead, realTime, uncertain, slopes, (_, study, exact) =>
            ResultDiff.Differences(
                "result", exact, study.Solve("d", new SolveOptions { Method = Method.Plain, Threads = 1 }) with { Method = Method.Exact }));

    [Theory]
    [MemberData(nameof(Designs))]
    public void RowOrderAndReferenceNode_ChangeNothing(string dayAhead, string realTime, bool uncertain, bool slopes) =>
        ForEachMarket(dayAhead, realTime, uncertain, slopes, (random, study, result) =>
            ResultDiff.Differences("result", Unordered(result), Unordered(random.Shuffled(study).Solve("d"))));

    [Theory]
    [MemberData(nameof(Designs))]
    public void Threads_ChangeNoBit(string dayAhead, string realTime, bool uncertain, bool slopes) =>
        ForEachMarket(dayAhead, realTime, uncertain, slopes, (_, study, result) =>
            System.Text.Json.JsonSerializer.Serialize(result) == System.Text.Json.JsonSerializer.Serialize(
                study.Solve("d", new SolveOptions { Threads = 3 }))
                ? []
                : ["three threads give another result"]);

    [Theory]
    [MemberData(nameof(Designs))]
    public void Verify_AcceptsWhatSolveFinds(string dayAhead, string realTime, bool uncertain, bool slopes) =>
        ForEachMarket(dayAhead, realTime, uncertain, slopes, (_, study, result) => study.Verify(result).Problems);

    [Theory]
    [MemberData(nameof(Designs))]
    public void Search_FindsOnlyTrueEquilibria(string dayAhead, string realTime, bool uncertain, bool slopes) =>
        ForEachMarket(dayAhead, realTime, uncertain, slopes, (_, study, exact) =>
        {
            var found = study.Solve("d", new SolveOptions { Method = Method.Search, Starts = 2, Threads = 1 });
            Assert.False(found.Complete);
            Assert.InRange(found.EquilibriumProfiles, 0, exact.EquilibriumProfiles);
            return study.Verify(found).Problems;
        });

    [Theory]
    [MemberData(nameof(Designs))]
    public void MoneyAndPower_Balance(string dayAhead, string realTime, bool uncertain, bool slopes) =>
        ForEachMarket(
            dayAhead, realTime, uncertain, slopes, (_, study, result) => result.Outcomes.Append(result.Truthful).SelectMany(outcome =>
        {
            // What load and the operator pay, producers and wind receive. With elastic demand, the surpluses add up to welfare instead.
            var market = study.Market;
            double paid = outcome.LoadPayments + outcome.OperatorNetExpense + outcome.Subsidy,
                received = outcome.ProductionCost + outcome.TotalProfit + outcome.WindRevenue;
            var scenarios = Realisation.ScenariosOf(market);
            if (outcome.Welfare is { } welfare)
            {
                double fixedLoad = outcome.LoadPayments - scenarios.Sum(scenario =>
                    scenario.Probability * outcome.Scenarios[scenario.Id].Prices["n1"] * -outcome.Scenarios[scenario.Id].DayAheadMw["c"]);
                paid = fixedLoad + outcome.OperatorNetExpense + outcome.Subsidy + outcome.ShedMw * (market.PriceCap ?? 0) + welfare;
                received = outcome.TotalProfit + outcome.WindRevenue + outcome.Consumers["c"].Surplus;
            }

            double needed = scenarios.Sum(scenario => scenario.Probability * (realTime is null
                ? scenario.Demand.Sum() - scenario.Wind.Sum()
                : scenario.Shocks.Sum(shock => shock.Probability * (shock.Demand.Sum() - shock.Wind.Sum()))));
            double supplied = outcome.Units.Values.Sum(unit => unit.DayAheadMw + unit.UpMw - unit.DownMw)
                - outcome.Consumers.Values.Sum(consumer => consumer.FinalMw) + outcome.ShedMw - outcome.SpillMw;
            return ResultDiff.Differences("money", paid, received)
                .Concat(ResultDiff.Differences("power", supplied, needed))
                .Concat(ResultDiff.Differences<double[]>(
                    "zones",
                    [.. ZoneFigures.Select(figure => outcome.Zones.Values.Sum(figure))],
                    [outcome.ProductionCost, outcome.LoadPayments, outcome.TotalProfit, outcome.RedispatchMw, outcome.RedispatchExpense]))
                .Concat(outcome.Scenarios.Values.SelectMany(scenario => scenario.Shocks.Values).SelectMany(shock => market.Network.Lines
                    .Where(line => Math.Abs(shock.Flows[line.Id]) > line.Limit + FlowToleranceMw)
                    .Select(line => $"{line.Id} is overloaded in the end")));
        }));

    // A note that names several lines lists them in the study's order.
    private static DesignResult Unordered(DesignResult result) => result with
    {
        FlowBased = null,
        Notes = [.. result.Notes.Select(note => string.Join(' ', note.Split(' ', ',', '.').Order(StringComparer.Ordinal)))],
    };

    private static void ForEachMarket(
        string dayAhead, string realTime, bool uncertain, bool slopes, Func<RandomMarket, Study, DesignResult, IEnumerable<string>> faults)
    {
        int solved = 0, first = $"{dayAhead}{realTime}{uncertain}{slopes}".Sum(letter => letter) * 10_000;
        List<string> failures = [];
        for (int seed = first; seed < first + 2 * RandomMarket.Seeds; seed++)
        {
            var random = new RandomMarket(seed) { Uncertain = uncertain, Slopes = slopes, Remedies = seed >= first + RandomMarket.Seeds };
            var study = random.Study(dayAhead, realTime);
            DesignResult result = null;
            try
            {
                result = study.Solve("d", new SolveOptions { Threads = 1 });
                failures.AddRange(faults(random, study, result).Take(2).Select(fault => $"seed {seed}: {fault}"));
                solved++;
            }
            catch (Exception error)
            {
                // Some random markets cannot clear, or have no shift keys.
                if (result is not null || error is not (CannotClearException or InputException { Place: "designs/d/shift_keys" }))
                    failures.Add($"seed {seed}: {error}");
            }
        }

        Assert.True(failures.Count == 0, string.Join('\n', failures.Take(8)));
        Assert.True(solved >= 2 * RandomMarket.Seeds / 3, $"Only {solved} of the markets could be solved.");
    }
}
