using GridNash.Formats;
using GridNash.Grids;
using GridNash.Markets;
using static GridNash.Tests.Readers.Reading;

namespace GridNash.Tests.Readers;

public class MatpowerTests
{
    [Fact]
    public void Case_Plain()
    {
        var file = Read(Case);
        var market = file.Study.Market;
        Assert.Equal(
            [("1", "1", 0), ("2", "1", 100), ("7", "2", 50.0)], market.Network.Nodes.Select(node => (node.Id, node.Zone, node.Demand)));
        Assert.Equal([new Line("l1", "1", "2", 0.1) { Limit = 120 }, new Line("l2", "2", "7", 0.2 * 1.05)], market.Network.Lines);
        Unit[] units =
        [
            new("g1", "1", 10) { Capacity = 200, MinimumOutput = 10, CostSlope = 0.02, FixedCost = 5 },
            new("g3", "7", 30) { Capacity = 80 },
        ];
        Assert.Equal(Dump(units), Dump(market.Units));
        Assert.Empty(market.Firms);
        Assert.Empty(file.Warnings);
    }

    [Theory]
    [InlineData("0.1 0 0 0 0 0 0 1 -3 6", 104.72, 52.36)]
    [InlineData("-0.1 0 0 0 0 0 0 1 -3 6", 52.36, 104.72)]
    [InlineData("0.1 0 60 0 0 0 0 1 -3 6", 60, 52.36)]
    [InlineData("0.1 0 0 0 0 0 -4 1 -3 6", 174.53, -17.45)]
    [InlineData("0.1 0 0 0 0 0 0 1 0 6", 104.72, 0)]
    [InlineData("0.1 0 0 0 0 0 0 1 -360 0", 0, 1e7)]
    public void Branch_AngleLimitsBoundTheFlow(string columns, double limit, double reverse)
    {
        var line = Read(Case.With("0.1 0 120 0 0 0 0 1 -360 360", columns)).Study.Market.Network.Lines[0];
        Assert.Equal(limit, line.Limit.Value, 0.01);
        Assert.Equal(reverse, line.ReverseLimit.Value, 0.01);
    }

    [Fact]
    public void Cost_PiecewiseLinearKeepsItsTotal()
    {
        var unit = Read(Case + "mpc.gencost(1, 1:10) = [1 0 0 3 10 150 20 250 40 650];").Study.Market.Units[0];
        Assert.Equal((10, 50), (unit.Cost, unit.FixedCost));
        Assert.Equal([new CostStep(20, 20)], unit.CostSteps);
    }

    [Fact]
    public void Link_FromDcline()
    {
        const string Links = "mpc.dcline = [1 7 1 0 0 0 0 1 1 -5 Inf 0 0 0 0 2 0.01];\nmpc.dclinecost = [2 0 0 2 3 0];";
        var links = Read(Case + Links).Study.Market.Network.Links;
        Assert.Equal([new Link("dc1", "1", "7", (-5 + 2) / 0.99, 1e7) { Efficiency = 0.99, FixedLossMw = 2, Cost = 3 }], links);
    }

    [Theory]
    [InlineData("mpc.bus(3, 2) = 4;", "isolated (type 4) were left out with their load: 7 (50 MW).")]
    [InlineData("mpc.branch(:, 4) = 0;", "same angle: l1, l2.")]
    [InlineData("mpc.gencost(1, 1:10) = [1 0 0 3 0 0 10 100.001 20 200];", "was straightened: g1.")]
    [InlineData("mpc.bus(3, 2) = 3;", "further reference buses (type 3) are free: 7.")]
    [InlineData("mpc.if.lims = [1 -10 10];", "were left out: mpc.if.")]
    public void Case_RepairWarns(string statement, string warning) => Assert.EndsWith(warning, Read(Case + statement).Warnings[0]);

    [Theory]
    [InlineData("mpc.bus(:, [3, 4]) = mpc.bus(:, [3 4]) / 1e3;", 0.05)]
    [InlineData("[PQ, PV, REF, NONE, BUS_I, BUS_TYPE, ...\n PD] = idx_bus;\nmpc.bus(end, PD) = 2^-1 + -2^2;", -3.5)]
    [InlineData("define_constants; pf = 0.6; mpc.bus(:, PD) = mpc.bus(:, PD) .* sin(acos(pf));", 40)]
    [InlineData("k = find(mpc.bus(:, 7) == 2 & ~isinf(mpc.bus(:, 3))); mpc.bus(k, 3) = numel(k);", 1)]
    [InlineData("mpc.bus(mpc.bus(:, 1) > 5, 3) = sum([1 -2, 3 - 1, 4-1]');", 4)]
    [InlineData("v = 1:2:5; v(2) = 8; mpc.bus(:, 3) = v([1 1 end - 1]);", 8)]
    [InlineData(
        "fixed = 0;\nif fixed\n for k = 1:2\n x(end) = 1;\n end\nelseif 1 < 2\n mpc.bus(3, 3) = 6;\nelse\n mpc.bus(3, 3) = 7;\nend", 6)]
    [InlineData("%{\nmpc.bus(3, 3) = 1;\n%}\nmpc.bus_name = {'it''s % one'; 'b'; 'c'}; % mpc.bus(3, 3) = 2;", 50)]
    [InlineData("mpc.bus = [mpc.bus; mpc.bus(3, :)]; mpc.bus(4, 3) = 9; mpc.bus(3, :) = [];", 9)]
    [InlineData("mpc.gencost = [mpc.gencost; ones(3, 1) * [2 0 0 3 -1 0 0]];\nreturn;\nmpc.bus(3, 3) = 1;", 50)]
    public void Statements_ChangeTheCase(string statements, double demand) =>
        Assert.Equal(demand, Read(Case + statements).Study.Market.Network.Nodes[2].Demand, 1e-12);

    [Fact]
    public void Matrix_PlainRowsEqualEvaluatedOnes()
    {
        string evaluated = System.Text.RegularExpressions.Regex.Replace(Case, @"(?m)^    (\d) ", "    ($1) ");
        Assert.NotEqual(Case, evaluated);
        Assert.Equal(Dump(Read(Case).Study), Dump(Read(evaluated).Study));
    }

    [Fact]
    public void Case_VersionOne()
    {
        string old = Case.With("function mpc", "function [baseMVA, bus, gen, branch, areas, gencost]").With("mpc.", "");
        Assert.Equal(Dump(Read(Case).Study), Dump(Read(old).Study));
    }

    [Theory]
    [InlineData("", 120, "the case is in format 1")]
    [InlineData("mpc.gen(:, 11:21) = 0;", 104.72, null)]
    public void Case_WithoutVersion(string statement, double limit, string? warning)
    {
        var file = Read(Case.With("mpc.version = '2';", "").With("-360 360", "-6 6") + statement);
        Assert.Equal(limit, file.Study.Market.Network.Lines[0].Limit.Value, 0.01);
        AssertOnlyWarning(warning, file);
    }

    [Theory]
    [InlineData("system('rm x');", 23, "is not run")]
    [InlineData("for k = 1:3\nmpc.bus(k, 3) = 0;\nend", 23, "starts with 'for'")]
    [InlineData("mpc = scale_load(2, mpc);", 23, "whole case is replaced")]
    [InlineData("\nx = load('other.mat');", 24, "'load' is not evaluated")]
    [InlineData("mpc.bus(:, PD) = 0;", 23, "'PD' is neither a variable")]
    [InlineData("x = [1 2\n3];", 24, "has 1 values, but the rows above have 2")]
    [InlineData("x = [1 2", 23, "cut short")]
    [InlineData("x = mpc.bus(4, 1);", 23, "subscript 4")]
    [InlineData("x = zeros(1e9, 1e9);", 23, "past the limit")]
    [InlineData("mpc.branch(2, 2) = 8;", 16, "no bus 8")]
    [InlineData("mpc.bus(2, 1) = 1;", 6, "bus 1 is listed twice")]
    [InlineData("mpc.bus(2, 3) = NaN;", 6, "column 3 is NaN")]
    [InlineData("mpc.gen(1, 10) = 300;", 10, "above its capacity")]
    [InlineData("mpc.gencost = [];", 10, "has no costs")]
    [InlineData("mpc.gencost(3, :) = [];", 19, "2 rows for 3 generators")]
    [InlineData("mpc.gencost(1, 4:8) = [4 1 0 0 0];", 19, "cubic")]
    [InlineData("mpc.gencost(1, 1:10) = [1 0 0 3 0 0 10 150 20 200];", 19, "falls at 10 MW")]
    [InlineData("mpc.gen(3, 8) = 0; mpc.branch(2, 11) = 0;", 7, "Node '7': it has 50 MW of demand, but no line in service")]
    public void Case_Fault(string statements, int line, string cause)
    {
        string message = Refusal(() => Read(Case + statements));
        Assert.Contains(cause, message);
        Assert.Contains($"tiny.m:{line}: ", message);
    }

    [Fact]
    public void Limit_Nesting() => Assert.Contains("nested deeper", Refusal(() => Read($"x = {new string('(', 100_000)}")));

    [Fact]
    public void Limit_Work() =>
        Assert.Contains(
            "compute more than", Refusal(() => Read($"x = ones(1e4, 1); {string.Concat(Enumerable.Repeat("y = size(x);", 7000))}")));

    private static StudyFile Read(string text) => Load(("tiny.m", text));
}
