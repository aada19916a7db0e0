using GridNash.Zoning.Judging;
using GridNash.Zoning.Maps;

namespace GridNash.Zoning.Searching;

/// <summary>Ranks the entrants over the hours that all of them were played in, and checks each count's choice in other hours.</summary>
internal sealed class MapRanking
{
    private const int Today = 0, Nodal = 1, TodayAtShare = 2;

    private readonly ZoneProblem problem;
    private readonly IReadOnlyList<Entrants> entrants;
    private readonly List<Partition> maps;
    private readonly int references;
    private readonly PlayTable table;
    private readonly List<int> columns, ranked;

    public MapRanking(ZoneProblem problem, IReadOnlyList<Entrants> entrants, Scrutiny scrutiny, IReadOnlyList<int> hours, WorkBudget budget)
    {
        (this.problem, this.entrants, Scrutiny) = (problem, entrants, scrutiny);

        // The counts take turns, so that a time limit leaves each of them something.
        maps = [.. entrants.SelectMany(count => count.Maps.Index()).OrderBy(map => map.Index).Select(map => map.Item)];
        List<ZonedDesign> compared =
            [.. new[] { problem.Rezoning.Today, problem.Rezoning.Nodal, problem.Rezoning.TodayAtShare }.OfType<ZonedDesign>()];
        references = compared.Count;
        table = problem.Judge.Play(scrutiny == Scrutiny.Game && !problem.IsHonest ? "Solving the maps' games" : "Clearing the maps",
            [.. compared, .. maps.Select(problem.Zoned)], hours, scrutiny, budget);

        List<int> played = [.. Rows.Where(row => table[row, 0] is not null)];
        List<int> finished = [.. table.Columns.Where(h => played.Count > 0 && played.All(row => table[row, h] is not null)
            && Enumerable.Range(0, references).All(row => table[row, 0] is null || table[row, h] is not null))];
        columns = [.. finished.Where(h => played.Any(row => table.Answers(row, [h]))).OrderBy(h => hours[h])];
        Unanswered = [.. finished.Except(columns).Select(h => hours[h]).Order()];
        ranked = [.. played.Where(row => columns.Count > 0 && table.Answers(row, columns)).OrderBy(row => table.Score(row, columns))];
        Failures = [.. played.Except(ranked)
            .Select(row => (columns.Count > 0 ? columns : finished).Select(h => table[row, h]!).First(play => play.Figures is null))];
    }

    public Scrutiny Scrutiny { get; }

    public bool IsFinished => table.IsFinished;

    public bool IsEmpty => ranked.Count == 0;

    /// <summary>The hours in which no map has an answer.</summary>
    public IReadOnlyList<int> Unanswered { get; }

    /// <summary>For each map that was played and is not ranked: its first play without an answer.</summary>
    public IReadOnlyList<MapPlay> Failures { get; }

    private IEnumerable<int> Rows => Enumerable.Range(references, maps.Count);

    /// <summary>The result without its notes. The budget is for the hours that check the winners.</summary>
    public ZoneSearchResult Result(WorkBudget budget)
    {
        var byCount = ranked.ToLookup(row => table.Maps[row].Count);
        var placeOf = byCount.SelectMany(rows => rows.Index()).ToDictionary(row => row.Item, row => row.Index + 1);
        List<JudgedMap> judged = [.. ranked.Select(row => Judged(row, placeOf[row] <= problem.Options.Top)! with { Place = placeOf[row] })];
        List<int> winners = [.. byCount.Select(rows => rows.First())];
        var check = problem.Judge.Play("Checking the winners in other hours",
            [.. winners.Prepend(Nodal).Prepend(Today).Select(row => table.Maps[row])], IsEmpty ? [] : problem.CheckHours, Scrutiny, budget);
        List<ZoneCountResult> counts =
        [
            .. entrants.Select(count => new ZoneCountResult
            {
                Count = count.Count,
                Tried = count.Screened.Union(Rows.Where(row => table.Maps[row].Count == count.Count && table[row, 0] is not null)
                    .Select(row => maps[row - references])).Count(),
                Ranked = byCount[count.Count].Count(),
                Complete = count.All && IsFinished && Scrutiny == Scrutiny.Game,
                HonestBest = judged.Where(map => map.Count == count.Count).MinBy(map => map.Honest.Objective)?.Place,
                HoldOut = !byCount.Contains(count.Count) ? null
                    : check.Hours.Count > 0 ? Held(check, 2 + winners.IndexOf(byCount[count.Count].First()), check.Columns, 1)
                    : ChosenAgain([.. byCount[count.Count]], count.All),
            }),
        ];
        return new ZoneSearchResult
        {
            Study = problem.Study.Name,
            Design = problem.Design.Name,
            Rank = problem.Solving.Rank,
            Within = problem.Options.Within,
            Share = problem.Rezoning.Share,
            Honest = problem.IsHonest || Scrutiny != Scrutiny.Game,
            Hours = columns.ConvertAll(h => table.Hours[h]),
            Tried = counts.Sum(count => count.Tried),
            Complete = counts.All(count => count.Complete),
            StoppedAtLimit = !IsFinished || !check.IsFinished || Scrutiny != Scrutiny.Game,
            Counts = counts,
            Today = Judged(Today, byZone: true),
            TodayAtShare = references > TodayAtShare ? Judged(TodayAtShare, byZone: true) : null,
            Nodal = Judged(Nodal, byZone: true),
            Maps = judged,
        };
    }

    private static HoldOut? Held(PlayTable plays, int row, IEnumerable<int> columns, int place)
    {
        // An hour that nothing clears in says nothing, but one that only this map fails in must not be passed over.
        List<int> known = [.. columns.Where(h => new[] { row, Today, Nodal }.All(one => plays[one, h] is not null)
            && (plays.Answers(row, [h]) || plays.Answers(Today, [h]))).OrderBy(h => plays.Hours[h])];
        List<int> answered = known.FindAll(h => plays.Answers(row, [h]));
        return known.Count == 0 ? null : new HoldOut
        {
            Hours = answered.ConvertAll(h => plays.Hours[h]),
            FailedHours = [.. known.Except(answered).Select(h => plays.Hours[h])],
            Place = place,
            Objective = plays.Objective(row, answered) ?? 0,
            Today = plays.Objective(Today, answered),
            Nodal = plays.Objective(Nodal, answered),
        };
    }

    private JudgedMap? Judged(int row, bool byZone) =>
        columns.Count == 0 ? null : table.Judged(row, columns, problem.Study.Market.Network, byZone);

    // With no hour to spare, the choice is made again without the later half of the spread, and without any that screened.
    private HoldOut? ChosenAgain(List<int> rows, bool all)
    {
        List<int> held = [.. columns.Order().Skip((columns.Count + 1) / 2).Where(h => all || !problem.Sample.Contains(table.Hours[h]))],
            rest = [.. columns.Except(held)];
        int chosen = rows.Order().MinBy(row => table.Score(row, rest));
        return Held(table, chosen, held, rows.IndexOf(chosen) + 1) is { } result ? result with { ChosenAgain = true } : null;
    }
}
