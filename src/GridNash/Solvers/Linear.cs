namespace GridNash.Solvers;

/// <summary>A constant plus Σ coefficient × column. A column may appear more than once. The default is zero.</summary>
internal readonly struct Linear(double constant, Term[] terms)
{
    public double Constant => constant;

    public Term[] Terms => terms ?? [];

    public static implicit operator Linear(double constant) => new(constant, []);

    public static Linear operator +(Linear a, Linear b) => new(a.Constant + b.Constant, [.. a.Terms, .. b.Terms]);

    public static Linear operator -(Linear a, Linear b) => a + -1 * b;

    public static Linear operator *(double scale, Linear a) => scale == 0
        ? default
        : new(scale * a.Constant, Array.ConvertAll(a.Terms, term => term with { Coefficient = scale * term.Coefficient }));

    public static Linear Sum(IEnumerable<Linear> parts)
    {
        double sum = 0;
        List<Term> all = [];
        foreach (var part in parts)
        {
            sum += part.Constant;
            all.AddRange(part.Terms);
        }

        return new Linear(sum, [.. all]);
    }

    /// <summary>Its value, given each column's.</summary>
    public double At(double[] values) => Constant + Terms.Sum(term => term.Coefficient * values[term.Column]);
}

internal readonly record struct Term(int Column, double Coefficient);
