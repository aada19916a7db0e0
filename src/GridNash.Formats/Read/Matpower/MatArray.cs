using GridNash.Formats.Read.Input;

namespace GridNash.Formats.Read.Matpower;

/// <summary>A variable, field or cell of a MAT-file. Its content is decoded only when asked for.</summary>
internal sealed class MatArray
{
    private const int Cell = 1, Struct = 2, Char = 4, Sparse = 5, LastNumeric = 15, Opaque = 17, ComplexFlag = 0x800;

    private readonly int flags, rows, columns;
    private readonly bool flat = true;
    private readonly IEnumerable<MatElement> content = [];

    public MatArray(MatElement element)
    {
        if (element.Type != MatElement.Kind.Array)
            throw MatElement.Damaged($"an element of type {(int)element.Type} stands in place of an array");
        if (element.Data.IsEmpty)
            return;
        content = element.Parts();
        flags = (int)Part(0)[0];

        // An object, such as a string or a table, has no dimensions.
        if (Class == Opaque)
        {
            (Name, rows, columns) = (Part(1).Text(), 1, 1);
            return;
        }

        var size = Part(1);
        (Name, rows, columns) = (Part(2).Text(), (int)size[0], (int)size[1]);
        if (rows < 0 || columns < 0)
            throw MatElement.Damaged("an array has a negative size");
        flat = Enumerable.Range(2, size.Count - 2).All(dimension => size[dimension] == 1);
        content = content.Skip(3);
    }

    public string Name { get; } = "";

    public bool IsEmpty => rows == 0 || columns == 0;

    public bool IsComplex => (flags & ComplexFlag) != 0;

    private int Class => flags & 0xFF;

    /// <summary>The fields of a single struct. Anything else has none.</summary>
    public Dictionary<string, MatArray> Fields()
    {
        Dictionary<string, MatArray> fields = [];
        if (Class != Struct || (rows, columns, flat) != (1, 1, true))
            return fields;
        int width = (int)Part(0)[0];
        string names = Part(1).Text();
        int count = width > 0 ? names.Length / width : 0;
        if (count > InputLimits.MatVariables)
            throw new InputException($"A struct has more than the limit of {InputLimits.MatVariables:N0} fields. Save the case alone.");
        foreach (var (index, field) in Arrays(content.Skip(2), count).Index())
            fields[names.Substring(index * width, width).Split('\0', 2)[0]] = field;
        return fields;
    }

    /// <summary>Its numbers or its text, or null if it holds neither. Of complex numbers, the real part.</summary>
    public MatlabValue? Value()
    {
        if (IsEmpty)
            return MatlabMatrix.Empty;
        if (rows > InputLimits.TableRows || (Class == Cell && columns > InputLimits.TableRows))
            throw new InputException($"An array of {rows}×{columns} is past the limit of {InputLimits.TableRows:N0} rows.");
        return !flat ? null : Class switch
        {
            Char => new MatlabStrings(Lines()),
            Cell => new MatlabStrings([.. Arrays(content, rows == 1 ? columns : rows).Select(cell => cell.FirstLine())]),
            Sparse => FromSparse(),
            > Sparse and <= LastNumeric => FromDense(),
            _ => null,
        };
    }

    private static IEnumerable<MatArray> Arrays(IEnumerable<MatElement> elements, int count)
    {
        using var next = elements.GetEnumerator();
        for (int index = 0; index < count; index++)
            yield return next.MoveNext() ? new MatArray(next.Current) : throw MatElement.Damaged("a field or a cell is missing");
    }

    private MatElement Part(int index) =>
        content.Skip(index).Take(1).ToArray() is [var part] ? part : throw MatElement.Damaged("a part of an array is missing");

    private string FirstLine() => Class == Char && rows == 1 && columns > 0 ? Lines()[0] : "";

    // Like numbers, the letters of several rows run down the columns.
    private string[] Lines()
    {
        string text = Part(0).Text();
        if (rows == 1)
            return [text.Trim()];
        return text.Length == (long)rows * columns
            ? [.. Enumerable.Range(0, rows)
                .Select(row => string.Concat(Enumerable.Range(0, columns).Select(at => text[at * rows + row])).Trim())]
            : throw MatElement.Damaged("a text does not fit its size");
    }

    private MatlabMatrix FromDense()
    {
        var numbers = Part(0);
        return numbers.Count == MatlabMatrix.CheckSize(rows, columns)
            ? MatlabMatrix.Build(rows, columns, (row, column) => numbers[column * rows + row])
            : throw MatElement.Damaged($"a matrix of {rows}×{columns} holds {numbers.Count} numbers");
    }

    private MatlabMatrix FromSparse()
    {
        MatElement rowOf = Part(0), starts = Part(1), numbers = Part(2);
        var data = new double[MatlabMatrix.CheckSize(rows, columns)];
        for (int column = 0; column < columns; column++)
        {
            if (!(starts[column] <= starts[column + 1]))
                throw MatElement.Damaged("the columns of a sparse matrix are out of order");
            for (int entry = (int)starts[column]; entry < starts[column + 1]; entry++)
            {
                int row = rowOf[entry] >= 0 && rowOf[entry] < rows ? (int)rowOf[entry]
                    : throw MatElement.Damaged("an entry lies outside its sparse matrix");
                data[row * columns + column] = numbers[entry];
            }
        }

        return new MatlabMatrix(rows, columns, data);
    }
}
