using GridNash.Formats;
using GridNash.Markets;
using GridNash.Markets.Auctions;
using GridNash.Markets.Model;
using GridNash.Markets.Rules;
using GridNash.Optimisation;
using GridNash.Optimisation.Parametric;
using GridNash.Studies;

namespace GridNash.Tests.Markets;

public class PriceRuleTests
{
    // In this hour, lines with all but equal PTDFs bind together, so their duals are free while no price is.
    [Fact]
    public void NearlyIdenticalLines_LeaveThePricesThatPlainClearingsFind()
    {
        var study = StudyFile.Parse(
            """
            format: 1
            network: DE_2020.zip
            hour: 46
            horizon: 24
            price_cap: 3000
            firms: {column: owner, where: {zone: DE}, largest: 5}
            bids: {day_ahead: [0.8, 1, 1.2]}
            designs: {nodal: {day_ahead: nodal, equilibria: mixed}}
            """,
            folder: TestFiles.Data("pomato")).Study;

        var result = study.Solve("nodal");

        Assert.Equal(4, result.EquilibriumProfiles);
        Assert.Empty(study.Verify(result).Problems);
    }

    // In this hour, pairs of opposite rows leave the optimal duals no inside, and the dual method finds no point among them.
    [Fact]
    public void DualsWithNoRoom_LeaveThePricesThatPlainClearingsFind()
    {
        var study = Sample.Hour("de2020", 138);

        var result = study.Solve("nodal");

        Assert.True(result.Complete);
        Assert.Empty(study.Verify(result).Problems);
    }

    [Theory]
    [InlineData("nodal")]
    [InlineData("atc")]
    public void SumOfPrices_IsTheCostOfALittleMoreOrLessDemandEverywhere(string dayAhead)
    {
        const double Little = 1e-4;
        int kinks = 0;
        for (int seed = 0; seed < 25 * RandomMarket.Seeds; seed++)
        {
            var study = new RandomMarket(seed).Study(dayAhead, null);
            var model = new MarketModel(new PowerSystem(study.Market), study.Designs[0]);
            var auction = model.DayAhead(model.Scenarios[0]).Dispatch;
            int sign = study.Market.PriceRule == PriceRule.Highest ? 1 : -1;
            if (Cost(0) is not { } cost || Cost(sign * Little) is not { } moved)
                continue;

            using var solver = new DispatchSolver(auction, Engine.ActiveSet);
            var prices = solver.NodePrices(solver.Priced(solver.Optimise(auction.Costs())));

            Assert.Equal(sign * (moved - cost) / Little, prices.Sum(), 1e-3);
            kinks += Math.Abs(moved + Cost(-sign * Little) - 2 * cost ?? 0) > 1e-6 ? 1 : 0;

            double? Cost(double moreDemand)
            {
                using var highs = new DispatchSolver(
                    auction with { Injections = [.. auction.Injections.Select(mw => mw - moreDemand)] }, Engine.Highs);
                return highs.TryOptimise(auction.Costs()) is { } optimum
                    ? DenseVector.Dot(optimum.Values, [.. auction.Offers.Select(offer => offer.Cost.Price)]) : null;
            }
        }

        Assert.True(kinks > RandomMarket.Seeds, $"Only {kinks} markets had several clearing prices.");
    }
}
