using GridNash.Grids;
using GridNash.Markets.Auctions;
using GridNash.Optimisation;
using GridNash.Optimisation.Parametric;

namespace GridNash.Games.Methods.Milp;

/// <summary>
/// What the optima of an auction can reach, at any bids within given ranges: how many MW of each offer, and which limits.
/// The ranges tighten the McCormick products. A bound or limit that no optimum reaches has a zero dual, and is left out.
/// </summary>
internal sealed class BoundTightening
{
    // In MW: the error of a solve, and a width that is well above every solver's tolerance.
    private const double Rounding = 1e-7, Margin = 1e-2;

    private const double RelativeRounding = 1e-13;

    /// <summary>Takes each offer's possible bid prices, and the limits that may matter.</summary>
    public BoundTightening(Auction auction, IEnumerable<InjectionLimit> limits, double[][] prices, WorkBudget budget)
    {
        var offers = auction.Offers;
        List<(InjectionLimit Limit, ProgrammeRow Row)> rows = [.. limits.Select(limit => (limit, auction.Row(limit)))];
        var programme = new Programme([.. offers.Select(offer => offer.Lower)], [.. offers.Select(offer => offer.Upper)]);
        programme.Rows.AddRange(rows.Select(limit => limit.Row));
        using var optimiser = new Optimiser(programme, Engine.Highs);

        // An optimum costs no more at the keenest bids than the optimum of the dearest bids costs at those.
        double[] keenest = [.. offers.Select((offer, j) => offer.Lower >= 0 ? prices[j].Min() : prices[j].Max())];
        double[] dearest = [.. offers.Select((offer, j) => offer.Lower >= 0 ? prices[j].Max() : prices[j].Min())];
        double ceiling = Least(dearest) ?? throw ShortfallDiagnosis.Explain(auction);
        if (offers.Index().All(offer => offer.Item.Lower >= 0 || offer.Item.Upper <= 0 || keenest[offer.Index] == dearest[offer.Index]))
            programme.Rows.Add(new ProgrammeRow(keenest, double.NegativeInfinity, ceiling + RelativeRounding * Math.Abs(ceiling)));

        Offers = [.. offers.Select((offer, j) => Span(DenseVector.Unit(offers.Length, j), offer.Lower, offer.Upper))];
        foreach (var (limit, row) in rows)
        {
            var span = row.IsEquality
                ? new AttainableRange(row.Lower, row.Upper, true, true) : Span(row.Coefficients, row.Lower, row.Upper);
            if (span.AtLower || span.AtUpper)
                Limits.Add(new AttainableLimit(limit, row, span));
        }

        double? Least(double[] costs)
        {
            budget.Check();
            costs.CopyTo(programme.Cost, 0);
            return optimiser.Solve() is { } optimum ? DenseVector.Dot(costs, optimum.Values) : null;
        }

        // Should rounding make the ceiling infeasible, the stated bounds stand.
        AttainableRange Span(double[] coefficients, double lower, double upper) =>
            AttainableRange.Within(
                Least(coefficients) ?? lower, -Least(Array.ConvertAll(coefficients, value => -value)) ?? upper, lower, upper);
    }

    /// <summary>By offer.</summary>
    public AttainableRange[] Offers { get; }

    public List<AttainableLimit> Limits { get; } = [];

    /// <summary>The range of a quantity over the optima, infinite where it has no end, and which of its own bounds it reaches.</summary>
    internal sealed record AttainableRange(double Least, double Most, bool AtLower, bool AtUpper)
    {
        public static AttainableRange Within(double least, double most, double lower, double upper)
        {
            const double Endless = Programme.Unlimited / 2;
            (least, most) = (Snap(least, -Margin), Snap(most, Margin));
            return new AttainableRange(
                least < -Endless ? double.NegativeInfinity : least,
                most > Endless ? double.PositiveInfinity : most,
                least <= lower && lower > -Endless,
                most >= upper && upper < Endless);

            // A computed end is moved outwards: its error, times a large dual, would break strong duality.
            double Snap(double value, double outwards) => value < lower + Rounding ? lower
                : value > upper - Rounding ? upper
                : Math.Abs(value) < Rounding ? 0
                : Math.Clamp(value + outwards, lower, upper);
        }
    }

    internal sealed record AttainableLimit(InjectionLimit Limit, ProgrammeRow Row, AttainableRange Extent);
}
