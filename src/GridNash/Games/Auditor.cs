using GridNash.Markets;
using GridNash.Solvers;

namespace GridNash.Games;

/// <summary>
/// Settles strategies and checks them by clearing markets alone: one clearing for each firm, move and shock of a subgame.
/// </summary>
internal sealed class Auditor(Game game, Engine engine)
{
    private readonly Lazy<Settlement> truthful = new(() => Ledger.Settle(game.Setting, Stances.Truthful(game.Setting), engine));

    /// <summary>The outcome when everyone bids cost.</summary>
    public Outcome Truthful => WithFirms(truthful.Value);

    /// <summary>The settled outcome with its certificate. What follows the deviations is taken from the strategy, unchecked.</summary>
    public Outcome Certify(Strategy strategy)
    {
        var outcome = WithFirms(Ledger.Settle(game.Setting, game.Stances(strategy.DayAhead, strategy.RealTime), engine));
        var checks = Examine(strategy.DayAhead, strategy.RealTime);
        Dictionary<string, FirmCertificate> firms = [];
        double regret = 0;
        double? share = 0;
        for (int f = 0; f < game.Firms; f++)
        {
            double profit = outcome.Firms[game.FirmIds[f]].Profit, gain = checks.Max(check => check.Gain(f));
            var detours = Array.FindAll(strategy.Detours, detour => detour.Firm == f);
            foreach (var detour in detours)
                gain = Math.Max(gain, Money.Gain(profit, detour.Profit));
            if (gain > regret)
                (regret, share) = (gain, Math.Abs(profit) > Money.Tolerance(0) ? gain / Math.Abs(profit) : null);
            firms[game.FirmIds[f]] = new FirmCertificate
            {
                Action = game.DayAheadMoves(f)[strategy.DayAhead[f]].Label,
                Profit = profit,
                Deviations = [.. detours.OrderByDescending(
                    detour => detour, Comparer<Detour>.Create((a, b) => Money.Compare(a.Profit, b.Profit))).Select(Describe)],
                RealTime = ByScenario(s => Describe(checks[s], f, game.RealTimeMoves(f, strategy.DayAhead[f]))),
            };
        }

        // A regret off the path has no profit of its own to be measured against, so the firms' total stands in.
        if (Money.Compare(strategy.ContinuationRegret, regret) > 0)
        {
            double total = Math.Abs(outcome.Firms.Values.Sum(firm => firm.Profit));
            (regret, share) = (strategy.ContinuationRegret, total > Money.Tolerance(0) ? strategy.ContinuationRegret / total : null);
        }

        return outcome with { Certificate = new Certificate { Regret = regret, RegretShare = share, Firms = firms } };
    }

    /// <summary>Recomputes what each deviation earns and the regret in every subgame, and lists each gain that a firm has.</summary>
    public (Strategy Strategy, List<Temptation> Temptations) Recheck(Strategy strategy, Workers workers)
    {
        List<Temptation> temptations = [];
        var path = Note(null, strategy.DayAhead, strategy.RealTime);
        var detours = Array.ConvertAll(strategy.Detours, detour =>
        {
            workers.Check();
            double profit = Profit(Note(detour, detour.DayAhead, detour.RealTime), detour.Firm);
            if (Money.Gain(Profit(path, detour.Firm), profit) is > 0 and double gain)
                temptations.Add(
                    new Temptation(detour.Firm, gain, game.DayAheadMoves(detour.Firm)[detour.DayAhead[detour.Firm]].Label, null, null));
            return detour with { Profit = profit };
        });
        double regret = temptations.Where(temptation => temptation.Scenario is not null)
            .Select(temptation => temptation.Gain).DefaultIfEmpty().Max();
        return (strategy with { Detours = detours, ContinuationRegret = regret }, temptations);

        SubgameCheck[] Note(Detour? after, int[] dayAhead, int[][] realTime)
        {
            var checks = Examine(dayAhead, realTime);
            for (int s = 0; s < checks.Length; s++)
            {
                for (int f = 0; f < game.Firms; f++)
                {
                    if (checks[s].Gain(f) > 0 && checks[s].BestOther(f) is { } move)
                        temptations.Add(new Temptation(f, checks[s].Gain(f), game.RealTimeMoves(f, dayAhead[f])[move].Label, s, after));
                }
            }

            return checks;
        }
    }

    /// <summary>Clears one scenario of a day-ahead profile, and tries every firm's other moves against a real-time profile.</summary>
    public SubgameCheck Examine(int[] dayAhead, int scenario, int[] realTime)
    {
        using var first = new StageClearer(game.DayAhead[scenario], engine);
        var scores = first.Scores(dayAhead);
        using var replies = new Replies(game.RealTime(scenario, dayAhead, first.LastSchedule()), engine, skips: engine == Engine.Kernel);
        return new SubgameCheck(
            scores, replies.Scores(realTime), realTime, [.. realTime.Select((_, firm) => replies.Payoffs(realTime, firm))]);
    }

    /// <summary>By firm: the names of the moves in a real-time profile.</summary>
    public Dictionary<string, string> Labels(int[] dayAhead, int[] realTime) =>
        Keyed.By<string>(game.FirmIds, [.. game.FirmIds.Select((_, f) => game.RealTimeMoves(f, dayAhead[f])[realTime[f]].Label)]);

    /// <summary>Each scenario's plays, by its id.</summary>
    public Dictionary<string, IReadOnlyList<Alternative>> Describe(int[] dayAhead, SubgamePlay[][] plays) =>
        ByScenario<IReadOnlyList<Alternative>>(s => Array.ConvertAll(plays[s], play => Describe(dayAhead, play.Profile, play.Scores)));

    public Alternative Describe(int[] dayAhead, int[] realTime, double[] scores) =>
        new(Labels(dayAhead, realTime), scores[Score.ProductionCost], scores[Score.BidCost],
            Keyed.By(game.FirmIds, scores[Score.Payoffs..]));

    /// <summary>Adds each firm's figures to a settlement.</summary>
    public Outcome WithFirms(Settlement settlement) => new(settlement, Keyed.By(game.FirmIds, Array.ConvertAll(game.Units, traders =>
    {
        var units = Array.ConvertAll(traders, trader => settlement.Units[trader.Id]);
        double profit = units.Sum(unit => unit.Profit), benchmark = traders.Sum(trader => truthful.Value.Units[trader.Id].Profit);
        return new FirmOutcome(
            profit, profit - benchmark, units.Sum(unit => unit.IncDecMw),
            units.Any(unit => unit is { OffersBelowCost: true, IncDecMw: > 1e-6 }));
    })));

    private SubgameCheck[] Examine(int[] dayAhead, int[][] realTime) => [.. realTime.Select((profile, s) => Examine(dayAhead, s, profile))];

    private double Profit(SubgameCheck[] checks, int firm) =>
        checks.Select((check, s) => game.Probability(s) * (check.DayAhead[Score.Payoffs + firm] + check.RealTime[Score.Payoffs + firm]))
            .Sum();

    private Deviation Describe(Detour detour) => new(
        game.DayAheadMoves(detour.Firm)[detour.DayAhead[detour.Firm]].Label,
        detour.Profit,
        ByScenario<IReadOnlyDictionary<string, string>>(s => Labels(detour.DayAhead, detour.RealTime[s])));

    private RealTimeCheck Describe(SubgameCheck check, int firm, Move[] moves)
    {
        var (payoffs, other) = (check.Payoffs[firm], check.BestOther(firm));
        return new RealTimeCheck(
            moves[check.Profile[firm]].Label, payoffs[check.Profile[firm]], other is { } a ? moves[a].Label : null,
            other is { } b ? payoffs[b] : null)
        {
            Profits = game.BidsSlopes(firm) && moves.Length > 1 ? Keyed.By(moves.Select(move => move.Label), payoffs) : null,
        };
    }

    private Dictionary<string, T> ByScenario<T>(Func<int, T> value)
    {
        Dictionary<string, T> map = [];
        for (int s = 0; game.HasRealTime && s < game.Scenarios; s++)
            map[game.Setting.Scenarios[s].Id] = value(s);
        return map;
    }
}

/// <summary>The scores of both stages in one scenario, and what each firm would earn in real time with each of its moves.</summary>
internal sealed record SubgameCheck(double[] DayAhead, double[] RealTime, int[] Profile, double[][] Payoffs)
{
    public double Gain(int firm) => Money.Gain(Payoffs[firm][Profile[firm]], Payoffs[firm].Max());

    /// <summary>The first of a firm's most profitable other moves, if it has any.</summary>
    public int? BestOther(int firm)
    {
        int? best = null;
        for (int move = 0; move < Payoffs[firm].Length; move++)
        {
            if (move != Profile[firm] && (best is not { } holder || Money.Gain(Payoffs[firm][holder], Payoffs[firm][move]) > 0))
                best = move;
        }

        return best;
    }
}

/// <summary>A gain that a firm has: day-ahead if there is no scenario, else in real time, on the path or after a deviation.</summary>
internal sealed record Temptation(int Firm, double Gain, string Move, int? Scenario, Detour? After);
