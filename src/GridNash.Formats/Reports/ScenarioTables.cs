using GridNash.Formats.Documents;
using GridNash.Games;
using GridNash.Markets;

namespace GridNash.Formats.Reports;

/// <summary>What lies behind a play's expected values.</summary>
internal static class ScenarioTables
{
    public static IEnumerable<Block> Of(Settlement play)
    {
        var shocks = ShockRow.Of(play).ToList();
        if (play.Scenarios.Count > 1)
        {
            yield return Table.Of("Scenarios", play.Scenarios)
                .Text("Scenario", s => s.Key)
                .Number("Probability", s => s.Value.Probability, Quantity.Share)
                .Number("Lowest price", s => s.Value.Prices.Values.Min(), Quantity.Price)
                .Number("Highest price", s => s.Value.Prices.Values.Max(), Quantity.Price)
                .Number("Overload MW", s => s.Value.OverloadMw, Quantity.Mw)
                .Number("Real-time equilibria", s => (play as Outcome)?.Alternatives?.GetValueOrDefault(s.Key)?.Count, Quantity.Count)
                .Prefer("most overloaded", s => s.Value.OverloadMw)
                .Explain("The other tables give expected values over these scenarios.");
        }

        if (shocks.Count > 1 || shocks.Any(row => row.Shock.FellBack))
        {
            yield return Table.Of("Real time, by shock", shocks)
                .Text("Scenario", row => row.Scenario)
                .Text("Shock", row => row.Id)
                .Keys()
                .Number("Probability", row => row.Probability, Quantity.Share)
                .Number("Overload MW", row => row.Shock.OverloadMw, Quantity.Mw)
                .Number("Counter-traded MW", row => row.Shock.CounterTradedMw, Quantity.Mw)
                .Number("Spilled MW", row => ParticipantTables.Some(row.Shock.SpillMw), Quantity.Mw)
                .Number("Shed MW", row => ParticipantTables.Some(row.Shock.ShedMw), Quantity.Mw)
                .Text("", row => row.Shock.FellBack ? "fell back on pay-as-bid" : null)
                .Prefer("with the most counter-trading", row => row.Shock.CounterTradedMw);
        }
    }
}

/// <summary>One shock in one scenario, with the probability of both together.</summary>
internal sealed record ShockRow(string Scenario, string Id, double Probability, ShockSettlement Shock)
{
    public static IEnumerable<ShockRow> Of(Settlement play) =>
        from scenario in play.Scenarios
        from shock in scenario.Value.Shocks
        select new ShockRow(scenario.Key, shock.Key, scenario.Value.Probability * shock.Value.Probability, shock.Value);
}
