using GridNash.Games.Methods.Exact;
using GridNash.Games.TwoStage;
using GridNash.Optimisation.Milp;

namespace GridNash.Games.Methods.Milp;

/// <summary>A real-time subgame as constraints that its Nash equilibria satisfy. Alike actions are one option.</summary>
internal sealed class SubgameFormulation
{
    private readonly MarketFormulation[] markets;

    public SubgameFormulation(Stage stage, WorkBudget budget)
    {
        bool noBidMatters = SubgameSolver.TrySolve(stage, mostProfiles: 1, Shortcuts.Default, budget) is not null;
        Stage = stage;
        Alike = (noBidMatters ? stage.With([]) : stage).AlikeActions();
        Actions = Array.ConvertAll(Alike, groups => groups.ConvertAll(group => group[0]).ToArray());
        markets = [.. stage.Draws.Select((_, draw) => new MarketFormulation(stage, draw, Actions, leadsOn: false, budget))];
    }

    public Stage Stage { get; }

    /// <summary>By firm, then option: the actions that it stands for.</summary>
    public List<List<int>>[] Alike { get; }

    /// <summary>By firm, then option: the first of those.</summary>
    public int[][] Actions { get; }

    /// <summary>Adds an equilibrium that is played if <paramref name="active"/> is 1. Its scores are expected over the shocks.</summary>
    public (ActionBinaries Choices, ScoreExpression Scores) Add(MilpModel programme, string name, LinearExpression active)
    {
        var choices = new ActionBinaries(programme, name, Stage, Actions, active);
        return (choices, NashConditions.Require(programme, name, Stage, choices, (label, played) =>
        {
            var scores = new ScoreExpression(Stage.Game);
            foreach (var (draw, market) in markets.Index())
            {
                string shock = markets.Length > 1 ? $".shock{draw + 1}" : "";
                scores.Add(Stage.Probabilities[draw], market.Add(programme, label + shock, played).Scores);
            }

            return scores;
        }));
    }
}
