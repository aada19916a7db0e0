namespace GridNash.Markets.DayAhead;

/// <summary>The market sees every line and link.</summary>
internal sealed class NodalRule : IDayAheadRule
{
    public DayAheadNetwork Network(Setting setting) => new(setting.Lines, setting.Links);
}
