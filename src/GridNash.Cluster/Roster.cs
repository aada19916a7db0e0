namespace GridNash.Cluster;

/// <summary>
/// The cluster's list of workers in Redis, as one Orleans host has seen it so far. Orleans takes that list to be durable, so a host that
/// outlives it is of no further use, and has to make way for a new one.
/// </summary>
internal sealed class Roster(IMembershipTable table)
{
    private HashSet<SiloAddress> present = [];
    private int version;
    private bool opened;

    /// <summary>The workers that were active at the last reading. They can carry on while Redis is away.</summary>
    public IReadOnlySet<SiloAddress> Active { get; private set; } = new HashSet<SiloAddress>();

    /// <summary>Whether Redis answered the last time that it was asked.</summary>
    public bool Reachable { get; private set; } = true;

    /// <summary>True once Redis has come back empty, or with an older copy of the list.</summary>
    public bool WasLost { get; private set; }

    // A missing list fails like a missing server. Opening it again makes an empty one, and leaves any other as it is.
    public async Task Read(CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        Reachable = (opened && await TryRead(open: false, cancellation)) || await TryRead(open: true, cancellation);
        opened = Reachable;
    }

    private async Task<bool> TryRead(bool open, CancellationToken cancellation)
    {
        try
        {
            if (open)
                await table.InitializeMembershipTableAsync(tryInitTableVersion: true, cancellation).WaitAsync(cancellation);
            Note(await table.ReadAllAsync(cancellation).WaitAsync(cancellation));
            return true;
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            return false;
        }
    }

    private void Note(MembershipTableData list)
    {
        MembershipEntry[] members = [.. list.Members.Select(member => member.Item1)];

        // A worker that leaves or dies keeps its entry for days, marked as dead.
        WasLost |= list.Version.Version < version || !present.IsSubsetOf(members.Select(member => member.SiloAddress));
        version = list.Version.Version;
        present = [.. members.Where(member => member.Status != SiloStatus.Dead).Select(member => member.SiloAddress)];
        Active = members.Where(member => member.Status == SiloStatus.Active).Select(member => member.SiloAddress).ToHashSet();
    }
}
