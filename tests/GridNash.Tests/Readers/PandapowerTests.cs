using GridNash.Formats;
using GridNash.Grids;
using GridNash.Studies;
using static GridNash.Tests.Readers.Reading;

namespace GridNash.Tests.Readers;

/// <summary>pandapower nets. Expected values are worked out from the definitions in pandapower's manual.</summary>
public class PandapowerTests
{
    // 100 kV on 100 MVA makes 100 Ω one per unit.
    public const string Net = """
        bus: vn_kv=100 zone=north
        bus: vn_kv=100 zone=2.0
        line: from_bus=0 to_bus=1 x_ohm_per_km=0.4 length_km=50 parallel=2 df=0.5 max_i_ka=1 max_loading_percent=50
        ext_grid: bus=0
        load: bus=1 p_mw=100 scaling=1.2
        gen: bus=1 p_mw=5 min_p_mw=10 max_p_mw=90
        poly_cost: et=ext_grid element=0 cp1_eur_per_mw=10
        poly_cost: et=gen element=0.0 cp0_eur=7 cp1_eur_per_mw=30 cp2_eur_per_mw2=0.5

        """;

    public const string Trafo =
        "bus: vn_kv=20\ntrafo: hv_bus=1 lv_bus=2 sn_mva=40 vn_hv_kv=100 vn_lv_kv=20 vk_percent=10 vkr_percent=6 max_loading_percent=100";

    // The pairs are 0.3, 0.5 and 0.4 on 100 MVA.
    public const string Trafo3W = "bus: vn_kv=20\nbus: vn_kv=10\ntrafo3w: hv_bus=1 mv_bus=2 lv_bus=3 vn_hv_kv=100 vn_mv_kv=20 vn_lv_kv=10 "
        + "sn_hv_mva=100 sn_mv_mva=50 sn_lv_mva=25 vk_hv_percent=15 vk_mv_percent=12.5 vk_lv_percent=10 shift_lv_degree=150 "
        + "max_loading_percent=100";

    private const string Tap = "tap_neutral=1 tap_pos=3";

    // The 118-bus net has its quadratic terms rounded to six digits.
    [Theory]
    [InlineData("case30.json", 565.206, 0.0005)]
    [InlineData("case118.json", 125_947.88, 0.01)]
    public void PublicNet_CostsWhatItsMatpowerTwinDoes(string name, double cost, double tolerance) =>
        Assert.Equal(cost, StudyFile.Load(TestFiles.Data($"pandapower/{name}")).Study.Clear().ProductionCost, tolerance);

    [Theory]
    [InlineData("1.4")]
    [InlineData("1.6")]
    [InlineData("2.0")]
    [InlineData("2.1")]
    [InlineData("2.2")]
    public void EveryLayout_Clears(string layout)
    {
        var file = Load(("net.dat", PandapowerNets.Json(Net, layout)));
        double limit = 50 * Math.Sqrt(3), rest = 120 - limit;
        Assert.Equal(
            [("0", "north", 0), ("1", "2", 120.0)], file.Study.Market.Network.Nodes.Select(node => (node.Id, node.Zone, node.Demand)));
        Assert.Equal(0.1, Assert.Single(file.Study.Market.Network.Lines).Reactance, 1e-12);
        Assert.Equal(10 * limit + 7 + 30 * rest + 0.5 * rest * rest, file.Study.Clear().ProductionCost, 1e-5);
        Assert.Empty(file.Warnings);
    }

    [Fact]
    public void Version1_IsConverted()
    {
        const string Old = """
            bus: vn_kv=100 zone=north
            bus: vn_kv=100 zone=2.0
            bus: vn_kv=20
            line: from_bus=0 to_bus=1 x_ohm_per_km=0.4 length_km=50 parallel=2 df=0.5 imax_ka=1 max_loading_percent=50
            ext_grid: bus=0 max_p_kw=0 min_p_kw=null
            load: bus=1 p_kw=100000 scaling=1.2
            sgen: bus=1 p_kw=-3000
            gen: bus=1 p_kw=-5000 min_p_kw=-90000 max_p_kw=-10000
            polynomial_cost: type=p element_type=ext_grid element=0 c=[[0.01,0]]
            polynomial_cost: type=p element_type=gen element=0 c=[[5e-7,0.03,7]]
            polynomial_cost: type=q element_type=gen element=0 c=[[1,0]]
            trafo: hv_bus=1 lv_bus=2 sn_kva=40000 vn_hv_kv=100 vn_lv_kv=20 vsc_percent=10 vscr_percent=6 max_loading_percent=100
            """;
        string today = $"{Net.With("ext_grid: bus=0", "ext_grid: bus=0 min_p_mw=0")}sgen: bus=1 p_mw=3\n{Trafo}";
        Assert.Equal(
            Dump(Read($"{today} pfe_kw=30 {Tap} tap_side=hv tap_step_percent=2 tap_step_degree=5").Study),
            Dump(Read($"{Old} pfe_kw=30 tp_mid=1 tp_pos=3 tp_side=hv tp_st_percent=2 tp_st_degree=5", "1.4").Study));
    }

    // At rest the reactance is √(10² − 6²)% on 40 MVA, or 0.2 on 100.
    [Theory]
    [InlineData("shift_degree=150", 0.2, 150)]
    [InlineData("parallel=2", 0.1, 0)]
    [InlineData("vn_hv_kv=110 vn_lv_kv=21", 0.2 * 1.1 * 1.05, 0)]
    [InlineData($"{Tap} tap_side=hv tap_step_percent=2.5", 0.21, 0)]
    [InlineData($"{Tap} tap_side=lv tap_step_percent=-2.5 tap_changer_type=Ratio", 0.19, 0)]
    [InlineData($"{Tap} tap_side=hv tap_step_percent=2.5 tap_changer_type=null", 0.2, 0)]
    [InlineData($"{Tap} tap_side=hv tap_step_percent=37.5 tap_step_degree=90 tap_changer_type=Symmetrical", 0.25, 36.869897646)]
    [InlineData($"{Tap} tap_side=lv tap_step_degree=4 tap_phase_shifter=true", 0.2, -8)]
    [InlineData($"{Tap} tap_side=hv tap_step_percent=50 tap_changer_type=Ideal", 0.2, 60)]
    [InlineData("tap2_neutral=0 tap2_pos=1 tap2_side=hv tap2_step_percent=10", 0.22, 0)]
    [InlineData("vkr_percent=0 i0_percent=4", 0.25 * (1 + 0.1 * 0.04 / 4), 0)]
    [InlineData(
        $"{Tap} tap_side=lv tap_dependency_table=true id_characteristic_table=4\n"
        + "trafo_characteristic_table: id_characteristic=4 step=3 voltage_ratio=1.1 angle_deg=2 vk_percent=12 vkr_percent=0", 0.33, -2)]
    public void Transformer(string cells, double reactance, double shift)
    {
        var line = Read($"{Net}{Trafo} {cells}").Study.Market.Network.Lines[^1];
        Assert.Equal(("trafo_0", "1", "2", cells == "parallel=2" ? 80 : 40.0), (line.Id, line.From, line.To, line.Limit));
        Assert.Equal(reactance, line.Reactance, 1e-12);
        Assert.Equal(shift, line.PhaseShift, 1e-8);
    }

    [Theory]
    [InlineData("", 0.1, 0.2)]
    [InlineData($" {Tap} tap_side=hv tap_step_percent=5", 0.11, 0.2)]
    [InlineData($" {Tap} tap_side=mv tap_step_percent=5", 0.1, 0.22)]
    [InlineData($" {Tap} tap_side=mv tap_step_percent=12.5 tap_at_star_point=true", 0.1, 0.16)]
    public void ThreeWindings(string cells, double high, double medium) => Assert.Equal(
        [
            new Line("trafo3w_0_hv", "1", "trafo3w_0", high) { Limit = 100 },
            new Line("trafo3w_0_mv", "trafo3w_0", "2", medium) { Limit = 50 },
            new Line("trafo3w_0_lv", "trafo3w_0", "3", 0.3) { Limit = 25, PhaseShift = 150 },
        ],
        Read(Net + Trafo3W + cells).Study.Market.Network.Lines.Skip(1)
            .Select(line => line with { Reactance = Math.Round(line.Reactance, 12) }));

    [Theory]
    [InlineData("switch: et=b bus=0 element=1 closed=true", "switch_0", 0)]
    [InlineData("switch: et=b bus=0 element=1 closed=true z_ohm=5", "switch_0", 0.04472136)]
    [InlineData("impedance: from_bus=0 to_bus=1 xft_pu=0.1 sn_mva=20", "impedance_0", 0.5)]
    public void OtherBranch(string row, string id, double reactance) =>
        Assert.Equal(reactance, Read(Net + row).Study.Market.Network.Lines.Single(line => line.Id == id).Reactance, 1e-8);

    [Theory]
    [InlineData("switch: et=b bus=0 element=1 closed=false\nswitch: et=l bus=0 element=0 closed=true", "line_0", "0 1")]
    [InlineData("switch: et=l bus=1 element=0 closed=false", "", "0")]
    [InlineData("switch: et=l bus=1 element=0 closed=false\ngen: bus=1 p_mw=0 slack=true", "", "0 1")]
    [InlineData($"{Trafo}\nswitch: et=t bus=2 element=0 closed=false", "line_0", "0 1")]
    [InlineData($"{Trafo} in_service=false", "line_0", "0 1")]
    [InlineData($"{Trafo3W}\nswitch: et=t3 bus=2 element=0 closed=false", "line_0 trafo3w_0_hv trafo3w_0_lv", "0 1 3 trafo3w_0")]
    [InlineData("bus: vn_kv=100 in_service=false\nswitch: et=b bus=0 element=2 closed=true\nload: bus=2 p_mw=5", "line_0", "0 1")]
    public void Topology(string rows, string lines, string nodes)
    {
        var network = Read(Net + rows).Study.Market.Network;
        Assert.Equal((lines, nodes),
            (string.Join(' ', network.Lines.Select(line => line.Id)), string.Join(' ', network.Nodes.Select(node => node.Id))));
    }

    [Theory]
    [InlineData("sgen: bus=0 p_mw=8 scaling=0.5", -4)]
    [InlineData("load: bus=0 p_mw=8 in_service=false", 0)]
    [InlineData("storage: bus=0 p_mw=3", 3)]
    [InlineData("shunt: bus=0 p_mw=2 step=3 vn_kv=50", 24)]
    [InlineData("ward: bus=0 ps_mw=2 pz_mw=3\nxward: bus=0 ps_mw=10 pz_mw=20", 35)]
    [InlineData("motor: bus=0 pn_mech_mw=9 efficiency_percent=90 loading_percent=50 scaling=3", 15)]
    public void Demand(string row, double mw) => Assert.Equal(mw, Read(Net + row).Study.Market.Network.Nodes[0].Demand, 1e-12);

    [Theory]
    [InlineData("gen: bus=0 p_mw=8 controllable=false min_p_mw=0 max_p_mw=20", "gen_1", 8, 8)]
    [InlineData("sgen: bus=0 p_mw=8 controllable=true min_p_mw=1 max_p_mw=20", "sgen_0", 1, 20)]
    [InlineData("load: bus=0 p_mw=8 controllable=true min_p_mw=1 max_p_mw=20", "load_1", -20, -1)]
    [InlineData("storage: bus=0 p_mw=8 controllable=true min_p_mw=-5 max_p_mw=20", "storage_0", -20, 5)]
    public void Range(string row, string id, double least, double most)
    {
        var market = Read(Net + row).Study.Market;
        var unit = market.Units.Single(unit => unit.Id == id);
        Assert.Equal((least, most, 0), (unit.MinimumOutput, unit.Capacity, market.Network.Nodes[0].Demand));
    }

    // Node 0 has a price of 10, at which the grid supplies or takes whatever the element does not.
    [Theory]
    [InlineData("sgen", 0, "pwl_cost: power_type=p points=[[0,5,4],[5,12,8],[12,20,11]]", 12, 5 * 4 + 7 * 8)]
    [InlineData("sgen", -9, "pwl_cost: power_type=p points=[[-9,-4,4],[-4,20,12]]", -4, -16)]
    [InlineData("load", 0, "poly_cost: cp1_eur_per_mw=-15", -20, -300)]
    [InlineData("load", 0, "poly_cost: cp1_eur_per_mw=-15 cp2_eur_per_mw2=-0.5", -5, -75 + 12.5)]
    [InlineData("load", 0, "pwl_cost: power_type=p points=[[0,6,-15],[6,20,-3]]", -6, -90)]
    public void Cost(string table, int least, string cost, double mw, double money)
    {
        int index = table == "load" ? 1 : 0;
        var cleared = Read($"{Net}{table}: bus=0 controllable=true min_p_mw={least} max_p_mw=20\n{cost} et={table} element={index}")
            .Study.Clear();
        Assert.Equal(mw, cleared.Units[$"{table}_{index}"].Mw, 1e-5);
        Assert.Equal(money - 10 * mw, cleared.ProductionCost - Read(Net).Study.Clear().ProductionCost, 1e-4);
    }

    [Fact]
    public void DcLine() => Assert.Equal(
        new Link("dcline_0", "0", "1", 5, 30) { Efficiency = 0.8, FixedLossMw = 4, Cost = 2 },
        Assert.Single(Read($"{Net}dcline: from_bus=0 to_bus=1 p_mw=9 max_p_mw=30 loss_percent=25 loss_mw=5\npoly_cost: et=dcline "
            + "element=0 cp1_eur_per_mw=2").Study.Market.Network.Links));

    [Theory]
    [InlineData("bus_geodata: x=3 y=4", "")]
    [InlineData("", """ geo={"coordinates":[3,4],"type":"Point"}""")]
    [InlineData("", " geo=\"{\\\"coordinates\\\":[[3,4],[5,6]]}\"")]
    public void Position(string row, string cell)
    {
        var node = Read(Net.With("zone=north", $"zone=north{cell}") + row).Study.Market.Network.Nodes[0];
        Assert.Equal((3.0, 4.0), (node.X, node.Y));
    }

    [Theory]
    [InlineData("tcsc: from_bus=0 to_bus=1 in_service=true\nsvc: bus=0 in_service=false", "not modelled, and were left out: tcsc.")]
    [InlineData("storage: bus=0 p_mw=3", "no energy limit")]
    [InlineData("bus: vn_kv=100 geo=\"{[nan,nan]}\"\nswitch: et=b bus=0 element=2", "have no place on maps: 2.")]
    [InlineData("bus: vn_kv=100", "were left out, as in pandapower: 2.")]
    [InlineData("ext_grid: bus=1\npoly_cost: et=ext_grid element=1", "further slacks are free: ext_grid_1.")]
    [InlineData("gen: bus=1 min_p_mw=0 max_p_mw=5", "cost nothing, as in pandapower: gen_1.")]
    [InlineData("poly_cost: et=load element=0", "not controllable were left out, as in pandapower: load_0.")]
    [InlineData("line: from_bus=0 to_bus=1 x_ohm_per_km=1 length_km=1 max_i_ka=1", "no limit, as in pandapower: line_1.")]
    public void Warning(string rows, string text) => AssertOnlyWarning(text, Read(Net + rows));

    [Theory]
    [InlineData("load: bus=7 p_mw=1", "net.json: Index 1 of table 'load': bus is 7, and there is no such bus")]
    [InlineData("load: bus=0 p_mw=much", "p_mw must be a number, but is 'much'")]
    [InlineData("load: bus=0", "p_mw is missing")]
    [InlineData("poly_cost: et=gen element=0", "already has a cost")]
    [InlineData("gen: bus=0\npwl_cost: et=gen element=1 points=[[0,5,9],[5,9,8]]", "falls at 5 MW")]
    [InlineData("gen: bus=0\npwl_cost: et=gen element=1 points=[[0,5,9],[6,9,10]]", "Make them meet")]
    [InlineData("gen: bus=0\npiecewise_linear_cost: element_type=gen element=1", "create_pwl_cost")]
    [InlineData($"{Trafo} vkr_percent=11", "vkr_percent is above vk_percent")]
    public void Fault(string rows, string message) => Assert.Contains(message, Refusal(() => Read(Net + rows)));

    [Fact]
    public void WithoutCosts_AStudyGivesThem()
    {
        string json = PandapowerNets.Json(Net[..Net.IndexOf("poly_cost", StringComparison.Ordinal)]);
        Assert.Contains("has no costs for unit 'ext_grid_0'", Refusal(() => Load(("net.json", json))));
        const string Study = """
            {"name": "bus", "network": "net.json", "format": 1, "units": [{"id": "gen_0", "cost": 1}, {"id": "ext_grid_0", "cost": 2}]}
            """;
        Assert.Equal(90 + 2 * 30, Load(("study.json", Study), ("net.json", json)).Study.Clear().ProductionCost, 1e-6);
    }

    [Fact]
    public void LargerThanAStudy_WithPythonsNaN_IsRead()
    {
        string json = PandapowerNets.Json(Net)
            .With("\"f_hz\":50", $"\"std_types\":[NaN,-Infinity],\"note\":\"{new string('x', 17 << 20)}\"");
        Assert.Equal(Dump(Read(Net).Study), Dump(Load(("net.json", json)).Study));
    }

    [Fact]
    public void CutShortOrOversized_IsRefused()
    {
        string json = PandapowerNets.Json(Net);
        for (int end = 20; end < json.Length; end += 41)
            Assert.Contains("cut short", Refusal(() => Load(("net.json", json[..end]))));
        Assert.Contains("limit of 20,000,000 values", Refusal(() => Load(("net.json", "{\"bus\": " + new string('[', 20_000_001)))));
        Assert.Contains("broken \\u escape", Refusal(() => Load(("net.json", json.With("north", "\\ud800")))));
    }

    private static StudyFile Read(string rows, string layout = "2.2") => Load(("net.json", PandapowerNets.Json(rows, layout)));
}
