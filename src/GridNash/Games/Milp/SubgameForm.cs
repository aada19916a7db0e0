using GridNash.Games.Exact;
using GridNash.Solvers;

namespace GridNash.Games.Milp;

/// <summary>A real-time subgame as constraints that its Nash equilibria satisfy. Alike moves are one option.</summary>
internal sealed class SubgameForm
{
    private readonly MarketForm[] markets;

    public SubgameForm(Stage stage, Workers workers)
    {
        bool noBidMatters = SubgameSolver.TrySolve(stage, mostProfiles: 1, Tuning.Default, workers) is not null;
        Stage = stage;
        Alike = (noBidMatters ? stage.With([]) : stage).AlikeMoves();
        Moves = Array.ConvertAll(Alike, groups => groups.ConvertAll(group => group[0]).ToArray());
        markets = [.. stage.Draws.Select((_, draw) => new MarketForm(stage, draw, Moves, leadsOn: false, workers))];
    }

    public Stage Stage { get; }

    /// <summary>By firm, then option: the moves that it stands for.</summary>
    public List<List<int>>[] Alike { get; }

    /// <summary>By firm, then option: the first of those.</summary>
    public int[][] Moves { get; }

    /// <summary>Adds an equilibrium that is played if <paramref name="active"/> is 1. Its scores are expected over the shocks.</summary>
    public (Choices Choices, Tally Scores) Add(MixedProgramme programme, string name, Linear active)
    {
        var choices = new Choices(programme, name, Stage, Moves, active);
        return (choices, Nash.Require(programme, name, Stage, choices, (label, played) =>
        {
            var scores = new Tally(Stage.Game);
            foreach (var (draw, market) in markets.Index())
            {
                string shock = markets.Length > 1 ? $".shock{draw + 1}" : "";
                scores.Add(Stage.Probabilities[draw], market.Add(programme, label + shock, played).Scores);
            }

            return scores;
        }));
    }
}
