using GridNash.Formats;
using GridNash.Formats.SweepFolders;

namespace GridNash.Cluster;

// The aliases are the names on the wire. They never change, so that a worker of another release can be told from a dead one.

/// <summary>
/// One worker's share in one run of a sweep. This is all that a client can ask of GridNash there: a plan is plain data, so no call names
/// a file. Every call may be repeated, and answers within seconds however long a part takes.
/// </summary>
[Alias("shift")]
internal interface ISessionGrain : IGrainWithGuidKey
{
    /// <summary>Hands over the plan. The caller sets a shorter time than Orleans does, by the size of the plan.</summary>
    [Alias("begin")]
    [ResponseTimeout("00:20:00")]
    Task<OrderReceipt> Begin(SweepOrder order);

    /// <summary>Starts a part unless it is under way, and waits a moment for it. A part that nobody asks after is given up.</summary>
    [Alias("solve")]
    Task<PartReply> Solve(int part);

    [Alias("end")]
    Task End();
}

/// <summary>A sweep, as a worker needs it.</summary>
/// <param name="Version">The client's release. Another might give other bytes.</param>
/// <param name="Plan">The whole resolved study, as JSON.</param>
/// <param name="Fingerprint">What the worker must arrive at too.</param>
/// <param name="TimeLimit">For each design in each cell.</param>
[GenerateSerializer]
[Immutable]
[Alias("order")]
internal sealed record SweepOrder(string Version, byte[] Plan, string Fingerprint, TimeSpan? TimeLimit)
{
    public static string OwnVersion => $"{Product.Version} (folder format {Manifest.Newest})";
}

/// <summary>Who took an order and how many parts it solves at once, or else why it will not.</summary>
[GenerateSerializer]
[Immutable]
[Alias("greeting")]
internal sealed record OrderReceipt(SiloAddress Worker, int Threads, string? Refusal);

/// <summary>A part's bytes, or why the worker cannot make them. With neither, it is still at work.</summary>
[GenerateSerializer]
[Immutable]
[Alias("answer")]
internal sealed record PartReply(byte[]? Part, string? Fault);
