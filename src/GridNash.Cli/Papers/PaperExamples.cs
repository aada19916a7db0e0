using GridNash.Games;
using GridNash.Markets;
using GridNash.Studies;
using GridNash.Studies.Solving;

namespace GridNash.Cli.Papers;

/// <summary>Solves the papers' examples, and replays the bids that they print.</summary>
internal sealed class PaperExamples(Func<string, Study> example, SolveOptions options, CancellationToken cancellation)
{
    /// <summary>The figure that tells whether printed bids are an equilibrium.</summary>
    public const string Gain = "largest gain from deviating";

    public Study Example(string name) => example(name);

    public DesignResult Solve(Study study, string design, Ranking rank = default) =>
        study.Solve(design, options with { Rank = rank }, cancellation);

    /// <inheritdoc cref="BidReplay.Certify"/>
    public Outcome? Replay(Study study, string design, double[] dayAhead, double[]? up = null, double[]? down = null) =>
        BidReplay.Certify(study, design, dayAhead, up, down, options, cancellation);
}

/// <summary>The columns that the papers' tables share.</summary>
internal static class PlayFigures
{
    public static PrintedTable Equilibrium(this PrintedTable section, Outcome? play) =>
        section.Add(PaperExamples.Gain, 0, play?.Certificate?.Regret, 1e-6);

    /// <summary>Adds a figure for the units u1, u2 and so on.</summary>
    public static PrintedTable Units(
        this PrintedTable section, string figure, Settlement? play, Func<UnitSettlement, double> of, params double?[] printed) =>
        section.Each(figure, printed.Select((_, i) => $"u{i + 1}"), printed, id => play is null ? null : of(play.Units[id]));

    public static PrintedTable Profits(this PrintedTable section, Settlement? play, double?[] dayAhead, double?[]? realTime = null) =>
        section
        .Units("day-ahead profit", play, unit => unit.DayAheadProfit, dayAhead)
        .Units("real-time profit", play, unit => unit.RealTimeProfit, realTime ?? []);
}
