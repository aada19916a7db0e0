using GridNash.Markets;

namespace GridNash.Studies;

/// <summary>A design cleared at true cost over several rows of a series. Sums weigh each row by its length.</summary>
public sealed record HoursResult
{
    /// <summary>The version of the saved form.</summary>
    public int Format { get; init; } = 1;

    /// <summary>The study's name.</summary>
    public required string Study { get; init; }

    /// <summary>The design's name.</summary>
    public required string Design { get; init; }

    /// <summary>The rows in a block.</summary>
    public int Horizon { get; init; }

    /// <summary>The cost of output, of discharging and of any redispatch, summed over the rows.</summary>
    public double ProductionCost { get; init; }

    /// <summary>The same with shed demand at the price cap.</summary>
    public double CostWithShedding { get; init; }

    /// <summary>In order.</summary>
    public required IReadOnlyList<HourResult> Hours { get; init; }

    /// <summary>What a reader should know before using these figures, in whole sentences.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];
}

/// <summary>One row of an <see cref="HoursResult"/>. Money is per hour.</summary>
/// <param name="Hour">Its number in the series.</param>
/// <param name="Time">Its name there.</param>
/// <param name="Length">In hours.</param>
public sealed record HourResult(int Hour, string Time, double Length)
{
    /// <summary>See <see cref="Settlement.ProductionCost"/>.</summary>
    public double ProductionCost { get; init; }

    /// <summary>See <see cref="Settlement.CostWithShedding"/>.</summary>
    public double CostWithShedding { get; init; }

    /// <summary>See <see cref="Settlement.ConsumerCost"/>.</summary>
    public double ConsumerCost { get; init; }

    /// <summary>See <see cref="Settlement.OverloadMw"/>.</summary>
    public double OverloadMw { get; init; }

    /// <summary>See <see cref="Settlement.RedispatchMw"/>.</summary>
    public double RedispatchMw { get; init; }

    /// <summary>Demand shed at the price cap.</summary>
    public double ShedMw { get; init; }

    /// <summary>By how much real time turns storage towards idle.</summary>
    public double StorageTurnedMw { get; init; }

    /// <summary>Day-ahead prices by node.</summary>
    public required IReadOnlyDictionary<string, double> Prices { get; init; }

    /// <summary>Final output by unit.</summary>
    public required IReadOnlyDictionary<string, double> Units { get; init; }

    /// <summary>By storage unit.</summary>
    public required IReadOnlyDictionary<string, StorageDispatch> Storage { get; init; }
}
