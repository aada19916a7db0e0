using GridNash.Games.NormalForm;
using GridNash.Games.TwoStage;
using GridNash.Markets.Model;
using GridNash.Optimisation.Parametric;

namespace GridNash.Games.Methods.Milp;

/// <summary>
/// A market's dispatch as a discrete variable: finitely many bids give finitely many dispatches (Sarfati and Holmberg 2020, Lemma 1).
/// They are found beforehand, by clearing every profile under the tie rule.
/// </summary>
internal sealed class DispatchTable
{
    public DispatchTable(Stage stage, int draw, ProfileSpace space, WorkBudget budget)
    {
        var market = stage.Draws[draw];
        using var clearer = market.Open(Engine.Highs);
        var (bids, known) = (market.Dispatch.Costs(), new ToleranceSet<ListedDispatch>());
        Labels = new int[space.Size];
        for (int index = 0; index < space.Size; index++)
        {
            budget.Check();
            var clearing = clearer.Clear(stage.Bids(space[index], bids), withPrices: MarketFormulation.IsPricedApart(market));

            // Transfers on paper may go any way round.
            double[] mw = [.. clearing.Mw.Select((value, j) => market.Offers[j].Kind == OfferKind.Transfer ? 0 : value)];
            double key = Fingerprint.Of(mw);
            var entry = known.Find(key, other => other.Mw.Zip(mw).All(pair => Math.Abs(pair.First - pair.Second) <= Tolerances.SameMw))
                ?? known.Add(key, new ListedDispatch(known.Items.Count, space[index], mw));
            if (clearing.Prices is { } prices)
                entry.Include(prices);
            Labels[index] = entry.Label;
        }

        Entries = known.Items;
    }

    /// <summary>By profile: its place in <see cref="Entries"/>.</summary>
    public int[] Labels { get; }

    public List<ListedDispatch> Entries { get; }

    /// <summary>A dispatch by offer, the first profile that leads to it, and the range of the prices that come with it.</summary>
    internal sealed record ListedDispatch(int Label, int[] Profile, double[] Mw)
    {
        /// <summary>By node. Empty if no payment depends on prices.</summary>
        public (double Least, double Most)[] Prices { get; private set; } = [];

        public void Include(double[] prices) => Prices = Prices.Length == 0
            ? Array.ConvertAll(prices, price => (price, price))
            : [.. Prices.Zip(prices, (range, price) => (Math.Min(range.Least, price), Math.Max(range.Most, price)))];
    }
}
