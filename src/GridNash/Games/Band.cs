namespace GridNash.Games;

/// <summary>The equilibrium band: geometric intervals of the ranked cost, with one equilibrium from each that has any.</summary>
internal static class Band
{
    private const int MostIntervals = 10_000, StepsPerInterval = 200_000;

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
        Induction induction, IEnumerable<int[]> equilibria, Discovery discovery, double tolerance, Workers workers)
    {
        if (discovery.EquilibriumProfiles == 0)
            return [];
        int score = Score.Ranked(induction.Game.Ranking), undecided = 0;
        var edges = Edges(discovery.Least[score], discovery.Most[score], tolerance);
        var found = new Course?[edges.Count - 1];
        var gaveUp = new bool[found.Length];
        foreach (var selection in equilibria.Select(induction.Select))
        {
            for (int i = 0; i < found.Length; i++)
            {
                workers.Check();
                int steps = StepsPerInterval;
                found[i] ??= selection.Within(score, Money.Content(edges[i]), Money.Content(edges[i + 1]), ref steps);
                gaveUp[i] |= steps < 0;
            }
        }

        List<FoundInterval> band = [];
        for (int i = 0; i < found.Length; i++)
        {
            if (found[i] is { } course)
                band.Add(new FoundInterval(edges[i], edges[i + 1], induction.Complete(course)));
            undecided += found[i] is null && gaveUp[i] ? 1 : 0;
        }

        if (undecided > 0)
            discovery.Notes.Add(
                $"The band is incomplete: for {undecided} of its intervals there were too many combinations of scenarios to try.");
        return band;
    }
}
