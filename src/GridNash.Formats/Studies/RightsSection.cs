using GridNash.Formats.Input;
using GridNash.Rights;

namespace GridNash.Formats.Studies;

/// <summary>Reads <c>rights</c>.</summary>
internal static class RightsSection
{
    public static readonly string[] Keys = ["load_deviation", "rise_probability", "auction"];

    public static RightsMarket Read(Entry section)
    {
        var fields = section.Fields(Keys);
        var defaults = new RightsMarket();
        return defaults with
        {
            LoadDeviation = fields["load_deviation"]?.Share() ?? defaults.LoadDeviation,
            RiseProbability = fields["rise_probability"]?.Share() ?? defaults.RiseProbability,
        };
    }
}
