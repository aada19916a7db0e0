using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using GridNash.Sweeps;

namespace GridNash.Formats.SweepFolders;

/// <summary>
/// A sweep cut into parts: runs of cells that are solved, sent and saved as one. The cut depends on the plan alone, so a part has the same
/// bytes whoever solves it, and solving it twice does no harm. Those bytes are a line with a checksum, and then JSON.
/// </summary>
internal sealed class SweepParts(SweepPlan plan, int format = Manifest.Newest)
{
    // Enough parts to share out evenly and to lose little to a kill, yet few enough files for a cluster's file system.
    private const int Wanted = 2048, MostCells = 128;
    private const int ChecksumLength = 2 * SHA256.HashSizeInBytes;

    private readonly int cells = plan.Cells;
    private readonly SweepStorage storage = new(plan);

    public SweepPlan Plan => plan;

    /// <summary>The version of the folder that holds them. Only the newest is ever solved or written.</summary>
    public int Format => format;

    // Format 1 knew nothing of the periods' lengths. Rows are saved by the hour, so they hold for any.
    public string Fingerprint { get; } =
        SweepJson.Fingerprint(format == 1 ? plan with { Series = plan.Series.WithLengths(null) } : plan);

    public int Count => (cells + Size - 1) / Size;

    private int Size => Math.Min(MostCells, (cells + Wanted - 1) / Wanted);

    public SweepParts InFormat(int other) => other == format ? this : new(plan, other);

    public int CellsIn(int part) => Math.Min(Size, cells - part * Size);

    public byte[] Solve(int part, TimeSpan? timeLimit, int threads, CancellationToken cancellation)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(part);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(part, Count);
        var solver = new CellSolver(plan, timeLimit, threads, storage);
        SweepCell[] solved = [.. Enumerable.Range(part * Size, CellsIn(part)).Select(cell => solver.Solve(cell, cancellation))];
        bool stopped = solved.Any(cell => cell.Rows.Any(row => row.StoppedAtLimit));
        return Encode(part, new SavedPart(solved, stopped ? timeLimit : null));
    }

    public byte[] Encode(int part, SavedPart content)
    {
        byte[] body = [(byte)'\n', .. JsonSerializer.SerializeToUtf8Bytes(content, SweepJson.Saved), (byte)'\n'];
        return [.. Checksum(part, body), .. body];
    }

    /// <summary>Whether these are the whole bytes of that part of this sweep.</summary>
    public bool IsWhole(int part, ReadOnlySpan<byte> bytes) =>
        bytes.Length > ChecksumLength && bytes[..ChecksumLength].SequenceEqual(Checksum(part, bytes[ChecksumLength..]));

    /// <summary>Null unless <see cref="IsWhole"/>.</summary>
    public SavedPart? Decode(int part, ReadOnlySpan<byte> bytes) =>
        IsWhole(part, bytes) ? JsonSerializer.Deserialize<SavedPart>(bytes[ChecksumLength..], SweepJson.Saved) : null;

    private byte[] Checksum(int part, ReadOnlySpan<byte> body)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);

        // So a part of one format never passes for a part of another.
        hash.AppendData(Encoding.ASCII.GetBytes(format == 1 ? $"{Fingerprint} {part}" : $"{Fingerprint} {part} format {format}"));
        hash.AppendData(body);
        return Encoding.ASCII.GetBytes(Convert.ToHexStringLower(hash.GetHashAndReset()));
    }
}

/// <summary>The content of a part.</summary>
/// <param name="Cells">In order.</param>
/// <param name="StoppedAt">The time limit, if it cut some row short.</param>
internal sealed record SavedPart(IReadOnlyList<SweepCell> Cells, TimeSpan? StoppedAt)
{
    /// <summary>Whether solving it again could do better: with more time, or after a failure.</summary>
    public bool DeservesAnotherTry(TimeSpan? timeLimit) =>
        (timeLimit ?? TimeSpan.MaxValue) > StoppedAt || Cells.Any(cell => cell.Rows.Any(row => row.Status == RowStatus.Failed));
}
