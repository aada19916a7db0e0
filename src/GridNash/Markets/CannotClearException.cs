namespace GridNash.Markets;

/// <summary>No dispatch meets demand within the limits. The message says where, by how much, and behind which lines.</summary>
public sealed class CannotClearException : Exception
{
    internal CannotClearException(string message, double shortfallMw, double surplusMw)
        : base(message) => (ShortfallMw, SurplusMw) = (shortfallMw, surplusMw);

    /// <summary>Demand that cannot be met, in MW.</summary>
    public double ShortfallMw { get; }

    /// <summary>Output that cannot be absorbed, in MW.</summary>
    public double SurplusMw { get; }
}
