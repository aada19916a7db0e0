using GridNash.Formats.Read.Input;
using GridNash.Formats.Read.Tables;
using GridNash.Markets;
using GridNash.Studies.Validation;

namespace GridNash.Formats.Read.Studies;

/// <summary>Reads <c>designs</c>.</summary>
internal sealed class DesignSection(Market market, Continuation continuation, EquilibriumKind? equilibria, ReadContext context)
{
    private readonly IdSet zones = new("zone", market.Network.Nodes.Select(node => node.Zone));
    private readonly IdSet lines = new("line", market.Network.Lines.Select(line => line.Id));
    private readonly IdSet units = new("unit", market.Units.Select(unit => unit.Id));

    public required ContractSection Contracts { get; init; }

    public required Lazy<Grouping> Selections { get; init; }

    public IReadOnlyList<ZoneInterface> GridInterfaces { get; init; } = [];

    public Design Read(InputValue entry)
    {
        context.Mark($"designs/{entry.Name}", entry);
        var fields = (entry with { Name = $"design {Location.Quote(entry.Name)}" }).Fields(StudyKeys.Design);
        bool allOutages = fields["outages"]?.Is("all") ?? false;
        return new Design(entry.Name)
        {
            DayAhead = fields.Required("day_ahead").Word(),
            Pricing = fields["pricing"]?.Choice<Pricing>() ?? default,
            RealTime = fields["real_time"] is { } realTime && !realTime.Is("none") ? realTime.Word() : null,
            Interfaces = ReadInterfaces(entry.Name, fields["interfaces"]),
            FlowBased = ReadFlowBased(entry.Name, fields),
            Redispatch = fields["redispatch"]?.Fields(StudyKeys.Redispatch) is { } redispatch ? ReadRedispatch(redispatch) : null,
            Regulated = Select(fields["regulated"]) ?? [],
            Anticipating = Select(fields["anticipating"]),
            Bids = BidsSection.Read(fields["bids"]),
            RealTimeBids = fields["real_time_bids"]?.Choice<RealTimeBidding>() ?? default,
            Contracts = Contracts.Read(fields["contracts"], $"designs/{entry.Name}/contracts"),
            AllOutages = allOutages,
            Outages = allOutages ? [] : [.. fields["outages"]?.List().Select(lines.Resolve) ?? []],
            Truthful = fields["truthful"]?.Flag() ?? false,
            StrategicIn = fields["strategic_in"]?.Choice<StrategicStage>() ?? default,
            Competition = fields["competition"]?.Choice<Competition>() ?? default,
            NewOffers = fields["new_offers"]?.Flag() ?? false,
            Continuation = fields["continuation"]?.Choice<Continuation>() ?? continuation,
            Equilibria = fields["equilibria"]?.Choice<EquilibriumKind>() ?? equilibria,
        };
    }

    /// <summary>A penalty per MWh, which may be <c>inf</c>.</summary>
    public static double Penalty(InputValue value) => value.Is("none") ? 0 : value.Limit() ?? double.PositiveInfinity;

    private List<string>? Select(InputValue? selection) => selection is null ? null : Selections.Value.ReadSelection(selection);

    private RedispatchOptions ReadRedispatch(Mapping fields) =>
        new() { Units = Select(fields["units"]), Penalty = fields["penalty"] is { } penalty ? Penalty(penalty) : 0 };

    private List<ZoneInterface> ReadInterfaces(string design, InputValue? entry)
    {
        if (entry?.Is("grid") == true)
        {
            return GridInterfaces.Count > 0
                ? [.. GridInterfaces]
                : throw entry.Error("The grid states no transfer capacities. List the interfaces, or write 'interfaces: {share: 0.7}'.");
        }

        if (entry?.Members is [var only] && Mapping.KeyOf(only.Name) == "share")
            return [.. market.Network.Borders().Select(border => new ZoneInterface(border.From, border.To) { Share = only.Share() })];
        return [.. InputTable.Read(entry, StudyKeys.Interface, context).Select((row, index) => ReadInterface(design, row, index))];
    }

    private ZoneInterface ReadInterface(string design, Mapping row, int index)
    {
        context.Mark($"designs/{design}/interfaces/{index + 1}", row.Source);
        return new ZoneInterface(zones.Resolve(row.Required("from")), zones.Resolve(row.Required("to")))
        {
            Limit = row["limit"] is { } limit ? limit.Limit() ?? StudyValidator.UnlimitedMw : null,
            ReverseLimit = row["reverse_limit"] is { } reverse ? reverse.Limit() ?? StudyValidator.UnlimitedMw : null,
            Share = row["share"]?.Share(),
        };
    }

    private FlowBasedOptions ReadFlowBased(string design, Mapping fields)
    {
        var preset = fields["preset"]?.Choice<FlowBasedPreset>() == FlowBasedPreset.Core ? FlowBasedOptions.Core : new();

        // A word names a rule, and anything else a table. Only a file's name has an ending.
        var critical = fields["critical_branches"];
        bool isTable = critical is not null && (critical.Scalar is null || Path.HasExtension(critical.Scalar));
        if (isTable && fields["threshold"] is { } idle)
            throw idle.Error("threshold has no effect beside a table of critical_branches. Remove one of them.");
        return preset with
        {
            ShiftKeys = fields["shift_keys"]?.Choice<ShiftKeys>() ?? preset.ShiftKeys,
            CriticalBranches = (isTable ? null : critical?.Choice<CriticalBranchRule>()) ?? preset.CriticalBranches,
            Branches = isTable
                ? [.. InputTable.Read(critical, StudyKeys.CriticalBranch, context).Select((row, index) => ReadBranch(design, row, index))]
                : null,
            Threshold = fields["threshold"]?.Share() ?? preset.Threshold,
            ReliabilityMargin = fields["reliability_margin"]?.Share() ?? preset.ReliabilityMargin,
            MinRam = fields["min_ram"] is not { } least ? preset.MinRam : least.Is("none") ? null : least.Share(),
            BaseCaseBids = fields["base_case_bids"] is { } bids ? units.Numbers(bids, price => price.Number()) : preset.BaseCaseBids,
            Region = fields["region"]?.List().Select(zones.Resolve).ToList(),
            VirtualHubs = fields["virtual_hubs"]?.Flag() ?? preset.VirtualHubs,
        };
    }

    private MonitoredBranch ReadBranch(string design, Mapping row, int index)
    {
        context.Mark($"designs/{design}/critical_branches/{index + 1}", row.Source);
        return new MonitoredBranch(lines.Resolve(row.Required("line")))
        {
            Outage = row["outage"] is { } outage ? lines.Resolve(outage) : null,
            ReliabilityMargin = row["reliability_margin"]?.Share(),
            MinRam = row["min_ram"]?.Share(),
        };
    }
}
