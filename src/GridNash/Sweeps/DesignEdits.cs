using GridNash.Markets;
using GridNash.Studies.Validation;

namespace GridNash.Sweeps;

/// <summary>What the value of an axis does to the designs.</summary>
internal static class DesignEdits
{
    public static Design[] Apply(IReadOnlyList<Design> designs, SweepAxis axis, AxisValue value) =>
        [.. designs.Select(design => Concerns(axis, design) ? Apply(design, axis, value) : design)];

    public static bool Concerns(SweepAxis axis, Design design) =>
        (axis.Target is null || axis.Target == design.Name) && (RuleNeeded(axis) is not { } rule || rule == design.DayAhead);

    /// <summary>The day-ahead rule without which the axis would change nothing, if there is one.</summary>
    public static string? RuleNeeded(SweepAxis axis) => axis.Key switch
    {
        "pricing" or "real_time" or "strategic_in" => null,
        "min_ram" or "reliability_margin" or "threshold" or "shift_keys" or "critical_branches" => "fbmc",
        _ => "atc",
    };

    private static Design Apply(Design design, SweepAxis axis, AxisValue value)
    {
        double x = value.Number ?? double.NaN, limit = value.Number ?? StudyValidator.UnlimitedMw;
        var domain = design.FlowBased;
        return axis.Key switch
        {
            "pricing" => design with { Pricing = Choice<Pricing>(value) },
            "real_time" => design with { RealTime = value.Label == "none" ? null : value.Label },
            "strategic_in" => design with { StrategicIn = Choice<StrategicStage>(value) },
            "min_ram" => design with { FlowBased = domain with { MinRam = value.Number } },
            "reliability_margin" => design with { FlowBased = domain with { ReliabilityMargin = x } },
            "threshold" => design with { FlowBased = domain with { Threshold = x } },
            "shift_keys" => design with { FlowBased = domain with { ShiftKeys = Choice<ShiftKeys>(value) } },
            "critical_branches" => design with { FlowBased = domain with { CriticalBranches = Choice<CriticalBranchRule>(value) } },
            "transfer_capacity" => WithInterfaces(border => new(border.From, border.To) { Limit = limit }),
            "transfer_share" => WithInterfaces(border => new(border.From, border.To) { Share = x }),
            "transfer_factor" => WithInterfaces(border => Scale(border, x)),
            "limit" => WithInterfaces(border => border with { Limit = limit, Share = null }),
            "reverse_limit" => WithInterfaces(border => border with { ReverseLimit = limit }),
            "share" => WithInterfaces(border => border with { Limit = null, Share = x }),
            _ => throw StudyEdits.Unknown(axis),
        };

        Design WithInterfaces(Func<ZoneInterface, ZoneInterface> change) => axis.Border is { } one && !design.Interfaces.Any(Aimed)
            ? throw new InputException($"Design '{design.Name}' has no interface from {one.From} to {one.To}. Name it as the design does.")
            : design with { Interfaces = [.. design.Interfaces.Select(border => Aimed(border) ? change(border) : border)] };

        bool Aimed(ZoneInterface border) => axis.Border is null || axis.Border == new Border(border.From, border.To);
    }

    private static ZoneInterface Scale(ZoneInterface border, double factor)
    {
        return border with { Limit = Scaled(border.Limit), ReverseLimit = Scaled(border.ReverseLimit), Share = factor * border.Share };

        double? Scaled(double? mw) => mw >= StudyValidator.UnlimitedMw ? mw : factor * mw;
    }

    private static T Choice<T>(AxisValue value)
        where T : struct, Enum => Enum.Parse<T>(value.Label.Replace("-", "", StringComparison.Ordinal), ignoreCase: true);
}
