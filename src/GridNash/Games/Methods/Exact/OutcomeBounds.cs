using GridNash.Games.NormalForm;
using GridNash.Games.TwoStage;

namespace GridNash.Games.Methods.Exact;

/// <summary>
/// Ranges that no subgame-perfect equilibrium of the listed bids can leave, pure or mixed. Each subgame is bounded over its correlated
/// equilibria, and then the day-ahead stage, with payoffs that may lie anywhere within those bounds.
/// </summary>
internal sealed class OutcomeBounds(BiddingGame game, ScoreFigure[] figures, WorkBudget budget)
{
    // Profiles in one table, which has to fit in memory, and in the tables of all subgames together.
    private const double MostInOne = 2e6, MostInAll = 1e8;

    /// <summary>By figure.</summary>
    /// <exception cref="InsufficientMemoryException">The game is too large. The message says where.</exception>
    /// <exception cref="TimeoutException">The time ran out.</exception>
    public (double Least, double Most)[] Solve()
    {
        if (game.Profiles > MostInOne)
            throw TooLarge("it has", MostInOne, "day-ahead profiles");
        var map = new DayAheadMap(game, budget);
        var later = new ScoreRange[map.Subgames.Count];
        long profiles = 0;
        budget.Run("Bounding real-time subgames", later.Length, i =>
        {
            using var table = SubgameTable.Of(map.Subgames[i].Stage(game), MostInOne, Shortcuts.Default, budget)
                ?? throw TooLarge("a subgame has", MostInOne, "profiles");
            later[i] = Interlocked.Add(ref profiles, table.Space.Size) <= MostInAll
                ? Subgame(table)
                : throw TooLarge("its subgames have", MostInAll, "profiles in all");
        });
        budget.Check();
        return DayAhead(map, map.Subgames.Zip(later).ToDictionary());
    }

    private static InsufficientMemoryException TooLarge(string subject, double most, string what) =>
        new(FormattableString.Invariant($"{subject} more than {most:N0} {what}"));

    private ScoreRange Subgame(SubgameTable table)
    {
        var (space, scratch, profile) = (table.Space, Score.Zero(game), new int[game.Firms]);
        var scores = new ScoreTable(Array.ConvertAll(space.Actions, own => own.Length), figures);
        for (int index = 0; index < space.Size; index++)
            scores.Set(index, table.Scores(index, space.Decode(index, profile), scratch));
        using var bounds = new CorrelatedBounds(scores.Payoffs, scores.Payoffs, budget);
        var (low, high, payoffs) = (Score.Zero(game), Score.Zero(game), new double[space.Size]);
        foreach (var (figure, values) in figures.Zip(scores.Figures))
            (low[figure], high[figure]) = (bounds.Least(values), bounds.Most(values));
        for (int firm = 0; firm < game.Firms; firm++)
        {
            for (int index = 0; index < space.Size; index++)
                payoffs[index] = scores.Payoffs.At(index, firm);
            (low.Payoffs[firm], high.Payoffs[firm]) = (bounds.Least(payoffs), bounds.Most(payoffs));
        }

        return new ScoreRange(low, high);
    }

    private (double Least, double Most)[] DayAhead(DayAheadMap map, Dictionary<SharedSubgame, ScoreRange> later)
    {
        int[] counts = Array.ConvertAll(game.Actions.DayAhead, own => own.Length), profile = new int[game.Firms];
        var (low, high) = (Tabulate(range => range.Low), Tabulate(range => range.High));
        using var bounds = new CorrelatedBounds(low.Payoffs, high.Payoffs, budget);
        return [.. low.Figures.Zip(high.Figures, (least, most) => (bounds.Least(least), bounds.Most(most)))];

        ScoreTable Tabulate(Func<ScoreRange, Score> end)
        {
            var (table, scores) = (new ScoreTable(counts, figures), Score.Zero(game));
            for (int index = 0; index < table.Payoffs.Space.Size; index++)
            {
                scores.Clear();
                table.Payoffs.Space.Decode(index, profile);
                for (int s = 0; s < game.Scenarios; s++)
                {
                    var region = map.At(profile, s) ?? throw new TimeoutException();
                    region.Scores.AddTo(scores, game.Probability(s), profile);
                    if (region.Subgame is { } subgame)
                        scores.Add(game.Probability(s), end(later[subgame]));
                }

                table.Set(index, scores);
            }

            return table;
        }
    }

    private sealed record ScoreRange(Score Low, Score High);

    private sealed class ScoreTable
    {
        private readonly ScoreFigure[] figures;

        public ScoreTable(int[] actions, ScoreFigure[] figures)
        {
            (this.figures, Payoffs) = (figures, new PayoffTable(actions));
            Figures = Array.ConvertAll(figures, _ => new double[Payoffs.Space.Size]);
        }

        public PayoffTable Payoffs { get; }

        /// <summary>By figure, and then by profile.</summary>
        public double[][] Figures { get; }

        public void Set(int profile, Score scores)
        {
            scores.Payoffs.CopyTo(Payoffs.PayoffsAt(profile));
            for (int k = 0; k < figures.Length; k++)
                Figures[k][profile] = scores[figures[k]];
        }
    }
}
