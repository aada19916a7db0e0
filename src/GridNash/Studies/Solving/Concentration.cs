using GridNash.Games.TwoStage;
using GridNash.Markets;
using GridNash.Markets.Auctions;
using GridNash.Markets.Model;
using GridNash.Markets.Rules;
using GridNash.Optimisation;
using GridNash.Optimisation.Parametric;

namespace GridNash.Studies.Solving;

/// <summary>Structural measures of market power.</summary>
internal static class Concentration
{
    public static MarketPower Of(BiddingGame game, Settlement truthful)
    {
        var model = game.Model;
        var units = Array.FindAll(model.Traders, trader => trader.Unit is not null);
        bool byOutput = Array.Exists(units, trader => trader.Max >= Programme.Unlimited);
        var sizes = new double[game.Firms];
        List<double> suppliers = [];
        foreach (var trader in units)
        {
            double size = Math.Max(0, byOutput ? truthful.Units[trader.Id].DayAheadMw : trader.Max);
            if (game.Owner[trader.Index] is >= 0 and int firm)
                sizes[firm] += size;
            else
                suppliers.Add(size);
        }

        suppliers.AddRange(sizes);
        suppliers.Sort();
        double total = suppliers.Sum(), peak = model.Scenarios.Max(scenario => scenario.Demand.Sum() - scenario.Wind.Sum());
        var shares = suppliers.ConvertAll(Share);
        return new MarketPower
        {
            Hhi = 10_000 * DenseVector.Dot([.. shares], [.. shares]),
            FourFirmRatio = shares[Math.Max(0, shares.Count - 4)..].Sum(),
            ByOutput = byOutput,
            Firms = Keyed.By<FirmPower>(game.FirmIds, [.. game.FirmIds.Select((_, f) =>
                new FirmPower(Share(sizes[f]), byOutput || peak <= 0 ? null : (total - sizes[f]) / peak, IsPivotal(game, f)))]),
        };

        double Share(double size) => total > 0 ? size / total : 0;
    }

    // Without the firm, the nodal market sheds more than with it, or cannot clear at all.
    private static bool IsPivotal(BiddingGame game, int firm) => Array.Exists(game.Model.Scenarios, scenario =>
    {
        var model = game.Model;
        var auction = model.DayAheadAuction(scenario, new DayAheadNetwork(model.Lines, model.Links));
        var without = Array.ConvertAll(auction.Offers, offer =>
            offer.Trader is { } trader && game.Owner[trader.Index] == firm
                ? offer with { Lower = Math.Min(0, offer.Lower), Upper = Math.Min(0, offer.Upper) }
                : offer);
        double unserved = LeastShedding(auction with { Offers = without });
        return unserved > Tolerances.ReportedMw && unserved > LeastShedding(auction) + Tolerances.ReportedMw;
    });

    private static double LeastShedding(Auction auction)
    {
        // True costs only guide the search; shedding, where it is allowed, is the one thing that counts.
        bool sheds = auction.System.Market.PriceCap is not null;
        var costs = sheds
            ? Array.ConvertAll(auction.Offers, offer => new CostCurve(offer.Kind == OfferKind.Shed ? 1 : 0))
            : auction.Costs();
        using var solver = new DispatchSolver(auction, Engine.ActiveSet);
        return solver.TryOptimise(costs) is not { } optimum ? double.PositiveInfinity
            : sheds ? DenseVector.Dot(optimum.Values, Array.ConvertAll(costs, cost => cost.Price)) : 0;
    }
}
