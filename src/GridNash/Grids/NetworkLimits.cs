namespace GridNash.Grids;

/// <summary>
/// The network as one market sees it: balances, and a numbered family of flow limits. Few of those ever bind,
/// so a limit is only spelled out when a dispatch reaches it. Safe to share between threads.
/// </summary>
internal class NetworkLimits(InjectionLimit[] balances)
{
    public InjectionLimit[] Balances { get; } = balances;

    /// <summary>The numbers of all flow limits.</summary>
    public virtual IEnumerable<int> All => [];

    public virtual InjectionLimit this[int number] => throw new ArgumentOutOfRangeException(nameof(number));

    /// <summary>The flow limits that these net injections reach or exceed.</summary>
    public virtual List<ReachedLimit> Reached(double[] injections) => [];

    /// <summary>
    /// The same for one thread that asks again and again. It may leave out a limit that says the same as another in the list.
    /// </summary>
    public virtual Func<double[], List<ReachedLimit>> Watch() => Reached;
}

/// <summary>A limit that is reached, and by how many MW it is exceeded.</summary>
internal readonly record struct ReachedLimit(int Number, double ExcessMw);
