using GridNash.Games;

namespace GridNash.Studies;

/// <summary>The front door.</summary>
public static class Analysis
{
    /// <summary>Solves every design.</summary>
    public static Comparison Compare(this Study study, SolveOptions? options = null, CancellationToken cancellation = default) => throw new NotImplementedException();

    /// <summary>Solves one design.</summary>
    public static DesignResult Solve(this Study study, string design, SolveOptions? options = null, CancellationToken cancellation = default) => throw new NotImplementedException();

    /// <summary>Clears a design at true cost; nodal by default.</summary>
    public static ClearingResult Clear(this Study study, string? design = null, CancellationToken cancellation = default) => throw new NotImplementedException();

    /// <summary>Rechecks a result.</summary>
    public static Verification Verify(this Study study, DesignResult result, bool full = false, SolveOptions? options = null, CancellationToken cancellation = default) => throw new NotImplementedException();
}
