using GridNash.Formats.Read.Input;

namespace GridNash.Formats.Read.Matpower;

/// <summary>The operators and functions that a case file may use. None of them touches anything outside the file.</summary>
internal static class MatlabFunctions
{
    public static MatlabMatrix Operate(string symbol, MatlabMatrix left, MatlabMatrix right) => symbol switch
    {
        "+" => left.Zip(right, (a, b) => a + b),
        "-" => left.Zip(right, (a, b) => a - b),
        "*" when !left.IsScalar && !right.IsScalar => Product(left, right),
        "*" or ".*" => left.Zip(right, (a, b) => a * b),
        "/" when !right.IsScalar => throw new InputException("Division by a matrix is not evaluated. Use ./ to divide element by element."),
        "/" or "./" => left.Zip(right, (a, b) => a / b),
        "^" when !left.IsScalar || !right.IsScalar => throw new InputException("Matrix powers are not evaluated. Use .^ for each element."),
        "^" or ".^" => left.Zip(right, Math.Pow),
        _ => left.Zip(right, (a, b) => Holds(symbol, a, b) ? 1 : 0) with { Logical = true },
    };

    public static MatlabMatrix Range(MatlabMatrix from, MatlabMatrix step, MatlabMatrix to)
    {
        // So that 0:0.1:0.3 reaches its end.
        const double StepRounding = 1e-10;
        double first = Scalar(from), by = Scalar(step), count = by == 0 ? 0 : Math.Floor((Scalar(to) - first) / by + StepRounding) + 1;
        return MatlabMatrix.Build(1, Size(count), (_, column) => first + column * by);
    }

    public static MatlabMatrix Call(string name, MatlabMatrix[] arguments) => (name, arguments) switch
    {
        ("pi", []) => MatlabMatrix.Of(Math.PI),
        ("Inf" or "inf", []) => MatlabMatrix.Of(double.PositiveInfinity),
        ("NaN" or "nan", []) => MatlabMatrix.Of(double.NaN),
        ("eps", []) => MatlabMatrix.Of(Math.BitIncrement(1) - 1),
        ("true" or "false", []) => MatlabMatrix.Of(0).Test(_ => name == "true"),
        (_, [var x]) when OfEach(name) is { } function => x.Map(function),
        ("isinf", [var x]) => x.Test(double.IsInfinity),
        ("isnan", [var x]) => x.Test(double.IsNaN),
        ("isempty", [var x]) => MatlabMatrix.Of(x.Data.Length).Test(count => count == 0),
        ("find", [var x]) => Find(x),
        ("numel", [var x]) => MatlabMatrix.Of(x.Data.Length),
        ("length", [var x]) => MatlabMatrix.Of(x.Data.Length == 0 ? 0 : Math.Max(x.Rows, x.Columns)),
        ("size", [var x]) => new MatlabMatrix(1, 2, [x.Rows, x.Columns]),
        ("size", [var x, { Data: [1] }]) => MatlabMatrix.Of(x.Rows),
        ("size", [var x, { Data: [2] }]) => MatlabMatrix.Of(x.Columns),
        ("zeros" or "ones", [{ Data: [var rows, var columns] }]) => Filled(name, rows, columns),
        ("zeros" or "ones", [_] or [_, _]) => Filled(name, Scalar(arguments[0]), Scalar(arguments[^1])),
        ("repmat", [var x, var rows, var columns]) => MatlabMatrix.Build(
            x.Rows * Size(Scalar(rows)), x.Columns * Size(Scalar(columns)), (row, column) => x[row % x.Rows, column % x.Columns]),
        ("min", [var x, var y]) => x.Zip(y, double.MinNumber),
        ("max", [var x, var y]) => x.Zip(y, double.MaxNumber),
        ("min", [{ Data.Length: > 0 } x]) => Fold(x, double.NaN, double.MinNumber),
        ("max", [{ Data.Length: > 0 } x]) => Fold(x, double.NaN, double.MaxNumber),
        ("sum", [var x]) => Fold(x, 0, (a, b) => a + b),
        _ => throw new InputException(
            $"{Location.Quote(name)} is neither a variable of this file nor a function that is evaluated with {arguments.Length} "
            + $"arguments. {MatlabScript.Remedy}"),
    };

    private static Func<double, double>? OfEach(string name) => name switch
    {
        "sqrt" => Math.Sqrt,
        "abs" => Math.Abs,
        "exp" => Math.Exp,
        "log" => Math.Log,
        "log10" => Math.Log10,
        "sin" => Math.Sin,
        "cos" => Math.Cos,
        "tan" => Math.Tan,
        "asin" => Math.Asin,
        "acos" => Math.Acos,
        "atan" => Math.Atan,
        "deg2rad" => double.DegreesToRadians,
        "rad2deg" => double.RadiansToDegrees,
        "floor" => Math.Floor,
        "ceil" => Math.Ceiling,
        "round" => value => Math.Round(value, MidpointRounding.AwayFromZero),
        _ => null,
    };

    private static bool Holds(string symbol, double a, double b) => symbol switch
    {
        "==" => a == b,
        "~=" or "!=" => a != b,
        "<" => a < b,
        "<=" => a <= b,
        ">" => a > b,
        ">=" => a >= b,
        "&" or "&&" => a != 0 && b != 0,
        _ => a != 0 || b != 0,
    };

    private static double Scalar(MatlabMatrix matrix) =>
        matrix.IsScalar ? matrix.Data[0] : throw new InputException($"A single number is needed here, not a matrix of {matrix.Shape}.");

    private static long Size(double count) => count > 0 ? (long)Math.Min(count, int.MaxValue) : 0;

    private static MatlabMatrix Filled(string name, double rows, double columns) =>
        MatlabMatrix.Build(Size(rows), Size(columns), (_, _) => name == "ones" ? 1 : 0);

    private static MatlabMatrix Find(MatlabMatrix mask)
    {
        double[] found = [.. Enumerable.Range(0, mask.Data.Length).Where(index => mask.Linear(index) != 0).Select(index => index + 1.0)];
        return mask.Rows == 1 ? new MatlabMatrix(1, found.Length, found) : new MatlabMatrix(found.Length, 1, found);
    }

    // Down each column, or along a single row.
    private static MatlabMatrix Fold(MatlabMatrix matrix, double seed, Func<double, double, double> step) =>
        matrix.Rows == 1 || matrix.Columns == 0
        ? MatlabMatrix.Of(matrix.Data.Aggregate(seed, step))
        : MatlabMatrix.Build(
            1, matrix.Columns, (_, column) => Enumerable.Range(0, matrix.Rows).Select(row => matrix[row, column]).Aggregate(seed, step));

    // Cases use this only to repeat a row, so a long inner dimension is refused rather than timed.
    private static MatlabMatrix Product(MatlabMatrix left, MatlabMatrix right) => left.Columns == 1 && right.Rows == 1
        ? left.Zip(right, (a, b) => a * b)
        : throw new InputException($"The product of a {left.Shape} and a {right.Shape} matrix is not evaluated. Use .* for each element.");
}
