using GridNash.Formats.Read.Input;
using GridNash.Formats.Read.Tables;
using GridNash.Markets;
using GridNash.Rights;
using GridNash.Studies;

namespace GridNash.Formats.Read.Studies;

/// <summary>Reads <c>contracts</c>, of the study or of a design.</summary>
internal sealed class ContractSection(Market market, RightsMarket? rights, ReadContext context)
{
    private const string Awarded = "awarded";

    private readonly IdSet firms = new("firm", market.Firms.Select(firm => firm.Id));
    private readonly IdSet nodes = new("node", market.Network.Nodes.Select(node => node.Id));
    private IReadOnlyList<Contract>? awards;

    /// <summary>
    /// A table of contracts. The word <c>awarded</c>, alone or in the list, adds the rights that the study's auction awards.
    /// </summary>
    public List<Contract>? Read(InputValue? table, string place)
    {
        if (table is null)
            return null;
        InputValue[] words = table.Is(Awarded) ? [table] : [.. table.Items?.Where(item => item.Is(Awarded)) ?? []];
        if (words is [_, var again, ..])
            throw again.Error($"'{Awarded}' is listed twice, which would double the rights. List it once.");
        var rows = table.Is(Awarded) || table.Is("none")
            ? []
            : InputTable.Read(table with { Items = table.Items?.Where(item => !item.Is(Awarded)).ToList() }, StudyKeys.Contract, context);
        return [.. rows.Select((row, index) => Read(row, $"{place}/{index + 1}")), .. words.SelectMany(word => awards ??= Clear(word))];
    }

    private Contract Read(Mapping row, string place)
    {
        context.Mark(place, row.Source);
        return new Contract(firms.Resolve(row.Required("firm")))
        {
            Node = Node("node"),
            Mw = row["mw"]?.Number(),
            Share = row["share"]?.Share(),
            Strike = row["strike"]?.Number(),
            From = Node("from"),
            To = Node("to"),
            Option = row["option"]?.Flag() ?? false,
        };

        string? Node(string key) => row[key] is { } node ? nodes.Resolve(node) : null;
    }

    private IReadOnlyList<Contract> Clear(InputValue word)
    {
        if (rights is not { Auction.Count: > 0 })
            throw word.Error("No rights are awarded, because the study has no auction. Add bids under 'rights: auction:'.");
        var unheld = rights.Auction.Where(bid => RightsAnalysis.HoldingFirm(market, bid) is null).ToList();
        if (unheld.Count == rights.Auction.Count)
            throw word.Error("No bid of the auction is held by a firm. Give some a 'holder' that is a firm, or one of its units.");
        unheld.ForEach(bid => context.Warnings.Add(word.Where, "No firm holds these bids, so their awards are in no payoff", bid.Id));
        try
        {
            return new Study { Market = market, Rights = rights }.AwardedContracts();
        }
        catch (InputException error) when (error.Place is { } place)
        {
            throw context.Find(place).Error(error.Message);
        }
    }
}
