namespace GridNash.Markets;

/// <summary>What one trader bids: day-ahead, and up and down in each scenario.</summary>
internal sealed record Stances(string? Firm, Stance DayAhead, Stance[] Up, Stance[] Down)
{
    public static Stances Truthful(Setting setting)
    {
        Stance[] truthful = [.. setting.Scenarios.Select(_ => Stance.Truthful)];
        return new Stances(null, Stance.Truthful, truthful, truthful);
    }

    public Stance On(Offer offer, int scenario) => offer.Kind switch
    {
        OfferKind.Up => Up[scenario],
        OfferKind.Down => Down[scenario],
        _ => DayAhead,
    };
}
