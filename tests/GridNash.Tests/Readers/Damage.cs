using GridNash.Formats;

namespace GridNash.Tests.Readers;

/// <summary>Damages a good binary file, seed by seed.</summary>
internal static class Damage
{
    /// <summary>Each mutant must load or be refused by name, and one that is cut short must be refused.</summary>
    public static async Task AssertLoadsOrIsRefused(string path, int mutants)
    {
        byte[] good = File.ReadAllBytes(path);
        int refused = await Task.Run(() => Enumerable.Range(0, mutants).Count(seed =>
        {
            var random = new Random(seed);
            bool cut = seed % 4 == 0;
            byte[] bytes = good[..(cut ? random.Next(good.Length * 9 / 10) : good.Length)];
            for (int edits = cut ? 0 : random.Next(1, 4); edits > 0; edits--)
                bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
            File.WriteAllBytes(path, bytes);
            var error = Record.Exception(() => StudyFile.Load(path, 0, 2));
            Assert.True(error is null ? !cut : error is InputException && error.Message.StartsWith(path, StringComparison.Ordinal),
                $"Seed {seed}: {error}");
            return error is not null;
        })).WaitAsync(TimeSpan.FromMinutes(2));

        Assert.InRange(refused, mutants / 4, mutants);
    }
}
