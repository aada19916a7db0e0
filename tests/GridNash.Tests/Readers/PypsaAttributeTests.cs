using GridNash.Formats;
using static GridNash.Tests.Readers.Reading;

namespace GridNash.Tests.Readers;

/// <summary>
/// The input attributes of PyPSA's components, each with what becomes of it. An entry is <c>attribute=value</c>, after any settings that
/// it needs to matter; a value with a bar is a series.
/// </summary>
public class PypsaAttributeTests
{
    private const string Investment = "capital_cost=5 overnight_cost=5 discount_rate=0.1 fom_cost=5 build_year=2020 lifetime=20";
    private const string Sizing = $"{Investment} p_nom_mod=5 p_nom_min=5 p_nom_max=500 p_nom_set=5";
    private const string Rating = $"{Investment} s_nom_mod=5 s_nom_min=5 s_nom_max=500 s_nom_set=5";

    private const string Commitment = "start_up_cost=5 shut_down_cost=5 stand_by_cost=5 stand_by_cost=5|6 min_up_time=2 min_down_time=2 "
        + "up_time_before=0 down_time_before=2 p_init=5 maintenance_duration=2 maintenance_pu=0.5 maintenance_events=2";

    private const string Dispatch = "active=False p_nom=70 p_min_pu=0.1 p_min_pu=0.1|0.2 p_max_pu=0.5 p_max_pu=0.5|0.6 p_set=0 p_set=5| "
        + "marginal_cost=7 marginal_cost=7|8 p_nom_extendable=True,p_nom_opt=70 p_nom_extendable=True,p_nom_set=70";

    private const string AcrossHours = "p_nom_extendable=True committable=True maintainable=True ramp_limit_up=0.1 ramp_limit_up=0.1|0.2 "
        + "ramp_limit_down=0.1 ramp_limit_down=0.1|0.2 ramp_limit_start_up=0.1 ramp_limit_shut_down=0.1";

    private const string Branch = "active=False bus0=c x=0.2 s_nom=70 s_max_pu=0.5 s_max_pu=0.5|0.6 s_nom_extendable=True,s_nom_opt=70";
    private const string BranchLeftOut = "s_nom_extendable=True v_ang_min=-30 v_ang_max=30 s_set=5 s_set=5|6";
    private const string LineType = "type=HVDC_XLPE_1000,length=9", TransformerType = "type=63_MVA_110/20_kV";

    private static readonly Dictionary<string, string> FirstRows = new()
    {
        ["buses"] = "name=a,v_nom=380",
        ["generators"] = "name=g,bus=a,p_nom=100,marginal_cost=10",
        ["loads"] = "name=d,bus=b,p_set=50",
        ["lines"] = "name=l,bus0=a,bus1=b,x=10,s_nom=100",
        ["transformers"] = "name=t,bus0=a,bus1=b,x=0.1,s_nom=100",
        ["links"] = "name=k,bus0=a,bus1=b,p_nom=100",
    };

    public enum Treatment
    {
        Modelled,
        Warned,
        Refused,

        /// <summary>It cannot change PyPSA's linear dispatch, or only together with one that is warned of.</summary>
        NoEffect,
    }

    [Theory]
    [InlineData("buses", Treatment.Modelled, "v_nom=220 carrier=DC x=9 y=50")]
    [InlineData(
        "buses", Treatment.NoEffect, "type=x unit=MW location=x v_mag_pu_set=1.1 v_mag_pu_set=1|1.1 v_mag_pu_min=0.9 v_mag_pu_max=2")]
    [InlineData("loads", Treatment.Modelled, "bus=a p_set=5 p_set=5|6 sign=1 active=False")]
    [InlineData("loads", Treatment.NoEffect, "carrier=x type=x q_set=5 q_set=5|6")]
    [InlineData("generators", Treatment.Modelled, $"{Dispatch} bus=b sign=-1 marginal_cost_quadratic=0.1")]
    [InlineData("generators", Treatment.Warned, $"{AcrossHours} e_sum_min=5 e_sum_max=5")]
    [InlineData("generators", Treatment.Refused, "marginal_cost_quadratic=1|2")]
    [InlineData("generators", Treatment.NoEffect, $"{Sizing} {Commitment} control=PV type=x carrier=x q_set=5 weight=2 efficiency=0.4|0.5")]
    [InlineData("links", Treatment.Modelled, $"{Dispatch} bus0=c bus1=c efficiency=0.9 efficiency=0.9|0.8")]
    [InlineData("links", Treatment.Warned, $"{AcrossHours} delay=1")]
    [InlineData("links", Treatment.Refused, "bus2=c bus10=c marginal_cost_quadratic=1")]
    [InlineData("links", Treatment.NoEffect, $"{Sizing} {Commitment} type=x carrier=x length=9 terrain_factor=2 cyclic_delay=False")]
    [InlineData("lines", Treatment.Modelled, $"{Branch} {LineType} {LineType},length=5 {LineType},num_parallel=2")]
    [InlineData("lines", Treatment.Warned, BranchLeftOut)]
    [InlineData("lines", Treatment.NoEffect, $"{Rating} r=1 g=1 b=1 carrier=AC length=9 num_parallel=2 terrain_factor=2")]
    [InlineData("transformers", Treatment.Modelled, $"{Branch} tap_ratio=1.1 phase_shift=5 phase_shift_min=-5 phase_shift_max=5")]
    [InlineData("transformers", Treatment.Modelled, $"{TransformerType} {TransformerType},tap_position=2 {TransformerType},num_parallel=2")]
    [InlineData("transformers", Treatment.Warned, BranchLeftOut)]
    [InlineData("transformers", Treatment.Refused, "phase_shift=1|2")]
    [InlineData("transformers", Treatment.NoEffect, $"{Rating} model=pi r=0.1 g=0.1 b=0.1 tap_side=1 tap_position=2 num_parallel=2")]
    public void Attribute_HasItsTreatment(string table, Treatment treatment, string entries) => Assert.All(entries.Split(' '), entry =>
    {
        string[] settings = entry.Split(',');
        var before = Read(table, settings[..^1]);
        Assert.Equal(treatment, Judge(before, () => Read(table, settings)));
    });

    [Theory]
    [InlineData("storage_units", "name,bus\ns,a", Treatment.Warned)]
    [InlineData("stores", "name,bus\ns,a", Treatment.Warned)]
    [InlineData("global_constraints", "name,constant\nco2,5", Treatment.Warned)]
    [InlineData("shunt_impedances", "name,bus,g\ns,a,1", Treatment.Warned)]
    [InlineData("flow_based_constraints", "name,ram\nc,1", Treatment.Warned)]
    [InlineData("links-marginal_cost-pw", "name,k,k\nattribute,p_pu,marginal_cost\n0,0,1\n1,1,1", Treatment.Warned)]
    [InlineData("links-efficiency-pw", "name,k,k\nattribute,p_pu,efficiency\n0,0,1\n1,1,0.9", Treatment.Warned)]
    [InlineData("generators-marginal_cost-pw", "name,g,g\nattribute,p_pu,marginal_cost\n0,0,1\n1,1,1", Treatment.Modelled)]
    [InlineData("snapshots", ",snapshot,objective\n0,x,3\n1,y,3", Treatment.Modelled)]
    [InlineData("processes", "name,bus0,bus1\np,a,b", Treatment.Refused)]
    [InlineData("scenarios", "name,weight\nlow,1", Treatment.Refused)]
    [InlineData("snapshots", ",period,timestep\n0,2030,1", Treatment.Refused)]
    [InlineData("carriers", "name,co2_emissions,max_growth\ngas,0.2,5", Treatment.NoEffect)]
    [InlineData("generators-marginal_cost_piecewise_opt", ",g\n0,1\n1,1", Treatment.NoEffect)]
    public void File_HasItsTreatment(string file, string text, Treatment treatment) =>
        Assert.Equal(treatment, Judge(Read("buses", []), () => Read("buses", [], (file, text))));

    private static Treatment Judge(StudyFile before, Func<StudyFile> read)
    {
        try
        {
            var after = read();
            bool same = Dump((object[])[after.Study, after.Series]) == Dump((object[])[before.Study, before.Series]);
            return !same ? Treatment.Modelled : after.Warnings.Count > before.Warnings.Count ? Treatment.Warned : Treatment.NoEffect;
        }
        catch (InputException)
        {
            return Treatment.Refused;
        }
    }

    private static StudyFile Read(string changed, string[] settings, params (string Name, string Text)[] files)
    {
        using var folder = new ScratchFolder();
        folder.Write("grid/snapshots.csv", ",snapshot\n0,x\n1,y");
        folder.Write("grid/network.csv", "name,pypsa_version\nn,1.1.2");
        foreach (var (table, first) in FirstRows)
        {
            OrderedDictionary<string, string> row = [];
            foreach (string[] pair in first.Split(',').Concat(table == changed ? settings : []).Select(setting => setting.Split('=')))
            {
                if (pair[1].Split('|') is [var early, var late])
                    folder.Write($"grid/{table}-{pair[0]}.csv", $",{row["name"]}\n0,{early}\n1,{late}");
                else
                    row[pair[0]] = pair[1].Replace('_', ' ');
            }

            string others = table == "buses" ? string.Concat("bc".Select(bus => $"\n{bus},380{new string(',', row.Count - 2)}")) : "";
            folder.Write($"grid/{table}.csv", $"{string.Join(',', row.Keys)}\n{string.Join(',', row.Values)}{others}");
        }

        foreach (var (name, text) in files)
            folder.Write($"grid/{name}.csv", text);
        return StudyFile.Load(folder.PathOf("grid"), 0);
    }
}
