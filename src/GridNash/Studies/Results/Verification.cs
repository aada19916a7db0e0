namespace GridNash.Studies;

/// <summary>What rechecking a saved result found.</summary>
/// <param name="Design">The design's name.</param>
/// <param name="Checked">How many plays were rechecked.</param>
/// <param name="Problems">Each names a firm and its gain, or a figure that is off. Empty if the result holds.</param>
public sealed record Verification(string Design, int Checked, IReadOnlyList<string> Problems)
{
    /// <summary>What else was checked, and how far, in whole sentences.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>
    /// The keys of the result that could be false although it holds, as paths in its JSON form: <c>[]</c> is any entry of a list,
    /// <c>*</c> any name and <c>**</c> any path. Where such a key holds plays, each was rechecked, but not that they are the right ones.
    /// </summary>
    public IReadOnlyList<string> Unchecked { get; init; } = [];
}
