using System.Buffers;
using GridNash.Games.NormalForm;
using GridNash.Games.TwoStage;
using GridNash.Markets.Auctions;
using GridNash.Markets.Model;

namespace GridNash.Games.Methods.Exact;

/// <summary>
/// One draw of a stage, cleared for every profile of a space: each profile carries the number of its region.
/// The first profile that is still blank is cleared, its region is labelled, and so on until none is blank. For one thread.
/// </summary>
internal sealed class CriticalRegionMap : IDisposable
{
    private const int Blank = -1;

    // After this many clearings it is asked whether they averaged enough profiles. If not, some more reviews pass without regions.
    private const int Review = 64, WorthFinding = 2, LongPause = 4;

    private readonly Stage stage;
    private readonly ProfileSpace space;
    private readonly BidTable table;
    private readonly RegionScorer scorer;
    private readonly PayAsBidRegions? asBid;
    private readonly List<RegionScores?> scores = [];
    private readonly bool hasRegions;
    private double[][]? asBidPayoffs;

    /// <summary>A blank map.</summary>
    public CriticalRegionMap(Stage stage, int draw, ProfileSpace space)
    {
        (this.stage, this.space, table) = (stage, space, new BidTable(stage, draw, space));
        (scorer, hasRegions) = (new RegionScorer(stage, draw, space, table), space.Size > 1 && stage.HasRegions);
        if (hasRegions && !stage.NeedsPrices && !stage.Draws[draw].PaysPrices)
            asBid = new PayAsBidRegions(stage, draw, space, table);
        Labels = ArrayPool<int>.Shared.Rent(space.Size);
    }

    /// <summary>By profile. It may be longer than the space.</summary>
    public int[] Labels { get; }

    /// <summary>How many regions it has.</summary>
    public int Count => scores.Count;

    /// <summary>What each offer bids at the profile that was cleared last.</summary>
    public CostCurve[] LastBids => table.Bids;

    /// <summary>Any profile's bids will do to score a region that pays them.</summary>
    public RegionScores this[int region] => scores[region] ??= scorer.OfRegion(asBid!.ClearingOf(region), null);

    /// <summary>Clears every profile, unless it is told to stop.</summary>
    /// <param name="clearer">Of its draw.</param>
    /// <param name="budget">Ends it by an exception.</param>
    /// <param name="goesOn">Hears of each new region: the number of a profile in it, and its MW by offer.</param>
    public void Fill(MarketClearer clearer, WorkBudget budget, Func<int, double[], bool> goesOn)
    {
        var labels = Labels.AsSpan(0, space.Size);
        labels.Fill(Blank);
        var (finder, pause, reviewedAt) = (new RegionFinder(stage, table, clearer), 0, 0);
        RegionLabeller? labeller = null;
        for (int index = 0, gap = 0; gap >= 0; gap = labels[index..].IndexOf(Blank))
        {
            budget.Check();
            index += gap;

            // Where each region holds little more than its own profile, clearing them one by one is the quicker way.
            if (Count % Review == 0 && Count > 0)
            {
                bool paid = index - reviewedAt >= WorthFinding * Review;
                (pause, reviewedAt) = (pause > 0 ? pause - 1 : paid ? 0 : LongPause, index);
            }

            table.MoveTo(index);
            var (clearing, prices, halfSpaces) = finder.Find(alone: pause > 0 || !hasRegions);
            if (!goesOn(index, clearing.Mw))
                return;
            if (halfSpaces is not null)
                (labeller ??= new RegionLabeller(table, space, Labels)).Label(halfSpaces, Count);
            labels[index] = Count;
            asBid?.Add(clearing.Mw);
            scores.Add(asBid is not null ? null : halfSpaces is null ? scorer.OfOneProfile(clearing) : scorer.OfRegion(clearing, prices));
        }
    }

    /// <summary>Where each firm is paid its own bid: its payoff by region, then place in its list of actions.</summary>
    public double[] OwnPayoffs(int firm)
    {
        if (asBid is not null)
            return (asBidPayoffs ??= asBid.Payoffs())[firm];
        var actions = space.Actions[firm];
        var payoffs = new double[Count * actions.Length];
        for (int i = 0; i < payoffs.Length; i++)
            payoffs[i] = this[i / actions.Length].OwnPayoff(firm, actions[i % actions.Length]);
        return payoffs;
    }

    /// <summary>In how many regions a firm's action makes a difference.</summary>
    public int RegionsMovedBy(int firm)
    {
        if (asBid is null)
            return scores.Count(region => region!.DependsOn(firm));
        var (payoffs, actions, count) = (OwnPayoffs(firm), space.Actions[firm].Length, 0);
        for (int i = 0; i < payoffs.Length; i += actions)
            count += payoffs[i] != payoffs[i + actions - 1] ? 1 : 0;
        return count;
    }

    public void Dispose() => ArrayPool<int>.Shared.Return(Labels);
}
