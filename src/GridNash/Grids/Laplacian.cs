using System.Collections.Concurrent;
using CSparse;
using CSparse.Double.Factorization;
using CSparse.Storage;

namespace GridNash.Grids;

/// <summary>The sparse factors of a weighted graph: potentials from injections, with one vertex of each component grounded.</summary>
internal sealed class Laplacian
{
    private readonly int[] position;
    private readonly CompressedColumnStorage<double>? matrix;

    // A factorisation solves in its own scratch space, so each thread borrows one.
    private readonly ConcurrentBag<SparseLU> idle = [];

    public Laplacian(int vertices, IReadOnlyList<(int From, int To, double Weight)> edges)
    {
        Component = ConnectedComponents.Of(vertices, edges.Select(edge => (edge.From, edge.To)));
        position = new int[vertices];
        int size = 0, grounded = 0;
        for (int v = 0; v < vertices; v++)
        {
            bool first = Component[v] == grounded;
            position[v] = first ? -1 : size++;
            grounded += first ? 1 : 0;
        }

        if (size == 0)
            return;
        var entries = new CoordinateStorage<double>(size, size, 4 * edges.Count);
        foreach (var (from, to, weight) in edges)
        {
            Add(from, from, weight);
            Add(to, to, weight);
            Add(from, to, -weight);
            Add(to, from, -weight);
        }

        matrix = CompressedColumnStorage<double>.OfIndexed(entries);
        idle.Add(Factor(matrix));

        void Add(int row, int column, double value)
        {
            if (position[row] >= 0 && position[column] >= 0)
                entries.At(position[row], position[column], value);
        }
    }

    /// <summary>Each vertex's connected component.</summary>
    public int[] Component { get; }

    public double[] Potentials(double[] injections)
    {
        var potentials = new double[position.Length];
        if (matrix is null)
            return potentials;
        double[] given = new double[matrix.RowCount], solved = new double[matrix.RowCount];
        for (int v = 0; v < position.Length; v++)
        {
            if (position[v] >= 0)
                given[position[v]] = injections[v];
        }

        var factors = idle.TryTake(out var spare) ? spare : Factor(matrix);
        factors.Solve(given, solved);
        idle.Add(factors);
        for (int v = 0; v < position.Length; v++)
            potentials[v] = position[v] >= 0 ? solved[position[v]] : 0;
        return potentials;
    }

    // LU rather than Cholesky, because series capacitors have negative reactance.
    private static SparseLU Factor(CompressedColumnStorage<double> matrix)
    {
        try
        {
            return SparseLU.Create(matrix, ColumnOrdering.MinimumDegreeAtPlusA, 0.01);
        }
        catch (Exception error) when (error.GetType() == typeof(Exception)) // CSparse's way to say "singular"
        {
            throw new InputException(
                "The network's reactances cancel, so its flows are not determined. Check the lines with negative reactance.", "network");
        }
    }
}
