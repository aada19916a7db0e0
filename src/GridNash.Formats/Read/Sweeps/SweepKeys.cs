using GridNash.Sweeps;

namespace GridNash.Formats.Read.Sweeps;

/// <summary>The keys of the <c>sweep</c> section. A test holds the JSON Schema to these lists.</summary>
internal static class SweepKeys
{
    public const string Hours = "hours", Sample = "sample", Interfaces = "interfaces", Redispatch = "redispatch";

    public static readonly string[] Sweep =
    [
        Hours, Sample, .. Of(ParameterScope.Market),
        .. SweepParameters.All.Where(parameter => parameter.Scope != ParameterScope.Market).Select(parameter => parameter.Section)
        .Distinct(),
        .. Of(ParameterScope.EveryDesign),
    ];

    public static readonly string[] Design = [.. Of(ParameterScope.EveryDesign, ParameterScope.Design), Interfaces];
    public static readonly string[] Unit = Of(ParameterScope.Unit);
    public static readonly string[] Line = Of(ParameterScope.Line);
    public static readonly string[] ZoneMap = ["map", Interfaces];
    public static readonly string[] Range = ["from", "to", "step"];

    // A key within another, such as redispatch.penalty, stands under the outer one.
    public static string[] Of(params ParameterScope[] scopes) =>
        [.. SweepParameters.In(scopes).Select(parameter => parameter.Key.Split('.')[0]).Distinct()];
}
