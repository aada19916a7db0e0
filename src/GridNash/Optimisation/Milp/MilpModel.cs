namespace GridNash.Optimisation.Milp;

/// <summary>The constraints of a mixed-integer linear programme: named columns, some of them binary, and sparse named rows.</summary>
internal sealed class MilpModel
{
    // What is left when coefficients cancel. Solvers drop smaller ones too, some with a warning.
    private const double Negligible = 1e-9;

    // A row with no larger coefficient holds nothing but rounding errors, which a solver would scale up and take in earnest.
    private const double Noise = 1e-6;

    public List<MilpVariable> Columns { get; } = [];

    public List<MilpConstraint> Rows { get; } = [];

    public LinearExpression Continuous(string name, double lower = double.NegativeInfinity, double upper = double.PositiveInfinity) =>
        Add(new MilpVariable(name, lower, upper, IsBinary: false));

    public LinearExpression Binary(string name) => Add(new MilpVariable(name, 0, 1, IsBinary: true));

    /// <summary>A column that equals a sum, which names it and keeps the rows that use it short.</summary>
    public LinearExpression Define(
        string name, LinearExpression sum, double lower = double.NegativeInfinity, double upper = double.PositiveInfinity)
    {
        var column = Continuous(name, lower, upper);
        Require($"{name}.is", column, Relation.Equal, sum);
        return column;
    }

    /// <summary>Binaries of which one is set if <paramref name="active"/> is 1, and none if it is 0.</summary>
    public LinearExpression[] OneOf(string name, IReadOnlyList<string> options, LinearExpression active)
    {
        if (options.Count == 1)
            return [active];
        LinearExpression[] picks = [.. options.Select(option => Binary($"{name}.{option}"))];
        Require($"{name}.one", LinearExpression.Sum(picks), Relation.Equal, active);
        return picks;
    }

    /// <summary>
    /// A column that lies in a range if <paramref name="on"/> is 1, and is zero if that is 0.
    /// An infinite end holds it in neither case.
    /// </summary>
    public LinearExpression Switched(string name, LinearExpression on, double lower, double upper)
    {
        if (upper - lower <= Tolerances.AtBoundMw)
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

    public void Require(string name, LinearExpression left, Relation relation, LinearExpression right)
    {
        var difference = left - right;
        LinearTerm[] terms = [.. difference.Terms
            .AggregateBy(term => term.Column, 0.0, (sum, term) => sum + term.Coefficient)
            .Where(sum => Math.Abs(sum.Value) > Negligible)
            .Select(sum => new LinearTerm(sum.Key, sum.Value))];
        var row = new MilpConstraint(name, terms, relation, 0 - difference.Constant);

        // File formats have no empty rows, so one that fails gets a column that cannot help it.
        if (Array.Exists(terms, term => Math.Abs(term.Coefficient) > Noise))
            Rows.Add(row);
        else if (row.Lower > Noise || row.Upper < -Noise)
            Rows.Add(row with { Terms = Continuous($"{name}.zero", 0, 0).Terms });
    }

    private LinearExpression Add(MilpVariable column)
    {
        Columns.Add(column);
        return new LinearExpression(0, [new LinearTerm(Columns.Count - 1, 1)]);
    }
}

internal enum Relation
{
    AtMost,
    Equal,
    AtLeast,
}

internal sealed record MilpVariable(string Name, double Lower, double Upper, bool IsBinary);

/// <summary>A sum of terms, each column at most once, against a bound.</summary>
internal sealed record MilpConstraint(string Name, LinearTerm[] Terms, Relation Relation, double Bound)
{
    public double Lower => Relation == Relation.AtMost ? double.NegativeInfinity : Bound;

    public double Upper => Relation == Relation.AtLeast ? double.PositiveInfinity : Bound;
}
