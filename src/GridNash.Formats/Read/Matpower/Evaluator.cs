using System.Globalization;
using GridNash.Formats.Read.Input;

namespace GridNash.Formats.Read.Matpower;

/// <summary>Evaluates MATLAB expressions as it reads them, within limits on depth and work.</summary>
internal sealed class Evaluator(Lexer lexer, Dictionary<string, MatlabValue> variables)
{
    private const int RangeLevel = 5;

    // An operation on scalars takes about as long as one on this many numbers of a matrix.
    private const int LeastCharge = 16;

    // From the loosest binding to the tightest. Signs and powers bind tighter still.
    private static readonly string[][] Levels =
        [["||"], ["&&"], ["|"], ["&"], ["==", "~=", "!=", "<", "<=", ">", ">="], [":"], ["+", "-"], ["*", "/", ".*", "./"]];

    private long computed;
    private int depth;
    private bool inBrackets;
    private int? end;

    public static MatlabMatrix Numbers(MatlabValue value) =>
        value as MatlabMatrix ?? throw new InputException($"Text is used where numbers are needed. {MatlabScript.Remedy}");

    public MatlabValue Expression() => Nested(false, () => Binary(0));

    /// <summary>Counts a result against the limit on work.</summary>
    public MatlabMatrix Charge(MatlabMatrix result)
    {
        computed += Math.Max(Math.Max(result.Data.Length, LeastCharge), Math.Max(result.Rows, result.Columns));
        return computed <= InputLimits.ComputedNumbers
            ? result
            : throw new InputException(
                $"The statements compute more than the limit of {InputLimits.ComputedNumbers:N0} numbers. {MatlabScript.Remedy}");
    }

    /// <summary>What follows an opening parenthesis: the subscripts of a matrix, or without one the arguments of a function.</summary>
    public List<MatlabMatrix?> Subscripts(MatlabMatrix? matrix)
    {
        List<MatlabMatrix?> subscripts = [];
        int? outer = end;
        while (!lexer.Take(")"))
        {
            if (subscripts.Count > 0)
                lexer.Expect(",");
            if (matrix is not null)
                end = subscripts.Count > 0 ? matrix.Columns : lexer.CommaBeforeClose() ? matrix.Rows : matrix.Data.Length;
            subscripts.Add(matrix is not null && lexer.Take(":") ? null : Charge(Numbers(Expression())));
        }

        end = outer;
        return subscripts;
    }

    private MatlabValue Nested(bool brackets, Func<MatlabValue> read)
    {
        if (++depth > InputLimits.Nesting)
            throw new InputException($"Brackets and signs are nested deeper than the limit of {InputLimits.Nesting}.");
        (bool outer, inBrackets) = (inBrackets, brackets);
        var value = read();
        (inBrackets, depth) = (outer, depth - 1);
        return value;
    }

    private MatlabValue Binary(int level)
    {
        if (level == Levels.Length)
            return Signed(Power);
        var left = Binary(level + 1);
        while (lexer.Current.Kind == TokenKind.Symbol && Levels[level].Contains(lexer.Current.Text) && !StartsElement())
        {
            string symbol = lexer.Advance().Text;
            var right = Numbers(Binary(level + 1));
            left = Charge(level != RangeLevel ? MatlabFunctions.Operate(symbol, Numbers(left), right)
                : lexer.Take(":") ? MatlabFunctions.Range(Numbers(left), right, Numbers(Binary(level + 1)))
                : MatlabFunctions.Range(Numbers(left), MatlabMatrix.Of(1), right));
        }

        return left;
    }

    // [1 -2] has two elements; [1 - 2] and [1-2] have one.
    private bool StartsElement() => inBrackets && lexer.Current is { Spaced: true, Text: "+" or "-" } && !lexer.SpaceFollows;

    private MatlabValue Signed(Func<MatlabValue> operand)
    {
        if (lexer.Current is not { Kind: TokenKind.Symbol, Text: "-" or "+" or "~" or "!" })
            return operand();
        string sign = lexer.Advance().Text;
        var value = Numbers(Nested(inBrackets, () => Signed(operand)));
        return Charge(sign switch { "-" => value.Map(number => -number), "+" => value, _ => value.Test(number => number == 0) });
    }

    private MatlabValue Power()
    {
        var value = Primary();
        while (lexer.Current is { Kind: TokenKind.Symbol, Text: "^" or ".^" or "'" or ".'" })
        {
            string symbol = lexer.Advance().Text;
            value = symbol.EndsWith('^') ? Charge(MatlabFunctions.Operate(symbol, Numbers(value), Numbers(Signed(Primary))))
                : value is MatlabMatrix matrix ? Charge(matrix.Transpose())
                : value;
        }

        return value;
    }

    private MatlabValue Primary()
    {
        if (lexer.Current is { Kind: TokenKind.End } or { Kind: TokenKind.Symbol, Text: not ("(" or "[" or "{") })
            throw lexer.Unexpected("a value");
        var token = lexer.Advance();
        return token switch
        {
            { Kind: TokenKind.Number } => MatlabMatrix.Of(double.Parse(token.Text, CultureInfo.InvariantCulture)),
            { Kind: TokenKind.Text } =>
                new MatlabStrings(
                    [token.Text[1..^1].Replace(new string(token.Text[0], 2), token.Text[..1], StringComparison.Ordinal).Trim()]),
            { Kind: TokenKind.Name } => Named(token.Text),
            { Text: "[" } => Nested(true, Bracketed),
            { Text: "{" } => Nested(true, Cells),
            _ => Parenthesised(),
        };
    }

    private MatlabValue Parenthesised()
    {
        var value = Expression();
        lexer.Expect(")");
        return value;
    }

    private MatlabValue Named(string name)
    {
        if (name == "end" && end is { } last)
            return MatlabMatrix.Of(last);
        bool called = !(inBrackets && lexer.Current.Spaced) && lexer.Take("(");
        if (variables.TryGetValue(name, out var value))
            return called ? Charge(Indexing.Get(Numbers(value), Subscripts(Numbers(value)))) : value;
        if (called && lexer.Current.Kind == TokenKind.Text)
            throw new InputException($"The function {Location.Quote(name)} is not evaluated. {MatlabScript.Remedy}");
        return Charge(MatlabFunctions.Call(name, called ? [.. Subscripts(null).OfType<MatlabMatrix>()] : []));
    }

    private MatlabMatrix Bracketed()
    {
        List<double> data = [], plain = [];
        List<int> lines = [];
        int columns = 0;
        bool logical = true;
        while (NextRow("]"))
        {
            int line = lexer.Current.Line;
            var part = Charge(
                lexer.TakePlainRow(plain)
                    ? new MatlabMatrix(1, plain.Count, [.. plain]) : MatlabMatrix.Beside(Elements("]").Select(Numbers)));
            if (part.Data.Length == 0)
                continue;
            if (lines.Count > 0 && part.Columns != columns)
            {
                throw new InputException(
                    $"This row has {part.Columns} values, but the rows above have {columns}. Add or remove the difference.");
            }

            MatlabMatrix.CheckSize(lines.Count + part.Rows, columns = part.Columns);
            data.AddRange(part.Data);
            logical &= part.Logical;
            for (int row = 0; row < part.Rows; row++)
                lines.Add(part.LineOf(row) is > 0 and int known ? known : line);
        }

        return new MatlabMatrix(lines.Count, columns, [.. data]) { Lines = lines, Logical = logical };
    }

    private MatlabStrings Cells()
    {
        List<List<MatlabValue>> rows = [];
        while (NextRow("}"))
            rows.Add(Elements("}"));
        var column = rows is [var only] ? only : rows.SelectMany(row => row.Take(1));
        return new MatlabStrings([.. column.Select(TextOf)]);
    }

    private static string TextOf(MatlabValue cell) => cell switch
    {
        MatlabStrings { Items: [var text] } => text,
        MatlabMatrix { Data: [var number] } => $"{number}",
        _ => "",
    };

    private bool NextRow(string close)
    {
        while (lexer.Is(";") || lexer.Is("\n"))
            lexer.Advance();
        return !lexer.Take(close);
    }

    private List<MatlabValue> Elements(string close)
    {
        List<MatlabValue> elements = [];
        for (bool parted = true; !lexer.Is(";") && !lexer.Is("\n") && !lexer.Is(close); parted = lexer.Take(",") || lexer.Current.Spaced)
            elements.Add(parted ? Binary(0) : throw lexer.Unexpected($"a space, a comma or '{close}'"));
        return elements;
    }
}
