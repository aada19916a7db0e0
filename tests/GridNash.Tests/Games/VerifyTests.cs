using GridNash.Games;
using GridNash.Games.Certification;
using GridNash.Games.Methods.Exact;
using GridNash.Games.TwoStage;
using GridNash.Markets;
using GridNash.Optimisation.Parametric;
using GridNash.Studies;

namespace GridNash.Tests.Games;

public class VerifyTests
{
    private static readonly Study Study = Sample.Named("six-node");
    private static readonly DesignResult Result = Study.Solve("atc");

    [Fact]
    public void TrueResult_Holds() => Assert.Empty(Study.Verify(Result, full: true).Problems);

    [Fact]
    public void FullCheckThatRunsOutOfTime_NeitherHoldsNorFails() =>
        Assert.Throws<TimeoutException>(() => Study.Verify(Result, full: true, new SolveOptions { TimeLimit = TimeSpan.FromTicks(1) }));

    [Fact]
    public void ChangedBid_NamesTheUnitAndItsFirm()
    {
        var units = Result.Worst.Units.ToDictionary();
        units["u1"] = units["u1"] with { DayAheadBid = 16.5 };

        Assert.Equal(
            ["worst.units.u1.dayAheadBid (firm 'u1') is 16.5, but should be 14.85."],
            Problems(Result with { Worst = Result.Worst with { Units = units } }));
    }

    [Fact]
    public void ChangedFigure_IsNamed() => Assert.Equal(
        ["best.loadPayments is 1, but should be " + $"{Result.Best.LoadPayments:0.######}."],
        Problems(Result with { Best = Result.Best with { LoadPayments = 1 } }));

    [Fact]
    public void ProfileThatIsNoEquilibrium_NamesTheFirmAndItsGain()
    {
        // Every figure is right for these bids, so only the check of deviations can object.
        var game = new BiddingGame(Analysis.Model(Study, "atc"));
        var induction = new BackwardInduction(
            game, new ExactTree(game, Shortcuts.Default, new WorkBudget(), new()));
        var truthful = induction.Complete(induction.Select([1, 1, 1]).Ranked(1, slack: double.PositiveInfinity));
        var outcome = new Certifier(game, Engine.ActiveSet).Certify(truthful);

        var problems = Problems(Result with { Outcomes = [outcome with { Profiles = 1 }, .. Result.Outcomes] });

        Assert.Contains(problems, problem => problem.StartsWith("outcomes[0] is no equilibrium: firm '", StringComparison.Ordinal)
            && problem.Contains($"gains {outcome.Certificate.Regret:0.######} by bidding"));
    }

    [Fact]
    public void IncredibleThreat_IsFoundOffThePath()
    {
        var problems = Problems(WithFirm("u1", firm => firm with
        {
            Deviations = [.. firm.Deviations.Select(deviation => deviation with
            {
                Continuation = deviation.Continuation.ToDictionary(
                    scenario => scenario.Key,
                    scenario => (IReadOnlyDictionary<string, string>)scenario.Value.ToDictionary(play => play.Key, _ => "up x1, down x1")),
            })],
        }));

        Assert.Contains(problems, problem => problem.Contains("in real time in scenario 'base', after 'u1' deviates to"));
    }

    [Fact]
    public void CertificateWithGaps_IsRejected()
    {
        Assert.Contains("leaves out the deviation", Problems(WithFirm("u2", firm => firm with { Deviations = [firm.Deviations[0]] }))[0]);
        Assert.Contains("no action 'x7'", Problems(WithFirm("u2", firm => firm with { Action = "x7" }))[0]);
        Assert.Contains("no certificate", Problems(Result with { Worst = Result.Worst with { Certificate = null } })[0]);
    }

    [Fact]
    public void ImpossibleCountsAndIntervals_AreRejected()
    {
        Assert.Contains("do not add up", Problems(Result with { EquilibriumProfiles = 999 })[0]);
        Assert.Contains("dayAheadProfiles", Problems(Result with { DayAheadProfiles = 28 })[0]);
        Assert.Contains("outside its interval", Problems(Result with { Band = [new BandInterval(1, 2, Result.Worst)] })[0]);
        Assert.NotEmpty(Study.Verify(Result with { Complete = false, BidCost = Result.BidCost with { Max = 1e9 } }, full: true).Problems);
    }

    [Fact]
    public void ChangedRange_ContradictsTheListedEquilibria() =>
        Assert.Contains(
            "productionCost.max is 15000", Problems(Result with { ProductionCost = Result.ProductionCost with { Max = 15000 } })[0]);

    [Fact]
    public void CountsAndUnrankedRanges_NeedTheFullCheck()
    {
        DesignResult[] changed = [Result with { UndeterminedProfiles = 5 }, Result with { BidCost = Result.BidCost with { Min = 0 } }];

        Assert.All(changed, result => Assert.Empty(Problems(result)));
        Assert.All(
            changed.Append(Result with { EquilibriumProfiles = 8 }).Append(Result with { Outcomes = [.. Result.Outcomes.Skip(1)] }),
            result => Assert.NotEmpty(Study.Verify(result, full: true).Problems));
    }

    [Fact]
    public void FalsePayoffFlags_AreRejected_AndTheRestIsListed()
    {
        var study = Sample.Named("two-node");
        var result = study.Solve("pay-as-bid");
        var flipped = result with { Payoffs = [.. result.Payoffs.Select(cell => cell with { Equilibrium = !cell.Equilibrium })] };

        Assert.Contains(study.Verify(flipped).Problems, problem => problem.Contains("equilibrium is false, but that profile is listed"));
        Assert.Contains("payoffs[].equilibrium", study.Verify(result).Unchecked);
        Assert.Equal(["study", "method", "rank", "listsAsRanges", "notes"], study.Verify(result, full: true).Unchecked);
    }

    // An outcome shows one combination of the scenarios, so only a second solve knows of the intervals that the others fill.
    [Fact]
    public void BandWithAnIntervalRemoved_IsRejected()
    {
        var study = Sample.Named("six-node-wind");
        var result = study.Solve("optimal-zonal", new SolveOptions { Band = 0.00005 });
        var thinned = result with { Band = [.. result.Band.Where((_, i) => i != result.Band.Count / 2)] };

        Assert.Empty(study.Verify(result, full: true).Problems);
        Assert.InRange(result.Band.Count, 3, 100);
        Assert.Contains("band", study.Verify(thinned).Unchecked);
        Assert.Contains("band leaves out the interval from", Assert.Single(study.Verify(thinned, full: true).Problems));
    }

    [Fact]
    public void TrueResults_HoldInFull_UnderEveryRanking()
    {
        var rankings = Enum.GetValues<Ranking>();
        for (int seed = 0; seed < 2 * RandomMarket.Seeds; seed++)
        {
            var study = new RandomMarket(seed) { Uncertain = seed % 4 == 0 }.Study(RuleNames.Atc, RuleNames.PayAsBid);
            study = study with { Market = study.Market with { PriceCap = 22 } };
            var result = study.Solve("d", new SolveOptions { Rank = rankings[seed % rankings.Length], Band = 0.005, Threads = 1 });

            Assert.Empty(study.Verify(result, full: true).Problems.Select(problem => $"seed {seed}: {problem}"));
        }
    }

    [Fact]
    public void NewerRevision_IsRefused() =>
        Assert.Contains("newer", Assert.Throws<InputException>(() => Study.Verify(Result with { Revision = 99 })).Message);

    private static IReadOnlyList<string> Problems(DesignResult result) => Study.Verify(result).Problems;

    private static DesignResult WithFirm(string id, Func<FirmCertificate, FirmCertificate> change)
    {
        var firms = Result.Worst.Certificate.Firms.ToDictionary();
        firms[id] = change(firms[id]);
        return Result with { Worst = Result.Worst with { Certificate = Result.Worst.Certificate with { Firms = firms } } };
    }
}
