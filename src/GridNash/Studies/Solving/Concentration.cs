using GridNash.Games.TwoStage;
using GridNash.Markets;
using GridNash.Markets.Auctions;
using GridNash.Markets.Model;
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
                new FirmPower(Share(sizes[f]), byOutput || peak <= 0 ? null : (total - sizes[f]) / peak, game.Model.System.Shared(
                    (nameof(IsPivotal), model.Lines, f), () => IsPivotal(game, f))))]),
        };

        double Share(double size) => total > 0 ? size / total : 0;
    }

    // Without the firm, the nodal market sheds more than with it, or cannot clear at all.
    private static bool IsPivotal(BiddingGame game, int firm) => Array.Exists(game.Model.Scenarios, scenario =>
    {
        var model = game.Model;
        var auction = model.NodalAuction(scenario) with { Start = model.StartsWarm ? model.NodalStart : null };
        var without = Array.ConvertAll(auction.Offers, offer =>
            offer.Trader is { } trader && game.Owner[trader.Index] == firm
                ? offer with { Lower = Math.Min(0, offer.Lower), Upper = Math.Min(0, offer.Upper) }
                : offer);
        double unserved = LeastShedding(auction with { Offers = without });
        return unserved > Tolerances.ReportedMw && unserved > LeastShedding(auction) + Tolerances.ReportedMw;
    });

    private static double LeastShedding(Auction auction)
    {
        // At true costs, the solve starts near its end. Only if it sheds there must it be asked whether it has to.
        using var solver = new DispatchSolver(auction, Engine.ActiveSet);
        var shedding = Array.ConvertAll(auction.Offers, offer => offer.Kind == OfferKind.Shed ? 1.0 : 0);
        double shed = Shed(auction.Costs());
        return double.IsFinite(shed) && shed > Tolerances.ReportedMw ? Shed(Array.ConvertAll(shedding, cost => new CostCurve(cost))) : shed;

        double Shed(CostCurve[] costs) =>
            solver.TryOptimise(costs) is { } optimum ? DenseVector.Dot(optimum.Values, shedding) : double.PositiveInfinity;
    }
}
