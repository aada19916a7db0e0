using GridNash.Markets.Auctions;
using GridNash.Markets.Model;
using GridNash.Optimisation;

namespace GridNash.Games.TwoStage;

/// <summary>The figures by which equilibria are ranked, and whose ranges are reported.</summary>
internal enum ScoreFigure
{
    /// <summary>Production cost; where demand is elastic, minus welfare.</summary>
    Loss,
    BidCost,
    TotalProfit,
    ProductionCost,
}

/// <summary>
/// All that the game needs to know of a clearing: its figures, two fingerprints that tell outcomes apart, and each firm's payoff.
/// Scores add up over stages, scenarios and shocks. Copies of this struct share their values, so <see cref="Copy"/> before adding.
/// </summary>
internal readonly record struct Score
{
    private const int Figures = (int)ScoreFigure.ProductionCost + 1, DispatchSlot = Figures, PaymentSlot = Figures + 1;
    private const int FirstPayoff = Figures + 2;

    private readonly double[] values;

    private Score(double[] values) => this.values = values;

    /// <summary>A sum of the accepted MW with arbitrary weights, so that it differs between dispatches.</summary>
    public ref double DispatchFingerprint => ref values[DispatchSlot];

    /// <summary>The same for the payments.</summary>
    public ref double PaymentFingerprint => ref values[PaymentSlot];

    /// <summary>By firm.</summary>
    public Span<double> Payoffs => values.AsSpan(FirstPayoff);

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

        return score;
    }

    /// <summary>The figure that ranks first.</summary>
    public static ScoreFigure Ranked(Ranking ranking) => ranking == Ranking.BidCost ? ScoreFigure.BidCost : ScoreFigure.Loss;

    /// <summary>Positive if <paramref name="a"/> is worse.</summary>
    public static int Compare(Ranking ranking, Score a, Score b)
    {
        foreach (var figure in (ReadOnlySpan<ScoreFigure>)[Ranked(ranking), ScoreFigure.Loss, ScoreFigure.BidCost, ScoreFigure.TotalProfit])
        {
            int order = Money.Compare(a[figure], b[figure]);
            if (order != 0)
                return order;
        }

        return 0;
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
        bool produces = offer.Trader?.Unit is not null || offer.Kind == OfferKind.Link;
        DispatchFingerprint += weight * trade.Mw;
        this[ScoreFigure.Loss] += produces || game.Model.Market.Consumers.Count > 0 ? trade.Cost : 0;
        if (!produces)
            return;
        this[ScoreFigure.ProductionCost] += trade.Cost;
        this[ScoreFigure.BidCost] += trade.BidCost;
        if (offer.Trader is not { } unit)
            return;
        PaymentFingerprint += weight * trade.Payment;
        this[ScoreFigure.TotalProfit] += trade.Profit;
        if (game.Owner[unit.Index] >= 0)
            Payoffs[game.Owner[unit.Index]] += trade.Profit;
    }

    /// <summary>Whether two clearings have the same dispatch and payments.</summary>
    public bool SameOutcome(Score other)
    {
        for (int i = values.Length - 1; i >= 0; i--)
        {
            if (i != (int)ScoreFigure.BidCost && Money.Compare(values[i], other.values[i]) != 0)
                return false;
        }

        return true;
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
