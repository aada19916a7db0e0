using GridNash.Formats.Documents;
using GridNash.Formats.Reports.Charts;
using GridNash.Games;
using GridNash.Markets;
using GridNash.Studies;

namespace GridNash.Formats.Reports;

/// <summary>What a market of many small producers adds to a report: the extra payoff, the nodes' roles and the investment signal.</summary>
internal static class LargeGameReport
{
    public static IEnumerable<Block> Finding(IEnumerable<DesignResult> designs)
    {
        string[] extras =
        [
            .. from design in designs
               where design.LargeGame?.ExtraPayoff > Numbers.Negligible
               select $"{Numbers.Money(design.LargeGame!.ExtraPayoff)} an hour under {design.Design}",
        ];
        string onTop = OnTopOfNodal(designs.Any(design => design.Truthful.Storage is not null));
        return extras.Length > 0 ? [new Paragraph($"{onTop}, the small producers receive {Words.List(extras)}.", Tone.Finding)] : [];
    }

    /// <summary>A nodal design schedules storage in its own way, so its row of a report is not this benchmark.</summary>
    public static string OnTopOfNodal(bool withStorage) =>
        withStorage ? "On top of what nodal pricing would pay with the same schedule of storage" : "On top of what nodal pricing pays";

    public static IEnumerable<Block> Of(LargeGame game, Settlement play)
    {
        yield return Table.Of("Marginal nodes", game.Zones)
            .Text("Zone", zone => zone.Key)
            .Text("Marginal node", zone => zone.Value.MarginalNode)
            .Number("Price", zone => zone.Value.Price, Quantity.Price)
            .Number("Net import MW", zone => zone.Value.NetImportMw, Quantity.Mw);
        yield return Table.Of("The nodes' roles", game.Nodes)
            .Text("Node", node => node.Key)
            .Text("Role", node => node.Value.Role is { } role ? Words.Name(role) : null)
            .Number("Nodal price", node => node.Value.NodalPrice, Quantity.Price)
            .Number("Forward MW", node => ParticipantTables.Some(node.Value.ForwardMw), Quantity.Mw)
            .Number("Day-ahead MW", node => node.Value.DayAheadMw, Quantity.Mw)
            .Number("Counter-traded MW", node => node.Value.CounterTradeMw, Quantity.Mw)
            .Number("Extra payoff", node => node.Value.ExtraPayoff)
            .Prefer("with the most extra payoff or output", node => 1e6 * node.Value.ExtraPayoff + node.Value.OutputMw);
        yield return new PageOnly(() => SignalChart.Of(game));
        yield return Table.Of("Investment signal: what one more MW receives", game.Nodes)
            .Text("Node", node => node.Key)
            .Number("Nodal price", node => node.Value.NodalPrice, Quantity.Price)
            .Number("If it runs", node => node.Value.RunningMwEarns, Quantity.Price)
            .Number("If it is idle", node => node.Value.IdleMwEarns, Quantity.Price)
            .Prefer("most distorted", node => Distortion(node.Value))
            .Explain("Under nodal pricing, a MW that runs receives the nodal price, and one that is too dear to run nothing.");
        yield return Table.Of("Offers", from unit in game.Offers from part in unit.Value select new { Unit = unit.Key, Part = part })
            .Text("Unit", row => row.Unit)
            .Number("From MW", row => row.Part.FromMw, Quantity.Mw)
            .Number("To MW", row => row.Part.ToMw, Quantity.Mw)
            .Number("From price", row => row.Part.FromPrice, Quantity.Price)
            .Number("To price", row => row.Part.ToPrice, Quantity.Price)
            .Prefer("of the most counter-traded units", row => play.Units[row.Unit].UpMw + play.Units[row.Unit].DownMw);
    }

    /// <summary>The investment signal under each large-game design.</summary>
    public static IEnumerable<Block> Of(Comparison comparison)
    {
        var games = comparison.Designs.Values.Where(design => design.LargeGame is not null).ToList();
        if (games.Count == 0)
            yield break;
        LargeGameNode At(DesignResult design, string node) => design.LargeGame!.Nodes[node];
        yield return Table.Of("Investment signal: what one more MW receives", games[0].LargeGame!.Nodes.Keys)
            .Text("Node", node => node)
            .Each(games, (table, design) => table
                .Number(design.Design, node => At(design, node).RunningMwEarns, Quantity.Price)
                .Number($"{design.Design}, idle", node => ParticipantTables.Some(At(design, node).IdleMwEarns), Quantity.Price))
            .Prefer("most distorted", node => games.Max(design => Distortion(At(design, node))))
            .Explain("An idle MW is one that is too dear to run. It earns only by selling day-ahead and buying back.");
    }

    public static double Distortion(LargeGameNode node) => Math.Abs(node.RunningMwEarns - node.NodalPrice) + node.IdleMwEarns;
}
