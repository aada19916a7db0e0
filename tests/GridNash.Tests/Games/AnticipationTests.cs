using System.Globalization;
using GridNash.Formats;
using GridNash.Games;
using GridNash.Games.Methods.PriceTaking;
using GridNash.Grids;
using GridNash.Markets;
using GridNash.Studies;
using GridNash.Studies.Verifying;

namespace GridNash.Tests.Games;

public class AnticipationTests
{
    // Computed from the data of Hirth and Schlecht (2020).
    [Theory]
    [InlineData("nodal", 30, 60, 0, 3_000_000, -900_000, 815_000)]
    [InlineData("cost-based", 50, 50, 10_000, 2_500_000, 200_000, 1_415_000)]
    [InlineData("unforeseen", 50, 50, 10_000, 2_500_000, 300_000, 1_515_000)]
    [InlineData("foreseen", 60, 60, 15_000, 3_000_000, 450_000, 2_165_000)]
    public void Example_GivesItsTable(string design, double north, double south, double mw, double load, double expense, double profit)
    {
        var play = Sample.Named("anticipation").Solve(design).Worst;
        var prices = play.Scenarios["base"].Prices;

        Assert.Empty(ResultDiff.Differences<double[]>(
            design,
            [prices["north"], prices["south"], play.RedispatchMw, play.LoadPayments, play.OperatorNetExpense, play.TotalProfit],
            [north, south, mw, load, expense, profit]));
    }

    [Fact]
    public void PayAsBid_PaysTheSame_AndNobodyForeseeing_IsTruthful()
    {
        var study = Sample.Named("anticipation");
        var foreseen = study.Designs[^1];
        Outcome Under(Design design) => (study with { Designs = [design] }).Solve(design.Name).Worst;

        Assert.Equal(2_165_000, Under(foreseen with { RealTime = RuleNames.PayAsBid }).TotalProfit, 1e-3);
        Assert.Equal(1_515_000, Under(foreseen with { Anticipating = [] }).TotalProfit, 1e-3);

        // Diesel alone adds 5,000 MW at 30, which displaces as much gas.
        var some = Under(foreseen with { Anticipating = [.. Enumerable.Range(66, 5).Select(cost => $"diesel{cost}")] });
        Assert.Equal((45, 15_000), (Math.Round(some.Scenarios["base"].Prices["south"], 6), Math.Round(some.RedispatchMw, 6)));
    }

    [Fact]
    public void WhereNobodyIsRedispatched_IdleCapacityEarnsNothing()
    {
        var study = Sample.Named("anticipation");
        double Idle(Design design) => (study with { Designs = [design] }).Solve(design.Name).LargeGame.Nodes["north"].IdleMwEarns;
        string[] north = [.. study.Market.Units.Where(unit => unit.Node == "north").Select(unit => unit.Id)];

        Assert.Equal(30, Idle(study.Designs[^1]), 1e-6);
        Assert.Equal(0, Idle(study.Designs[^1] with { Regulated = north }));
    }

    [Fact]
    public void Germany_AgreesWithAnIndependentSolver()
    {
        string[] rows = File.ReadAllLines(TestFiles.InRepository("tests/GridNash.Tests/Expected/scigrid-de-anticipation.csv"))[1..];
        Assert.NotEmpty(rows);
        foreach (string line in rows)
        {
            double[] row = Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture));
            var play = Germany((int)row[0], split: row[1] == 2, "").Solve("d").Worst;

            Assert.Equal(row[2], play.ProductionCost, 0.02);
            Assert.Equal(row[3], play.LoadPayments, 0.02);
            Assert.Equal(row[4], play.TotalProfit, 0.02);
        }
    }

    [Fact]
    public void Germany_WithRegulationCosts_ReachesAFixedPoint()
    {
        var study = Germany(18, split: false, "regulation: {up: 1.3, down: 0.7}");
        var result = study.Solve("d");

        Assert.Equal(647_026, result.Worst.ProductionCost, 1.0);
        Assert.Equal((0, false), (result.Regret, result.Complete));
        Assert.Empty(study.Verify(result).Problems);
    }

    [Theory]
    [InlineData(RuleNames.Atc, false, false)]
    [InlineData(RuleNames.Atc, true, false)]
    [InlineData(RuleNames.FlowBased, true, false)]
    [InlineData(RuleNames.FlowBased, false, true)]
    public void RandomMarkets_VerifyAndBalance(string dayAhead, bool shocks, bool slopes)
    {
        var solved = Markets(dayAhead, shocks, slopes).Select(study => (Study: study, Result: TrySolve(study)))
            .Where(one => one.Result is not null)
            .ToList();

        Assert.All(solved, one =>
        {
            var play = one.Result.Worst;
            Assert.Empty(one.Study.Verify(one.Result).Problems);
            Assert.Equal(play.LoadPayments + play.OperatorNetExpense + play.Subsidy, play.ProductionCost + play.TotalProfit
                + play.WindRevenue, 1e-5);
        });
        Assert.InRange(solved.Count(one => one.Result.Regret < 0.01), 0.8 * Math.Max(solved.Count, RandomMarket.Seeds / 2), solved.Count);
    }

    [Theory]
    [InlineData(RuleNames.Atc, false)]
    [InlineData(RuleNames.FlowBased, true)]
    public void TwoClearings_CostWhatTheFixedPointDoes(string dayAhead, bool shocks)
    {
        var studies = Markets(dayAhead, shocks, slopes: false)
            .Select(study => study with
            {
                Market = study.Market with { UpRegulation = 1, DownRegulation = 1 },
                Designs = [study.Designs[0] with { Redispatch = null }],
            })
            .Where(study => TrySolve(study) is not null).ToList();

        Assert.NotEmpty(studies);
        Assert.All(studies, study =>
        {
            var model = AnticipationEquilibrium.ModelOf(study.Market, study.Designs[0], new DcGrid(study.Market.Network));
            AnticipationEquilibrium direct = new(model), iterated = new(model, iterates: true);

            Assert.Equal((true, 0), (direct.IsUnique, direct.RegretPerMw));

            // Units that tie after their premiums may differ in true cost.
            Assert.Equal(iterated.Settle().CostWithShedding - iterated.Settle().Subsidy,
                direct.Settle().CostWithShedding - direct.Settle().Subsidy, 1e-4);
        });
    }

    [Fact]
    public void Verify_RefutesOffersAtCost()
    {
        var study = Sample.Named("anticipation");
        var result = study.Solve("foreseen");
        var offers = result.LargeGame.Offers.ToDictionary();
        offers["diesel66"] = [new OfferSegment(0, 1000, 66, 66)];

        Assert.Contains(
            study.Verify(result with { LargeGame = result.LargeGame with { Offers = offers } }).Problems,
            problem => problem.StartsWith("The offers are no equilibrium: in the zonal market", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("real_time: cost-based", "", "'real_time: nodal'")]
    [InlineData("real_time: pay-as-bid", "shocks: [{demand_change: 0.1}]", "shocks leave open")]
    [InlineData("real_time: nodal", "scenarios: [{demand_factor: 1}, {demand_factor: 2}]", "one scenario")]
    [InlineData("real_time: pay-as-bid, redispatch: {penalty: inf}", "", "finite")]
    public void OutsideTheModel_IsRefusedByName(string keys, string more, string words) => Assert.Contains(
        words,
        Assert.Throws<InputException>(() => Sample.Parse($$"""
            network: {nodes: [{id: n, demand: 5}]}
            units: [{id: u, node: n, capacity: 20, cost: 1}]
            designs: {d: {competition: large-game, day_ahead: atc, {{keys}} } }
            {{more}}
            """).Solve("d")).Message);

    private static Study Germany(int hour, bool split, string more) => StudyFile.Parse(
        $$"""
        format: 1
        network: pypsa/scigrid-de
        hour: {{hour}}
        zones: {{(split ? "{north: {y: {from: 51}}, south: rest}" : "{all: rest}")}}
        designs:
          d:
            competition: large-game
            day_ahead: atc
            real_time: nodal
            interfaces: [{{(split ? "{from: north, to: south, limit: 8000}" : "")}}]
        {{more}}
        """,
        folder: TestFiles.Data(".")).Study;

    private static IEnumerable<Study> Markets(string dayAhead, bool shocks, bool slopes) =>
        Enumerable.Range(0, 2 * RandomMarket.Seeds).Select(seed =>
    {
        var study =
            new RandomMarket(seed) { Uncertain = shocks, Slopes = slopes, Remedies = seed % 2 == 1 }.Study(dayAhead, RuleNames.Nodal);
        var design = study.Designs[0] with
        {
            Competition = Competition.LargeGame,
            Anticipating = seed % 3 == 0 ? ["u0", "u2", "u3"] : null,
            Pricing = default,
            StrategicIn = default,
            RealTimeBids = default,
            Bids = null,
        };
        var scenarios = study.Market.Scenarios.TakeLast(1).ToList();
        return study with { Market = study.Market with { Consumers = [], Scenarios = scenarios }, Designs = [design] };
    });

    // Some random markets cannot clear, or have no shift keys.
    private static DesignResult TrySolve(Study study)
    {
        try
        {
            return study.Solve("d");
        }
        catch (Exception error) when (error is CannotClearException or InputException { Place: "designs/d/shift_keys" })
        {
            return null;
        }
    }
}
