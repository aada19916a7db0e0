namespace GridNash.Markets;

/// <summary>
/// A battery, a pumped plant or a reservoir. It takes prices. Over a period of h hours, level = (1 − loss)^h × level before
/// + h × (charge efficiency × charge − discharge / discharge efficiency + inflow − spill).
/// </summary>
/// <param name="Id">Unique among units, consumers, wind farms and storage.</param>
/// <param name="Node">Where it injects.</param>
/// <param name="Capacity">The most that it discharges, in MW.</param>
/// <param name="Energy">The most that it holds, in MWh.</param>
public sealed record StorageUnit(string Id, string Node, double Capacity, double Energy)
{
    /// <summary>The most that it draws, in MW. Null means <see cref="Capacity"/>.</summary>
    public double? ChargeCapacity { get; init; }

    /// <summary>MWh stored per MWh drawn.</summary>
    public double ChargeEfficiency { get; init; } = 1;

    /// <summary>MWh delivered per MWh taken from the store.</summary>
    public double DischargeEfficiency { get; init; } = 1;

    /// <summary>Money per MWh delivered.</summary>
    public double Cost { get; init; }

    /// <summary>The share of its level that it loses in an hour.</summary>
    public double StandingLoss { get; init; }

    /// <summary>MWh at the start. If it is <see cref="Cyclic"/>, it starts as near to this as the cheapest schedule allows.</summary>
    public double Initial { get; init; }

    /// <summary>Whether each block ends at the level at which it starts.</summary>
    public bool Cyclic { get; init; }

    /// <summary>MW that flow into the store in this period. What it cannot hold is spilled.</summary>
    public double Inflow { get; init; }
}

/// <summary>What a storage unit does in one period of its day-ahead schedule.</summary>
/// <param name="ChargeMw">Drawn from the grid.</param>
/// <param name="DischargeMw">Delivered to it.</param>
/// <param name="SpillMw">Inflow that it lets pass.</param>
/// <param name="LevelMwh">What it holds at the end of the period.</param>
/// <param name="Price">The truthful day-ahead price at its node, in the clearing of the whole block.</param>
public sealed record StorageDispatch(double ChargeMw, double DischargeMw, double SpillMw, double LevelMwh, double Price)
{
    internal double NetMw => DischargeMw - ChargeMw;
}

/// <summary>What makes a <see cref="Unit"/> stand for storage that follows its schedule.</summary>
/// <param name="Dispatch">The schedule in this period.</param>
/// <param name="BaseCaseMw">Its net output in the nodal dispatch from which zonal rules take their parameters.</param>
internal sealed record StorageSetPoint(StorageDispatch Dispatch, double BaseCaseMw);
