namespace GridNash.Optimisation;

/// <summary>
/// The square basis behind an optimum: as many columns without reduced cost as there are rows held at a bound.
/// It belongs to its solver, and holds until that solves again.
/// </summary>
/// <param name="Rows">The rows that are held.</param>
/// <param name="Columns">The basic columns.</param>
/// <param name="Factors">Of those columns in those rows.</param>
internal sealed record Basis(List<int> Rows, List<int> Columns, IncrementalQr Factors);
