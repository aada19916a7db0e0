using GridNash.Formats.Read.Input;
using GridNash.Studies.Validation;

namespace GridNash.Formats.Read.Studies;

/// <summary>Reads a share of capacity. Measured output strays a little above a unit's rating, and below 0 when it stands still.</summary>
internal static class Availability
{
    private const double MostOwnConsumption = 0.05;

    /// <summary>The share, without rounding noise. One far out of range is returned as it is, for the caller to refuse.</summary>
    public static double Read(InputValue cell, string unit, double? capacity, Warnings warnings)
    {
        double stated = !cell.IsPower ? cell.Share()
            : capacity is > 0 ? cell.Number() / capacity.Value
            : capacity == 0 && cell.Number() == 0 ? 0
            : throw cell.Error($"The availability of {unit} is in MW, so the unit needs a capacity above 0. Give it one.");
        double share = RoundingNoise.AtMost(RoundingNoise.AtLeast(stated, 0, RoundingNoise.Share), 1, RoundingNoise.Share);
        if (share is > 1 and < StudyValidator.AvailabilityCeiling)
            warnings.Add(cell.Where, "Availabilities above 1 were kept, so these units can exceed their capacity", unit);
        if (share is not (< 0 and >= -MostOwnConsumption))
            return share;
        warnings.Add(cell.Where, "Availabilities a little below 0 were read as 0", unit);
        return 0;
    }

    public static double ReadInSeries(InputValue cell, double? capacity, Warnings warnings) =>
        Read(cell, cell.Name, capacity, warnings) is >= 0 and < StudyValidator.AvailabilityCeiling and var share
            ? share
            : throw cell.Error($"The availability of {cell.Name} is {cell.Text()}, but must be " + (cell.IsPower
                ? $"from 0 to its capacity of {capacity} MW."
                : "a share of capacity from 0 to 1. If it is in MW, name the series available_mw."));
}
