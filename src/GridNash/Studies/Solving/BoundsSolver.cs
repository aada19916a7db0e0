using GridNash.Games.Methods.Exact;
using GridNash.Games.TwoStage;

namespace GridNash.Studies.Solving;

/// <summary>Adds the bounds on all equilibria to a result, or a note on why it has none.</summary>
internal static class BoundsSolver
{
    private static readonly ScoreFigure[] Figures =
    [
        ScoreFigure.ProductionCost, ScoreFigure.CostWithShedding, ScoreFigure.LoadPayments,
        ScoreFigure.TotalProfit, ScoreFigure.OperatorNetExpense, ScoreFigure.ConsumerCost,
    ];

    public static DesignResult Add(DesignResult result, BiddingGame game, WorkBudget budget)
    {
        try
        {
            return result with { Bounds = Solve(game, budget) };
        }
        catch (InsufficientMemoryException error)
        {
            return Without(result, $"the game is too large, as {error.Message}");
        }
        catch (TimeoutException)
        {
            return Without(result, "the time ran out") with { StoppedAtLimit = true };
        }
    }

    public static DesignResult Without(DesignResult result, string reason) =>
        result with { Notes = [.. result.Notes, $"There are no bounds on all equilibria: {reason}."] };

    public static EquilibriumBounds Solve(BiddingGame game, WorkBudget budget)
    {
        var ranges = Array.ConvertAll(
            budget.Within(new OutcomeBounds(game, Figures, budget).Solve), range => new ValueRange(range.Least, range.Most));
        return new EquilibriumBounds
        {
            ProductionCost = ranges[0],
            CostWithShedding = ranges[1],
            LoadPayments = ranges[2],
            TotalProfit = ranges[3],
            OperatorNetExpense = ranges[4],
            ConsumerCost = ranges[5],
        };
    }
}
