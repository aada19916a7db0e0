using GridNash.Games.NormalForm;
using GridNash.Games.TwoStage;
using GridNash.Optimisation.Milp;
using GridNash.Optimisation.Parametric;

namespace GridNash.Games.Methods.Milp;

/// <summary>
/// The equilibria of one subgame, found by its own programme and integer cuts. A profile is listed only after plain clearings
/// have shown that no firm gains by another action. For one thread at a time.
/// </summary>
internal sealed class SubgameEnumerator(SubgameFormulation form)
{
    private readonly ProfileSpace space = new(form.Actions);
    private readonly Dictionary<int, Score> cleared = [];

    // By rechecked profile: whether it is an equilibrium.
    private readonly SortedDictionary<int, bool> verdicts = [];
    private Subgame? known;

    public SubgameFormulation Form => form;

    /// <summary>Whether the search has ended. Only after <see cref="Confirm"/> is it sure that there are no more.</summary>
    public bool IsComplete { get; private set; }

    public bool HasEquilibrium => verdicts.ContainsValue(true);

    /// <summary>How many solutions its own programme gave.</summary>
    public int Proposed { get; private set; }

    /// <summary>How many of those were no equilibrium.</summary>
    public int TurnedDown { get; private set; }

    /// <summary>How many equilibria <see cref="Confirm"/> found after the programme had no solution left.</summary>
    public int Missed { get; private set; }

    /// <summary>The most that <see cref="Confirm"/> takes.</summary>
    public double Clearings => (double)space.Size * form.Stage.Draws.Length;

    /// <summary>The equilibria so far. Null if there are none yet; with a regret if there are none at all.</summary>
    public Subgame? Known => known ??= HasEquilibrium || IsComplete ? Build() : null;

    private IEnumerable<int> Equilibria => verdicts.Where(verdict => verdict.Value).Select(verdict => verdict.Key);

    /// <summary>Solves and cuts until no solution is left.</summary>
    public void Search(MilpMinimiser minimise, WorkBudget budget)
    {
        while (!IsComplete)
        {
            Spread(budget);
            var programme = new MilpModel();
            var (choices, _) = form.Add(programme, "rt", 1);
            foreach (var box in Boxes())
                choices.Exclude(programme, box);
            if (minimise(programme, default, budget) is { } values)
                (Proposed, TurnedDown) = (Proposed + 1, TurnedDown + (Recheck(choices.Read(values)) ? 0 : 1));
            else
                (IsComplete, known) = (true, null);
        }
    }

    /// <summary>Rechecks every profile that has no verdict yet, so that the list no longer rests on the solver.</summary>
    public void Confirm(WorkBudget budget)
    {
        using var clearer = new StageClearer(form.Stage, Engine.Highs);
        foreach (int index in Enumerable.Range(0, space.Size).Where(index => !verdicts.ContainsKey(index)))
        {
            budget.Check();
            Missed += Recheck(index, clearer) && IsComplete ? 1 : 0;
        }

        (IsComplete, known) = (true, null);
    }

    /// <summary>Whether these options, by firm, are an equilibrium. If so, it is listed.</summary>
    public bool Recheck(int[] options)
    {
        using var clearer = new StageClearer(form.Stage, Engine.Highs);
        return Recheck(space.IndexOf(options), clearer);
    }

    private bool Recheck(int index, StageClearer clearer)
    {
        var own = Scores(index);
        known = null;
        verdicts[index] = Neighbours(index).All(other => Money.Gain(own.Payoff(other.Firm), Scores(other.Index).Payoff(other.Firm)) == 0);
        return verdicts[index];

        Score Scores(int profile) =>
            cleared.TryGetValue(profile, out var scores) ? scores : cleared[profile] = clearer.Scores(space[profile]);
    }

    // Equilibria come in clusters that differ in bids that change nothing. So each profile that a firm likes as much as
    // an equilibrium is rechecked too, which saves a solve for each.
    private void Spread(WorkBudget budget)
    {
        using var clearer = new StageClearer(form.Stage, Engine.Highs);
        var open = new Queue<int>(Equilibria);
        while (open.TryDequeue(out int index))
        {
            budget.Check();
            foreach (var (firm, other) in Neighbours(index).Where(other => !verdicts.ContainsKey(other.Index)))
            {
                if (Money.Gain(cleared[other].Payoff(firm), cleared[index].Payoff(firm)) == 0 && Recheck(other, clearer))
                    open.Enqueue(other);
            }
        }
    }

    private IEnumerable<(int Firm, int Index)> Neighbours(int index) =>
        form.Actions.SelectMany((options, firm) => options.Select((_, option) => (firm, space.With(index, firm, option))));

    // Covers the rechecked profiles with products of options. One cut for a product is far stronger than one for each profile in it.
    private IEnumerable<List<int>[]> Boxes()
    {
        HashSet<int> covered = [];
        foreach (int start in verdicts.Keys.Where(index => !covered.Contains(index)))
        {
            List<int>[] box = [.. form.Actions.Select((_, firm) => new List<int> { space.Digit(start, firm) })];
            List<int> members = [start];
            for (int firm = 0; firm < box.Length; firm++)
            {
                int[] face = [.. members];
                foreach (int option in Enumerable.Range(0, form.Actions[firm].Length).Where(option => option != box[firm][0]))
                {
                    var shifted = Array.ConvertAll(face, index => space.With(index, firm, option));
                    if (!Array.TrueForAll(shifted, verdicts.ContainsKey))
                        continue;
                    box[firm].Add(option);
                    members.AddRange(shifted);
                }
            }

            covered.UnionWith(members);
            yield return box;
        }
    }

    private Subgame Build()
    {
        var builder = new Subgame.Builder(form.Stage);
        if (!HasEquilibrium)
        {
            // All that matters of such a subgame is that it has a regret, so any profile can stand for it.
            using var clearer = new StageClearer(form.Stage, Engine.Highs);
            builder.Add(clearer.Scores(space[0]), space[0], space[0]);
            return builder.Build(double.PositiveInfinity);
        }

        var byBids = Comparer<int[]>.Create((a, b) => form.Stage.CompareBids(a, b));
        foreach (int index in Equilibria)
        {
            var profile = space[index];
            var alike = form.Alike.Select((groups, firm) => groups[space.Digit(index, firm)]
                .OrderBy<int, int[]>(action => [.. profile[..firm], action, .. profile[(firm + 1)..]], byBids).ToArray()).ToList();
            builder.Add(cleared[index], [.. alike.Select(actions => actions[^1])], [.. alike.Select(actions => actions[0])]);
        }

        return builder.Build(0);
    }
}
