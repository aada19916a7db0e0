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

    public Design Read(InputValue entry)
    {
        context.Mark($"designs/{entry.Name}", entry);
        var fields = (entry with { Name = $"design {Location.Quote(entry.Name)}" }).Fields(StudyKeys.Design);
        var interfaces = InputTable.Read(fields["interfaces"], StudyKeys.Interface, context);
        bool allOutages = fields["outages"]?.Is("all") ?? false;
        return new Design(entry.Name)
        {
            DayAhead = fields.Required("day_ahead").Word(),
            Pricing = fields["pricing"]?.Choice<Pricing>() ?? default,
            RealTime = fields["real_time"] is { } realTime && !realTime.Is("none") ? realTime.Word() : null,
            Interfaces = [.. interfaces.Select((row, index) => ReadInterface(entry.Name, row, index))],
            FlowBased = ReadFlowBased(fields),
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

    private FlowBasedOptions ReadFlowBased(Mapping fields) => new()
    {
        ShiftKeys = fields["shift_keys"]?.Choice<ShiftKeys>() ?? default,
        CriticalBranches = fields["critical_branches"]?.Choice<CriticalBranchRule>() ?? default,
        Threshold = fields["threshold"]?.Share(),
        ReliabilityMargin = fields["reliability_margin"]?.Share() ?? 0,
        MinRam = fields["min_ram"]?.Share(),
        BaseCaseBids = units.Numbers(fields["base_case_bids"], price => price.Number()),
    };
}
