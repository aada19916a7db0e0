using System.Buffers;
using GridNash.Games.NormalForm;
using GridNash.Games.TwoStage;
using GridNash.Markets.Auctions;

namespace GridNash.Games.Methods.Exact;

/// <summary>
/// One draw of a stage, cleared for every profile of a space: each profile carries the number of its region.
/// The first profile that is still blank is cleared, its region is labelled, and so on until none is blank.
/// </summary>
internal sealed class CriticalRegionMap : IDisposable
{
    private const int Blank = -1;

    // After this many clearings it is asked whether they averaged enough profiles. If not, some more reviews pass without regions.
    private const int Review = 64, WorthFinding = 2, LongPause = 4;

    /// <summary>Clears every profile. <paramref name="found"/> hears of each new region: a profile in it, and its MW by offer.</summary>
    public CriticalRegionMap(
        Stage stage, int draw, ProfileSpace space, MarketClearer clearer, Shortcuts shortcuts, WorkBudget budget,
        Action<int[], double[]>? found = null)
    {
        Labels = ArrayPool<int>.Shared.Rent(space.Size + RegionLabeller.Overhang);
        var labels = Labels.AsSpan(0, space.Size);
        labels.Fill(Blank);
        var finder = new RegionFinder(stage, draw, space, clearer);
        Mattered = finder.Mattered;
        var labeller = new RegionLabeller(stage, space, Labels, shortcuts.Vectors);
        var (profile, pause, reviewedAt) = (new int[space.Actions.Length], 0, 0);
        for (int index = 0, gap = 0; gap >= 0; gap = labels[index..].IndexOf(Blank))
        {
            budget.Check();
            index += gap;

            // Where each region holds little more than its own profile, clearing them one by one is the quicker way.
            if (Regions.Count % Review == 0 && Regions.Count > 0)
            {
                bool paid = index - reviewedAt >= WorthFinding * Review;
                (pause, reviewedAt) = (pause > 0 ? pause - 1 : paid ? 0 : LongPause, index);
            }

            var region = finder.Find(space.Decode(index, profile), alone: pause > 0);
            if (region.HalfSpaces is { } halfSpaces)
                labeller.Label(halfSpaces, profile, index, Regions.Count);
            labels[index] = Regions.Count;
            Regions.Add(region.Scores);
            found?.Invoke(profile, region.Mw);
        }
    }

    /// <summary>By profile. It may be longer than the space.</summary>
    public int[] Labels { get; }

    public List<RegionScores> Regions { get; } = [];

    /// <summary>By offer: whether it is accepted, or touches a price, in any profile.</summary>
    public bool[] Mattered { get; }

    public void Dispose() => ArrayPool<int>.Shared.Return(Labels);
}

/// <summary>Switches that change the speed and no equilibrium, for tests and benchmarks.</summary>
internal sealed record Shortcuts(bool Vectors = true, bool Freezing = true)
{
    /// <summary>For a caller that needs what follows every profile.</summary>
    public static Shortcuts EverySubgame { get; } = new() { LeastSubgamesPruned = int.MaxValue };

    /// <summary>
    /// From this many subgames on, bounds on profit decide which are solved. That refutes some profiles that would else be undetermined.
    /// </summary>
    public int LeastSubgamesPruned { get; init; } = 1000;

    /// <summary>The largest subgame to hold in memory, in place of the usual limit.</summary>
    public double? MostProfiles { get; init; }

    public static Shortcuts Default { get; } = new();
}
