using GridNash.Formats;
using GridNash.Games;
using GridNash.Markets;
using GridNash.Rights;
using GridNash.Studies;
using GridNash.Tests.Cli;

namespace GridNash.Tests.Rights;

public class MixedPathTests
{
    [Theory]
    [InlineData("k5")]
    [InlineData("k6")]
    public void APathWithoutAPureEquilibrium_GetsAMixedOne_ThatHoldsInThePlainGame(string line)
    {
        var study = StudyFile.Load("five-bus-rights").Study;
        var paths = study.SolveRights(options: new SolveOptions { Equilibria = EquilibriumKind.Mixed }).Paths;
        var (path, mixed) = (paths[line], paths[line].Nash.Mixed);
        PathAction[] actions =
        [
            .. path.Obligations is null ? [] : PathAction.Range(RightType.Obligation, 0, path.ObligationCap, 11),
            .. PathAction.Range(RightType.Option, Math.Max(0, path.ObligationCap), path.OptionCap, 11),
        ];
        var plain = new PlainPathGame([.. path.Players.Values], path.OfferedMw, actions);
        PathStrategy[] strategies = [.. path.Players.Keys.Select(unit => mixed.Strategies[unit])];
        List<(int[] Profile, double Probability)> draws = [([], 1)];
        foreach (var strategy in strategies)
        {
            draws = [.. from draw in draws
                        from bid in strategy.Bids
                        let action = Array.FindIndex(actions, action => (action.Type, action.Bid) == (bid.Type, bid.Bid))
                        select ((int[])[.. draw.Profile, action], draw.Probability * bid.Probability)];
        }

        foreach (var (i, strategy) in strategies.Index())
        {
            Assert.Equal(strategy.Payoff, draws.Sum(draw => draw.Probability * plain.Payoffs(draw.Profile)[i]), 1e-9);
            double best = Enumerable.Range(0, actions.Length)
                .Max(a => draws.Sum(draw => draw.Probability * plain.Payoffs([.. draw.Profile[..i], a, .. draw.Profile[(i + 1)..]])[i]));
            Assert.Equal(strategy.Payoff, best, 1e-6);
        }

        Assert.Equal(path.OfferedMw, strategies.Sum(strategy => strategy.AwardMw), 1e-9);
        Assert.Equal((0, false), (mixed.Regret, mixed.Approximate));
        Assert.Equal(["k5", "k6"], paths.Keys.Where(key => paths[key].Nash?.Mixed is not null));
    }

    [Fact]
    public void TheKeyAsksForIt_AndTheFlagOverridesTheKey()
    {
        using var folder = new ScratchFolder();
        string study = folder.Write("study.yaml", Examples.Text("five-bus-rights") + "\nequilibria: mixed\n");

        string mixed = Tool.Succeed("ftr", study, "--out", folder.PathOf("out")).Prose;
        string pure = Tool.Succeed("ftr", study, "--equilibria", "pure").Prose;

        Assert.Contains("On k5 and k6 a mixed equilibrium was found", mixed, StringComparison.Ordinal);
        Assert.Contains("k6,u2,", File.ReadAllText(folder.PathOf("out/path_strategies.csv")), StringComparison.Ordinal);
        Assert.Contains("--equilibria mixed looks for an equilibrium on k5 and k6", pure, StringComparison.Ordinal);
        Assert.DoesNotContain("mixed equilibrium", pure, StringComparison.Ordinal);
    }

    [Fact]
    public void ADesign_OverridesTheStudy_AndOtherwiseTakesItsKind()
    {
        using var folder = new ScratchFolder();
        var study = StudyFile.Load(folder.Write("study.yaml", """
            format: 1
            network: {nodes: [{id: a, demand: 1}]}
            units: [{id: u, node: a, capacity: 2, cost: 1}]
            equilibria: mixed
            designs: {silent: {day_ahead: nodal}, own: {day_ahead: nodal, equilibria: pure}}
            """)).Study;

        Assert.Equal([EquilibriumKind.Mixed, EquilibriumKind.Pure], study.Designs.Select(design => design.Equilibria.Value));
        Assert.Equal(EquilibriumKind.Pure, study.EquilibriaFor(study.Designs[1], new()));
        Assert.Equal(EquilibriumKind.Mixed, study.EquilibriaFor(study.Designs[1], new() { Equilibria = EquilibriumKind.Mixed }));
    }
}
