using System.Runtime.ExceptionServices;
using GridNash.Games;
using GridNash.Studies;
using GridNash.Studies.Solving;
using GridNash.Zoning.Judging;
using GridNash.Zoning.Maps;
using GridNash.Zoning.Searching;

namespace GridNash.Zoning;

/// <summary>Finds the bidding zones under which a design does best, with the gaming counted in.</summary>
public static class ZoneSearch
{
    // Every map is tried unasked if maps × hours × nodes stays within these, or if there are only a handful.
    private const double HonestEffort = 500_000, GameEffort = 10_000;
    private const int Handful = 16, MostPlays = 500_000;

    /// <summary>
    /// Searches maps of connected zones, and ranks them by the design's worst equilibrium. It throws as <see cref="Analysis"/> does.
    /// </summary>
    /// <param name="study">With series, the objective is summed over them.</param>
    /// <param name="design">The name of a design under <c>atc</c> or <c>fbmc</c>.</param>
    /// <param name="zones">Which maps and hours.</param>
    /// <param name="options">How games are solved and ranked. Its seed and its time limit are for the whole search.</param>
    /// <param name="cancellation">Ends the work.</param>
    public static ZoneSearchResult FindZones(
        this Study study, string design, ZoneSearchOptions zones, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(study);
        ArgumentNullException.ThrowIfNull(zones);
        options ??= new();
        var budget = DesignSolver.BudgetFor(Analysis.Find(study, design), options, cancellation);
        var problem = budget.Extended(DesignSolver.Leeway).Within(() => new ZoneProblem(study, design, zones, options));
        var (entrants, stopped) = Enter(problem, budget);
        var ranking = new MapRanking(
            problem, entrants, Scrutiny.Game, problem.Hours, ZoneProblem.Part(budget, problem.CheckHours.Count > 0 ? 0.8 : 1));
        if (ranking is { IsEmpty: true, IsFinished: false })
            ranking = new MapRanking(problem, entrants, Scrutiny.Honest, [problem.Hours[0]], budget.Extended(DesignSolver.Leeway));
        if (ranking is { IsEmpty: true, IsFinished: false })
            throw new TimeoutException("The time ran out before any map had cleared. Raise --time-limit.");
        if (ranking.IsEmpty && ranking.Failures.All(play => play.Fault is not null))
            ExceptionDispatchInfo.Throw(ranking.Failures[0].Fault!);
        var result = ranking.Result(budget);
        result = result with { StoppedAtLimit = result.StoppedAtLimit || stopped };
        return result with { Notes = [.. ZoneNotes.On(problem, ranking, result)] };
    }

    private static (List<Entrants> Entrants, bool Stopped) Enter(ZoneProblem problem, WorkBudget budget)
    {
        int[] counts = [.. problem.Options.Counts.Distinct().Order()];
        var searching = ZoneProblem.Part(budget, 0.6);
        List<Entrants> entrants = [];
        LocalSearch? search = null;
        bool stopped = false;
        foreach (var (i, count) in counts.Index())
        {
            var (maps, all, cut) = Listed(problem, count, ZoneProblem.Part(searching, 0.5 / (counts.Length - i)));
            stopped |= cut;
            if (all || (cut && maps.Count > 0 && problem.Options.Search == MapSearch.All))
            {
                entrants.Add(
                    maps.Count > 0 ? new Entrants(count, maps, new HashSet<Partition>(), all) : throw problem.NoMap(count, proved: true));
                continue;
            }

            search ??= new LocalSearch(problem, searching.Extended(DesignSolver.Leeway));
            entrants.Add(search.Run(count, entrants.LastOrDefault() is { All: false } fewer ? fewer.Maps : [],
                ZoneProblem.Part(searching, 1.0 / (counts.Length - i))));
        }

        return (entrants, stopped || search?.Stopped == true);
    }

    private static (List<Partition> Maps, bool All, bool Cut) Listed(ZoneProblem problem, int count, WorkBudget budget)
    {
        if (problem.Options.Search == MapSearch.Local)
            return ([], false, false);
        bool asked = problem.Options.Search == MapSearch.All;
        int hours = problem.Hours.Count, nodes = problem.Study.Market.Network.Nodes.Count;
        double affordable = (problem.IsHonest ? HonestEffort : GameEffort) / hours / Math.Max(nodes, 10);
        int most = Math.Max(Handful, asked ? MostPlays / Math.Max(hours, nodes / 10) : (int)affordable);
        var enumerator = new PartitionEnumerator(problem.Graph, count);
        budget.Report($"{count} zones: listing maps", 0, 0);
        var maps = enumerator.List(most, asked ? double.PositiveInfinity : ZoneProblem.UsualVisits, budget);
        return asked && maps.Count > most
            ? throw new InputException($"There are more than {most:N0} maps of {count} zones, too many to try all. Leave out --search "
                + "all, or raise --least-nodes.")
            : (maps, enumerator.Finished, !enumerator.Finished && budget.IsSpent);
    }
}
