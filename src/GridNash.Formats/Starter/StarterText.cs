using System.Text.Encodings.Web;
using System.Text.Json;
using GridNash.Formats.Documents;

namespace GridNash.Formats.Starter;

/// <summary>Writes a first study, with every assumption marked.</summary>
internal static class StarterText
{
    public const string ByShare = "{share: 0.7}", FromGrid = "grid";

    private static readonly JsonSerializerOptions Legible = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static string Of(StarterChoices choices) => string.Concat(Lines(choices).OfType<string>().Select(line => line + "\n"));

    /// <summary>A JSON string is a YAML one too, whatever the text holds.</summary>
    public static string Quoted(string text) => JsonSerializer.Serialize(text, Legible);

    private static IEnumerable<string?> Lines(StarterChoices choices) =>
    [
        "# A first study. What is marked ASSUMED does not come from your grid: check it before you rely on a figure.",
        "format: 1",
        $"name: {Quoted(choices.Name)}",
        $"network: {Quoted(choices.Grid)}",
        choices.Zones > 1
            ? $"# ASSUMED: the grid's {choices.Zones} zones are the bidding zones."
            : "# ASSUMED: one bidding zone, since the grid names no others. 'zones' draws some, and 'gridnash zones' looks for the best.",
        .. Assumed(choices.Costs is not null, "made-up costs, since the grid has none. Put the true ones into this file",
            $"units: {Quoted(choices.Costs ?? "")}"),
        .. Assumed(choices.Hour is not null, "this hour, the most congested of a few that were tried. 'gridnash sweep' takes all",
            $"hour: {choices.Hour}"),
        .. Assumed(choices.Horizon is not null, "storage is scheduled over blocks of this many rows", $"horizon: {choices.Horizon}"),
        .. Assumed(choices.IgnoresMinimumOutput, "units may run below their minimum, since the grid does not clear otherwise",
            "minimum_output: ignore"),
        .. Firms(choices.Firms),
        .. Assumed(
            true, "the multiples of cost that a firm chooses from. 'compare --bids range' allows any in between",
            "bids: {day_ahead: [0.8, 1, 1.2], up: [1, 1.1, 1.2], down: [0.8, 0.9, 1]}"),
        .. Assumed(true, "late changes of output cost 10% more, and save 10% less. This drives the cost of redispatch",
            "regulation: {up: 1.1, down: 0.9}"),
        .. Assumed(true, "the price at which demand is shed", $"price_cap: {Numbers.Unrounded(choices.PriceCap)}"),
        "",
        "# Where no fixed bids are an equilibrium, firms draw theirs at random.",
        "equilibria: mixed",
        "",
        choices.Interfaces == ByShare ? "# ASSUMED: each border is open to 70% of its lines and links." : null,
        choices.Interfaces is not (null or ByShare or FromGrid)
            ? "# ASSUMED: borders are open to 70% of their lines, or fully if one has no limit." : null,
        choices.FlowBased ? "# ASSUMED: flow-based coupling has the margins of Europe's Core region." : null,
        "designs:",
        "  nodal: {day_ahead: nodal}",
        $"  cost-based: {{day_ahead: atc, real_time: cost-based{Borders(choices, $"&borders {choices.Interfaces}")}}}",
        $"  market-based: {{day_ahead: atc, real_time: pay-as-bid{Borders(choices, "*borders")}}}",
        choices.FlowBased ? "  flow-based: {day_ahead: fbmc, preset: core, real_time: pay-as-bid}" : null,
    ];

    private static string Borders(StarterChoices choices, string value) => choices.Interfaces is null ? "" : $", interfaces: {value}";

    private static IEnumerable<string> Assumed(bool applies, string what, params string[] lines) =>
        applies ? ["", $"# ASSUMED: {what}.", .. lines] : [];

    private static IEnumerable<string> Firms(IReadOnlyList<StarterFirm> firms) => firms.Count == 0
        ? Assumed(true, "everyone bids cost, since no game with firms fitted. List some, as in {a: [g1, g2]}", "firms: {}")
        : Assumed(
            true,
            (firms[0].Owner is null ? "each of the largest plants is a firm, since the grid names no owners"
                : "the largest owners bid for profit")
                + ". All others bid cost",
            [
                "firms:",
                .. firms.Select((firm, i) =>
                    $"  {(char)('a' + i)}: {(firm.Owner is { } owner ? $"{{owner: {Quoted(owner)}}}" : $"[{Quoted(firm.Unit)}]")}  # "
                        + $"{Numbers.Mw(firm.Mw)}"),
            ]);
}
