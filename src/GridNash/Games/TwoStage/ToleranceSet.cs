namespace GridNash.Games.TwoStage;

/// <summary>Finds items that are equal up to rounding, by a key in MW that such items share up to rounding.</summary>
internal sealed class ToleranceSet<T>
    where T : class
{
    private const double Bucket = 0.01;

    private readonly Dictionary<long, List<T>> buckets = [];

    /// <summary>In the order in which they were added.</summary>
    public List<T> Items { get; } = [];

    public T? Find(double key, Predicate<T> matches)
    {
        // Within half a bucket there are just two to try.
        long first = (long)Math.Floor(key / Bucket - 0.5);
        return buckets.GetValueOrDefault(first)?.Find(matches) ?? buckets.GetValueOrDefault(first + 1)?.Find(matches);
    }

    public IEnumerable<T> FindAll(double key, Func<T, bool> matches)
    {
        long first = (long)Math.Floor(key / Bucket - 0.5);
        return (buckets.GetValueOrDefault(first) ?? []).Concat(buckets.GetValueOrDefault(first + 1) ?? []).Where(matches);
    }

    public T Add(double key, T item)
    {
        long bucket = (long)Math.Floor(key / Bucket);
        if (!buckets.TryGetValue(bucket, out var list))
            buckets[bucket] = list = [];
        list.Add(item);
        Items.Add(item);
        return item;
    }
}
