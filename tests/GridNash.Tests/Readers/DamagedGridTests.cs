using System.Text;
using GridNash.Formats;

namespace GridNash.Tests.Readers;

/// <summary>A damaged pandapower, PSS/E or MAT-file gives a study or an input error that names a file, and never a crash.</summary>
public class DamagedGridTests
{
    private const string Net = $"""
        {PandapowerTests.Net}{PandapowerTests.Trafo3W} tap_side=mv tap_pos=1 tap_neutral=0 tap_step_percent=2 tap_at_star_point=true
        trafo: hv_bus=1 lv_bus=2 sn_mva=40 vn_hv_kv=100 vn_lv_kv=20 vk_percent=10 i0_percent=1 pfe_kw=2
        switch: et=b bus=0 element=1 closed=true z_ohm=1
        dcline: from_bus=0 to_bus=1 max_p_mw=30 loss_percent=2 loss_mw=1
        sgen: bus=0 controllable=true min_p_mw=0 max_p_mw=9
        pwl_cost: et=sgen element=0 points=[[0,5,4],[5,9,8]]
        bus_geodata: x=1 y=2
        """;

    [Theory]
    [InlineData("1.4")]
    [InlineData("2.2")]
    public void Pandapower(string layout) => Survives("net.json", "", Text(PandapowerNets.Json(Net, layout)));

    [Theory]
    [InlineData(30)]
    [InlineData(35)]
    public void Psse(int version) => Survives("case.raw", PsseTests.Costs(3), Text(PsseTests.Raw(
        version,
        ("transformer", "1,2,17,'1',3,3\n9,0.3,100,9,0.25,50,9,0.1,25\n1.1,220,0,90\n1,0,0,50\n1,0,30,25"),
        ("two-terminal", "'A',2,5,400,500\n1,2\n2,2"),
        ("vsc", "'A',1,1\n1,2,1,40\n2,1,1,300"),
        ("multi-terminal", "'M',1,1,1,1\n1,2\n1,1\n1,2"))));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Mat(bool compressed) => Survives("case.mat", "", random =>
    {
        byte[] bytes = MatFileTests.Good(compressed);
        for (int edits = random?.Next(1, 4) ?? 0; random is not null && edits > 0; edits--)
            bytes[random.Next(bytes.Length)] = (byte)(random.Next(2) == 0 ? random.Next(20) : random.Next(256));
        return bytes;
    });

    [Theory]
    [InlineData("net.json", "{\"bus\": {")]
    [InlineData("case.raw", "")]
    [InlineData("case.mat", "")]
    public void Oversized_IsRefused(string name, string start)
    {
        using var folder = new ScratchFolder();
        string path = folder.Write(name, start);
        using (var stream = File.OpenWrite(path))
            stream.SetLength((256 << 20) + 1);
        Assert.Contains("limit of 256 MB", Reading.Refusal(() => StudyFile.Load(path)));
    }

    private static Func<Random?, byte[]> Text(string good) =>
        random => Encoding.UTF8.GetBytes(random is null ? good : MutationTests.Mutate(good, random));

    /// <summary>Without a source of chance, <paramref name="write"/> gives the good file.</summary>
    private static void Survives(string name, string costs, Func<Random?, byte[]> write)
    {
        using var folder = new ScratchFolder();
        string study = folder.Write("study.yaml", $"format: 1\nnetwork: {name}\n{costs}");
        Exception? Attempt(Random? random)
        {
            File.WriteAllBytes(folder.PathOf(name), write(random));
            return Record.Exception(() => StudyFile.Load(study));
        }

        Assert.Null(Attempt(null));
        var errors = Enumerable.Range(0, MutationTests.Mutants).Select(seed => (Seed: seed, Error: Attempt(new Random(seed)))).ToArray();
        foreach (var (seed, error) in errors.Where(attempt => attempt.Error is not null))
            Assert.True(
                error is InputException && error.Message.StartsWith(folder.Path, StringComparison.Ordinal), $"Seed {seed}: {error}");
        Assert.InRange(errors.Count(attempt => attempt.Error is null), 1, MutationTests.Mutants - 1);
    }
}
