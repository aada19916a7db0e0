using GridNash.Formats.Read.Input;
using GridNash.Formats.Read.Tables;
using GridNash.Grids;
using GridNash.Markets;
using GridNash.Studies;

namespace GridNash.Formats.Read.Studies;

/// <summary>Puts the sections of a study file together.</summary>
internal static class StudyReader
{
    private const int Format = 1;

    /// <summary>The top level of the file. The format comes first, since a newer one may have keys that are unknown here.</summary>
    public static Mapping Sections(InputValue root)
    {
        if (root.Members is null)
        {
            throw root.Error(
                $"This is not a study, which is a mapping that starts with 'format: {Format}'. 'gridnash examples' lists some to copy.");
        }

        if (root.Find("format") is { } format && format.Number() != Format)
        {
            throw format.Error(format.Number() > Format
                ? $"The study has format {format.Text()}, and this version of GridNash reads format {Format}. Update GridNash."
                : $"There is no format {format.Text()}. Write 'format: {Format}'.");
        }

        var sections = root.Fields(StudyKeys.Study);
        return sections["format"] is null
            ? throw root.Error($"The study does not state its format. Add 'format: {Format}' at the top.")
            : sections;
    }

    /// <summary>The study before any hour is chosen, and its series.</summary>
    public static (Study Study, HourlySeries Series) Read(Mapping sections, ReadContext context)
    {
        var stated = new StatedFields();
        var grid = NetworkSection.Read(sections.Required("network"), stated, context);
        var market = ReadSettings(sections, ReadMarket(sections, grid, stated, context));
        var equilibria = sections["equilibria"]?.Choice<EquilibriumKind>();
        var rights = sections["rights"] is { } stating ? RightsSection.Read(stating, market, context) : null;
        var contracts = new ContractSection(market, rights, context);
        market = market with { Contracts = contracts.Read(sections["contracts"], "contracts") ?? [] };
        var designs = new DesignSection(market, sections["continuation"]?.Choice<Continuation>() ?? default, equilibria, context)
        {
            GridInterfaces = grid.Interfaces,
            Contracts = contracts,
            Selections = new(() => GroupSections.UnitSelections(market, grid, context)),
        };
        var study = new Study
        {
            Name = sections["name"]?.Text() ?? Path.GetFileNameWithoutExtension(context.File),
            Market = market,
            Designs = [.. sections["designs"]?.Named().Select(designs.Read) ?? []],
            Equilibria = equilibria,
            Rights = rights,
        };
        WarnOfUnusedInput(study, context);
        var series = SeriesSection.Read(sections, stated.RemoveFrom(grid.Series), market, grid, context);
        WarnOfLossyReverseFlow(market.Network, series, context);
        return (PhaseShifters.Build(study, grid.ShiftRanges, context), series);
    }

    /// <summary>The study of a grid file alone, and its series.</summary>
    public static (Study Study, HourlySeries Series) Read(ImportedGrid grid, ReadContext context)
    {
        var study =
            new Study { Name = grid.Name, Market = new Market { Network = grid.Network, Units = grid.Units, Storage = grid.Storage } };
        var series = grid.Series.WithLengths(grid.Weightings ?? PeriodLengths.Of(grid.Times, context.Warnings));
        WarnOfLossyReverseFlow(grid.Network, series, context);
        return (PhaseShifters.Build(study, grid.ShiftRanges, context), series);
    }

    private static Market ReadMarket(Mapping sections, ImportedGrid grid, StatedFields stated, ReadContext context)
    {
        var network = sections["zones"] is { } zones ? GroupSections.ReadZones(zones, grid, context) : grid.Network;
        var nodes = new IdSet("node", network.Nodes.Select(node => node.Id));
        var units = ParticipantSections.ReadUnits(sections["units"], grid, nodes, stated, context);
        var wind = ParticipantSections.ReadWind(sections["wind"], nodes, context);
        var farms = new IdSet("wind farm", wind.Select(farm => farm.Id));
        return new Market
        {
            Network = network,
            Units = units,
            Consumers = ParticipantSections.ReadConsumers(sections["consumers"], nodes, context),
            Wind = wind,
            Storage = StorageSection.Read(sections["storage"], grid, nodes, stated, context),
            Scenarios = UncertaintySections.ReadScenarios(sections["scenarios"], farms, nodes, context),
            Shocks = UncertaintySections.ReadShocks(sections["shocks"], farms, nodes, context),
            Firms = GroupSections.ReadFirms(sections["firms"], units, network, grid, context),
        };
    }

    private static Market ReadSettings(Mapping sections, Market market)
    {
        var regulation = sections["regulation"]?.Fields(StudyKeys.Regulation);
        var flexibility = sections["flexibility"]?.Fields(StudyKeys.Flexibility);
        return market with
        {
            Bids = BidsSection.Read(sections["bids"]) ?? new(),
            UpRegulation = regulation?["up"]?.Share() ?? 1,
            DownRegulation = regulation?["down"]?.Share() ?? 1,
            UnitFlexibility = flexibility?["units"]?.Number() ?? 1,
            ConsumerFlexibility = flexibility?["consumers"]?.Number() ?? 1,
            PriceCap = sections["price_cap"]?.Limit(),
            PriceRule = sections["price_rule"]?.Choice<PriceRule>() ?? default,
            IgnoreMinimumOutput = sections["minimum_output"]?.OneOf("keep", "ignore") == "ignore",
        };
    }

    private static void WarnOfLossyReverseFlow(Network network, HourlySeries series, ReadContext context)
    {
        var lowest = series.Columns.Where(column => column.Field is SeriesField.LinkMinMw or SeriesField.LinkEfficiency)
            .SelectMany(column => column.Scales.Keys, (column, id) => (Key: (column.Field, id), Value: column.Values.Min()))
            .ToLookup(pair => pair.Key, pair => pair.Value);
        foreach (var link in network.Links.Where(link => lowest[(SeriesField.LinkMinMw, link.Id)].Append(link.MinMw).Min() < 0
            && lowest[(SeriesField.LinkEfficiency, link.Id)].Append(link.Efficiency).Min() < 1))
        {
            context.Warnings.Add(
                context.Find($"network/links/{link.Id}"),
                "Links with losses create power when they run backwards, as in PyPSA and MATPOWER; use one link for each direction",
                link.Id);
        }
    }

    private static void WarnOfUnusedInput(Study study, ReadContext context)
    {
        var market = study.Market;
        if (market.Wind.Count > 0 && market.Scenarios.Count == 0)
            context.Warnings.Add(context.Find("wind"), "The wind farms produce nothing, since no scenario gives their output.");
        if (study.Designs.Any(design => design.Competition == Competition.LargeGame))
            return;
        foreach (var unit in market.Units.Where(unit => unit.ForwardMw != 0))
            context.Warnings.Add(context.Find("units"), "forward_mw has no effect without a large-game design", unit.Id);
    }
}
