using GridNash.Optimisation;

namespace GridNash.Games.NormalForm;

/// <summary>
/// Turns a point near an equilibrium into one, by Newton's method on the equal payoffs of a support that it corrects as it goes.
/// It keeps the point of least regret that it has met.
/// </summary>
internal sealed class SupportPolisher(ScaledGame game)
{
    private const int MostSteps = 12, MostSetbacks = 3;
    private const double LeastPivot = 1e-13, LeastProbability = 1e-14;

    private readonly NewtonSystem system = new(game.Actions);

    public double[] Best { get; private set; } = [];

    /// <summary>The scaled regret of <see cref="Best"/>.</summary>
    public double Regret { get; private set; } = double.PositiveInfinity;

    /// <summary>Whether an exact equilibrium was reached from a start. It is then <see cref="Best"/>.</summary>
    /// <param name="start">Probabilities.</param>
    /// <param name="floor">The probability below which an action starts outside the support.</param>
    public bool Polish(double[] start, double floor)
    {
        double[] point = [.. start];
        Normalise(point, floor);
        if (!Converge(point, mayGrow: true))
            return false;
        Thin();
        return true;
    }

    // Where the equations leave freedom, an equilibrium with fewer actions tends to lie at the end of it.
    private void Thin()
    {
        game.Evaluate(Best);
        Step([.. Best], mayGrow: false);
        if (!system.IsSingular)
            return;
        foreach (int action in Enumerable.Range(0, game.Actions).OrderBy(action => Best[action]).ToList())
        {
            if (Best[action] is 0 or 1)
                continue;
            double[] point = [.. Best];
            point[action] = 0;
            Normalise(point, 0);
            Converge(point, mayGrow: false);
        }
    }

    private bool Converge(double[] point, bool mayGrow)
    {
        double least = double.PositiveInfinity;
        for (int step = 0, setbacks = 0; step < MostSteps && setbacks < MostSetbacks; step++)
        {
            game.Evaluate(point);
            var (regret, exact) = game.Regret(point);
            if (exact || (mayGrow && regret < Regret))
                (Best, Regret) = ([.. point], regret);
            if (exact)
                return true;
            (setbacks, least) = (regret < least / 2 ? setbacks : setbacks + 1, Math.Min(least, regret));
            Step(point, mayGrow);
            if (!Array.TrueForAll(point, double.IsFinite))
                return false;
            Normalise(point, LeastProbability);
        }

        return false;
    }

    private void Step(double[] point, bool mayGrow)
    {
        if (mayGrow)
            Admit(point);

        // The likeliest come first, so that it is the unlikely that stay put if the system is singular.
        int[] support =
            [.. Enumerable.Range(0, game.Actions).Where(action => point[action] > 0).OrderByDescending(action => point[action])];
        int[] anchors = [.. Enumerable.Range(0, game.Players).Select(player => game.Best(point, player))];
        system.Clear(support.Length);
        foreach (var (r, action) in support.Index())
        {
            var row = system.Row(r);
            int player = game.Owner[action], anchor = anchors[player];
            double lead = game.Values[action] - game.Values[anchor];
            for (int k = 0; k < support.Length; k++)
            {
                int other = support[k];
                if (game.Owner[other] == player)
                    row[k] = action == anchor ? 1 : 0;
                else
                    row[k] = game.Slopes[action][other] - game.Slopes[anchor][other] - lead;
            }

            row[support.Length] = -lead;
        }

        system.Eliminate(LeastPivot);
        foreach (var (k, change) in system.Solution(0).Index())
            point[support[k]] += change;
    }

    // An action that beats its player's whole support joins it, with a probability that changes no payoff.
    private void Admit(double[] point)
    {
        bool grown = false;
        for (int player = 0; player < game.Players; player++)
        {
            int best = game.Best(game.Values, player);
            double mean = DenseVector.Dot(game.Own(game.Values, player), game.Own(point, player));
            if (point[best] == 0 && game.Values[best] > mean + LeastPivot)
                (point[best], grown) = (LeastProbability, true);
        }

        if (grown)
            game.Evaluate(point);
    }

    private void Normalise(double[] point, double floor)
    {
        for (int player = 0; player < game.Players; player++)
        {
            double least = Math.Min(floor, point[game.Best(point, player)]), sum = 0;
            var own = game.Own(point, player);
            foreach (ref double probability in own)
            {
                probability = probability < least ? 0 : probability;
                sum += probability;
            }

            foreach (ref double probability in own)
                probability /= sum;
        }
    }
}
