using System.Text.Json;
using GridNash.Formats;

namespace GridNash.Tests.Readers;

/// <summary>What the readers' tests share.</summary>
internal static class Reading
{
    /// <summary>Two nodes and a line, on lines 1 to 6 of a study.</summary>
    public const string TwoNodes = """
        format: 1
        network:
          nodes:
            - {id: n1, zone: north}
            - {id: n2, zone: south, demand: 100}
          lines: [{id: k1, from: n1, to: n2, reactance: 0.1, limit: 60}]

        """;

    /// <summary>Three buses with a gap in their numbers, on lines 1 to 22 of a case.</summary>
    public const string Case = """
        function mpc = tiny
        mpc.version = '2';
        mpc.baseMVA = 100;
        mpc.bus = [
            1 3 0 0 0 0 1 1 0 220 1 1.1 0.9;
            2 1 90 0 10 0 1 1 0 220 2 1.1 0.9;
            7 1 50 0 0 0 2 1 0 110 2 1.1 0.9;
        ];
        mpc.gen = [
            1 0 0 0 0 1 100 1 200 10;
            2 0 0 0 0 1 100 0 50 0;
            7 0 0 0 0 1 100 1 80 0;
        ];
        mpc.branch = [
            1 2 0 0.1 0 120 0 0 0 0 1 -360 360;
            2 7 0 0.2 0 0 0 0 1.05 0 1 0 0;
        ];
        mpc.gencost = [
            2 0 0 3 0.01 10 5;
            2 0 0 3 0 20 0;
            2 0 0 2 30 0 0;
        ];

        """;

    /// <summary>Every field of a study or a part of one, for comparing two readings.</summary>
    public static string Dump(object value) => JsonSerializer.Serialize(value);

    public static string Refusal(Func<StudyFile> read) => Assert.Throws<InputException>(read).Message;

    /// <summary>The file has one warning, which holds this text; or none, if the text is null.</summary>
    public static void AssertOnlyWarning(string? text, StudyFile file)
    {
        if (text is null)
            Assert.Empty(file.Warnings);
        else
            Assert.Contains(text, Assert.Single(file.Warnings));
    }

    /// <summary>Writes the files into a fresh folder, and loads the first.</summary>
    public static StudyFile Load(params (string Name, string Text)[] files)
    {
        using var folder = new ScratchFolder();
        string[] paths = [.. files.Select(file => folder.Write(file.Name, file.Text))];
        return StudyFile.Load(paths[0]);
    }

    /// <summary>Replaces text that must be there, so that a test cannot pass on an unchanged input.</summary>
    public static string With(this string text, string old, string replacement)
    {
        Assert.Contains(old, text, StringComparison.Ordinal);
        return text.Replace(old, replacement, StringComparison.Ordinal);
    }
}
