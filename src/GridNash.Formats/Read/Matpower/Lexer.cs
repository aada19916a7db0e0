using System.Globalization;
using GridNash.Formats.Read.Input;

namespace GridNash.Formats.Read.Matpower;

internal enum TokenKind
{
    Number,
    Name,
    Text,
    Symbol,
    End,
}

/// <summary>A word of a case file.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="Text">As written. A name includes its dots, as in <c>mpc.bus</c>, and a line break is a symbol.</param>
/// <param name="Start">Its position in the file.</param>
/// <param name="Line">Its line.</param>
/// <param name="Spaced">Whether space comes before it, which inside brackets starts a new element.</param>
internal readonly record struct Token(TokenKind Kind, string Text, int Start, int Line, bool Spaced);

/// <summary>Splits MATLAB text into tokens, leaving out comments and continuations.</summary>
internal sealed class Lexer(string text)
{
    private static readonly string[] Pairs = [".*", "./", ".^", ".'", "==", "~=", "!=", "<=", ">=", "&&", "||"];

    private int position;
    private int line = 1;

    public Token Current { get; private set; } = new(TokenKind.Symbol, "\n", 0, 1, false);

    public bool SpaceFollows => char.IsWhiteSpace(At(position));

    public bool Is(string symbol) => Current.Kind == TokenKind.Symbol && Current.Text == symbol;

    public bool IsName(string name) => Current.Kind == TokenKind.Name && Current.Text == name;

    public bool Take(string symbol)
    {
        bool found = Is(symbol);
        if (found)
            Advance();
        return found;
    }

    public void Expect(string symbol)
    {
        if (!Take(symbol))
            throw Unexpected($"'{symbol}'");
    }

    public InputException Unexpected(string wanted)
    {
        string found = Current.Kind == TokenKind.End ? "the end of the file. It may be cut short"
            : Is("\n") ? "the end of the line"
            : Location.Quote(Current.Text);
        return new InputException($"Expected {wanted}, but found {found}.");
    }

    /// <summary>Returns the current token and moves to the next.</summary>
    public Token Advance()
    {
        var last = Current;
        int before = position;
        SkipSpace();
        int start = position;
        bool spaced = start > before;
        Current = new Token(TokenKind.End, "", start, line, spaced);
        if (start >= text.Length)
            return last;

        bool afterValue = !spaced && (last.Kind != TokenKind.Symbol || last.Text is ")" or "]" or "}" or "'");
        var kind = char.IsAsciiDigit(text[start]) || (text[start] == '.' && char.IsAsciiDigit(At(start + 1))) ? ScanNumber()
            : char.IsAsciiLetter(text[start]) ? ScanName()
            : text[start] == '"' || (text[start] == '\'' && !afterValue) ? ScanText()
            : ScanSymbol();
        Current = Current with { Kind = kind, Text = text[start..position] };
        return last;
    }

    /// <summary>Reads the rest of a row at once if it holds only plain numbers, as nearly every row of a case does.</summary>
    public bool TakePlainRow(List<double> numbers)
    {
        var rest = text.AsSpan(Current.Start);
        var row = rest[..Math.Max(0, rest.IndexOfAny(";\n]%"))];
        numbers.Clear();
        foreach (var range in row.SplitAny(' ', '\t', ','))
        {
            if (row[range].IsEmpty)
                continue;
            bool plain = double.TryParse(row[range], NumberStyles.Float, CultureInfo.InvariantCulture, out double number);
            if (!plain || !double.IsFinite(number))
                return false;
            numbers.Add(number);
        }

        if (numbers.Count == 0)
            return false;
        position = Current.Start + row.Length;
        Advance();
        return true;
    }

    /// <summary>Looks ahead for a second subscript, which decides what <c>end</c> means in the first.</summary>
    public bool CommaBeforeClose()
    {
        int depth = 0;
        foreach (char next in text.AsSpan(Current.Start))
        {
            depth += next is '(' or '[' ? 1 : next is ')' or ']' ? -1 : 0;
            if (depth < 0 || (depth == 0 && next == ','))
                return depth == 0;
        }

        return false;
    }

    private char At(int index) => index < text.Length ? text[index] : '\0';

    private int LineEnd() => text.IndexOf('\n', position) is >= 0 and int end ? end : text.Length;

    private void SkipSpace()
    {
        while (position < text.Length)
        {
            if (text[position] is '%' or '#')
            {
                SkipComment();
            }
            else if (text.AsSpan(position).StartsWith("..."))
            {
                position = Math.Min(LineEnd() + 1, text.Length);
                line++;
            }
            else if (text[position] != '\n' && char.IsWhiteSpace(text[position]))
            {
                position++;
            }
            else
            {
                return;
            }
        }
    }

    // %{ and %}, each alone on its line, enclose a block, and blocks nest.
    private void SkipComment()
    {
        position = position == 0 ? 0 : text.LastIndexOf('\n', position - 1) + 1;
        for (int depth = 0; ; position++, line++)
        {
            var content = text.AsSpan(position, LineEnd() - position).Trim();
            depth += content is "%{" ? 1 : content is "%}" ? -1 : 0;
            position = LineEnd();
            if (depth <= 0 || position == text.Length)
                return;
        }
    }

    private TokenKind ScanNumber()
    {
        SkipDigits();
        if (At(position) == '.' && At(position + 1) is not ('*' or '/' or '^' or '\'' or '.'))
            position++;
        SkipDigits();
        int digit = At(position + 1) is '+' or '-' ? position + 2 : position + 1;
        if (At(position) is 'e' or 'E' && char.IsAsciiDigit(At(digit)))
            position = digit;
        SkipDigits();
        return TokenKind.Number;
    }

    private void SkipDigits()
    {
        while (char.IsAsciiDigit(At(position)))
            position++;
    }

    private TokenKind ScanName()
    {
        while (At(position) is '.' ? char.IsAsciiLetter(At(position + 1)) : char.IsAsciiLetterOrDigit(At(position)) || At(position) == '_')
            position++;
        return TokenKind.Name;
    }

    private TokenKind ScanText()
    {
        char quote = text[position];
        while (At(position) == quote)
        {
            int close = text.AsSpan(position + 1).IndexOfAny(quote, '\n') + position + 1;
            position = close > position && text[close] == quote
                ? close + 1
                : throw new InputException("A quote is not closed on its line.");
        }

        return TokenKind.Text;
    }

    private TokenKind ScanSymbol()
    {
        if (text[position] == '\n')
            line++;
        position += Array.Exists(Pairs, pair => pair[0] == text[position] && pair[1] == At(position + 1)) ? 2 : 1;
        return TokenKind.Symbol;
    }
}
