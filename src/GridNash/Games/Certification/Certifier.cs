using System.Collections.Concurrent;
using GridNash.Games.Mixing;
using GridNash.Games.NormalForm;
using GridNash.Games.TwoStage;
using GridNash.Optimisation.Parametric;

namespace GridNash.Games.Certification;

/// <summary>
/// Settles strategies and checks them by clearing markets alone: one clearing for each firm, action and shock of a subgame.
/// </summary>
internal sealed class Certifier(BiddingGame game, Engine engine)
{
    private readonly ClearingCache clearings = new(engine);
    private readonly PlaySettler settler = new(game, engine);

    // Outcomes share many subgames, and one outcome's path is another's deviation.
    private readonly ConcurrentDictionary<(SubgameKey Subgame, string Bids), SubgameCheck> examined = new();

    /// <summary>The outcome when everyone bids cost.</summary>
    public Outcome Truthful => settler.Truthful;

    public PlaySettler Settler => settler;

    /// <summary>The settled outcome with its certificate. What follows the deviations is taken from the strategy, unchecked.</summary>
    public Outcome Certify(StrategyProfile strategy)
    {
        var outcome = Settle(strategy);
        var checks = Examine(strategy.DayAhead, strategy.RealTime);
        Dictionary<string, FirmCertificate> firms = [];
        double regret = 0;
        double? share = 0;
        for (int f = 0; f < game.Firms; f++)
        {
            double profit = outcome.Firms[game.FirmIds[f]].Payoff, gain = checks.Max(check => check.Gain(f));
            var deviations = Array.FindAll(strategy.Deviations, deviation => deviation.Firm == f);
            foreach (var deviation in deviations)
                gain = Math.Max(gain, Money.Gain(profit, deviation.Profit));
            if (gain > regret)
                (regret, share) = (gain, Math.Abs(profit) > Money.Tolerance(0) ? gain / Math.Abs(profit) : null);
            firms[game.FirmIds[f]] = new FirmCertificate
            {
                Action = game.DayAheadActions(f)[strategy.DayAhead[f]].Label,
                Profit = profit,
                Deviations = [.. deviations.OrderByDescending(
                    deviation => deviation, Comparer<DeviationPath>.Create((a, b) => Money.Compare(a.Profit, b.Profit))).Select(Describe)],
                RealTime = ByScenario(s => Describe(checks[s], f, game.RealTimeActions(f, strategy.DayAhead[f]))),
            };
        }

        // A regret off the path has no profit of its own to be measured against, so the firms' total stands in.
        if (Money.Compare(strategy.ContinuationRegret, regret) > 0)
        {
            double total = Math.Abs(outcome.Firms.Values.Sum(firm => firm.Payoff));
            (regret, share) = (strategy.ContinuationRegret, total > Money.Tolerance(0) ? strategy.ContinuationRegret / total : null);
        }

        return outcome with { Certificate = new Certificate { Regret = regret, RegretShare = share, Firms = firms } };
    }

    /// <summary>Recomputes what each deviation earns and the regret in every subgame, and lists each gain that a firm has.</summary>
    public (StrategyProfile Strategy, List<ProfitableDeviation> Temptations) Recheck(StrategyProfile strategy, WorkBudget budget)
    {
        List<ProfitableDeviation> gains = [];
        var path = Note(null, strategy.DayAhead, strategy.RealTime);
        double[] onPath = [.. game.FirmIds.Select((_, firm) => Profit(path, firm))];
        var deviations = Array.ConvertAll(strategy.Deviations, deviation =>
        {
            budget.Check();
            double profit = Profit(Note(deviation, deviation.DayAhead, deviation.RealTime), deviation.Firm);
            double gain = Money.Gain(onPath[deviation.Firm], profit);
            string action = game.DayAheadActions(deviation.Firm)[deviation.DayAhead[deviation.Firm]].Label;
            if (gain > 0)
                gains.Add(new ProfitableDeviation(deviation.Firm, gain, action, null, null));
            return deviation with { Profit = profit };
        });
        double regret = gains.Where(tempting => tempting.Scenario is not null)
            .Select(tempting => tempting.Gain).DefaultIfEmpty().Max();
        return (strategy with { Deviations = deviations, ContinuationRegret = regret }, gains);

        SubgameCheck[] Note(DeviationPath? after, int[] dayAhead, MixedProfile[] realTime)
        {
            var checks = Examine(dayAhead, realTime);
            for (int s = 0; s < checks.Length; s++)
            {
                for (int f = 0; f < game.Firms; f++)
                {
                    if (checks[s].Gain(f) > 0 && checks[s].BestOther(f) is { } action)
                        gains.Add(
                            new ProfitableDeviation(f, checks[s].Gain(f), game.RealTimeActions(f, dayAhead[f])[action].Label, s, after));
                }
            }

            return checks;
        }
    }

    /// <summary>Clears one scenario of a day-ahead profile, and tries every firm's other actions against a real-time profile.</summary>
    public SubgameCheck Examine(int[] dayAhead, int scenario, MixedProfile realTime)
    {
        string second = string.Join('\n', Labels(dayAhead, realTime).Values);
        var (scores, schedule) = clearings.DayAhead(game, scenario, dayAhead);
        var check = examined.GetOrAdd((new SubgameKey(game, new SharedSubgame(scenario, [.. dayAhead], schedule)), second), _ =>
        {
            using var replies =
                new DeviationPayoffs(game.RealTime(scenario, dayAhead, schedule), engine, skips: engine == Engine.ActiveSet);
            var expected = Score.Zero(game);
            foreach (var (profile, probability) in realTime.Draws())
                expected.Add(probability, replies.Scores(profile));
            return new SubgameCheck(scores, expected, realTime, [.. game.FirmIds.Select((_, firm) => realTime.Payoffs(replies, firm))]);
        });
        return check with { DayAhead = scores };
    }

    /// <summary>By firm: the names of the actions in a real-time profile.</summary>
    public Dictionary<string, string> Labels(int[] dayAhead, MixedProfile realTime) =>
        Keyed.By<string>(
            game.FirmIds, [.. game.FirmIds.Select((_, f) => LotteryLabel.Of(game.RealTimeActions(f, dayAhead[f]), realTime, f))]);

    /// <summary>Each scenario's plays, by its id.</summary>
    public Dictionary<string, IReadOnlyList<Alternative>> Describe(int[] dayAhead, SubgamePlay[][] plays) =>
        ByScenario<IReadOnlyList<Alternative>>(s => Array.ConvertAll(plays[s], play => Describe(dayAhead, play.Strategies, play.Scores)));

    public Alternative Describe(int[] dayAhead, MixedProfile realTime, Score scores) =>
        new(Labels(dayAhead, realTime), scores[ScoreFigure.ProductionCost], scores[ScoreFigure.BidCost],
            Keyed.By(game.FirmIds, scores.Payoffs.ToArray()));

    private Outcome Settle(StrategyProfile strategy)
    {
        var lists = strategy.DayAhead.Select((action, firm) => game.RealTimeActions(firm, action));
        var later = Array.ConvertAll(strategy.RealTime, profile => MixedBids.Of(lists, profile));
        return settler.Settle(
            MixedBids.Sure(game.DayAhead[0].BidsOf(strategy.DayAhead).Actions),
            (scenario, _) => later[scenario],
            firm => Array.Find(strategy.Deviations, other => other.Firm == firm
                && settler.IsTruthful(firm, game.DayAheadActions(firm)[other.DayAhead[firm]]))?.Profit);
    }

    private SubgameCheck[] Examine(int[] dayAhead, MixedProfile[] realTime) =>
        [.. realTime.Select((profile, s) => Examine(dayAhead, s, profile))];

    private double Profit(SubgameCheck[] checks, int firm) =>
        checks.Select((check, s) => game.Probability(s) * (check.DayAhead.Payoff(firm) + check.RealTime.Payoff(firm)))
            .Sum();

    private Deviation Describe(DeviationPath deviation) => new(
        game.DayAheadActions(deviation.Firm)[deviation.DayAhead[deviation.Firm]].Label,
        deviation.Profit,
        ByScenario<IReadOnlyDictionary<string, string>>(s => Labels(deviation.DayAhead, deviation.RealTime[s])));

    private RealTimeCheck Describe(SubgameCheck check, int firm, FirmAction[] actions)
    {
        var (payoffs, other) = (check.Payoffs[firm], check.BestOther(firm));
        return new RealTimeCheck(
            LotteryLabel.Of(actions, check.Profile, firm), check.Profile.Mean(firm, payoffs), other is { } a ? actions[a].Label : null,
            other is { } b ? payoffs[b] : null)
        {
            Profits = game.BidsSlopes(firm) && actions.Length > 1 ? Keyed.By(actions.Select(action => action.Label), payoffs) : null,
        };
    }

    private Dictionary<string, T> ByScenario<T>(Func<int, T> value)
    {
        Dictionary<string, T> map = [];
        for (int s = 0; game.HasRealTime && s < game.Scenarios; s++)
            map[game.Model.Scenarios[s].Id] = value(s);
        return map;
    }
}

/// <summary>The scores of both stages in one scenario, and what each firm would earn in real time with each of its actions.</summary>
internal sealed record SubgameCheck(Score DayAhead, Score RealTime, MixedProfile Profile, double[][] Payoffs)
{
    public double Gain(int firm) => Money.Gain(Profile.Mean(firm, Payoffs[firm]), Payoffs[firm].Max());

    /// <summary>The first of a firm's most profitable other actions, if it has any.</summary>
    public int? BestOther(int firm)
    {
        int? best = null, played = Profile.Support(firm) is [var only] ? only : null;
        for (int action = 0; action < Payoffs[firm].Length; action++)
        {
            if (action != played && (best is not { } holder || Money.Gain(Payoffs[firm][holder], Payoffs[firm][action]) > 0))
                best = action;
        }

        return best;
    }
}

/// <summary>A gain that a firm has: day-ahead if there is no scenario, else in real time, on the path or after a deviation.</summary>
internal sealed record ProfitableDeviation(int Firm, double Gain, string Action, int? Scenario, DeviationPath? After);
