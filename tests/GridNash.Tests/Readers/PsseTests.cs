using GridNash.Formats;
using GridNash.Grids;
using GridNash.Studies;
using static GridNash.Tests.Readers.Reading;

namespace GridNash.Tests.Readers;

/// <summary>PSS/E RAW files. Expected values are worked out from the fields' definitions.</summary>
public class PsseTests
{
    private const string Transformer = "1,2,0,'1',1,1,1,0,0,2,'T',1\n0,0.08,100\n1.05,0,3,70\n1,0";

    public static TheoryData<int> Versions => [30, 31, 32, 33, 34, 35];

    /// <summary>One small case in the layout of any version, with further records by section.</summary>
    public static string Raw(int version, params (string Section, string Records)[] more)
    {
        string nine = string.Concat(Enumerable.Repeat("0,", 9));
        string Bus(int number, string name, int kv, int area, double gl) => version == 30
            ? $"{number},'{name}',{kv},1,{gl},0,{area},5,1.0,0,1"
            : $"{number},'{name}',{kv},1,{area},5,1,1.0,0";
        string Gen(int bus, int status, int most, int owner) => version == 35
            ? $"{bus},'1 ',0,0,9,-9,1,0,0,100,0,1,0,0,1,{status},100,{most},10,0,{owner},1"
            : $"{bus},'1 ',0,0,9,-9,1,0,100,0,1,0,0,1,{status},100,{most},10,{owner},1";
        string Branch(int to, double x, int status) => version >= 34
            ? $"1,{to},'1',0.01,{x},0,'A, B/C',120,130,140,{nine}0,0,0,0,{status}"
            : $"1,{to},'1',0.01,{x},0,120,130,140,0,0,0,0,{status}";
        (string Name, bool Present, string Records)[] sections =
        [
            ("system-wide", version >= 34, "GENERAL, THRSHZ=0.0001\nRATING, 1, \"RATE1 \", \"SET 1 \""),
            ("bus", true, $"{Bus(1, "O'NEIL / N ", 220, 1, 0)}\n{Bus(2, "B", 110, 1, 4)}\n{Bus(17, "C", 20, 2, 0)}"),
            ("load", true, "2,'1',1,1,1,90,5\n2,'2',0,1,1,500,5"),
            ("fixed shunt", version > 30, "2,'1',1,4,0\n2,'2',0,9,0"),
            ("generator", true, $"{Gen(1, 1, 200, 7)}\n{Gen(2, 0, 50, 7)}\n{Gen(17, 1, 80, 8)}"),
            ("branch", true, $"{Branch(-2, 0.1, 1)}\n{Branch(2, 0.3, 0)}\n{Branch(17, 0.2, 1)}"),
            ("system switching device", version >= 34, ""),
            ("transformer", true, Transformer),
            ("area", true, "2,0,0,10,'SOUTH'"),
            ("two-terminal", true, ""),
            ("vsc", true, ""),
            ("switched shunt", version == 30, "2,1,1.05,0.95"),
            ("impedance correction", true, ""),
            ("multi-terminal", true, ""),
            ("multi-section", true, ""),
            ("zone", true, "5,'FIVE'"),
            ("inter-area", true, ""),
            ("owner", true, "7,'Fjord'"),
            ("facts", true, ""),
            ("switched shunt", version > 30, "2,1,0,1,1.05,0.95"),
            ("gne", version > 31, ""),
            ("induction machine", version > 32, ""),
        ];
        var lines = sections.Where(section => section.Present).SelectMany(section => (string[])
        [
            version >= 34 ? "@! I, 'ID" : "", section.Records,
                .. more.Where(added => added.Section == section.Name).Select(added => added.Records),
            $"0 / END OF {section.Name} DATA",
        ]);
        string header = version == 30 ? "0, 100.0 / PSS/E-30.0 MON"
            : $"{(version >= 34 ? "@!IC,SBASE,REV\n" : "")}0, 100.0, {version}, 0, 1, 50 / x";
        return $"{header}\nIt's a title\n\n{string.Join('\n', lines.Where(line => line != ""))}\nQ\n";
    }

    public static string Costs(int units) =>
        $"units: [{string.Join(", ", Enumerable.Range(1, units).Select(k => $"{{id: g{k}, cost: {10 + 7 * k % 23 + k / 100.0}}}"))}]\n";

    [Theory]
    [MemberData(nameof(Versions))]
    public void EveryVersion_GivesTheSameGrid(int version)
    {
        var file = Read(Raw(version), "firms: {column: owner_name}");
        var market = file.Study.Market;
        Assert.Equal(
            [("1", "1", 0), ("2", "1", 94), ("17", "2", 0.0)], market.Network.Nodes.Select(node => (node.Id, node.Zone, node.Demand)));
        Assert.Equal(
            [
                new Line("l1", "1", "2", 0.1) { Limit = 120 },
                new Line("l3", "1", "17", 0.2) { Limit = 120 },
                new Line("l4", "1", "2", 0.08 * 1.05) { Limit = 70, PhaseShift = 3 },
            ],
            market.Network.Lines);
        Assert.Equal([("g1", "1", 10, 200), ("g3", "17", 10.0, (double?)80)],
            market.Units.Select(unit => (unit.Id, unit.Node, unit.MinimumOutput, unit.Capacity)));
        Assert.Equal([("Fjord", "g1"), ("8", "g3")], market.Firms.Select(firm => (firm.Id, firm.Units.Single())));
        AssertOnlyWarning("out of service in the grid, so their rows have no effect: g2.", file);
    }

    [Theory]
    [InlineData(33, ",", "  ")]
    [InlineData(33, "\n", "\r\n")]
    [InlineData(33, "\nQ\n", "")]
    [InlineData(33, ",0.1,", " , 1.0D-1 ,")]
    [InlineData(33, "2,'1',1,1,1,90,5", "2,,,,,90 / the rest by default")]
    [InlineData(33, "0 / END OF owner DATA", "Q")]
    [InlineData(30, " / PSS/E-30.0 MON", "")]
    [InlineData(34, "branch DATA\n@! I, 'ID\n0 / END OF system switching device DATA", "BRANCH DATA, BEGIN TRANSFORMER DATA")]
    [InlineData(34, "0 / END OF impedance", "1, -30,1.1,0, 0,1,0\n0, 0, 0\n0 / END OF impedance")]
    public void OtherSpellings_GiveTheSameGrid(int version, string old, string replacement) =>
        Assert.Equal(Dump(Read(Raw(33), "firms: {column: owner_name}").Study),
            Dump(Read(Raw(version).With(old, replacement), "firms: {column: owner_name}").Study));

    [Theory]
    [InlineData("2,1", "0,0.08,100", "231,0", "110,0", 0.08 * 1.05)]
    [InlineData("2,1", "0,0.08,100", ",0", "121,0", 0.08 * 1.1)]
    [InlineData("3,1", "0,0.08,100", "1.02,231", "1,0", 0.08 * 1.02 * 1.05)]
    [InlineData("1,2", "0.01,0.12,60", "1", "", 0.2)]
    [InlineData("1,3", "1500000,0.05,50", "1", "1", 0.08)]
    public void Transformer_Codes(string codes, string impedance, string first, string second, double reactance)
    {
        var file = Read(Raw(33, ("transformer", $"1,2,0,'2',{codes}\n{impedance}\n{first}\n{second}")));
        Assert.Equal(reactance, file.Study.Market.Network.Lines.Single(line => line.Id == "l5").Reactance, 1e-12);
    }

    [Theory]
    [InlineData(1, "l6 l7 l8")]
    [InlineData(2, "l6 l8")]
    [InlineData(3, "l6 l7")]
    [InlineData(4, "l7 l8")]
    [InlineData(0, "")]
    public void ThreeWindings_FollowEveryTwoWindingTransformer(int status, string ids)
    {
        string three = $"1,2,17,'1',1,2,1,0,0,2,'T',{status}\n0,0.3,100,0,0.25,50,0,0.1,25\n1.1,0,0,90\n1,0,0,50\n1,0,30,25";
        var network = Read(Raw(33, ("transformer", three), ("transformer", Transformer))).Study.Market.Network;

        // The pairs are 0.3, 0.5 and 0.4 on 100 MVA.
        Line[] legs =
        [
            new("l6", "1", "101", 0.11) { Limit = 90 }, new("l7", "2", "101", 0.2) { Limit = 50 },
                new("l8", "17", "101", 0.3) { Limit = 25, PhaseShift = 30 },
        ];
        Assert.Equal(legs.Where(leg => ids.Contains(leg.Id)),
            network.Lines.Skip(4).Select(line => line with { Reactance = Math.Round(line.Reactance, 12) }));
        Assert.Equal(status == 0 ? 3 : 4, network.Nodes.Count);
    }

    [Theory]
    [InlineData(33, "load", "4,'1',1,1,1,10,0,20,0,100,0", 10 + 22 + 121)]
    [InlineData(34, "load", "4,'1',1,1,1,10,0,0,0,0,0,1,1,0,4,0,1", 6)]
    [InlineData(35, "load", "4,'1',1,1,1,10,0,0,0,0,0,1,1,0,4,0,0,'X'", 10)]
    [InlineData(33, "branch", "1,4,'2',0,0.1,0,0,0,0,0,0,0.02,0", 2)]
    public void Demand(int version, string section, string record, double mw)
    {
        var file = Read(Raw(version, ("bus", "4,'D',110,1,1,1,1,1.1"), ("branch", "1,4,'1',0,0.1"), (section, record)));
        Assert.Equal(mw, file.Study.Market.Network.Nodes[^1].Demand, 1e-9);
    }

    [Fact]
    public void SwitchingDevices_AreLinesWhenClosed()
    {
        var file = Read(Raw(35, ("system switching device", "2,17,'1',0.0001,50,0,0,0,0,0,0,0,0,0,0,0,0\n2,17,'2',0.0002,60")));
        Assert.Equal([new Line("sw2", "2", "17", 0.0002) { Limit = 60 }], file.Study.Market.Network.Lines.Skip(3));
    }

    [Theory]
    [InlineData("two-terminal", "'A',1,5,-100,500\n1,2\n2,2", 85, 115)]
    [InlineData("two-terminal", "'A',2,5,400,500\n1,2\n2,2", 170, 230)]
    [InlineData("vsc", "'A',1,1\n1,1,1,300,1,0,0,0,90\n2,2,1,40,1,0,0,0,80", -80, 80)]
    [InlineData("vsc", "'A',1,1\n1,2,1,40\n2,1,1,300", -40, -40)]
    public void DcLines(string section, string records, double least, double most)
    {
        var file = Read(Raw(33, ("two-terminal", "'blocked',0,5,100,500\n1,2\n2,2"), (section, records)));
        var link = Assert.Single(file.Study.Market.Network.Links);
        Assert.Equal(new Link("dc2", "1", "2", least, most), link with { MaxMw = Math.Round(link.MaxMw, 9) });
        Assert.Contains(file.Warnings, warning => warning.Contains("no losses") && warning.EndsWith("dc2.", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("multi-terminal", "'M',1,1,1,1\n1,2\n1,1\n1,2", "Multi-terminal DC lines are not modelled, and were left out: M.")]
    [InlineData("facts", "'F',1,2,1\n'shunt',1,0,1", "were left out: F.")]
    [InlineData("inter-area", "1,2,'A',50", "were left out: 1 to 2.")]
    [InlineData("induction machine", "2,'1',1", "induction machines")]
    [InlineData("load", "9,'1',1,1,1,12", "with their load: 9 (12 MW).")]
    [InlineData("branch", "1,9,'1',0,0.1", "(type 4) were left out: l4.")]
    [InlineData("transformer", "1,2\n0,0.1\n1,0,5,0,0,0,3\n1", "saved angle: l5.")]
    [InlineData("transformer", "1,2\n0,0.1\n1,0,5,0,0,0,0,0,1.1,0.9,1.1,0.9,33,2\n1", "nominal impedance: l5.")]
    public void WhatIsLeftOut_IsNamed(string section, string records, string warning) =>
        Assert.Contains(Read(Raw(33, ("bus", "9,'X',110,4"), (section, records))).Warnings, text => text.Contains(warning));

    [Fact]
    public void SharedUnit_GoesToItsLargestOwner()
    {
        var file = Read(Raw(33).With("200,10,7,1", "200,10,7,0.3,8,0.7"), "firms: {column: owner}");
        Assert.Equal(["g1", "g3"], Assert.Single(file.Study.Market.Firms).Units);
        Assert.Contains(file.Warnings, warning => warning.Contains("several owners"));
    }

    [Theory]
    [InlineData("100.0, 33", "100.0, 36", "case.raw:1: This is a RAW file of version 36")]
    [InlineData("0, 100.0, 33", "1, 100.0, 33", "changes to another case")]
    [InlineData("1,17,'1'", "1,18,'1'", "case.raw:20: There is no bus 18")]
    [InlineData("17,'C'", "2,'C'", "case.raw:6: Bus 2 is listed twice")]
    [InlineData("0.01,0.2,", "0.01,,", "X (field 5) is missing")]
    [InlineData("1,1,1,90,5", "1,1,1,9o,5", "PL (field 6) must be a number, but is '9o'")]
    [InlineData("'SOUTH'", "'SOUTH", "quote is not closed")]
    [InlineData("END OF load DATA", "END OF LOAD DATA, BEGIN GENERATOR DATA", "do not fit version 33")]
    public void Fault(string old, string replacement, string message) =>
        Assert.Contains(message, Refusal(() => Read(Raw(33).With(old, replacement))));

    [Theory]
    [MemberData(nameof(Versions))]
    public void CutShort_IsRefused(int version)
    {
        string raw = Raw(version);
        for (int end = 1; end < raw.IndexOf("0 / END OF facts", StringComparison.Ordinal); end += 13)
            Assert.Contains("case.raw", Refusal(() => Read(raw[..end])));
    }

    [Fact]
    public void Oversized_IsRefused()
    {
        Assert.Contains("limit of 2,000,000 lines", Refusal(() => Read(Raw(33) + new string('\n', 2_000_000))));
        Assert.Contains("limit of 10,000 characters", Refusal(() => Read(Raw(33, ("load", new string(',', 10_001))))));
    }

    [Fact]
    public void Alone_AsksForCosts() => Assert.Contains("has no costs for unit 'g1'", Refusal(() => Load(("case.txt", Raw(34)))));

    [Fact]
    public void RowThatCanStandAlone_AddsAUnitThatIsOutOfService()
    {
        var file = Load(("s.yaml", $"format: 1\nnetwork: case.raw\n{Costs(3).With("id: g2,", "id: g2, node: 2,")}"), ("case.raw", Raw(33)));
        Assert.Equal(["g1", "g3", "g2"], file.Study.Market.Units.Select(unit => unit.Id));
        AssertOnlyWarning("add them anew", file);
    }

    [Fact]
    public void RtsGmlc_CostsWhatMatpowerFinds()
    {
        var file = StudyFile.Parse($"format: 1\nnetwork: RTS-GMLC.RAW\n{Costs(160)}", folder: TestFiles.Data("rts-gmlc"));
        Assert.Equal(187_107.45, file.Study.Clear().ProductionCost, 0.005);
    }

    private static StudyFile Read(string raw, string more = "") =>
        Load(("study.yaml", $"format: 1\nnetwork: case.raw\n{Costs(3)}{more}"), ("case.raw", raw));
}
