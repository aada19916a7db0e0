using GridNash.Formats;
using GridNash.Formats.Read.Sweeps;
using GridNash.Formats.SweepFolders;
using GridNash.Games;
using GridNash.Markets;
using GridNash.Studies;
using GridNash.Studies.Verifying;


namespace GridNash.Tests.Markets;

public class RemedyTests
{
    // Hydro sells 90 MW day-ahead, of which 2/3 take the direct line: 20 too many. A MW from mid relieves 1/3, and one from city 2/3.
    // It takes lines 1 to 11 of a study.
    private const string Triangle = """
        network:
          nodes: [{id: dam}, {id: mid}, {id: city, demand: 90}]
          lines:
            - {id: direct, from: dam, to: city, reactance: 1, limit: 40}
            - {id: first, from: dam, to: mid, reactance: 1}
            - {id: second, from: mid, to: city, reactance: 1}
        units:
          - {id: hydro, node: dam, capacity: 200, cost: 10}
          - {id: coal, node: mid, capacity: 200, cost: 20}
          - {id: gas, node: city, capacity: 200, cost: 50}

        """;

    [Theory]
    [InlineData("{penalty: 0}", 60, 1500)]
    [InlineData("{penalty: 9}", 60, 1500)]
    [InlineData("{penalty: 11}", 30, 2100)]
    [InlineData("{penalty: inf}", 30, 2100)]
    [InlineData("{units: [hydro, gas]}", 30, 2100)]
    [InlineData("{units: {cost: {below: 30}}, penalty: inf}", 60, 1500)]
    public void Redispatch_TradesVolumeAgainstCost_AndNobodyPaysThePenalty(string redispatch, double mw, double cost)
    {
        var play = Cleared($"real_time: cost-based, redispatch: {redispatch}");

        Assert.Empty(ResultDiff.Differences<double[]>(
            "", [play.RedispatchMw, play.ProductionCost, play.BidCost, play.RedispatchExpense], [mw, cost, cost, cost - 900]));
    }

    [Fact]
    public void Penalty_UnderNodalPrices_PaysTheMarginalUnitsTheirBids() =>
        Assert.Equal(600, Cleared("real_time: nodal, redispatch: {penalty: 5}").RedispatchExpense, 1e-6);

    [Fact]
    public void LeastVolume_IsTheLimitOfLargePenalties()
    {
        int compared = 0;
        for (int seed = 0; seed < 4 * RandomMarket.Seeds; seed++)
        {
            var study = new RandomMarket(seed) { Uncertain = seed % 2 == 0 }.Study(RuleNames.Atc, RuleNames.PayAsBid);
            study = study with { Market = study.Market with { PriceCap = null } };
            double[] Under(double penalty)
            {
                var result = (study with { Designs = [study.Designs[0] with { Redispatch = new() { Penalty = penalty } }] }).Solve("d");
                return [result.EquilibriumProfiles, result.Truthful.ProductionCost, result.Worst?.ProductionCost ?? 0];
            }

            try
            {
                Assert.Empty(ResultDiff.Differences($"seed {seed}", Under(double.PositiveInfinity), Under(2e4)));
                compared++;
            }
            catch (CannotClearException)
            {
                // Many random markets need a price cap.
            }
        }

        Assert.True(compared >= RandomMarket.Seeds / 2, $"Only {compared} markets cleared.");
    }

    [Fact]
    public void Regulated_IsPaidItsCost_EvenUnderNodalPrices()
    {
        string market = Triangle.Replace("node: mid, capacity: 200", "node: mid, capacity: 30");

        // Gas sets 50 at the city and hydro 10 at the dam, so mid has 30.
        Assert.Equal(300, Cleared("real_time: nodal", market).Units["coal"].Profit, 1e-6);
        Assert.Equal(0, Cleared("real_time: nodal, regulated: [coal]", market).Units["coal"].Profit, 1e-6);
    }

    [Fact]
    public void Premium_MovesBidsAndProfit_ButNotProductionCost()
    {
        var play = Cleared("real_time: cost-based", Triangle.Replace("cost: 10}", "cost: 10, premium: 15}") + "regulation: {down: 0.8}\n");

        // It offers 10 − 15, and buys 60 MW back at 8 − 15.
        Assert.Equal(-5, play.Units["hydro"].DayAheadBid, 1e-9);
        Assert.Equal(30 * 15, play.Subsidy, 1e-6);
        Assert.Equal(90 * 10 - 60 * 8 + 60 * 20, play.ProductionCost, 1e-6);
        Assert.Equal(60 * 7 + 60 * 20, play.RedispatchExpense, 1e-6);
    }

    // Nodal prices are 10, 20 and 30, and coal produces 60 MW.
    [Theory]
    [InlineData("{firm: coal, node: city, mw: 10, strike: 25}", -50)]
    [InlineData("{firm: coal, share: 50%, strike: 25}", 150)]
    [InlineData("{firm: coal, from: dam, to: city, mw: 10}", 200)]
    [InlineData("{firm: coal, from: city, to: dam, mw: 10}", -200)]
    [InlineData("{firm: coal, from: city, to: dam, mw: 10, option: true}", 0)]
    [InlineData("awarded", 60 * 20)]
    public void Contract_PaysOnDayAheadPrices_ApartFromProfit(string contract, double pays)
    {
        var play = Sample.Parse(Triangle + $$"""
            rights: {auction: [{id: b, source: dam, sink: city, price: 5, max_mw: 100, holder: coal}]}
            contracts: [{{contract}}]
            designs: {d: {day_ahead: nodal} }
            """).Solve("d").Worst;

        Assert.Empty(ResultDiff.Differences<double[]>(
            "", [play.ContractProfit, play.Firms["coal"].ContractProfit, play.Certificate.Firms["coal"].Profit, play.TotalProfit],
            [pays, pays, pays, 0]));
    }

    [Theory]
    [InlineData(RuleNames.Nodal, null)]
    [InlineData(RuleNames.Atc, RuleNames.PayAsBid)]
    [InlineData(RuleNames.FlowBased, RuleNames.Nodal)]
    public void MixedEquilibria_VerifyUnderRemedies(string dayAhead, string? realTime)
    {
        int solved = 0;
        for (int seed = 0; seed < 2 * RandomMarket.Seeds; seed++)
        {
            var study = new RandomMarket(seed) { Remedies = true }.Study(dayAhead, realTime);
            study = study with { Designs = [study.Designs[0] with { Equilibria = EquilibriumKind.Mixed, Continuation = default }] };
            try
            {
                Assert.Empty(study.Verify(study.Solve("d")).Problems);
                solved++;
            }
            catch (Exception error) when (error is CannotClearException or InputException { Place: "designs/d/shift_keys" })
            {
                // Some random markets cannot clear, or have no shift keys.
            }
        }

        Assert.True(solved >= RandomMarket.Seeds / 2, $"Only {solved} markets cleared.");
    }

    [Fact]
    public void Designs_ShareNoSubgameThatTheirRemediesChange()
    {
        var study = Sample.Named("remedies");

        Assert.All(
            study.Compare().Designs, design => Assert.Empty(ResultDiff.Differences(design.Key, design.Value, study.Solve(design.Key))));
    }

    [Theory]
    [InlineData("penalty")]
    [InlineData("some-units")]
    [InlineData("hybrid")]
    public void Milp_AgreesWithExact(string design)
    {
        var study = Sample.Parse(Triangle.Replace("cost: 20}", "cost: 20, premium: 4}") + """
            bids: {day_ahead: [0.9, 1.1], up: [1, 1.2], down: [0.8, 1]}
            designs:
              penalty: {day_ahead: atc, real_time: nodal, redispatch: {penalty: 11}}
              some-units: {day_ahead: atc, real_time: pay-as-bid, redispatch: {units: [hydro, gas], penalty: 2}}
              hybrid: {day_ahead: atc, real_time: nodal, regulated: [coal]}
            """);
        DesignResult exact = study.Solve(design), milp = study.Solve(design, new SolveOptions { Method = Method.Milp });

        Assert.Equal(exact.EquilibriumProfiles, milp.EquilibriumProfiles);
        Assert.Empty(ResultDiff.Differences("cost", milp.ProductionCost, exact.ProductionCost));
    }

    [Theory]
    [InlineData("one-bid", "real_time_bids")]
    [InlineData("least-volume", "penalty is inf")]
    [InlineData("forward", "contracts")]
    public void Milp_RefusesByName(string design, string words) => Assert.Contains(
        words, Assert.Throws<InputException>(() => Sample.Named("remedies").Solve(design, new SolveOptions { Method = Method.Milp }))
            .Message);

    [Theory]
    [InlineData("regulated: [hydra]", "Did you mean 'hydro'?")]
    [InlineData("regulated: [coal, coal]", "twice")]
    [InlineData("regulated: {fuel: coal}", "no column 'fuel'")]
    [InlineData("redispatch: {units: {cost: {from: 99}}}", "select no unit")]
    [InlineData("redispatch: {penalty: -1}", "0 or more")]
    [InlineData("anticipating: [coal]", "no effect")]
    [InlineData("bids: {up: [1, 1]}", "twice")]
    [InlineData("contracts: [{firm: oil, node: mid, mw: 1, strike: 1}]", "no firm 'oil'")]
    [InlineData("contracts: [{firm: gas, node: mid, mw: 1}]", "strike")]
    [InlineData("contracts: [{firm: gas, share: 80, strike: 1}]", "from 0 to 1")]
    [InlineData("contracts: [{firm: gas, share: 0.5, mw: 1, strike: 1}]", "share replaces")]
    [InlineData("contracts: [{firm: gas, from: mid, mw: 1}]", "from, to and mw")]
    [InlineData("contracts: [{firm: gas, from: mid, to: dam, mw: 1, strike: 1}]", "mixes")]
    [InlineData("contracts: [{firm: gas, node: mid, mw: 1, strike: 1, option: true}]", "only a right")]
    [InlineData("contracts: awarded", "no auction")]
    [InlineData("region: [system]", "no effect")]
    public void Mistake_IsNamedWithItsLine(string key, string words)
    {
        string message = Assert.Throws<InputException>(
            () => Sample.Parse(Triangle + $"designs:\n  d:\n    day_ahead: atc\n    real_time: pay-as-bid\n    {key}\n")).Message;

        Assert.StartsWith("study.yaml:16:", message);
        Assert.Contains(words, message);
    }

    [Theory]
    [InlineData("redispatch: {penalty: [0, inf]}", 1500, 2100)]
    [InlineData("designs: {d: {redispatch: {units: {any: all, two: [hydro, gas]}}}}", 1500, 2100)]
    [InlineData("units: {gas: {premium: [0, 45]}}", 1500, 4500)]
    public void Sweep_VariesCost(string axis, double first, double second) =>
        Assert.Equal([first, second], Swept(axis).Select(study => Math.Round(study.Clear("d").ProductionCost, 6)));

    [Theory]
    [InlineData("regulated: {nobody: [], coal: [coal]}", "regulated: [coal]")]
    [InlineData("designs: {d: {real_time_bids: [separate, day-ahead]}}", "real_time_bids: day-ahead")]
    [InlineData("designs: {d: {bids: {free: study, capped: {up: [1, 1.05]}}}}", "bids: {up: [1, 1.05]}")]
    [InlineData(
        "contracts: {a: study, b: [{firm: gas, node: mid, mw: 9, strike: 1}]}", "contracts: [{firm: gas, node: mid, mw: 9, strike: 1}]")]
    public void Sweep_GivesWhatTheKeyGives(string axis, string key)
    {
        var results = Array.ConvertAll(Swept(axis), study => (study with { Name = "study" }).Solve("d"));
        var stated = Sample.Parse(Triangle + $"bids: {{up: [1, 1.5]}}\ndesigns: {{d: {{day_ahead: atc, real_time: pay-as-bid, {key}}}}}")
            .Solve("d");

        Assert.NotEmpty(ResultDiff.Differences("", results[0], stated));
        Assert.Empty(ResultDiff.Differences("", results[1], stated));
    }

    private static Study[] Swept(string axis)
    {
        var plan = SweepSection.Read(StudyFile.Parse(
            $"format: 1\n{Triangle}bids: {{up: [1, 1.5]}}\ndesigns: {{d: {{day_ahead: atc, real_time: pay-as-bid}}}}\nsweep:\n  {axis}"));
        plan = SweepJson.ReadPlan(SweepJson.Write(plan));
        return [.. Enumerable.Range(0, plan.Cells).Select(plan.StudyOf)];
    }

    private static Settlement Cleared(string keys, string market = Triangle) =>
        Sample.Parse(market + $"designs: {{d: {{day_ahead: atc, {keys}}}}}").Clear("d").Settlement;
}
