using GridNash.Formats;
using GridNash.Studies;
using static GridNash.Tests.Readers.Reading;

namespace GridNash.Tests.Readers;

/// <summary>MATPOWER cases in MAT-files, against the same case as text.</summary>
public class MatFileTests
{
    private const string Firms = "format: 1\nfirms: {column: fuel}\nnetwork: ";

    private static readonly double[][] Bus =
    [
        [1, 3, 0, 0, 0, 0, 1, 1, 0, 220, 1, 1.1, 0.9], [2, 1, 90, 0, 10, 0, 1, 1, 0, 220, 2, 1.1, 0.9],
            [7, 1, 50, 0, 0, 0, 2, 1, 0, 110, 2, 1.1, 0.9],
    ];

    private static readonly double[][] Gen =
        [[1, 0, 0, 0, -300, 1, 100, 1, 200, 10], [2, 0, 0, 0, 0, 1, 100, 0, 50, 0], [7, 0, 0, 0, 0, 1, 100, 1, 80, -5]];
    private static readonly double[][] Branch =
        [[1, 2, 0, 0.1, 0, 120, 0, 0, 0, 0, 1, -360, 360], [2, 7, 0, 0.2, 0, 0, 0, 0, 1.05, 0, 1, 0, 0]];
    private static readonly double[][] Cost = [[2, 0, 0, 3, 0.01, 10, 5], [2, 0, 0, 3, 0, 20, 0], [2, 0, 0, 2, 30, 0, 0]];

    private static readonly string Script = $"{Case}mpc.gen(3, 10) = -5; mpc.genfuel = {{'Öl'; 'gas'; 'lignite'}};";

    public static byte[] Good(bool compressed) => new MatFileWriter(Compressed: compressed).File(Struct(new MatFileWriter(), "mpc"));

    [Theory]
    [InlineData(false, false, false)]
    [InlineData(false, true, true)]
    [InlineData(true, false, true)]
    [InlineData(true, true, false)]
    public void Struct_UnderAnyName_IsItsScript(bool bigEndian, bool compressed, bool narrow)
    {
        var writer = new MatFileWriter(bigEndian, compressed, narrow);
        using var folder = new ScratchFolder();
        File.WriteAllBytes(folder.PathOf("case.bin"), writer.File(writer.Matrix([[1]], "other"), Struct(writer, "grid")));
        folder.Write("case.txt", Script);
        var file = StudyFile.Parse($"{Firms}case.bin", folder: folder.Path);
        Assert.Equal(Dump(StudyFile.Parse($"{Firms}case.txt", folder: folder.Path).Study), Dump(file.Study));
        AssertOnlyWarning("not modelled, and were left out: grid.A.", file);
    }

    [Fact]
    public void SeparateVariables_AreFormat1()
    {
        var writer = new MatFileWriter(Compressed: true);
        byte[] bytes = writer.File(writer.Matrix([[100]], "baseMVA"), writer.Matrix(Bus, "bus"), writer.Matrix(Gen, "gen"),
            writer.Matrix(Branch, "branch"), writer.Sparse(Cost, "gencost"));
        Assert.Equal(Dump(Load(("case.m", Script)).Study), Dump(Read(bytes).Study));
    }

    [Fact]
    public void SeveralCases_NeedOneCalledMpc()
    {
        var writer = new MatFileWriter();
        Assert.Contains("several cases", Refusal(() => Read(writer.File(Struct(writer, "a"), Struct(writer, "b")))));
        Assert.Contains(Read(writer.File(Struct(writer, "a"), Struct(writer, "mpc"))).Warnings, warning =>
            warning.Contains("left out: a."));
        Assert.Contains("holds no MATPOWER case", Refusal(() => Read(writer.File(writer.Matrix(Bus, "x")))));
    }

    [Fact]
    public void OtherVersions_AreRefusedWithARemedy()
    {
        byte[] hdf = Good(compressed: false);
        hdf[125] = 2;
        Assert.Matches("version 7.3.*'-v7'", Refusal(() => Read(hdf)));
        Assert.Matches(
            "version 4.*'-v7'", Refusal(() => Read([.. new MatFileWriter().Integers(0, 1, 1, 0, 2), .. "x\0"u8, .. new byte[8]])));
        Assert.Matches("not a MAT-file.*'-v7'", Refusal(() => Read("# Created by Octave"u8.ToArray())));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void CutShort_IsRefused(bool compressed)
    {
        byte[] bytes = Good(compressed);
        for (int end = bytes.Length - 1; end > 128; end -= 17)
            Assert.Contains("cut short", Refusal(() => Read(bytes[..end])));
    }

    [Fact]
    public void WrongChecksum_IsRefused()
    {
        byte[] bytes = Good(compressed: true);
        bytes[^1] ^= 1;
        Assert.Contains("cannot be expanded", Refusal(() => Read(bytes)));
    }

    [Theory]
    [InlineData(300 << 20, "expands past the limit of 256 MB")]
    [InlineData(200 << 20, "cannot be expanded")]
    [InlineData(64, "cannot be expanded")]
    public void Bomb_IsRefusedBeforeItIsExpanded(int statedSize, string message)
    {
        var writer = new MatFileWriter();
        byte[] bytes = writer.File(writer.Packed(MatFileWriter.Deflate([.. writer.Integers(14, statedSize), .. new byte[8 << 20]])));
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains(message, Refusal(() => Read(bytes)));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 4 << 20);
    }

    [Fact]
    public void HugeMatrix_IsRefused()
    {
        var writer = new MatFileWriter();
        Assert.Contains(
            "past the limit", Refusal(() => Read(writer.File(writer.Array("bus", 6, 100_000, 100_000, writer.Integers(9, 0))))));
    }

    [Fact]
    public void PublicCase_CostsWhatItsScriptDoes() =>
        Assert.Equal(93_132.68, StudyFile.Load(TestFiles.Data("pomato/pglib_opf_case118_ieee.mat")).Study.Clear().ProductionCost, 0.005);

    private static byte[] Struct(MatFileWriter writer, string name) => writer.Struct(
        name,
        ("version", writer.Text("2")),
        ("baseMVA", writer.Matrix([[100]])),
        ("bus", writer.Matrix(Bus)),
        ("gen", writer.Matrix(Gen)),
        ("branch", writer.Sparse(Branch)),
        ("gencost", writer.Matrix(Cost)),
        ("genfuel", writer.Cells("Öl", "gas", "lignite")),
        ("dcline", writer.Integers(14, 0)),
        ("A", writer.Array("", 5, 1_000_000, 1_000_000)));

    private static StudyFile Read(byte[] bytes)
    {
        using var folder = new ScratchFolder();
        File.WriteAllBytes(folder.PathOf("case.mat"), bytes);
        return StudyFile.Load(folder.PathOf("case.mat"));
    }
}
