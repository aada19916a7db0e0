namespace GridNash.Formats.Read.Pypsa;

/// <summary>What would change PyPSA's dispatch and has no counterpart here, and so is warned of or refused.</summary>
internal static class UnmodelledInput
{
    private const double FullTurn = 360;

    private static readonly (string Table, string Warning)[] LeftOut =
    [
        ("global_constraints", "Global constraints are left out, since each hour is cleared by itself"),
        ("shunt_impedances", "Shunt impedances are left out, as in PyPSA's linear optimisation"),
    ];

    private static readonly string[] AcrossHours = ["ramp_limit_up", "ramp_limit_down", "e_sum_min", "e_sum_max"];

    // Older versions write their default of 1, which limits nothing.
    private static readonly string[] StartAndStop = ["ramp_limit_start_up", "ramp_limit_shut_down"];

    private static readonly string[] Modelled = ["generators", "loads", "lines", "transformers", "links"];

    // What a solved network holds beside its input, reactive power, and what counts only under commitment or investment.
    private static readonly string[] Harmless =
    [
        "p", "p0", "p1", "q", "q0", "q1", "loss", "status", "start_up", "shut_down", "maintenance", "maintenance_start", "q_set",
        "stand_by_cost", "start_up_cost", "shut_down_cost", "capital_cost-pw",
    ];

    public static void CheckTables(PypsaFolder folder)
    {
        if (folder.Components("scenarios") is [var scenario, ..])
            throw scenario.Where.Error("The network is stochastic. Export one scenario as a network of its own.");
        if (folder.Components("processes") is [var process, ..])
            throw process.Where.Error("Processes are not modelled. Export the power sector alone, with links between two buses.");
        foreach (var (table, warning) in LeftOut)
        {
            foreach (var row in folder.Components(table))
                row.Warn(warning);
        }
    }

    /// <summary>Warns of what ties a generator or a link to other hours.</summary>
    public static void CheckOperation(Component row)
    {
        if (AcrossHours.Any(column => row.Stated(column).Any(double.IsFinite)) || StartAndStop.Any(column => row.Number(column) < 1))
            row.Warn("Ramp and energy limits are left out, since each hour is cleared by itself");
        if (row.Flag("committable"))
            row.Warn("There is no unit commitment, so committable components may run anywhere from zero up");
        if (row.Flag("maintainable"))
            row.Warn("Maintenance is not scheduled, so maintainable components are always available");
    }

    public static void CheckLink(Component row)
    {
        if (row.Cells.FirstOrDefault(cell => !cell.IsEmpty && IsFurtherPort(cell.Name)) is { } port)
        {
            throw row.Error(
                $"it has a third port ({port.Name}), and only links between two buses are modelled. Export the power sector alone.");
        }

        if (row.Constant("marginal_cost_quadratic", 0) != 0)
            throw row.Error("a link can have only a linear cost. Remove marginal_cost_quadratic.");
        if (row.Number("delay") is not (null or 0))
            row.Warn("Delays are left out, so these links deliver in the hour in which they draw");
        CheckOperation(row);
    }

    /// <summary>For a line or a transformer.</summary>
    public static void CheckPassive(Component row)
    {
        // Only the newest versions of PyPSA hold these limits; the others carry the columns and ignore them.
        if (Math.Abs(row.Number("v_ang_max") ?? FullTurn) < FullTurn || Math.Abs(row.Number("v_ang_min") ?? FullTurn) < FullTurn)
            row.Warn("Limits on the angle across a branch (v_ang_min, v_ang_max) are left out");
        if (row.Stated("s_set").Any(double.IsFinite))
            row.Warn("Set flows (s_set) are left out, so these branches carry any flow within their limit");
    }

    /// <summary>Whether a file that was not read, named without its ending, may hold something that PyPSA would heed.</summary>
    public static bool MayChangeDispatch(string file) => file.Split('-', 2) switch
    {
        // A generator's efficiency counts only in global constraints, which have their own warning.
        ["generators", "efficiency" or "efficiency-pw"] => false,
        [var table, var attribute] => Modelled.Contains(table) && !Harmless.Contains(attribute)
            && !attribute.StartsWith("mu_", StringComparison.Ordinal) && !attribute.EndsWith("_opt", StringComparison.Ordinal),
        _ => file is "flow_based_constraints" or "flow_based_domains",
    };

    private static bool IsFurtherPort(string column) =>
        column.StartsWith("bus", StringComparison.Ordinal) && int.TryParse(column.AsSpan("bus".Length), out int port) && port > 1;
}
