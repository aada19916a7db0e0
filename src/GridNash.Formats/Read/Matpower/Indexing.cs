using GridNash.Formats.Read.Input;

namespace GridNash.Formats.Read.Matpower;

/// <summary>Reads and writes parts of matrices. A null subscript is the colon.</summary>
internal static class Indexing
{
    public static MatlabMatrix Get(MatlabMatrix matrix, IReadOnlyList<MatlabMatrix?> subscripts)
    {
        if (subscripts is [var only])
        {
            int[] at = Positions(only, matrix.Data.Length, mayGrow: false);
            var column = MatlabMatrix.Build(at.Length, 1, (row, _) => matrix.Linear(at[row]));
            return only is not null && (matrix.Rows == 1 || (matrix.Columns > 1 && only.Rows == 1)) ? column.Transpose() : column;
        }

        var (rows, columns) = Block(matrix, subscripts, mayGrow: false);
        return MatlabMatrix.Build(rows.Length, columns.Length, (row, column) => matrix[rows[row], columns[column]]) with
        {
            Lines = Array.ConvertAll(rows, matrix.LineOf),
        };
    }

    public static MatlabMatrix Set(MatlabMatrix matrix, IReadOnlyList<MatlabMatrix?> subscripts, MatlabMatrix value)
    {
        if (subscripts is [var only])
            return SetLinear(matrix, Positions(only, matrix.Data.Length, mayGrow: false), value);
        if (value is { Rows: 0, Columns: 0 })
            return Delete(matrix, subscripts);

        var (rows, columns) = Block(matrix.Data.Length == 0 ? value : matrix, subscripts, mayGrow: true);
        bool vectors = Math.Min(rows.Length, columns.Length) == 1 && Math.Min(value.Rows, value.Columns) == 1;
        int count = MatlabMatrix.CheckSize(rows.Length, columns.Length);
        if (!value.IsScalar && (value.Data.Length != count || (value.Rows != rows.Length && !vectors)))
            throw new InputException($"A matrix of {value.Shape} does not fit into {rows.Length}×{columns.Length} places.");
        var result = MatlabMatrix.Build(
            Math.Max(matrix.Rows, rows.Append(-1).Max() + 1),
            Math.Max(matrix.Columns, columns.Append(-1).Max() + 1),
            (row, column) => row < matrix.Rows && column < matrix.Columns ? matrix[row, column] : 0);
        for (int index = 0; index < count; index++)
        {
            var (row, column) = Math.DivRem(index, columns.Length);
            result.Data[rows[row] * result.Columns + columns[column]] = value.Data[value.IsScalar ? 0 : index];
        }

        return result with { Lines = matrix.Lines };
    }

    private static MatlabMatrix SetLinear(MatlabMatrix matrix, int[] at, MatlabMatrix value)
    {
        if (!value.IsScalar && value.Data.Length != at.Length)
            throw new InputException($"A matrix of {value.Shape} does not fit into {at.Length} places.");
        double[] data = [.. matrix.Data];
        foreach (var (index, position) in at.Index())
            data[position % matrix.Rows * matrix.Columns + position / matrix.Rows] = value.Linear(value.IsScalar ? 0 : index);
        return matrix with { Data = data };
    }

    private static MatlabMatrix Delete(MatlabMatrix matrix, IReadOnlyList<MatlabMatrix?> subscripts)
    {
        var (rows, columns) = Block(matrix, subscripts, mayGrow: false);
        static MatlabMatrix Others(int count, int[] gone)
        {
            double[] kept = [.. Enumerable.Range(0, count).Except(gone).Select(index => index + 1.0)];
            return new MatlabMatrix(1, kept.Length, kept);
        }

        return subscripts[1] is null ? Get(matrix, [Others(matrix.Rows, rows), null])
            : subscripts[0] is null ? Get(matrix, [null, Others(matrix.Columns, columns)])
            : throw new InputException("Only whole rows or columns can be deleted.");
    }

    private static (int[] Rows, int[] Columns) Block(MatlabMatrix matrix, IReadOnlyList<MatlabMatrix?> subscripts, bool mayGrow) =>
        subscripts is [var rows, var columns]
            ? (Positions(rows, matrix.Rows, mayGrow), Positions(columns, matrix.Columns, mayGrow))
            : throw new InputException("A matrix takes one or two subscripts.");

    private static int[] Positions(MatlabMatrix? subscript, int count, bool mayGrow)
    {
        if (subscript is null)
            return [.. Enumerable.Range(0, count)];
        var all = Enumerable.Range(0, subscript.Data.Length);
        var numbers = subscript.Logical
            ? all.Where(index => subscript.Linear(index) != 0).Select(index => index + 1.0)
            : all.Select(subscript.Linear);
        int most = mayGrow ? InputLimits.Cells : count;
        return
        [
            .. numbers.Select(number => number >= 1 && number <= most && double.IsInteger(number)
                ? (int)number - 1
                : throw new InputException($"The subscript {number} is not a whole number from 1 to {most}.")),
        ];
    }
}
