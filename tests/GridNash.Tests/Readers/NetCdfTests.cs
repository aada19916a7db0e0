using GridNash.Formats;
using GridNash.Markets;
using PureHDF;

namespace GridNash.Tests.Readers;

public sealed class NetCdfTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    [Fact]
    public void GermanNetwork_IsItsCsvFolder()
    {
        StudyFile[] files =
            [.. ((string[])["scigrid-de", "scigrid-de.nc"]).Select(name => StudyFile.Load(TestFiles.Data($"pypsa/{name}"), 7, 24))];

        Assert.Equal(Reading.Dump(files[0].Study), Reading.Dump(files[1].Study));
        Assert.Equal(Reading.Dump(files[0].Series), Reading.Dump(files[1].Series));
    }

    [Fact]
    public void Encodings_AreUndone_UnderAnyName()
    {
        var file = StudyFile.Load(Write("network.bin"), 1, 2);

        var market = file.Study.Market;
        Assert.Equal(["2030-01-01 00:00:00", "2030-01-01 03:00:00"], file.Series.Labels);
        Assert.Equal([3, 3], file.Series.Lengths);
        Assert.Equal([("wind", 0.1, 0.0), ("gas", 1.0, 50.0)], market.Units.Select(unit => (unit.Id, unit.Availability, unit.Cost)));
        Assert.Equal(
            [
                new StorageUnit("lake", "b", 10, 60) { ChargeCapacity = 0, Cyclic = true, Inflow = 4 },
                new StorageUnit("store-gas", "a", 1e6, 80) { Initial = 30 },
            ],
            market.Storage);
        Assert.Empty(file.Warnings);
    }

    [Theory]
    [InlineData("buses_i", "has no buses_i")]
    [InlineData("generators_t_p_max_pu", "generators_t_p_max_pu is missing")]
    public void MissingVariable_IsNamed(string name, string message) =>
        Assert.Contains(message, Reading.Refusal(() => StudyFile.Load(Write("n.nc", file => file.Remove(name)))));

    [Fact]
    public void Scenarios_AreRefused() => Assert.Contains(
        "lines_x has other dimensions", Reading.Refusal(() => StudyFile.Load(Write("n.nc", file => file["lines_x"] = new double[2, 1]))));

    [Fact]
    public void ClassicFile_IsRefused() =>
        Assert.Contains("not a netCDF 4 file", Reading.Refusal(() => StudyFile.Load(folder.Write("old.nc", "CDF\u0001"))));

    [Fact]
    public Task DamagedFile_LoadsOrIsRefused() => Damage.AssertLoadsOrIsRefused(Write("n.nc"), 300);

    public void Dispose() => folder.Dispose();

    private string Write(string name, Action<H5File> change = null)
    {
        var file = new H5File
        {
            ["snapshots"] = new long[] { 0, 1 },
            ["snapshots_snapshot"] = new H5Dataset(new long[] { 0, 3 }) { Attributes = { ["units"] = "hours since 2030-01-01 00:00:00" } },
            ["snapshots_objective"] = new[] { 3.0, 3 },
            ["buses_i"] = new[] { "a", "b" },
            ["lines_i"] = new[] { "k" },
            ["lines_bus0"] = new[] { "a" },
            ["lines_bus1"] = new[] { "b" },
            ["lines_x"] = new[] { 0.1 },
            ["lines_s_nom"] = new[] { 50 },
            ["generators_i"] = new[] { "wind", "gas", "old" },
            ["generators_bus"] = new[] { "a", "b", "b" },
            ["generators_p_nom"] = new[] { 100.0, 100, 5 },
            ["generators_marginal_cost"] = new[] { double.NaN, 50, 1 },
            ["generators_active"] = new H5Dataset(new sbyte[] { 1, 1, 0 }) { Attributes = { ["dtype"] = "bool" } },
            ["generators_t_p_max_pu_i"] = new[] { "wind" },
            ["generators_t_p_max_pu"] = new[,] { { 0.5f }, { 0.1f } },
            ["storage_units_i"] = new[] { "lake" },
            ["storage_units_bus"] = new[] { "b" },
            ["storage_units_p_nom"] = new[] { 10.0 },
            ["storage_units_max_hours"] = new[] { 6.0 },
            ["storage_units_efficiency_store"] = new[] { 0.0 },
            ["storage_units_cyclic_state_of_charge"] = new sbyte[] { 1 },
            ["storage_units_t_inflow_i"] = new[] { "lake" },
            ["storage_units_t_inflow"] = new[,] { { 2.0 }, { 4 } },
            ["stores_i"] = new[] { "gas" },
            ["stores_bus"] = new[] { "a" },
            ["stores_e_nom"] = new[] { 100.0 },
            ["stores_e_min_pu"] = new[] { 0.2 },
            ["stores_e_initial"] = new[] { 50.0 },
        };
        change?.Invoke(file);
        file.Write(folder.PathOf(name));
        return folder.PathOf(name);
    }
}
