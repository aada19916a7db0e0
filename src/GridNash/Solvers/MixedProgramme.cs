namespace GridNash.Solvers;

/// <summary>The constraints of a mixed-integer linear programme: named columns, some of them binary, and sparse named rows.</summary>
internal sealed class MixedProgramme
{
    // What is left when coefficients cancel. Solvers drop smaller ones too, some with a warning.
    private const double Negligible = 1e-9;

    // A row with no larger coefficient holds nothing but rounding errors, which a solver would scale up and take in earnest.
    private const double Noise = 1e-6;

    public List<Variable> Columns { get; } = [];

    public List<Constraint> Rows { get; } = [];

    public Linear Continuous(string name, double lower = double.NegativeInfinity, double upper = double.PositiveInfinity) =>
        Add(new Variable(name, lower, upper, IsBinary: false));

    public Linear Binary(string name) => Add(new Variable(name, 0, 1, IsBinary: true));

    /// <summary>A column that equals a sum, which names it and keeps the rows that use it short.</summary>
    public Linear Define(string name, Linear sum, double lower = double.NegativeInfinity, double upper = double.PositiveInfinity)
    {
        var column = Continuous(name, lower, upper);
        Require($"{name}.is", column, Relation.Equal, sum);
        return column;
    }

    /// <summary>Binaries of which one is set if <paramref name="active"/> is 1, and none if it is 0.</summary>
    public Linear[] OneOf(string name, IReadOnlyList<string> options, Linear active)
    {
        if (options.Count == 1)
            return [active];
        Linear[] picks = [.. options.Select(option => Binary($"{name}.{option}"))];
        Require($"{name}.one", Linear.Sum(picks), Relation.Equal, active);
        return picks;
    }

    /// <summary>
    /// A column that lies in a range if <paramref name="on"/> is 1, and is zero if that is 0.
    /// An infinite end holds it in neither case.
    /// </summary>
    public Linear Switched(string name, Linear on, double lower, double upper)
    {
        if (upper - lower <= Programme.Closeness)
            return lower * on;
        if (on.Terms.Length == 0 && on.Constant == 1)
            return Continuous(name, lower, upper);
        var column = Continuous(name, Math.Min(0, lower), Math.Max(0, upper));
        if (lower != 0 && double.IsFinite(lower))
            Require($"{name}.min", column, Relation.AtLeast, lower * on);
        if (upper != 0 && double.IsFinite(upper))
            Require($"{name}.max", column, Relation.AtMost, upper * on);
        return column;
    }

    public void Require(string name, Linear left, Relation relation, Linear right)
    {
        var difference = left - right;
        Term[] terms = [.. difference.Terms
            .AggregateBy(term => term.Column, 0.0, (sum, term) => sum + term.Coefficient)
            .Where(sum => Math.Abs(sum.Value) > Negligible)
            .Select(sum => new Term(sum.Key, sum.Value))];
        var row = new Constraint(name, terms, relation, 0 - difference.Constant);

        // File formats have no empty rows, so one that fails gets a column that cannot help it.
        if (Array.Exists(terms, term => Math.Abs(term.Coefficient) > Noise))
            Rows.Add(row);
        else if (row.Lower > Noise || row.Upper < -Noise)
            Rows.Add(row with { Terms = Continuous($"{name}.zero", 0, 0).Terms });
    }

    private Linear Add(Variable column)
    {
        Columns.Add(column);
        return new Linear(0, [new Term(Columns.Count - 1, 1)]);
    }
}

internal enum Relation
{
    AtMost,
    Equal,
    AtLeast,
}

internal sealed record Variable(string Name, double Lower, double Upper, bool IsBinary);

/// <summary>A sum of terms, each column at most once, against a bound.</summary>
internal sealed record Constraint(string Name, Term[] Terms, Relation Relation, double Bound)
{
    public double Lower => Relation == Relation.AtMost ? double.NegativeInfinity : Bound;

    public double Upper => Relation == Relation.AtLeast ? double.PositiveInfinity : Bound;
}
