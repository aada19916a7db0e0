namespace GridNash.Games.NormalForm;

/// <summary>Finds one Nash equilibrium, pure or mixed, and the same one every time. Only its regret vouches for it.</summary>
internal static class MixedEquilibrium
{
    /// <summary>The regret, as a share of the payoffs' range, up to which a profile counts as an equilibrium.</summary>
    public const double Tolerance = 1e-6;

    // A larger table is quicker to solve by growing a part of it.
    private const int MostProfilesAtOnce = 20_000;

    // Paths to follow: in all, and before a regret within the tolerance will do in place of an exact solution.
    private const int MostPaths = 24, PathsForExactness = 4;

    /// <summary>An equilibrium and its <see cref="Regret"/> or, if every attempt fails, the profile of least regret.</summary>
    /// <param name="game">It is tabulated, unless it is a <see cref="PayoffTable"/>.</param>
    /// <param name="budget">Throws when it is spent.</param>
    /// <param name="near">A start worth trying, such as an equilibrium from before the last actions were added.</param>
    public static (MixedProfile Profile, double Regret) Find(IPayoffTable game, WorkBudget budget, MixedProfile? near = null)
    {
        var table = budget.Within(() => PayoffTable.Of(game));
        if (table.Space.Size > MostProfilesAtOnce)
            return new RestrictedGame(table, budget).Grow(near ?? MixedProfile.Pure(new int[game.Players]));
        var profile = OfWholeTable(table, budget, near);
        return (profile, Regret.Of(table, profile));
    }

    /// <summary>
    /// The same for a game too large to tabulate. It asks only for <see cref="IPayoffTable.Payoffs"/>, and for none twice.
    /// </summary>
    public static (MixedProfile Profile, double Regret) FindByGrowing(IPayoffTable game, int[] start, WorkBudget budget) =>
        new RestrictedGame(game as PayoffTable ?? (IPayoffTable)new PayoffCache(game), budget).Grow(MixedProfile.Pure(start));

    /// <summary>Solves a table with all of its actions in play.</summary>
    public static MixedProfile OfWholeTable(PayoffTable table, WorkBudget budget, MixedProfile? near = null)
    {
        var game = new ScaledGame(table, budget);
        if (game.PureEquilibrium() is { } pure)
            return game.ToTable(pure);
        var polisher = new SupportPolisher(game);
        bool exact = near is not null && polisher.Polish(game.FromTable(near), 0);
        for (int path = 0; !exact && path < (polisher.Regret <= Tolerance ? PathsForExactness : MostPaths); path++)
            exact = Follow(game, polisher, path);
        return game.ToTable(polisher.Best);
    }

    // The first path starts from uniform play. The others start from drawn play, and take ever shorter steps.
    private static bool Follow(ScaledGame game, SupportPolisher polisher, int path)
    {
        const double FirstPolish = 20, PolishEvery = 2.5, PriorSpread = 3;
        var random = new Random(path);
        double[] prior = [.. game.Owner.Select(_ => path == 0 ? 0 : PriorSpread * random.NextDouble())];
        double due = FirstPolish;
        (double Precision, double[] Probabilities) end = (0, [.. prior.Select(Math.Exp)]);
        foreach (var point in new LogitPath(game, prior, 1 + path / 4.0).Points())
        {
            end = point;
            if (point.Precision < due)
                continue;
            due = PolishEvery * point.Precision;

            // Outside the support a probability falls like 1 / λ or faster, and inside it settles.
            if (polisher.Polish(point.Probabilities, Math.Pow(point.Precision, -0.75) / 4))
                return true;
        }

        return polisher.Polish(end.Probabilities, Tolerance * Tolerance);
    }
}
