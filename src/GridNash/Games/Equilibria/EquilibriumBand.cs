using GridNash.Games.TwoStage;

namespace GridNash.Games.Equilibria;

/// <summary>The equilibrium band: geometric intervals of the ranked cost, with one equilibrium from each that has any.</summary>
internal static class EquilibriumBand
{
    public const int MostIntervals = 10_000;

    private const int StepsPerInterval = 200_000;

    /// <summary>The edges from the least cost to beyond the largest. Each interval is wider than the last by the tolerance.</summary>
    public static List<double> Edges(double least, double most, double tolerance)
    {
        // Costs of zero or less have no ratio, so they get even intervals.
        double evenWidth = tolerance * Math.Max(1, Math.Max(-least, most));
        List<double> edges = [least];
        while (edges[^1] <= most + Money.Tolerance(most) || edges.Count == 1)
        {
            if (edges.Count > MostIntervals)
                throw new InputException(
                    $"A band tolerance of {tolerance} makes more than {MostIntervals:N0} intervals. Choose a larger one.");
            edges.Add(least > Money.Tolerance(0) ? edges[^1] * (1 + tolerance) : edges[^1] + evenWidth);
        }

        return edges;
    }

    /// <summary>Reads the band off the full set of equilibrium profiles.</summary>
    public static List<FoundInterval> Read(
        BackwardInduction induction, IEnumerable<int[]> equilibria, FigureRange span, double tolerance, List<string> notes,
        WorkBudget budget) =>
        Read(induction, equilibria, Score.Ranked(induction.Game.Ranking), Edges(span.Least, span.Most, tolerance), notes, budget);

    /// <summary>The same for any figure and edges.</summary>
    public static List<FoundInterval> Read(
        BackwardInduction induction, IEnumerable<int[]> equilibria, ScoreFigure score, List<double> edges, List<string> notes,
        WorkBudget budget)
    {
        int undecided = 0;
        var held = new PathOfPlay?[edges.Count - 1];
        var gaveUp = new bool[held.Length];
        foreach (var selection in equilibria.Select(induction.Select))
        {
            for (int i = 0; i < held.Length; i++)
            {
                budget.Check();
                int steps = StepsPerInterval;
                held[i] ??= selection.Within(score, Money.Content(edges[i]), Money.Content(edges[i + 1]), ref steps);
                gaveUp[i] |= steps < 0;
            }
        }

        List<FoundInterval> band = [];
        for (int i = 0; i < held.Length; i++)
        {
            if (held[i] is { } path)
                band.Add(new FoundInterval(edges[i], edges[i + 1], induction.Complete(path)));
            undecided += held[i] is null && gaveUp[i] ? 1 : 0;
        }

        if (undecided > 0)
            notes.Add(
                $"The band is incomplete: for {undecided} of its intervals there were too many combinations of scenarios to try.");
        return band;
    }
}
