using GridNash.Formats.Documents;
using GridNash.Formats.Render.Drawing;
using GridNash.Games;

namespace GridNash.Formats.Reports.Charts;

/// <summary>How far a large game's design pays new capacity above what it is worth at its node.</summary>
internal static class SignalChart
{
    private const int MostNodesNamed = 20;

    private static readonly Mark Worth = new("what it is worth: the nodal price", Palette.Ink, Shape.Tick);
    private static readonly Mark Paid = new("what it receives", Palette.Blue, Shape.Dot);

    public static IEnumerable<Block> Of(LargeGame game)
    {
        const string Title = "The reward for one more running MW";
        if (game.Nodes.Values.All(node => LargeGameReport.Distortion(node) < Numbers.Negligible))
            yield break;
        if (game.Nodes.Count <= MostNodesNamed)
        {
            var rows = game.Nodes.Select(node => new ChartRow(
                node.Key,
                [new(Worth, node.Value.NodalPrice), new(Paid, node.Value.RunningMwEarns)],
                node.Value.Role is { } role ? Words.Name(role) : ""));
            yield return RowChart.Draw(Title, "Money per MWh", [.. rows]);
            yield break;
        }

        var nodes = game.Nodes.Values.OrderBy(node => node.NodalPrice).Index().ToList();
        Curve[] curves =
        [
            new(Worth with { Shape = Shape.Line }, [.. nodes.Select(node => (node.Index + 1.0, node.Item.NodalPrice))]),
            new(Paid, [.. nodes.Select(node => (node.Index + 1.0, node.Item.RunningMwEarns))]),
        ];
        yield return LineChart.Draw(Title, "Nodes, in order of nodal price", "Money per MWh", curves) with
        {
            Caption = "Where a dot lies above the line, the design draws investment to a node that cannot export what it already has.",
        };
    }
}
