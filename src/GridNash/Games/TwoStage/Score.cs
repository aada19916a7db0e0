using GridNash.Markets.Auctions;
using GridNash.Markets.Model;
using GridNash.Optimisation;

namespace GridNash.Games.TwoStage;

/// <summary>The figures by which equilibria are ranked, and whose ranges are reported.</summary>
internal enum ScoreFigure
{
    /// <summary>Production cost with shed demand at the cap; where demand is elastic, minus welfare.</summary>
    Loss,
    BidCost,
    TotalProfit,
    ProductionCost,
    CostWithShedding,
    BidCostWithShedding,
    LoadPayments,
    OperatorNetExpense,
    ConsumerCost,
}

/// <summary>
/// All that the game needs to know of a clearing: its figures, two fingerprints that tell outcomes apart, and each firm's payoff.
/// Scores add up over stages, scenarios and shocks. Copies of this struct share their values, so <see cref="Copy"/> before adding.
/// </summary>
internal readonly record struct Score
{
    private const int Figures = (int)ScoreFigure.ConsumerCost + 1, DispatchSlot = Figures, PaymentSlot = Figures + 1;
    private const int FirstPayoff = Figures + 2;

    private readonly double[] values;

    private Score(double[] values) => this.values = values;

    /// <summary>
    /// A sum of the accepted MW with arbitrary weights, which differs between dispatches. The links follow from the rest.
    /// </summary>
    public ref double DispatchFingerprint => ref values[DispatchSlot];

    /// <summary>The same for the payments.</summary>
    public ref double PaymentFingerprint => ref values[PaymentSlot];

    /// <summary>By firm.</summary>
    public Span<double> Payoffs => values.AsSpan(FirstPayoff);

    private double Shedding => this[ScoreFigure.CostWithShedding] - this[ScoreFigure.ProductionCost];

    public ref double this[ScoreFigure figure] => ref values[(int)figure];

    public static Score Zero(BiddingGame game) => new(new double[FirstPayoff + game.Firms]);

    /// <summary>The score of one draw's clearing, not yet weighted by its probability.</summary>
    public static Score Of(Stage stage, int draw, CostCurve[] bids, Clearing clearing)
    {
        var (score, offers) = (Zero(stage.Game), stage.Draws[draw].Offers);
        for (int j = 0; j < offers.Length; j++)
        {
            if (clearing.Mw[j] != 0 || offers[j].Cost.Fixed != 0)
                score.Book(stage.Game, draw, offers[j], clearing.Trade(offers[j], j, bids[j]));
        }

        if (stage.DayAheadScenario is { } scenario)
        {
            score.BookPrices(stage.Game, scenario, offers, clearing.Mw, clearing.Prices ?? []);
            stage.Game.Model.Contracts.AddRest(score.Payoffs, clearing.Prices ?? []);
        }

        return score;
    }

    /// <summary>The figure that ranks first.</summary>
    public static ScoreFigure Ranked(Ranking ranking) => ranking switch
    {
        Ranking.BidCost => ScoreFigure.BidCostWithShedding,
        Ranking.LoadPayments => ScoreFigure.LoadPayments,
        Ranking.OperatorNetExpense => ScoreFigure.OperatorNetExpense,
        Ranking.TotalProfit => ScoreFigure.TotalProfit,
        Ranking.ConsumerCost => ScoreFigure.ConsumerCost,
        _ => ScoreFigure.Loss,
    };

    /// <summary>Positive if <paramref name="a"/> is worse.</summary>
    public static int Compare(Ranking ranking, Score a, Score b)
    {
        int order = By(Ranked(ranking));
        order = order != 0 ? order : By(ScoreFigure.Loss);
        order = order != 0 ? order : Money.Compare(a.Shedding, b.Shedding);
        order = order != 0 ? order : By(ScoreFigure.BidCost);
        return order != 0 ? order : By(ScoreFigure.TotalProfit);

        int By(ScoreFigure figure) => Money.Compare(a[figure], b[figure]);
    }

    public double Payoff(int firm) => values[FirstPayoff + firm];

    public Score Copy() => new([.. values]);

    public void Clear() => Array.Clear(values);

    public void Add(double weight, Score other) => DenseVector.AddScaled(values, weight, other.values);

    /// <summary>Books what came of one offer. It is linear in the trade, so it books changes just as well.</summary>
    public void Book(BiddingGame game, int draw, Offer offer, Trade trade)
    {
        if (offer.Kind == OfferKind.Transfer)
            return;
        double weight = Fingerprint.Weight(((offer.Trader?.Index ?? offer.Node) * 8L + (int)offer.Kind) * 65_536 + draw);
        bool produces = offer.Trader?.Unit is not null || offer.IsOperatorsOwn;
        DispatchFingerprint += offer.Kind == OfferKind.Link ? 0 : weight * trade.Mw;
        double cost = trade.Cost + (offer.Trader?.Premium ?? 0) * trade.Mw;
        this[ScoreFigure.Loss] += cost;
        if (produces || offer.Kind == OfferKind.Shed)
        {
            this[ScoreFigure.CostWithShedding] += cost;
            this[ScoreFigure.BidCostWithShedding] += trade.BidCost;
        }

        // The operator pays for links, for units' output and for all regulation. BookPrices has what it collects.
        BookExpense(
            offer.IsOperatorsOwn ? trade.Cost : produces || offer.Kind is OfferKind.Up or OfferKind.Down ? trade.Payment : 0);
        if (!produces)
            return;
        this[ScoreFigure.ProductionCost] += cost;
        this[ScoreFigure.BidCost] += trade.BidCost;
        if (offer.Trader is not { } unit)
            return;
        PaymentFingerprint += weight * trade.Payment;
        this[ScoreFigure.TotalProfit] += trade.Profit;
        if (game.Owner[unit.Index] >= 0)
            Payoffs[game.Owner[unit.Index]] += trade.Profit;
    }

    /// <summary>
    /// Books what load pays and wind earns day-ahead, and what contracts pay in proportion to the prices. It is linear in those, so it
    /// books their changes just as well.
    /// </summary>
    public void BookPrices(BiddingGame game, Realisation scenario, Offer[] offers, double[] mw, double[] prices)
    {
        double load = DenseVector.Dot(scenario.Demand, prices);
        for (int j = 0; j < offers.Length; j++)
        {
            if (mw[j] != 0 && offers[j] is { Kind: OfferKind.Shed } or { Trader.Unit: null })
                load -= mw[j] * prices[offers[j].Node];
        }

        this[ScoreFigure.LoadPayments] += load;
        this[ScoreFigure.OperatorNetExpense] -= load;
        BookExpense(game.Model.System.WindRevenue(scenario, prices));
        game.Model.Contracts.AddProportional(Payoffs, prices);
    }

    /// <summary>Whether two clearings have the same dispatch, and the same payments to units.</summary>
    public bool SameOutcome(Score other) => Agrees(other, DispatchSlot, values.Length)
        && Agrees(other, ScoreFigure.Loss) && Agrees(other, ScoreFigure.TotalProfit) && Agrees(other, ScoreFigure.ProductionCost);

    /// <summary>Whether they agree in every figure too.</summary>
    public bool SameInAll(Score other) => Agrees(other, 0, values.Length);

    private bool Agrees(Score other, ScoreFigure figure) => Money.Compare(this[figure], other[figure]) == 0;

    private bool Agrees(Score other, int from, int to)
    {
        for (int i = to - 1; i >= from; i--)
        {
            if (Money.Compare(values[i], other.values[i]) != 0)
                return false;
        }

        return true;
    }

    private void BookExpense(double amount)
    {
        this[ScoreFigure.OperatorNetExpense] += amount;
        this[ScoreFigure.ConsumerCost] += amount;
    }

    /// <summary>One score for each action of a firm, in a single block of memory.</summary>
    internal sealed class ByAction(BiddingGame game, int actions)
    {
        private readonly int width = FirstPayoff + game.Firms;
        private readonly double[] rows = new double[actions * (FirstPayoff + game.Firms)];

        public double Payoff(int action, int firm) => rows[action * width + FirstPayoff + firm];

        public void Add(int action, double weight, Score score) => DenseVector.AddScaled(Row(action), weight, score.values);

        public void AddTo(Score score, double weight, int action) => DenseVector.AddScaled(score.values, weight, Row(action));

        private Span<double> Row(int action) => rows.AsSpan(action * width, width);
    }
}
