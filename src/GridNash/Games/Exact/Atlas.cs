using System.Buffers;

namespace GridNash.Games.Exact;

/// <summary>
/// One draw of a stage, cleared for every profile of a space: each profile carries the number of its region.
/// The first profile that is still blank is cleared, its region is painted, and so on until none is blank.
/// </summary>
internal sealed class Atlas : IDisposable
{
    private const int Blank = -1;

    /// <summary>Clears every profile. <paramref name="found"/> hears of each new region: a profile in it, and its MW by offer.</summary>
    public Atlas(Stage stage, int draw, ProfileSpace space, Tuning tuning, Workers workers, Action<int[], double[]>? found = null)
    {
        Labels = ArrayPool<int>.Shared.Rent(space.Size + Painter.Overhang);
        var labels = Labels.AsSpan(0, space.Size);
        labels.Fill(Blank);
        using var finder = new RegionFinder(stage, draw, space);
        Mattered = finder.Mattered;
        var painter = new Painter(stage, space, Labels, tuning.Vectors);
        var profile = new int[space.Moves.Length];
        for (int index = 0, gap; (gap = labels[index..].IndexOf(Blank)) >= 0;)
        {
            workers.Check();
            index += gap;
            var region = finder.Find(space.Decode(index, profile));
            if (region.Walls is { } walls)
                painter.Paint(walls, profile, index, Regions.Count);
            labels[index] = Regions.Count;
            Regions.Add(region.Scores);
            found?.Invoke(profile, region.Mw);
        }
    }

    /// <summary>By profile. It may be longer than the space.</summary>
    public int[] Labels { get; }

    public List<ScoreMap> Regions { get; } = [];

    /// <summary>By offer: whether it is accepted, or touches a price, in any profile.</summary>
    public bool[] Mattered { get; }

    public void Dispose() => ArrayPool<int>.Shared.Return(Labels);
}

/// <summary>Switches that change the speed and never the answer, for tests and benchmarks.</summary>
internal sealed record Tuning(bool Vectors = true, bool Freezing = true)
{
    public static Tuning Default { get; } = new();
}
