using GridNash.Formats;
using GridNash.Markets;
using static GridNash.Tests.Readers.Reading;

namespace GridNash.Tests.Readers;

/// <summary>What a table's headings and other columns do to its numbers.</summary>
public class HeadingUnitTests
{
    [Theory]
    [InlineData("capacity (W)", 0.0005)]
    [InlineData("Capacity [kW]", 0.5)]
    [InlineData("capacity (GW el)", 500_000)]
    [InlineData("capacity (kilowatts)", 0.5)]
    [InlineData("capacity (MVA)", 500)]
    [InlineData("capacity (net)", 500)]
    [InlineData("capacity (kWp, 2030)", 0.5)]
    [InlineData("capacity（kW）", 0.5)]
    [InlineData("capacity_kw", 0.5)]
    [InlineData("Capacity in W", 0.0005)]
    [InlineData("Leistung [kW] netto", 0.5, "capacity")]
    [InlineData("P_max_GW", 500_000, "capacity")]
    [InlineData("Zone W", 500, "capacity")]
    [InlineData("Germany (DE)", 500, "capacity")]
    [InlineData("P (MW)", 0.5, "capacity (kW)")]
    [InlineData("up_cost (ct/kWh)", 5000)]
    [InlineData("up_cost (c€/kWh)", 5000)]
    [InlineData("up_cost (€/kWh)", 500_000)]
    [InlineData("up_cost [k$ per GWh]", 500)]
    [InlineData("up_cost (NOK/MWh)", 500)]
    [InlineData("up_cost (EUR2020/MWh_el)", 500)]
    [InlineData("up_cost_eur_per_kwh", 500_000)]
    [InlineData("Preis in ct/kWh", 5000, "up_cost")]
    [InlineData("cost_slope (€/MWh/GW)", 0.5)]
    [InlineData("cost_slope ($/MW²h)", 500)]
    [InlineData("fixed_cost (k€/h)", 500_000)]
    public void Unit_IsConverted(string heading, double value, string? key = null)
    {
        var file = Read(heading, key);
        var unit = file.Study.Market.Units[0];
        Assert.Equal(value, unit.Capacity ?? unit.UpCost ?? unit.CostSlope + unit.FixedCost);
        Assert.Empty(file.Warnings);
    }

    [Theory]
    [InlineData("capacity (kA)", "kA")]
    [InlineData("capacity (MWh)", "MWh")]
    [InlineData("capacity (MW_th)", "MW_th")]
    [InlineData("capacity (p.u.)", "p.u.")]
    [InlineData("capacity (100 MW)", "100 MW")]
    [InlineData("minimum_output (%)", "%")]
    [InlineData("availability (MWh)", "MWh")]
    [InlineData("up_cost ($/MMBtu)", "$/MMBtu")]
    [InlineData("up_cost (€/kW)", "€/kW")]
    [InlineData("up_cost (t/MWh)", "t/MWh")]
    [InlineData("fixed_cost (€/MW/a)", "€/MW/a")]
    [InlineData("cost_steps (kW:€/MWh)", "kW:€/MWh")]
    [InlineData("Imax [A]", "A", "capacity")]
    public void Unit_IsRefusedByName(string heading, string unit, string? key = null) =>
        Assert.Contains($"is in '{unit}', which cannot be converted", Refusal(() => Read(heading, key)));

    [Theory]
    [InlineData("capacity (horses)", 500, "'horses' is no known unit")]
    [InlineData("capacity (kW, summer)", 0.5, "'summer' is no known unit")]
    [InlineData("up_cost (lei/MWh)", 500, "'lei' is no known unit")]
    public void Unit_UnknownWordWarns(string heading, double value, string warning)
    {
        var file = Read(heading, null);
        Assert.Equal(value, file.Study.Market.Units[0].Capacity ?? file.Study.Market.Units[0].UpCost);
        AssertOnlyWarning(warning, file);
    }

    [Fact]
    public void Lines_PercentRadiansAndAnEmptyLimit()
    {
        var file = Load(
            ("s.yaml", "format: 1\nnetwork: {nodes: [{id: a}, {id: b}], lines: l.csv}"),
            ("l.csv", "id,from,to,reactance (%),phase_shift (rad),limit (GW)\nk,a,b,5,0.5,1.5\nm,a,b,5,0,"));
        var line = file.Study.Market.Network.Lines[0];
        Assert.Equal((0.05, 28.648, 1500), (line.Reactance, Math.Round(line.PhaseShift, 3), line.Limit.Value));
        Assert.EndsWith("An empty limit was read as no limit; write 'inf' if that is meant: m.", Assert.Single(file.Warnings));
    }

    [Theory]
    [InlineData("id;node;cost\n1.1;n1;1.200", "u.csv")]
    [InlineData("id;node;cost;v\nu;n1;1.200;1,5", "{file: u.csv, ignore: v}")]
    [InlineData("id\tnode\tcost\tv\nu\tn1\t1.200\t1,5", "{file: u.csv, ignore: v}")]
    public void DecimalMark_OnlyNumbersDecide(string csv, string table) =>
        Assert.Contains("'1.200' may mean", Refusal(() => Load(("s.yaml", $"{TwoNodes}units: {table}"), ("u.csv", csv))));

    [Fact]
    public void DecimalMark_FromAnUnknownColumnWarns()
    {
        var file = Load(("s.yaml", $"{TwoNodes}units: u.csv"), ("u.csv", "id;node;cost;eta\nu;n1;1.200;0,45"));
        Assert.Equal(1200, file.Study.Market.Units[0].Cost);
        Assert.Contains("'1.200' was read as 1200", file.Warnings[^1]);
    }

    [Fact]
    public void SpreadsheetError_FormsNoFirm() => Assert.Contains(
        "shows #N/A for unit 'u'",
        Refusal(() => Load(("s.yaml", $"{TwoNodes}units: u.csv\nfirms: {{column: owner}}"), ("u.csv", "id,node,cost,owner\nu,n1,1,#N/A"))));

    [Fact]
    public void Noise_IsPutOnItsBound()
    {
        const string Units = "id,node,cost,capacity,minimum_output\nu,n1,1,-1e-9,0\nv,n1,1,0.3,0.30000000000000004";
        Assert.Equal(
            Dump(new Unit[] { new("u", "n1", 1) { Capacity = 0 }, new("v", "n1", 1) { Capacity = 0.3, MinimumOutput = 0.3 } }),
            Dump(Load(("s.yaml", $"{TwoNodes}units: u.csv"), ("u.csv", Units)).Study.Market.Units));
    }

    private static StudyFile Read(string heading, string? key) => Load(
        ("s.yaml", $"{TwoNodes}units: {{file: u.csv, columns: {{{(key is null ? "" : $"\"{key}\": \"{heading}\"")}}}}}"),
        ("u.csv", $"id;node;cost;{heading}\nu;n1;1;500"));
}
