using GridNash.Games.NormalForm;
using GridNash.Games.TwoStage;
using GridNash.Optimisation.Milp;

namespace GridNash.Games.Methods.Milp;

/// <summary>
/// The firms' actions in one stage as binaries. Where the stage is not reached, <see cref="Active"/> is 0 and no action is picked.
/// A firm's options are some of its actions, and are numbered by their place in <see cref="Actions"/>.
/// </summary>
internal sealed record ActionBinaries
{
    private readonly Lazy<LinearExpression[]> profiles;

    public ActionBinaries(MilpModel programme, string name, Stage stage, int[][] actions, LinearExpression active)
    {
        (Actions, Active) = (actions, active);
        Picks = [.. actions.Select((options, f) =>
            programme.OneOf(
                $"{name}.bid.{stage.Game.FirmIds[f]}", Array.ConvertAll(options, action => stage.Actions[f][action].Label), active))];
        var picks = Picks;
        profiles = new(() => Profiles(programme, name, new ProfileSpace(actions), picks, active));
    }

    /// <summary>By firm, then option.</summary>
    public int[][] Actions { get; }

    /// <summary>By firm, then option: 1 if it is picked.</summary>
    public LinearExpression[][] Picks { get; private init; }

    public LinearExpression Active { get; }

    /// <summary>The option that one firm is held to, whatever it picked.</summary>
    public ForcedDeviation? Forced { get; private init; }

    /// <summary>For each firm with a choice and each of its options: the same picks, but with that option in place of the firm's.</summary>
    public IEnumerable<(ForcedDeviation Defection, ActionBinaries Choices)> Deviations() =>
        from firm in Enumerable.Range(0, Actions.Length)
        where Actions[firm].Length > 1
        from option in Enumerable.Range(0, Actions[firm].Length)
        let forced = new ForcedDeviation(firm, option)
        let held = Actions[firm].Select((_, other) => other == option ? Active : default).ToArray()
        select (forced, this with { Forced = forced, Picks = [.. Picks[..firm], held, .. Picks[(firm + 1)..]] });

    /// <summary>For each label that these picks can lead to: 1 if they do. The labels are by profile.</summary>
    public IEnumerable<(int Label, LinearExpression Reached)> Leads(int[] labels)
    {
        var space = new ProfileSpace(Actions);
        return Enumerable.Range(0, space.Size)
            .GroupBy(index => labels[Forced is var (firm, option) ? space.With(index, firm, option) : index])
            .OrderBy(group => group.Key)
            .Select(group =>
            (group.Key, group.Count() == space.Size ? Active : LinearExpression.Sum(group.Select(index => profiles.Value[index]))));
    }

    /// <summary>By firm: the option that a solution picks.</summary>
    public int[] Read(double[] values) => Array.ConvertAll(Picks, picks => picks.Index().MaxBy(pick => pick.Item.At(values)).Index);

    /// <summary>The integer cut that rules out every profile in which each firm picks one of these options.</summary>
    public void Exclude(MilpModel programme, IEnumerable<IEnumerable<int>> options) => programme.Require(
        $"cut.{programme.Rows.Count}",
        LinearExpression.Sum(options.SelectMany((own, firm) => own.Select(option => Picks[firm][option]))),
        Relation.AtMost,
        Picks.Length - 1);

    // One column for each profile. It need not be binary: the picks leave just one of them above zero.
    private static LinearExpression[] Profiles(
        MilpModel programme, string name, ProfileSpace space, LinearExpression[][] picks, LinearExpression active)
    {
        LinearExpression[] columns =
            [.. Enumerable.Range(0, space.Size).Select(index => programme.Continuous($"{name}.profile.{index + 1}", 0, 1))];
        programme.Require($"{name}.profile.one", LinearExpression.Sum(columns), Relation.Equal, active);
        for (int firm = 0; firm < picks.Length; firm++)
        {
            for (int option = 1; option < picks[firm].Length; option++)
            {
                var with = LinearExpression.Sum(columns.Where((_, index) => space.Digit(index, firm) == option));
                programme.Require($"{name}.profile.firm{firm + 1}.option{option + 1}", with, Relation.Equal, picks[firm][option]);
            }
        }

        return columns;
    }
}

/// <summary>One firm's option, taken whatever the others do.</summary>
internal readonly record struct ForcedDeviation(int Firm, int Option);
