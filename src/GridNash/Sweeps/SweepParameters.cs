using GridNash.Grids;
using GridNash.Markets;
using GridNash.Studies.Validation;

namespace GridNash.Sweeps;

/// <summary>Everything that a sweep can vary. A new key is one entry here, and its line in the schema and the manual.</summary>
internal static class SweepParameters
{
    private const string TransferCapacity = "transfer_capacity", NoRule = "none";

    public static IReadOnlyList<SweepParameter> All { get; } =
    [
        Factor(OfMarket("demand_factor", ValueKind.PositiveShare, (market, v) => StudyEdits.ScaleDemand(market, X(v)))),
        Factor(OfUnits("cost_factor", ValueKind.PositiveShare, (unit, v) => StudyEdits.ScaleCost(unit, X(v)), ParameterScope.Market)),
        Factor(OfLines("line_factor", ValueKind.Share, (line, v) => StudyEdits.ScaleLimits(line, X(v)), ParameterScope.Market)),
        OfMarket("price_cap", ValueKind.Limit, (market, v) => market with { PriceCap = v.Number }),
        new(ParameterScope.Market, "zones", ValueKind.ZoneMap, (study, _, v) => StudyEdits.Rezone(study, v)) { Order = EditOrder.ZoneMap },
        OfMarket("firms", ValueKind.Ownership, (market, v) => market with { Firms = v.Firms ?? [] }),
        OfMarket("bids", ValueKind.BidLevels, (market, v) => market with { Bids = v.Bids ?? new() }),

        OfMarket("contracts", ValueKind.DesignKey, (market, v) => market with { Contracts = v.Holder?.Contracts ?? market.Contracts }),

        OfMarket("up", ValueKind.Share, (market, v) => market with { UpRegulation = X(v) }, ParameterScope.Regulation),
        OfMarket("down", ValueKind.Share, (market, v) => market with { DownRegulation = X(v) }, ParameterScope.Regulation),
        OfMarket("units", ValueKind.Share, (market, v) => market with { UnitFlexibility = X(v) }, ParameterScope.Flexibility),
        OfMarket("consumers", ValueKind.Share, (market, v) => market with { ConsumerFlexibility = X(v) }, ParameterScope.Flexibility),

        OfUnits("cost", ValueKind.Number, (unit, v) => unit with { Cost = X(v) }),
        OfUnits("cost_slope", ValueKind.Number, (unit, v) => unit with { CostSlope = X(v) }),
        Factor(OfUnits("cost_factor", ValueKind.PositiveShare, (unit, v) => StudyEdits.ScaleCost(unit, X(v)))),
        OfUnits("up_cost", ValueKind.Number, (unit, v) => unit with { UpCost = X(v) }),
        OfUnits("down_cost", ValueKind.Number, (unit, v) => unit with { DownCost = X(v) }),
        OfUnits("premium", ValueKind.Number, (unit, v) => unit with { Premium = X(v) }),
        OfUnits("capacity", ValueKind.Limit, (unit, v) => unit with { Capacity = v.Number }),
        OfUnits("availability", ValueKind.Share, (unit, v) => unit with { Availability = X(v) }),

        OfLines("limit", ValueKind.Limit, (line, v) => line with { Limit = v.Number }),
        OfLines("reverse_limit", ValueKind.Number, (line, v) => line with { ReverseLimit = X(v) }),

        OfInterfaces(TransferCapacity, ValueKind.Limit, (border, v) => new(border.From, border.To) { Limit = Mw(v) }),
        OfInterfaces("transfer_share", ValueKind.Share, (border, v) => new(border.From, border.To) { Share = X(v) })
            with { Replaces = TransferCapacity },
        Factor(OfInterfaces("transfer_factor", ValueKind.Share, (border, v) => StudyEdits.ScaleLimits(border, X(v)))),

        OfDomains("min_ram", ValueKind.ShareOrNone, (domain, v) => domain with { MinRam = v.Number }),
        OfDomains("reliability_margin", ValueKind.Share, (domain, v) => domain with { ReliabilityMargin = X(v) }),
        OfDomains("threshold", ValueKind.Share, (domain, v) => domain with { Threshold = X(v) }),
        Among<ShiftKeys>(OfDomains("shift_keys", ValueKind.Choice, (domain, v) => domain with { ShiftKeys = Chosen<ShiftKeys>(v) })),
        Among<CriticalBranchRule>(OfDomains(
            "critical_branches", ValueKind.Choice, (domain, v) =>
                domain with { CriticalBranches = Chosen<CriticalBranchRule>(v), Branches = null })),

        OfDomains("virtual_hubs", ValueKind.Flag, (domain, v) => domain with { VirtualHubs = X(v) != 0 }),
        Among<FlowBasedPreset>(
            OfDomains("preset", ValueKind.Choice, (domain, v) => StudyEdits.WithPreset(domain, Chosen<FlowBasedPreset>(v))))
            with { Order = EditOrder.Preset },
        OfDomains(
            "region", ValueKind.DesignKey, (domain, v) => v.Holder is { } held ? domain with { Region = held.FlowBased.Region } : domain),

        InRealTime(OfDesigns("redispatch.penalty", ValueKind.Penalty, (design, _, v) =>
            design with { Redispatch = (design.Redispatch ?? new()) with { Penalty = v.Number ?? double.PositiveInfinity } })),
        InRealTime(OfDesignKey("redispatch.units", (design, held) =>
            design with { Redispatch = (design.Redispatch ?? new()) with { Units = held.Redispatch?.Units } })),
        InRealTime(OfDesignKey("regulated", (design, held) => design with { Regulated = held.Regulated })),
        OfDesignKey("anticipating", (design, held) => design with { Anticipating = held.Anticipating }),
        OfDesignKey("bids", (design, held) => design with { Bids = held.Bids }),
        OfDesignKey("contracts", (design, held) => design with { Contracts = held.Contracts }),
        Among<RealTimeBidding>(
            OfDesigns("real_time_bids", ValueKind.Choice, (design, _, v) => design with { RealTimeBids = Chosen<RealTimeBidding>(v) })),
        Among<Pricing>(OfDesigns("pricing", ValueKind.Choice, (design, _, v) => design with { Pricing = Chosen<Pricing>(v) })),
        OfDesigns("real_time", ValueKind.RuleName, (design, _, v) => design with { RealTime = v.Label == NoRule ? null : v.Label }),
        Among<StrategicStage>(
            OfDesigns("strategic_in", ValueKind.Choice, (design, _, v) => design with { StrategicIn = Chosen<StrategicStage>(v) })),

        OfInterfaces("limit", ValueKind.Limit, (border, v) => border with { Limit = Mw(v), Share = null }, ParameterScope.Interface),
        OfInterfaces("reverse_limit", ValueKind.Limit, (border, v) => border with { ReverseLimit = Mw(v) }, ParameterScope.Interface),
        OfInterfaces("share", ValueKind.Share, (border, v) => border with { Limit = null, Share = X(v) }, ParameterScope.Interface),
    ];

    public static SweepParameter Of(SweepAxis axis) =>
        All.FirstOrDefault(parameter => parameter.Section == axis.Section && parameter.Key == axis.Key)
        ?? throw new InputException($"A sweep cannot vary '{axis.Name()}'.");

    public static IEnumerable<SweepParameter> In(params ParameterScope[] scopes) =>
        All.Where(parameter => scopes.Contains(parameter.Scope));

    private static double X(AxisValue value) => value.Number ?? double.NaN;

    private static double Mw(AxisValue value) => value.Number ?? StudyValidator.UnlimitedMw;

    private static T Chosen<T>(AxisValue value)
        where T : struct, Enum => Enum.Parse<T>(value.Label.Replace("-", "", StringComparison.Ordinal), ignoreCase: true);

    private static SweepParameter Factor(SweepParameter parameter) => parameter with { Order = EditOrder.Factor };

    private static SweepParameter Among<T>(SweepParameter parameter)
        where T : struct, Enum => parameter with { Choices = [.. Enum.GetValues<T>().Cast<Enum>()] };

    private static SweepParameter OfMarket(
        string key, ValueKind takes, Func<Market, AxisValue, Market> change, ParameterScope scope = ParameterScope.Market) =>
        new(scope, key, takes, (study, _, value) => study with { Market = change(study.Market, value) });

    private static SweepParameter OfUnits(
        string key, ValueKind takes, Func<Unit, AxisValue, Unit> change, ParameterScope scope = ParameterScope.Unit) =>
        new(scope, key, takes, (study, axis, value) => StudyEdits.WithUnits(study, axis, unit => change(unit, value)));

    private static SweepParameter OfLines(
        string key, ValueKind takes, Func<Line, AxisValue, Line> change, ParameterScope scope = ParameterScope.Line) =>
        new(scope, key, takes, (study, axis, value) => StudyEdits.WithLines(study, axis, line => change(line, value)));

    private static SweepParameter OfDesigns(
        string key, ValueKind takes, Func<Design, SweepAxis, AxisValue, Design> change, ParameterScope scope = ParameterScope.Design) =>
        new(scope, key, takes, (study, axis, value) => StudyEdits.WithDesigns(study, axis, design => change(design, axis, value)));

    private static SweepParameter OfDesignKey(string key, Func<Design, Design, Design> take) =>
        OfDesigns(key, ValueKind.DesignKey, (design, _, value) => value.Holder is { } held ? take(design, held) : design);

    private static SweepParameter InRealTime(SweepParameter parameter) =>
        parameter with { Scope = ParameterScope.EveryDesign, Need = new("a real_time rule", design => design.RealTime is not null) };

    private static SweepParameter OfDomains(string key, ValueKind takes, Func<FlowBasedOptions, AxisValue, FlowBasedOptions> change) =>
        OfDesigns(key, takes, (design, _, value) => design with { FlowBased = change(design.FlowBased, value) }, ParameterScope.EveryDesign)
            with
        { Need = new("'day_ahead: fbmc'", design => design.DayAhead == RuleNames.FlowBased) };

    private static SweepParameter OfInterfaces(
        string key, ValueKind takes, Func<ZoneInterface, AxisValue, ZoneInterface> change,
            ParameterScope scope = ParameterScope.EveryDesign) =>
        OfDesigns(key, takes, (design, axis, value) => StudyEdits.WithInterfaces(design, axis, border => change(border, value)), scope)
            with
        { Need = new("'day_ahead: atc'", design => design.TradesOverInterfaces) };
}
