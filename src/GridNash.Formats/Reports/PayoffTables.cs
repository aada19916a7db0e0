using System.Collections.ObjectModel;
using GridNash.Formats.Documents;
using GridNash.Games;
using GridNash.Studies;

namespace GridNash.Formats.Reports;

/// <summary>What one or two firms earn in every day-ahead profile.</summary>
internal static class PayoffTables
{
    private const string Key = "* marks an equilibrium. A range spans the real-time equilibria, and ? stands where a subgame has none.";

    /// <summary>The firms that have more than one action.</summary>
    public static string[] Players(IReadOnlyList<PayoffCell> cells) =>
        [.. cells[0].Actions.Keys.Where(firm => cells.Any(cell => cell.Actions[firm] != cells[0].Actions[firm]))];

    public static Table Of(IReadOnlyList<PayoffCell> cells) => Players(cells) switch
    {
        [var row, var column] => Matrix(cells, row, column, Largest(cells)),
        var players => Table.Of($"Profit of {Words.List(players)} against its day-ahead offer", cells)
            .Text("Offer", cell => cell.Actions[players[0]])
            .Number("Profit", cell => cell.Profits?[players[0]].Min)
            .Number("At most", cell => cell.Profits?[players[0]] is { } range && Spans(range) ? range.Max : null)
            .Text("", cell => cell.Equilibrium ? "equilibrium" : cell.Profits is null ? "no real-time equilibrium" : null),
    };

    /// <summary>A slope bidder's real-time profit against its offer. Offers that earn the same share a row.</summary>
    public static Table RealTime(CertificateTables.RealTimeRow row, bool nameScenario) => Table
        .Of($"Real-time profit of {row.Firm} against its offer{(nameScenario ? $", in {row.Scenario}" : "")}", Offers(row.Check))
        .Text("Offer", offer => offer.Action)
        .Number("Profit", offer => offer.Profit)
        .Number("Others like it", offer => ParticipantTables.Some(offer.Alike), Quantity.Count)
        .Text("", offer => offer.Action == row.Check.Action ? "played" : null)
        .Prefer("most profitable", offer => offer.Profit);

    public static List<ActionPayoff> Offers(RealTimeCheck check) =>
    [
        .. from action in check.Profits ?? ReadOnlyDictionary<string, double>.Empty
           group action.Key by Math.Round(action.Value, 3) into alike
           select new ActionPayoff(alike.Contains(check.Action) ? check.Action : alike.First(), alike.Key, alike.Count() - 1),
    ];

    private static Table Matrix(IReadOnlyList<PayoffCell> cells, string row, string column, double scale) => Table
        .Of($"Day-ahead payoffs of {row}, by row, and {column}, by column", cells.GroupBy(cell => cell.Actions[row]))
        .Text("", line => line.Key)
        .Each(
            cells.Select(cell => cell.Actions[column]).Distinct(),
            (table, action) => table.Text(
                action, line => line.Where(c => c.Actions[column] == action).Select(c => Cell(c, row, column, scale)).FirstOrDefault()))
        .Explain(Key);

    private static double Largest(IReadOnlyList<PayoffCell> cells) =>
        cells.SelectMany(cell => cell.Profits?.Values ?? []).Select(range => Math.Max(-range.Min, range.Max)).DefaultIfEmpty().Max();

    private static string Cell(PayoffCell cell, string row, string column, double scale)
    {
        return (cell.Profits is { } profits ? $"({Range(profits[row])}, {Range(profits[column])})" : "?") + (cell.Equilibrium ? " *" : "");

        string Range(ValueRange range) => Spans(range) ? $"{Money(range.Min)} to {Money(range.Max)}" : Money(range.Min);

        string Money(double value) => Numbers.Format(value, Quantity.Money, scale);
    }

    private static bool Spans(ValueRange range) => range.Max - range.Min > Numbers.Negligible;

    internal sealed record ActionPayoff(string Action, double Profit, int Alike);
}
