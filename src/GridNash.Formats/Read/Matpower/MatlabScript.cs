using GridNash.Formats.Read.Input;

namespace GridNash.Formats.Read.Matpower;

/// <summary>Works through the statements of a case file. Whatever it cannot evaluate, it refuses: no statement is skipped.</summary>
internal sealed class MatlabScript
{
    public const string Remedy = "Load the case in MATPOWER and write it out as plain numbers with savecase.";

    private static readonly string[] BlockStarts = ["if", "for", "parfor", "while", "switch", "try"];

    private readonly Dictionary<string, MatlabValue> variables = [];
    private readonly Lexer lexer;
    private readonly Evaluator evaluator;
    private int openBlocks;
    private bool started;

    private MatlabScript(string text)
    {
        lexer = new Lexer(text);
        evaluator = new Evaluator(lexer, variables);
    }

    /// <summary>What the names of the case's fields start with. Empty in version 1 files, which return each matrix by itself.</summary>
    public string Prefix { get; private set; } = "mpc.";

    public static CaseVariables Evaluate(string text, string path)
    {
        var script = new MatlabScript(text);
        try
        {
            script.Statements();
            return new CaseVariables(script.Prefix, script.variables);
        }
        catch (InputException error)
        {
            throw new Location(path, script.lexer.Current.Line).Error(error.Message);
        }
    }

    private void Statements()
    {
        while (NextStatement() && !lexer.IsName("return") && !(started && lexer.IsName("function")))
        {
            Statement();
            started = true;
            if (!AtStatementEnd())
                throw lexer.Unexpected("the end of the statement");
        }

        if (openBlocks > 0 && !lexer.IsName("return"))
            throw lexer.Unexpected("the 'end' of an 'if'");
    }

    private bool AtStatementEnd() => lexer.Current is { Kind: TokenKind.End } or { Kind: TokenKind.Symbol, Text: ";" or "," or "\n" };

    private bool NextStatement()
    {
        while (lexer.Current.Kind != TokenKind.End && AtStatementEnd())
            lexer.Advance();
        return lexer.Current.Kind != TokenKind.End;
    }

    private void Statement()
    {
        if (lexer.Is("["))
        {
            AssignSeveral(Names());
            return;
        }

        string word = TakeName();
        switch (word)
        {
            case "function":
                Header();
                break;
            case "define_constants":
                foreach (var (name, column) in ColumnNames.All)
                    variables[name] = MatlabMatrix.Of(column);
                break;
            case "if":
                ChooseBranch();
                break;
            case "else" or "elseif" when openBlocks > 0:
                while (SkipBranch() != "end")
                    continue;
                openBlocks--;
                break;
            case "end" or "endif" or "endfunction":
                openBlocks = Math.Max(0, openBlocks - 1);
                break;
            default:
                Assign(word);
                break;
        }
    }

    private string TakeName() => lexer.Current.Kind == TokenKind.Name ? lexer.Advance().Text : throw lexer.Unexpected("a name");

    private List<string> Names()
    {
        if (!lexer.Take("["))
            return [TakeName()];
        List<string> names = [];
        while (!lexer.Take("]"))
        {
            names.Add(lexer.Take("~") ? "~" : TakeName());
            lexer.Take(",");
        }

        return names;
    }

    private void Header()
    {
        var outputs = Names();
        lexer.Expect("=");
        Prefix = outputs is [var only] ? $"{only}." : "";
        while (!lexer.Is("\n") && !lexer.Is(";") && lexer.Current.Kind != TokenKind.End)
            lexer.Advance();
    }

    private void AssignSeveral(List<string> names)
    {
        lexer.Expect("=");
        string function = TakeName();
        if (ColumnNames.Returned(function) is not { } columns || names.Count > columns.Length)
            throw new InputException($"{Location.Quote(function)} with {names.Count} results is not evaluated. {Remedy}");
        if (lexer.Take("("))
            lexer.Expect(")");
        foreach (var (name, column) in names.Zip(columns))
            variables[name] = MatlabMatrix.Of(column.Number);
    }

    private void Assign(string name)
    {
        var old = variables.GetValueOrDefault(name, MatlabMatrix.Empty);
        bool indexed = !BlockStarts.Contains(name) && lexer.Take("(");
        var subscripts = indexed && lexer.Current.Kind != TokenKind.Text ? evaluator.Subscripts(Evaluator.Numbers(old)) : null;
        if (!lexer.Take("="))
        {
            throw new InputException(
                $"The statement that starts with {Location.Quote(name)} is no plain assignment, and is not run. {Remedy}");
        }

        if (subscripts is null && lexer.IsName("struct") && !new CaseVariables(Prefix, variables).Fields.Any())
        {
            lexer.Advance();
            if (lexer.Take("("))
                lexer.Expect(")");
            return;
        }

        if ($"{name}." == Prefix)
            throw new InputException($"The whole case is replaced here by something that is not evaluated. {Remedy}");
        var value = evaluator.Expression();
        variables[name] = subscripts is null
            ? value
            : evaluator.Charge(Indexing.Set(Evaluator.Numbers(old), subscripts, Evaluator.Numbers(value)));
    }

    private void ChooseBranch()
    {
        string next = "elseif";
        while (next == "elseif" && !Holds(evaluator.Charge(Evaluator.Numbers(evaluator.Expression()))))
            next = SkipBranch();
        if (next != "end")
            openBlocks++;
    }

    private static bool Holds(MatlabMatrix condition) => condition.Data.Length > 0 && !condition.Data.Contains(0);

    /// <summary>Passes over a branch that is not taken, and returns the word that ends it.</summary>
    private string SkipBranch()
    {
        for (int blocks = 0, brackets = 0; lexer.Current.Kind != TokenKind.End;)
        {
            var (kind, text, _, _, _) = lexer.Advance();
            if (kind == TokenKind.Symbol)
                brackets += text is "(" or "[" or "{" ? 1 : text is ")" or "]" or "}" ? -1 : 0;
            if (kind != TokenKind.Name || brackets > 0)
                continue;
            bool ends = text is "end" or "endif" or "endfor" or "endwhile";
            if (blocks == 0 && (ends || text is "else" or "elseif"))
                return ends ? "end" : text;
            blocks += BlockStarts.Contains(text) ? 1 : ends ? -1 : 0;
        }

        throw lexer.Unexpected("the 'end' of an 'if'");
    }
}
