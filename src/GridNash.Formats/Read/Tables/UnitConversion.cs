using GridNash.Formats.Read.Input;

namespace GridNash.Formats.Read.Tables;

/// <summary>What turns the numbers of a column into MW, money per MWh, or whatever else its key takes.</summary>
/// <param name="Scale">The factor on each number.</param>
internal sealed record UnitConversion(double Scale)
{
    public static UnitConversion None { get; } = new(1);

    /// <summary>Whether a bare number is a percentage.</summary>
    public bool IsPercent { get; init; }

    /// <summary>Whether the numbers become MWh in a period, whose length is still to divide them.</summary>
    public bool IsEnergy { get; init; }

    /// <summary>Whether the numbers become MW, where the key usually takes a share.</summary>
    public bool IsPower { get; init; }

    public InputValue Apply(InputValue cell) => IsPercent && cell.Scalar is [.., not '%'] ? cell.Holding($"{cell.Scalar}%")
        : Scale == 1 && !IsPower ? cell
        : cell with { Scale = Scale, IsPower = IsPower };
}
