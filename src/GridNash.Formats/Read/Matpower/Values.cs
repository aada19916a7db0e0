using GridNash.Formats.Read.Input;

namespace GridNash.Formats.Read.Matpower;

/// <summary>What a variable of a case file holds.</summary>
internal abstract record MatlabValue;

/// <summary>A string, or the first column of a cell array, such as bus names or fuels.</summary>
internal sealed record MatlabStrings(IReadOnlyList<string> Items) : MatlabValue;

/// <summary>A matrix of numbers, row by row. A scalar is 1 × 1.</summary>
internal sealed record MatlabMatrix(int Rows, int Columns, double[] Data) : MatlabValue
{
    public static MatlabMatrix Empty { get; } = new(0, 0, []);

    /// <summary>Whether it came from a comparison, and so selects by mask rather than by position.</summary>
    public bool Logical { get; init; }

    /// <summary>The line on which each row was written, where that is known.</summary>
    public IReadOnlyList<int> Lines { get; init; } = [];

    public bool IsScalar => Data.Length == 1;

    public string Shape => $"{Rows}×{Columns}";

    public double this[int row, int column] => Data[row * Columns + column];

    public static MatlabMatrix Of(double value) => new(1, 1, [value]);

    public static MatlabMatrix Build(long rows, long columns, Func<int, int, double> cell)
    {
        var data = new double[CheckSize(rows, columns)];
        for (int index = 0; index < data.Length; index++)
            data[index] = cell(index / (int)columns, index % (int)columns);
        return new MatlabMatrix((int)rows, (int)columns, data);
    }

    public static int CheckSize(long rows, long columns) =>
        Math.Max(rows, columns) <= InputLimits.Cells && rows * columns <= InputLimits.Cells
            ? (int)(rows * columns)
            : throw new InputException($"A matrix of {rows}×{columns} is past the limit of {InputLimits.Cells:N0} numbers.");

    /// <summary>An element by its position down the columns, as MATLAB counts, from 0.</summary>
    public double Linear(int index) => this[index % Rows, index / Rows];

    public int LineOf(int row) => row < Lines.Count ? Lines[row] : 0;

    public MatlabMatrix Map(Func<double, double> function) => new(Rows, Columns, Array.ConvertAll(Data, function.Invoke)) { Lines = Lines };

    public MatlabMatrix Test(Func<double, bool> test) => Map(value => test(value) ? 1 : 0) with { Logical = true };

    public MatlabMatrix Transpose() => Build(Columns, Rows, (row, column) => this[column, row]) with { Logical = Logical };

    /// <summary>Element by element. A single row or column is repeated to fit the other matrix.</summary>
    public MatlabMatrix Zip(MatlabMatrix other, Func<double, double, double> function)
    {
        int Fit(int a, int b) =>
            a == b || b == 1 ? a : a == 1 ? b : throw new InputException($"Matrices of {Shape} and {other.Shape} do not fit.");
        return Build(
            Fit(Rows, other.Rows),
            Fit(Columns, other.Columns),
            (row, column) => function(this[row % Rows, column % Columns], other[row % other.Rows, column % other.Columns]));
    }

    /// <summary>Sets matrices side by side.</summary>
    public static MatlabMatrix Beside(IEnumerable<MatlabMatrix> matrices)
    {
        MatlabMatrix[] parts = [.. matrices.Where(part => part.Data.Length > 0)];
        if (parts.Length <= 1)
            return parts.FirstOrDefault(Empty);
        if (parts.Any(part => part.Rows != parts[0].Rows))
            throw new InputException("Matrices set side by side must have the same number of rows.");
        var data = new List<double>(CheckSize(parts[0].Rows, parts.Sum(part => (long)part.Columns)));
        for (int row = 0; row < parts[0].Rows; row++)
        {
            foreach (var part in parts)
                data.AddRange(part.Data.AsSpan(row * part.Columns, part.Columns));
        }

        return parts[0] with { Columns = data.Count / parts[0].Rows, Data = [.. data], Logical = parts.All(part => part.Logical) };
    }
}
