using GridNash.Games;
using GridNash.Markets;
using GridNash.Studies;

namespace GridNash.Tests.Games;

/// <summary>The three-bus market of Bjørndal and others (2017), against independently recomputed values.</summary>
public class SlopedOfferTests
{
    private static readonly Study ThreeBus = Sample.Named("three-bus");

    [Theory]
    [InlineData(0, 506_173, 0.14, 1_402_763, 34_732_620, 0.11, 879_438, 35_388_012, 520_710, 36_000_524)]
    [InlineData(1000, 460_765, 0.14, 1_446_499, 34_811_903, 0.14, 841_256, 35_393_206, 497_882, 36_001_095)]
    [InlineData(2000, 428_181, 0.14, 1_495_503, 34_871_458, 0.23, 838_927, 35_356_871, 498_274, 35_978_756)]
    [InlineData(3000, 408_421, 0.17, 1_551_119, 34_693_059, 0.29, 848_169, 35_385_373, 521_884, 35_933_508)]
    [InlineData(4000, 401_486, 0.17, 1_613_419, 34_713_147, 0.29, 860_713, 35_430_324, 568_712, 35_865_350)]
    [InlineData(5000, 401_616, 0.17, 1_680_530, 34_713_075, 0.29, 875_876, 35_454_408, 580_184, 35_849_878)]
    [InlineData(6000, 401_616, 0.17, 1_752_452, 34_692_844, 0.29, 893_659, 35_457_624, 580_184, 35_849_878)]
    [InlineData(7000, 401_616, 0.17, 1_829_185, 34_652_453, 0.29, 914_062, 35_439_973, 580_184, 35_849_878)]
    [InlineData(8000, 401_616, 0.17, 1_851_514, 34_637_543, 0.29, 925_014, 35_423_709, 580_184, 35_849_878)]
    public void TransferCapacitySweep(
        double atc, double truthful, double slope, double surplus, double welfare,
        double firstSlope, double firstSurplus, double firstWelfare, double secondSurplus, double secondWelfare)
    {
        var (both, first, second) = (Solve(StrategicStage.Both), Solve(StrategicStage.DayAhead), Solve(StrategicStage.RealTime));

        Close.Equal(
            [truthful, surplus, welfare, firstSurplus, firstWelfare, secondSurplus, secondWelfare],
            [both.Truthful.Units["G6"].Profit,
            .. new[] { both, first, second }.SelectMany(result => new[] { result.Worst.Units["G6"].Profit, result.Worst.Welfare.Value })],
            0.51);
        Assert.Equal(
            [slope, slope, firstSlope, 0.17],
            [both.Worst.Units["G6"].DayAheadSlope, UpSlope(both), first.Worst.Units["G6"].DayAheadSlope, UpSlope(second)]);
        Assert.Equal(
            [false, firstSlope == 0.29, false],
            new[] { both, first, second }.Select(result => result.Notes.Any(note => note.Contains("edge of its grid"))));

        DesignResult Solve(StrategicStage stage) => (ThreeBus with
        {
            Designs = [new Design(
                "d") { DayAhead = "atc", RealTime = "nodal", StrategicIn = stage, Interfaces = [new("z1", "z2") { Limit = atc }] }],
        }).Solve("d");

        static double? UpSlope(DesignResult result) => result.Worst.Scenarios["base"].RealTimeBids["G6"].UpSlope;
    }

    [Fact]
    public void Nodal_SurplusAgainstOfferAndBothWelfares()
    {
        var result = ThreeBus.Solve("nodal");

        Close.Equal(
            [610_772, 1_319_399.5, 1_442_625.06, 1_408_644.6, 1_330_338],
            result.Payoffs.Take(5).Select(cell => cell.Profits["G6"].Min), 0.51);
        Close.Equal(
            [35_651_412, 35_033_144, -623_137.1],
            [result.Worst.Welfare.Value, result.Worst.StatedWelfare.Value, result.Worst.OperatorNetExpense], 0.51);
        Close.Equal([81.571, 80.571, 363.176], result.Worst.Scenarios["base"].Prices.Values, 0.001);
    }

    [Fact]
    public void NoTransferCapacity_PricesAndQuantities()
    {
        var worst = ThreeBus.Solve("atc-0").Worst;

        var (scenario, realTime) = (worst.Scenarios["base"], worst.Scenarios["base"].Shocks["base"]);
        Close.Equal([71.429, 235.075, 235.075, 91.555, -71.844, 545.402], [.. scenario.Prices.Values, .. realTime.Prices.Values], 0.001);
        Close.Equal(
            [1679.104, 2216.621, 3069.185, 862.019],
            [scenario.DayAheadMw["G6"], realTime.UpMw["G6"], realTime.DownMw["G4"], realTime.UpMw["D3"]], 0.001);
        Assert.Equal(3_249_665, worst.RedispatchExpense, 0.51);
    }

    [Fact]
    public void SeveralFirmsWithCapacitiesUnderFlowBasedCoupling_HaveCertifiedEquilibria()
    {
        var market = ThreeBus.Market with
        {
            Units = [.. ThreeBus.Market.Units.Select(unit => unit.Id switch
            {
                "G1" => unit with { Capacity = 7000 },
                "G2" => unit with { BidSlopes = [0.05, 0.1, 0.2] },
                "G6" => unit with { BidSlopes = [0.02, 0.08, 0.14] },
                _ => unit,
            })],
            Firms = [new("north", ["G2"]), new("south", ["G6"])],
        };
        var study =
            new Study
            {
                Market = market,
                Designs = [new Design("d") { DayAhead = "fbmc", RealTime = "nodal", FlowBased = new() { ShiftKeys = ShiftKeys.Flat } }]
            };

        var result = study.Solve("d");

        Assert.Equal(7000, result.Worst.Units["G1"].DayAheadMw, 6);
        Assert.Equal(result.Welfare.Min, result.Worst.Welfare.Value, 1e-3);
        Assert.All(result.Worst.Certificate.Firms.Values, firm => Assert.Equal(2, firm.Deviations.Count));
        Assert.Empty(study.Verify(result, full: true, new SolveOptions { Method = Method.Plain }).Problems);
    }
}
