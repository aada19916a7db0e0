using GridNash.Formats;
using GridNash.Studies;
using GridNash.Tests.Readers;

namespace GridNash.Tests.Cli;

public sealed class InitTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    private string StudyPath => folder.PathOf("studies/first.yaml");

    [Fact]
    public void Case_GetsItsAreasAndLargestPlants_AndRuns()
    {
        Tool.Succeed("init", folder.Write("a: \"grid\".m", Reading.Case), "--out", StudyPath);

        var study = StudyFile.Load(StudyPath).Study;
        Assert.Equal(["g1", "g3"], study.Market.Firms.SelectMany(firm => firm.Units));
        Assert.Equal(["nodal", "cost-based", "market-based", "flow-based"], study.Designs.Select(design => design.Name));
        Assert.All(study.Compare().Designs.Values, design => Assert.NotNull(design.Answer));
        string[] lines = File.ReadAllLines(StudyPath);
        Assert.All(["firms:", "bids:", "regulation:", "price_cap:"], key =>
            Assert.StartsWith("# ASSUMED", lines[Array.FindIndex(lines, line => line.StartsWith(key, StringComparison.Ordinal)) - 1]));
    }

    [Fact]
    public void DataSet_GetsItsOwnersStorageAndTransferCapacities()
    {
        foreach (var (table, text) in PomatoTests.Tables)
            folder.Write($"set/{table}.csv", table == "plants" ? text + "\ncoal,n1,200,30,conventional,'Soot: #1',0.4,,0" : text);
        Tool.Succeed("init", folder.PathOf("set"), "--out", StudyPath);

        var study = StudyFile.Load(StudyPath).Study;
        Assert.Equal([("a", "coal"), ("b", "gas")], study.Market.Firms.Select(firm => (firm.Id, firm.Units[0])));
        Assert.Equal((2, 45), (study.Market.Storage.Count, study.Designs[2].Interfaces[0].Limit));
    }

    [Fact]
    public void GridWithoutCosts_GetsMadeUpOnes_AndSaysSo()
    {
        string grid = folder.Write("free.m", Reading.Case[..Reading.Case.IndexOf("mpc.gencost", StringComparison.Ordinal)]);

        Assert.Contains("Made-up ones are in", Tool.Succeed("init", grid, "--out", StudyPath).Error);
        Assert.Equal([20, 50], StudyFile.Load(StudyPath).Study.Market.Units.Select(unit => unit.Cost));
    }

    [Fact]
    public void MinimumOutputAboveDemand_IsIgnored()
    {
        Tool.Succeed("init", folder.Write("must.m", Reading.Case.With("1 200 10;", "1 200 190;")), "--out", StudyPath);

        Assert.True(StudyFile.Load(StudyPath).Study.Market.IgnoreMinimumOutput);
    }

    [Fact]
    public void ExistingStudy_IsKept()
    {
        folder.Write("studies/first.yaml", "mine");

        Assert.Equal(
            (2, "mine"), (Tool.Run("init", folder.Write("t.m", Reading.Case), "--out", StudyPath).Code, File.ReadAllText(StudyPath)));
    }

    public void Dispose() => folder.Dispose();
}
