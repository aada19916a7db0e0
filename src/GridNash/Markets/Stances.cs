namespace GridNash.Markets;

/// <summary>What one trader bids: day-ahead, and up and down in each scenario.</summary>
internal sealed record Stances(string? Firm, Stance DayAhead, Stance[] Up, Stance[] Down)
{
    /// <summary>By trader: everyone at cost.</summary>
    public static Stances[] Truthful(Setting setting)
    {
        Stance[] atCost = [.. setting.Scenarios.Select(_ => Stance.Truthful)];
        var owners = setting.Market.Firms.SelectMany(firm => firm.Units.Select(unit => KeyValuePair.Create(unit, firm.Id))).ToDictionary();
        return Array.ConvertAll(
            setting.Traders, trader => new Stances(owners.GetValueOrDefault(trader.Id), Stance.Truthful, atCost, atCost));
    }

    public Stance On(Offer offer, int scenario) => offer.Kind switch
    {
        OfferKind.Up => Up[scenario],
        OfferKind.Down => Down[scenario],
        _ => DayAhead,
    };
}
