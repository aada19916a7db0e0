using GridNash.Solvers;

namespace GridNash.Games.Milp;

/// <summary>
/// The firms' moves in one stage as binaries. Where the stage is not reached, <see cref="Active"/> is 0 and no move is picked.
/// A firm's options are some of its moves, and are numbered by their place in <see cref="Moves"/>.
/// </summary>
internal sealed record Choices
{
    private readonly Lazy<Linear[]> profiles;

    public Choices(MixedProgramme programme, string name, Stage stage, int[][] moves, Linear active)
    {
        (Moves, Active) = (moves, active);
        Picks = [.. moves.Select((options, f) =>
            programme.OneOf($"{name}.bid.{stage.Game.FirmIds[f]}", Array.ConvertAll(options, move => stage.Moves[f][move].Label), active))];
        var picks = Picks;
        profiles = new(() => Profiles(programme, name, new ProfileSpace(moves), picks, active));
    }

    /// <summary>By firm, then option.</summary>
    public int[][] Moves { get; }

    /// <summary>By firm, then option: 1 if it is picked.</summary>
    public Linear[][] Picks { get; private init; }

    public Linear Active { get; }

    /// <summary>The option that one firm is held to, whatever it picked.</summary>
    public Defection? Defection { get; private init; }

    /// <summary>For each firm with a choice and each of its options: the same picks, but with that option in place of the firm's.</summary>
    public IEnumerable<(Defection Defection, Choices Choices)> Deviations() =>
        from firm in Enumerable.Range(0, Moves.Length)
        where Moves[firm].Length > 1
        from option in Enumerable.Range(0, Moves[firm].Length)
        let defection = new Defection(firm, option)
        let held = Moves[firm].Select((_, other) => other == option ? Active : default).ToArray()
        select (defection, this with { Defection = defection, Picks = [.. Picks[..firm], held, .. Picks[(firm + 1)..]] });

    /// <summary>For each label that these picks can lead to: 1 if they do. The labels are by profile.</summary>
    public IEnumerable<(int Label, Linear Reached)> Leads(int[] labels)
    {
        var space = new ProfileSpace(Moves);
        return Enumerable.Range(0, space.Size)
            .GroupBy(index => labels[Defection is var (firm, option) ? space.With(index, firm, option) : index])
            .OrderBy(group => group.Key)
            .Select(group => (group.Key, group.Count() == space.Size ? Active : Linear.Sum(group.Select(index => profiles.Value[index]))));
    }

    /// <summary>By firm: the option that a solution picks.</summary>
    public int[] Read(double[] values) => Array.ConvertAll(Picks, picks => picks.Index().MaxBy(pick => pick.Item.At(values)).Index);

    /// <summary>The integer cut that rules out every profile in which each firm picks one of these options.</summary>
    public void Exclude(MixedProgramme programme, IEnumerable<IEnumerable<int>> options) => programme.Require(
        $"cut.{programme.Rows.Count}",
        Linear.Sum(options.SelectMany((own, firm) => own.Select(option => Picks[firm][option]))),
        Relation.AtMost,
        Picks.Length - 1);

    // One column for each profile. It need not be binary: the picks leave just one of them above zero.
    private static Linear[] Profiles(MixedProgramme programme, string name, ProfileSpace space, Linear[][] picks, Linear active)
    {
        Linear[] columns = [.. Enumerable.Range(0, space.Size).Select(index => programme.Continuous($"{name}.profile.{index + 1}", 0, 1))];
        programme.Require($"{name}.profile.one", Linear.Sum(columns), Relation.Equal, active);
        for (int firm = 0; firm < picks.Length; firm++)
        {
            for (int option = 1; option < picks[firm].Length; option++)
            {
                var with = Linear.Sum(columns.Where((_, index) => space.Digit(index, firm) == option));
                programme.Require($"{name}.profile.firm{firm + 1}.option{option + 1}", with, Relation.Equal, picks[firm][option]);
            }
        }

        return columns;
    }
}

/// <summary>One firm's option, taken whatever the others do.</summary>
internal readonly record struct Defection(int Firm, int Option);
