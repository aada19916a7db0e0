namespace GridNash.Markets.Rules.DayAhead;

/// <summary>The market sees every line and link.</summary>
internal sealed class NodalRule : IDayAheadRule
{
    public DayAheadNetwork Network(MarketModel model) => new(model.Lines, model.Links) { Schedules = _ => true };
}
