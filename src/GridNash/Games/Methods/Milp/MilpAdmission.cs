using GridNash.Games.TwoStage;
using GridNash.Markets;
using GridNash.Markets.Auctions;
using GridNash.Markets.Rules;

namespace GridNash.Games.Methods.Milp;

/// <summary>Refuses, by name and before any programme is built, what the MILP cannot express or could not hold.</summary>
internal static class MilpAdmission
{
    // Coefficients are counted before the limits that cannot bind are left out. A table takes one clearing for each profile.
    private const double MostCoefficients = 3e7, MostTabulated = 20_000, MostNumbered = 1e9;

    private const string Smaller = "Use fewer firms, bid levels or scenarios";

    public static void Check(BiddingGame game)
    {
        if (game.HasRealTime && game.Model.Design.Continuation == Continuation.LeastRegret)
            throw Refusal(game, "its continuation is least-regret, and the programme admits only equilibria", "Leave that out");
        if (game.Mixes)
            throw Refusal(game, "it asks for mixed equilibria, and the programme admits only pure ones", "Ask for pure ones");
        if (game.Ranking is not (Ranking.ProductionCost or Ranking.BidCost))
            throw Refusal(game, "its objective is a cost, not a payment", "Rank by production-cost or bid-cost");
        if (!game.Model.Contracts.IsEmpty)
            throw Refusal(game, "its firms hold contracts, which the programme's payoffs leave out", "Give it 'contracts: []'");
        if (game.Model.Redispatch.MovesLeast)
            throw Refusal(game, "its redispatch penalty is inf, which gives the operator two objectives", "Use a finite penalty");
        if (game.Model.Redispatch.KeepsDayAheadBids)
            throw Refusal(game, "its real_time_bids are the day-ahead bids, so the schedule does not decide a subgame", "Leave that out");
        if (game.Model.SubgamesDependOn(SubgameInputs.DayAheadBids))
            throw Refusal(game, "its real-time market reads the day-ahead bids, not only the schedule", "Choose another rule");
        foreach (var stage in game.DayAhead)
            CheckRules(stage, game.Model.Design.DayAhead);
        CheckSize(game, game.DayAhead.Sum(stage => Coefficients(stage, stage.Actions.Select(actions => actions.Length))));
        if (!game.HasRealTime)
            return;

        // Any schedule shows the real-time rule.
        var auction = game.DayAhead[0].Draws[0].Dispatch;
        var idle = new Schedule(auction, new double[auction.Offers.Length]);
        CheckRules(game.RealTime(0, new int[game.Firms], idle), game.Model.Design.RealTime);
        if (game.Profiles * game.Scenarios > MostTabulated)
            throw TooLarge(game, "day-ahead clearings beforehand", game.Profiles * game.Scenarios, MostTabulated);
    }

    /// <summary>Adds a subgame's coefficients to those of the subgames before it.</summary>
    public static double CheckSubgame(SubgameFormulation form, double before)
    {
        var (stage, game) = (form.Stage, form.Stage.Game);
        CheckRules(stage, game.Model.Design.RealTime);
        double profiles = form.Actions.Aggregate(1.0, (product, options) => product * options.Length);
        double most = Array.Exists(stage.Draws, MarketFormulation.IsPricedApart) ? MostTabulated : MostNumbered;
        if (profiles > most)
            throw TooLarge(game, "profiles in one subgame", profiles, most);
        double copies = Copies(game.DayAhead[0].Actions.Select(actions => actions.Length));
        return CheckSize(game, before + copies * Coefficients(stage, form.Actions.Select(options => options.Length)));
    }

    public static InputException Refusal(BiddingGame game, string why, string remedy) => new(
        $"The MILP cannot take design '{game.Model.Design.Name}': {why}. {remedy}, or solve it by the method exact or search.",
        $"designs/{game.Model.Design.Name}");

    private static void CheckRules(Stage stage, string? rule)
    {
        if (!Array.TrueForAll(stage.Draws, draw => draw.IsProgramme))
            throw Refusal(stage.Game, $"the rule {rule} is not a linear programme", "Choose another rule");
        if (stage.HasRegions)
            return;
        var sloped = stage.Draws[0].Offers.Where((offer, j) => offer.Cost.Slope != 0
            || stage.StrategicOffers.Exists(strategic => strategic.Offer == j && Array.Exists(strategic.Bids, bid => bid.Slope != 0)));
        throw Refusal(stage.Game, $"the curve of '{sloped.First().Trader?.Id}' has a slope, which makes the market quadratic", "Use steps");
    }

    private static double Copies(IEnumerable<int> options) => 1 + options.Where(count => count > 1).Sum(count => (double)count);

    // Each limit meets each offer in the primal and in the dual, and an offer has some ten coefficients of its own.
    private static double Coefficients(Stage stage, IEnumerable<int> options) => Copies(options) * stage.Draws.Sum(draw =>
        draw.Offers.Length * (10 + 2.0 * (draw.Dispatch.Limits.Balances.Length + draw.Dispatch.Limits.All.Count())));

    private static double CheckSize(BiddingGame game, double coefficients) =>
        coefficients > MostCoefficients ? throw TooLarge(game, "coefficients or more", coefficients, MostCoefficients) : coefficients;

    private static InputException TooLarge(BiddingGame game, string what, double count, double most) =>
        Refusal(game, $"it is too large, with {count:N0} {what} where the most is {most:N0}", Smaller);
}
