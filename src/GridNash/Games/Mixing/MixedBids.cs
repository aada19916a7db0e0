using GridNash.Games.NormalForm;
using GridNash.Games.TwoStage;

namespace GridNash.Games.Mixing;

/// <summary>The actions from which one firm draws, each with a probability above zero.</summary>
internal sealed record BidLottery(FirmAction[] Actions, double[] Probabilities)
{
    public static BidLottery Sure(FirmAction action) => new([action], [1]);
}

/// <summary>A mixed profile in terms of bids, so that it holds whatever lists they came from.</summary>
/// <param name="Firms">They draw independently.</param>
internal sealed record MixedBids(BidLottery[] Firms)
{
    public double DrawCount => Firms.Aggregate(1.0, (count, own) => count * own.Actions.Length);

    public static MixedBids Sure(IEnumerable<FirmAction> actions) => new([.. actions.Select(BidLottery.Sure)]);

    /// <summary>Takes each firm's list of actions.</summary>
    public static MixedBids Of(IEnumerable<IReadOnlyList<FirmAction>> actions, MixedProfile profile) =>
        new([.. actions.Select((own, firm) =>
        new BidLottery(
            Array.ConvertAll(profile.Support(firm), a => own[a]),
            Array.ConvertAll(profile.Support(firm), a => profile.Probabilities[firm][a])))]);

    /// <summary>The same, but for one firm that is sure to take an action.</summary>
    public MixedBids With(int firm, FirmAction action) => new([.. Firms[..firm], BidLottery.Sure(action), .. Firms[(firm + 1)..]]);

    /// <summary>Each profile that can be drawn, and how likely it is.</summary>
    public IEnumerable<(FirmAction[] Profile, double Probability)> Draws() =>
        new MixedProfile(Array.ConvertAll(Firms, own => own.Probabilities))
        .Draws().Select(draw => (draw.Profile.Select((action, firm) => Firms[firm].Actions[action]).ToArray(), draw.Probability));
}
