using GridNash.Formats.Read.Input;

namespace GridNash.Formats.Read.Matpower;

/// <summary>A row of one of a case's matrices. Rows and columns are counted from 1, as in MATPOWER's manual.</summary>
internal readonly record struct CaseRow(MatlabMatrix Matrix, int Number, string Field, string Path)
{
    public Location Where => new(Path, Matrix.LineOf(Number - 1));

    public int Width => Matrix.Columns;

    public double this[int column] =>
        column > Width ? throw Error($"it has {Width} columns, but column {column} is needed. Add the missing ones.")
        : Matrix[Number - 1, column - 1] is var value && !double.IsNaN(value) ? value
        : throw Error($"column {column} is NaN. Give it a number.");

    public InputException Error(string fault) => Where.Error($"Row {Number} of {Field}: {fault}");
}
