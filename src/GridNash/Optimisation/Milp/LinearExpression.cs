namespace GridNash.Optimisation.Milp;

/// <summary>A constant plus Σ coefficient × column. A column may appear more than once. The default is zero.</summary>
internal readonly struct LinearExpression(double constant, LinearTerm[] terms)
{
    public double Constant => constant;

    public LinearTerm[] Terms => terms ?? [];

    public static implicit operator LinearExpression(double constant) => new(constant, []);

    public static LinearExpression operator +(LinearExpression a, LinearExpression b) =>
        new(a.Constant + b.Constant, [.. a.Terms, .. b.Terms]);

    public static LinearExpression operator -(LinearExpression a, LinearExpression b) => a + -1 * b;

    public static LinearExpression operator *(double scale, LinearExpression a) => scale == 0
        ? default
        : new(scale * a.Constant, Array.ConvertAll(a.Terms, term => term with { Coefficient = scale * term.Coefficient }));

    public static LinearExpression Sum(IEnumerable<LinearExpression> parts)
    {
        double sum = 0;
        List<LinearTerm> all = [];
        foreach (var part in parts)
        {
            sum += part.Constant;
            all.AddRange(part.Terms);
        }

        return new LinearExpression(sum, [.. all]);
    }

    /// <summary>Its value, given each column's.</summary>
    public double At(double[] values) => Constant + Terms.Sum(term => term.Coefficient * values[term.Column]);
}

internal readonly record struct LinearTerm(int Column, double Coefficient);
