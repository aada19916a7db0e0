namespace GridNash.Zoning.Maps;

/// <summary>Each cell's zone. Zones are numbered by first appearance, so that equal maps are equal values.</summary>
internal readonly record struct Partition
{
    private Partition(string key, int count) => (Key, Count) = (key, count);

    /// <summary>One character for each cell.</summary>
    public string Key { get; }

    /// <summary>The number of zones.</summary>
    public int Count { get; }

    public int this[int cell] => Key[cell];

    /// <summary>Takes any label from 0 up for each cell.</summary>
    public static Partition Of(int[] labels)
    {
        var (numbers, key, count) = (new int[labels.Max() + 1], new char[labels.Length], 0);
        for (int cell = 0; cell < labels.Length; cell++)
        {
            if (numbers[labels[cell]] == 0)
                numbers[labels[cell]] = ++count;
            key[cell] = (char)(numbers[labels[cell]] - 1);
        }

        return new Partition(new string(key), count);
    }

    public int[] Labels() => Array.ConvertAll(Key.ToCharArray(), zone => (int)zone);

    /// <summary>From 0 to 1: how little the most changed zone has in common with its nearest match in another map.</summary>
    public double DistanceTo(Partition other)
    {
        int[] own = new int[Count], theirs = new int[other.Count], both = new int[Count * other.Count];
        for (int cell = 0; cell < Key.Length; cell++)
        {
            own[this[cell]]++;
            theirs[other[cell]]++;
            both[this[cell] * other.Count + other[cell]]++;
        }

        return 1 - own.Select((size, a) => theirs.Select((match, b) =>
            (double)both[a * theirs.Length + b] / (size + match - both[a * theirs.Length + b])).Max()).Min();
    }
}
