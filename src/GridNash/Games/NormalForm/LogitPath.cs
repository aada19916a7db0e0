using GridNash.Optimisation;

namespace GridNash.Games.NormalForm;

/// <summary>
/// Follows the logit equilibria, in which an action's probability is in proportion to exp(prior + λ × payoff), from λ = 0 towards a Nash
/// equilibrium (Turocy 2005). A point holds the log-probabilities and then log(1 + λ).
/// </summary>
/// <param name="game">The payoffs.</param>
/// <param name="prior">By action. Zeros start from uniform play; drawn ones give a path that almost surely has no branches.</param>
/// <param name="caution">From 1 upwards: how much shorter the steps are than usual.</param>
internal sealed class LogitPath(ScaledGame game, double[] prior, double caution)
{
    private const int MostSteps = 1500, MostCorrections = 7;
    private const double HighestPrecision = 1e13, FirstStep = 0.7, LongestStep = 4, ShortestStep = 1e-7, Converged = 1e-4;

    // A step this short that reverses the orientation has crossed a branch. A longer one may have jumped to another path.
    private const double BranchStep = 0.02;

    // A probability times 1 + λ, below which it moves nobody.
    private const double Negligible = 1e-10;

    private readonly int last = game.Actions;
    private readonly NewtonSystem system = new(game.Actions + 1);
    private readonly double[] probabilities = new double[game.Actions], metric = new double[game.Actions + 1];
    private readonly int[] likeliest = new int[game.Players];
    private readonly List<int> played = [];

    /// <summary>The points of the path, until it is lost or λ is beyond what rounding allows.</summary>
    public IEnumerable<(double Precision, double[] Probabilities)> Points()
    {
        double[] point = [.. prior, 0];
        Locate(point);
        var tangent = Linearise(point, DenseVector.Unit(last + 1, last)).Tangent;
        var (step, orientation) = (FirstStep / caution, system.Sign);
        for (int count = 0; count < MostSteps * caution && step > ShortestStep && point[last] > -Converged; count++)
        {
            Locate(point);
            DenseVector.Scale(tangent, 1 / Length(tangent));
            step = Math.Min(step, Reach(point, tangent));
            double[] next = [.. point], normal = [.. tangent.Select((slope, k) => slope * metric[k])];
            DenseVector.AddScaled(next, step, tangent);
            if (Correct(next, normal, step) is not var (onward, corrections) || (system.Sign != orientation && step > BranchStep / caution))
            {
                step /= 2;
                continue;
            }

            (point, tangent, orientation) = (next, onward, system.Sign);
            step = Math.Min(LongestStep / caution, step * corrections switch { <= 2 => 2, 3 => 1.5, 4 => 1.1, _ => 0.8 });
            double precision = Math.Exp(point[last]) - 1;
            yield return (precision, [.. probabilities]);
            if (precision > HighestPrecision)
                yield break;
        }
    }

    // The metric does not see an action that is not played, so the step must stop where one comes into play.
    private double Reach(double[] point, double[] tangent)
    {
        const double Rise = 2;
        double reach = double.PositiveInfinity;
        for (int action = 0; action < last; action++)
        {
            if (tangent[action] > 0)
                reach = Math.Min(reach, (Rise + Math.Max(0, -point[last] - Rise - point[action])) / tangent[action]);
        }

        return reach;
    }

    private (double[] Tangent, int Corrections)? Correct(double[] point, double[] normal, double step)
    {
        double allowed = 0.6 * step / caution + Converged;
        Locate(point);
        for (int count = 1; count <= MostCorrections; count++)
        {
            var (move, tangent) = Linearise(point, normal);
            double before = Length(move);
            DenseVector.AddScaled(point, 1, move);
            if (system.IsSingular || !(before <= allowed) || !Array.TrueForAll(point, double.IsFinite))
                return null;
            Locate(point);
            double length = Math.Max(before, Length(move));
            if (length > allowed)
                return null;
            if (length < Converged * Math.Min(1, 10 * step))
                return (tangent, count);
            allowed = 0.7 * length + Converged;
        }

        return null;
    }

    // Normalises from the likeliest action, so that nothing overflows.
    private void Locate(double[] point)
    {
        double scale = Math.Exp(point[last]);
        played.Clear();
        for (int player = 0; player < game.Players; player++)
        {
            likeliest[player] = game.Best(point, player);
            double top = point[likeliest[player]], sum = 0;
            foreach (double log in game.Own(point, player))
                sum += Math.Exp(log - top);
            double shift = top + Math.Log(sum);
            for (int action = game.First[player]; action < game.First[player + 1]; action++)
            {
                point[action] -= shift;
                double probability = Math.Exp(point[action]), influence = probability * scale;
                bool counts = influence > Negligible || action == likeliest[player];
                (probabilities[action], metric[action]) = (counts ? probability : 0, influence / (1 + influence));
                if (counts)
                    played.Add(action);
            }
        }

        metric[last] = 1;
    }

    private double Length(double[] move)
    {
        double sum = 0;
        for (int k = 0; k <= last; k++)
            sum += metric[k] * move[k] * move[k];
        return Math.Sqrt(sum);
    }

    // Newton's move within the plane of a normal, and the tangent. Actions that are not played follow from the others.
    private (double[] Move, double[] Tangent) Linearise(double[] point, double[] normal)
    {
        game.Evaluate(probabilities);
        int size = played.Count + 1;
        system.Clear(size);
        for (int k = 0; k < played.Count; k++)
        {
            Equation(point, played[k], system.Row(k));
            system.Row(size - 1)[k] = normal[played[k]];
        }

        (system.Row(size - 1)[size - 1], system.Row(size - 1)[size + 1]) = (normal[last], 1);
        system.Eliminate(0);
        double[] shortMove = system.Solution(0), shortTangent = system.Solution(1), row = new double[size + 1];
        double[] move = new double[last + 1], tangent = new double[last + 1];
        for (int action = 0, k = 0; action <= last; action++)
        {
            if (action == last || probabilities[action] > 0)
            {
                (move[action], tangent[action]) = (shortMove[k], shortTangent[k]);
                k++;
                continue;
            }

            Equation(point, action, row);
            (move[action], tangent[action]) = (row[size] - DenseVector.Dot(shortMove, row), -DenseVector.Dot(shortTangent, row));
        }

        return (move, tangent);
    }

    // An action's odds against its player's likeliest. That one's own equation keeps the probabilities' sum.
    private void Equation(double[] point, int action, Span<double> row)
    {
        int player = game.Owner[action], anchor = likeliest[player];
        double scale = Math.Exp(point[last]), precision = scale - 1, lead = game.Values[action] - game.Values[anchor];
        double[] slopes = game.Slopes[action], anchorSlopes = game.Slopes[anchor];
        for (int k = 0; k < played.Count; k++)
        {
            int other = played[k];
            if (game.Owner[other] == player)
                row[k] = action == anchor ? probabilities[other] : other == action ? 1 : other == anchor ? -1 : 0;
            else
                row[k] = -precision * probabilities[other] * (slopes[other] - anchorSlopes[other] - lead);
        }

        row[played.Count] = -scale * lead;
        row[played.Count + 1] = precision * lead + prior[action] - prior[anchor] - (point[action] - point[anchor]);
    }
}
