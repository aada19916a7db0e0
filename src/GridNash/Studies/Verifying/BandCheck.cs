using GridNash.Games;
using GridNash.Games.Equilibria;
using GridNash.Games.TwoStage;
using static System.FormattableString;

namespace GridNash.Studies.Verifying;

/// <summary>
/// Checks a band. A result does not state the tolerance, so the edges of the empty intervals are read off the listed ones.
/// </summary>
internal sealed class BandCheck(DesignResult result, IReadOnlyList<BandInterval> band, Corrections corrections)
{
    // Of an interval's width: far above the rounding of ten thousand steps.
    private const double OffTheGrid = 1e-6;

    /// <summary>What the intervals and the listed equilibria say against it.</summary>
    public IEnumerable<string> Faults(int scenarios)
    {
        foreach (var (i, (from, to, representative)) in band.Index())
        {
            if (!Holds(from, to, representative))
                yield return $"band[{i}].representative lies outside its interval.";
        }

        if (band.Count > 0 && Edges() is null)
            yield return "band has intervals that no one tolerance gives.";
        if (!result.Complete || result.Best is not { } best || result.Worst is not { } worst)
            yield break;

        // With several scenarios, the search for an interval's equilibrium may have given up, as a note then says.
        foreach (var play in result.Outcomes.Where(_ => scenarios == 1).Append(worst).Append(best)
            .Where(play => !band.Any(interval => Holds(interval.From, interval.To, play))).Take(1))
            yield return Invariant($"band leaves out the interval of the listed equilibrium at {corrections.Ranked(play):0.######}.");
    }

    /// <summary>The intervals between the listed ones that hold an equilibrium of the solved game.</summary>
    public IEnumerable<string> Gaps(BackwardInduction induction, WorkBudget budget)
    {
        if (band.Count == 0 || Edges() is not { } edges)
            return [];
        var space = induction.Game.DayAhead[0].AllProfiles();
        var equilibria = Enumerable.Range(0, space.Size).Select(index => space[index]).Where(profile =>
        {
            budget.Check();
            return induction.Judge(profile) == EquilibriumStatus.Equilibrium;
        });
        return EquilibriumBand.Read(induction, equilibria, corrections.RankedFigure, edges, [], budget)
            .Where(found => !band.Any(interval => Math.Abs(interval.From - found.From) < (found.To - found.From) / 2))
            .Select(found =>
            Invariant($"band leaves out the interval from {found.From:0.######} to {found.To:0.######}, which holds an equilibrium."));
    }

    private bool Holds(double from, double to, Outcome play) =>
        ResultDiff.Agree(corrections.Ranked(play), Math.Max(from, Math.Min(to, corrections.Ranked(play))));

    // From the first interval to the last, growing by a ratio or else even. Null if the band fits neither.
    private List<double>? Edges() =>
        (band[0].From > 0 ? Fit(edge => edge * (band[0].To / band[0].From)) : null) ?? Fit(edge => edge + (band[0].To - band[0].From));

    private List<double>? Fit(Func<double, double> next)
    {
        List<double> edges = [band[0].From];
        foreach (var (from, to, _) in band)
        {
            double slack = OffTheGrid * (to - from);
            while (edges[^1] < from - slack && edges.Count <= EquilibriumBand.MostIntervals)
                edges.Add(next(edges[^1]));
            if (to <= from || Math.Abs(edges[^1] - from) > slack || Math.Abs(next(edges[^1]) - to) > slack)
                return null;
            edges.Add(to);
        }

        return edges;
    }
}
