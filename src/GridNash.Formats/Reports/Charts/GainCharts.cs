using GridNash.Formats.Documents;
using GridNash.Formats.Render.Drawing;
using GridNash.Formats.Reports.Plays;
using GridNash.Markets;
using GridNash.Studies;

namespace GridNash.Formats.Reports.Charts;

/// <summary>Who pays and who gains.</summary>
internal static class GainCharts
{
    private const string Reading = "To the left is a loss. The operator's losses reach consumers in the end, through network charges.";

    private static readonly Party[] Parties =
    [
        new("consumers in all", Palette.Ink, play => ConsumersGain(play) - play.OperatorNetExpense, PaymentRange.Consumers, -1),
        new("consumers, day-ahead", Palette.Blue, ConsumersGain, PaymentRange.Load, -1),
        new("system operator", Palette.Purple, play => -play.OperatorNetExpense, PaymentRange.Operator, -1),
        new("producers", Palette.Amber, play => play.TotalProfit, PaymentRange.Producers, 1),
    ];

    /// <summary>Each party's gain under each design, as a range over the equilibria of that design and of the benchmark.</summary>
    public static IEnumerable<Block> Of(Comparison comparison, GapToNodal gaps)
    {
        var nodal = gaps.Nodal;
        List<DesignResult> designs =
            [.. comparison.Designs.Values.Where(d => d.Answer is not null && !ReferenceEquals(d, nodal) && gaps.Mismatch(d) is null)];

        // A bill is no measure of the consumers' gain where what they consume differs.
        bool listed = comparison.Designs.Values.Any(design => design.Welfare is not null || Yardstick.Sheds(design));
        ChartRow[] rows = [.. from party in Parties from design in designs select Row(party, design)];
        if (!rows.SelectMany(row => row.Spots).Any(spot => Math.Abs(spot.Value) > Numbers.Negligible))
            yield break;
        string extent = listed || designs.Exists(design => design.Mixed is not null) ? "the listed" : "all";
        var even = new RowValue(new("no change", Palette.Grey, Shape.Line), 0);
        yield return RowChart.Draw(
            $"Who pays and who gains, against {nodal?.Design ?? "truthful bidding"}", "Gain per hour", rows, even) with
        {
            Caption = $"A range spans {extent} equilibria{(nodal is null ? "" : " of both designs")}. {Reading}",
        };

        ChartRow Row(Party party, DesignResult design)
        {
            var after = Range(party, design);
            var before = nodal is null ? new ValueRange(party.Gain(design.Truthful), party.Gain(design.Truthful)) : Range(party, nodal);
            var (least, most, mark) = (after.Min - before.Max, after.Max - before.Min, new Mark("", party.Colour, Shape.Bar));
            return most - least > Numbers.Negligible
                ? new($"{party.Name}: {design.Design}", [new(mark, least, most), Tick(least), Tick(most)],
                $"{Numbers.Money(least)} to {Numbers.Money(most)}")
                : new($"{party.Name}: {design.Design}", [new(mark with { Shape = Shape.Dot }, most)], Numbers.Money(most));

            RowValue Tick(double value) => new(mark with { Shape = Shape.Tick }, value);
        }

        ValueRange Range(Party party, DesignResult design)
        {
            double[] ends = !listed && party.Payment.Range(design) is { } paid
                ? [party.Sign * paid.Min, party.Sign * paid.Max]
                : [.. NamedPlay.All(design).Where(play => play.Kind != PlayKind.Truthful).Select(play => party.Gain(play.Outcome))];
            return new ValueRange(ends.Min(), ends.Max());
        }
    }

    /// <summary>Each party's gain in one play.</summary>
    public static IEnumerable<Block> Of(DesignResult result, NamedPlay play)
    {
        List<Bars> bars = [.. Parties[1..].Select(party => Bar(party.Name, party.Colour, party.Gain))];
        if (play.Outcome.WindRevenue != 0)
            bars.Add(Bar("wind farms", Palette.Green, settled => settled.WindRevenue));
        if (bars.Exists(party => Math.Abs(party.Values[0]) > Numbers.Negligible))
        {
            yield return BarChart.Draw("Who pays and who gains, against truthful bidding", "Gain per hour", [""], bars) with
            {
                Caption = $"This is {play.Name}{(NamedPlay.IsUnique(result) ? "" : "; others may differ")}. {Reading}",
            };
        }

        Bars Bar(string name, string colour, Func<Settlement, double> gain) =>
            new(name, colour, [gain(play.Outcome) - gain(result.Truthful)]);
    }

    // Consumers hold whatever part of welfare the others do not. With fixed demand, that is less their bill and what they go without.
    private static double ConsumersGain(Settlement play) =>
        (play.Welfare ?? -play.CostWithShedding) - play.TotalProfit - play.WindRevenue + play.OperatorNetExpense;

    private sealed record Party(string Name, string Colour, Func<Settlement, double> Gain, PaymentRange Payment, int Sign);
}
