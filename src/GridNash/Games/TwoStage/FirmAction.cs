using GridNash.Markets.Model;

namespace GridNash.Games.TwoStage;

/// <summary>One action of a firm: an adjustment for each of its units. Day-ahead, both lists are the same.</summary>
/// <param name="Label">Its name in results, unique among the firm's actions in that stage.</param>
/// <param name="Up">For selling, in the order of the firm's units.</param>
/// <param name="Down">For buying back.</param>
internal sealed record FirmAction(string Label, BidAdjustment[] Up, BidAdjustment[] Down)
{
    private readonly int hash = Up.Concat(Down).Aggregate(0, HashCode.Combine);

    /// <summary>Actions are equal if they bid the same, whatever they are called.</summary>
    public bool Equals(FirmAction? other) => ReferenceEquals(this, other)
        || (hash == other?.hash && Up.SequenceEqual(other.Up) && Down.SequenceEqual(other.Down));

    public override int GetHashCode() => hash;
}

/// <summary>One action for each firm, as a key that holds however the firms' lists of actions grow.</summary>
internal readonly record struct BidProfile(FirmAction[] Actions)
{
    public bool Equals(BidProfile other) => Actions.AsSpan().SequenceEqual(other.Actions);

    public override int GetHashCode() => Actions.Aggregate(0, HashCode.Combine);
}
