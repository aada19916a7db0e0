using GridNash.Zoning.Judging;
using GridNash.Zoning.Maps;

namespace GridNash.Zoning.Searching;

/// <summary>
/// Local search: a few climbers each try some neighbours of their map, and take the best that is no worse. The rounds are drawn on one
/// thread and have a fixed size, so the threads that score them change nothing.
/// </summary>
/// <param name="moves">What a neighbour is.</param>
/// <param name="score">Scores a round. Null stands for a map that the time did not allow.</param>
/// <param name="patience">The rounds without a gain after which a climber starts afresh.</param>
internal sealed class MapClimber(MapMoves moves, Func<List<Partition>, MapScore?[]> score, int patience)
{
    private const int Climbers = 4, NeighboursEach = 4, DrawsEach = 16;

    // Finalists this far apart differ in at least that share of some zone.
    private static readonly double[] Distances = [0.5, 0.2, 0];

    private readonly OrderedDictionary<Partition, MapScore> scores = [];

    public IEnumerable<Partition> Tried => scores.Keys;

    /// <summary>Whether the time ran out.</summary>
    public bool Stopped { get; private set; }

    /// <summary>Scores the starts, and climbs until about <paramref name="most"/> maps have a score or none is left within reach.</summary>
    public void Run(IEnumerable<Partition> starts, int most)
    {
        foreach (var round in starts.Distinct().Chunk(Climbers * NeighboursEach).TakeWhile(_ => !Stopped))
            Score([.. round]);
        var climbers = Diverse(Climbers).ConvertAll(map => (Map: map, Stale: 0));
        bool gathered = false;
        for (int idle = 0; scores.Count < most && climbers.Count > 0 && !Stopped && idle < 2 * patience;)
        {
            // The last third of the effort goes to the best two.
            if (!gathered && 3L * scores.Count > 2L * most)
                (gathered, climbers) =
                    (true, [.. climbers.Index().Select(climber => (Best().ElementAt(climber.Index % Math.Min(2, scores.Count)), 0))]);
            List<Partition> round = [];
            var offers = climbers.ConvertAll(climber => Neighbours(climber.Map, round));
            Score([.. round.Take(most - scores.Count)]);
            idle = round.Count == 0 ? idle + 1 : 0;
            climbers = [.. climbers.Zip(offers, (climber, offered) => Step(climber.Map, climber.Stale, offered))];
        }
    }

    /// <summary>The best maps first. Maps without an answer come last.</summary>
    public IEnumerable<Partition> Best() => scores.OrderBy(map => map.Value).Select(map => map.Key);

    /// <summary>
    /// The best map, then good ones that differ from it and from each other, since a closer look may favour another kind of map.
    /// </summary>
    public List<Partition> Diverse(int count)
    {
        List<Partition> ranked = [.. Best()], chosen = [.. ranked.Take(1)];
        List<Partition> good = [.. ranked.Take(Math.Max(4 * count, ranked.Count / 2)).Where(map => scores[map] != MapScore.None)];
        for (int turn = 0; chosen.Count < Math.Min(count, ranked.Count); turn++)
        {
            var (others, distance) = (good.Except(chosen), Distances[turn % Distances.Length]);
            chosen.Add(others.Where(map => chosen.All(one => scores[one] != scores[map] && one.DistanceTo(map) >= distance))
                .Concat(others.Where(map => chosen.All(one => one.DistanceTo(map) >= distance))).Concat(ranked.Except(chosen)).First());
        }

        return chosen;
    }

    private void Score(List<Partition> maps)
    {
        foreach (var (map, result) in maps.Zip(score(maps)))
        {
            Stopped |= result is null;
            if (result is { } known)
                scores[map] = known;
        }
    }

    // Neighbours that have a score cost nothing, and let a climber cross ground that is known.
    private List<Partition> Neighbours(Partition map, List<Partition> round)
    {
        List<Partition> offered = [];
        for (int draw = 0, fresh = 0; draw < DrawsEach && fresh < NeighboursEach; draw++)
        {
            if (moves.Near(map) is not { } next || next == map)
                continue;
            offered.Add(next);
            if (scores.ContainsKey(next) || round.Contains(next))
                continue;
            round.Add(next);
            fresh++;
        }

        return offered;
    }

    private (Partition Map, int Stale) Step(Partition map, int stale, List<Partition> offered)
    {
        var here = scores.GetValueOrDefault(map, MapScore.None);
        var best = offered.Where(scores.ContainsKey).Append(map).MinBy(next => scores.GetValueOrDefault(next, MapScore.None));
        return scores.GetValueOrDefault(best, MapScore.None).CompareTo(here) < 0 ? (best, 0)
            : stale >= patience && moves.Fresh() is { } fresh ? (fresh, 0)
            : (best, stale + 1);
    }
}
