namespace GridNash.Optimisation;

/// <summary>
/// The basis behind an optimum: the rows that are held at a bound, and independent columns without reduced cost that meet them.
/// It belongs to its solver, and holds until that solves again.
/// </summary>
/// <param name="Rows">The rows that are held.</param>
/// <param name="Columns">The basic columns.</param>
/// <param name="Factors">Of those columns in those rows.</param>
internal sealed record Basis(List<int> Rows, List<int> Columns, IncrementalQr Factors);
