namespace GridNash.Formats.Read.Matpower;

/// <summary>MATPOWER's names for columns and codes, in the order in which its <c>idx_</c> functions return them.</summary>
internal static class ColumnNames
{
    private static readonly string[] Functions = ["idx_bus", "idx_gen", "idx_brch", "idx_cost"];

    public static IEnumerable<(string Name, int Number)> All => Functions.SelectMany(function => Returned(function) ?? []);

    public static (string Name, int Number)[]? Returned(string function) => function switch
    {
        "idx_bus" =>
        [
            .. From(1, "PQ PV REF NONE"),
            .. From(1, "BUS_I BUS_TYPE PD QD GS BS BUS_AREA VM VA BASE_KV ZONE VMAX VMIN LAM_P LAM_Q MU_VMAX MU_VMIN"),
        ],
        "idx_gen" =>
        [
            .. From(1, "GEN_BUS PG QG QMAX QMIN VG MBASE GEN_STATUS PMAX PMIN"),
            .. From(22, "MU_PMAX MU_PMIN MU_QMAX MU_QMIN"),
            .. From(11, "PC1 PC2 QC1MIN QC1MAX QC2MIN QC2MAX RAMP_AGC RAMP_10 RAMP_30 RAMP_Q APF"),
        ],
        "idx_brch" =>
        [
            .. From(1, "F_BUS T_BUS BR_R BR_X BR_B RATE_A RATE_B RATE_C TAP SHIFT BR_STATUS"),
            .. From(14, "PF QF PT QT MU_SF MU_ST"),
            .. From(12, "ANGMIN ANGMAX"),
            .. From(20, "MU_ANGMIN MU_ANGMAX"),
        ],
        "idx_cost" => [.. From(1, "PW_LINEAR POLYNOMIAL"), .. From(1, "MODEL STARTUP SHUTDOWN NCOST COST")],
        _ => null,
    };

    private static IEnumerable<(string, int)> From(int first, string names) =>
        names.Split(' ').Select((name, index) => (name, first + index));
}
