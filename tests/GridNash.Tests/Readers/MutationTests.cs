using System.Text.RegularExpressions;
using GridNash.Formats;
using static GridNash.Tests.Readers.Reading;

namespace GridNash.Tests.Readers;

/// <summary>Damaged input gives a study or an input error, and never a crash or a hang.</summary>
public partial class MutationTests
{
    private const string Statements = """
        define_constants;
        [F_BUS, T_BUS] = idx_brch;
        k = find(mpc.bus(:, PD) > 0 & ~isinf(mpc.bus(:, 1)));
        if numel(k) >= 2, mpc.bus(k, [PD QD]) = mpc.bus(k, 3:4) ./ sqrt(2)^2; else x = max(k', 1); end
        mpc.gencost(end, 1:10) = [1 0 0 3 0 0 10 100 20 300];
        mpc.gencost = [mpc.gencost; repmat(mpc.gencost(1, :), 3, 1)]; k(1) = sum(zeros(1, 2));
        mpc.dcline = [1 7 1 0 0 0 0 1 1 -5 5 0 0 0 0 2 0.01];
        mpc.genfuel = {'coal'; 'gas'; 'gas'};
        """;

    public const string OnAGrid = """
        format: 1
        network: {file: tiny.m, lines: [{id: l1, limit: 90}]}
        zones: {high: {base_kv: {from: 200}}, low: rest}
        units: {file: units.csv, columns: {cost: Price}}
        firms: {big: {largest: 1, fuel: coal}, small: [u1]}
        series: {zone_demand: load.csv, availability: {g1: [1, 0.5]}}
        hour: 1
        """;

    private static readonly string[] Pieces =
    [
        "", "\n", " ", "\t", ",", ";", ":", "\"", "'", "[", "]", "[]", "{", "}", "{}", "(", ")", "&a ", "*a", "!", "? ", "- ", "%", "#",
        "\\", "...", "=", "end", "0", "-1", "0.5", "1e308", "1e-320", "3000000000", "Inf", "-inf", "NaN", "null", "rest", "\0",
        "\uD83D\uDE00",
        "\"\\U99999999\"",
    ];

    // Raise it for a longer search.
    public static readonly int Mutants = int.TryParse(Environment.GetEnvironmentVariable("GRIDNASH_MUTANTS"), out int count) ? count : 300;

    public static TheoryData<string, string> Targets => new()
    {
        { "every-key.yaml", "every-key.yaml" },
        { "tiny.m", "tiny.m" },
        { "on-a-grid.yaml", "on-a-grid.yaml" },
        { "on-a-grid.yaml", "units.csv" },
        { "on-a-grid.yaml", "load.csv" },
        { "grid", "grid/" },
        { "pomato", "pomato/" },
    };

    [Theory]
    [MemberData(nameof(Targets))]
    public async Task Mutant_LoadsOrIsRefused(string input, string mutated)
    {
        var files = PypsaTests.Tables.ToDictionary(table => $"grid/{table.Key}.csv", table => table.Value);
        foreach (var (table, text) in PomatoTests.Tables)
            files[$"pomato/{table}.csv"] = text;
        files["every-key.yaml"] = StudyReaderTests.EveryKey;
        files["tiny.m"] = Case + Statements;
        files["on-a-grid.yaml"] = OnAGrid;
        files["units.csv"] = "Units\nid;node;Price;capacity (MW);cost_steps;bid_prices.up\nu1;2;1,5;\"1.200\";10:2 20:3;2|3\ng1;;;90;;";
        files["load.csv"] = "hour,high,low\n0,80.5,40\n1,90,45";
        using var folder = new ScratchFolder();
        foreach (var (name, text) in files)
            folder.Write(name, text);
        StudyFile.Load(folder.PathOf(input));

        var targets = files.Where(file => file.Key.StartsWith(mutated, StringComparison.Ordinal)).ToArray();
        int loaded = await Task.Run(
            () => Enumerable.Range(0, Mutants).Count(seed => Loads(folder, input, targets[seed % targets.Length], seed)))
            .WaitAsync(TimeSpan.FromMinutes(5));
        Assert.InRange(loaded, 1, Mutants - 1);
    }

    private static bool Loads(ScratchFolder folder, string input, KeyValuePair<string, string> file, int seed)
    {
        string mutant = Mutate(file.Value, new Random(seed));
        folder.Write(file.Key, mutant);
        var error = Record.Exception(() => StudyFile.Load(folder.PathOf(input)));
        folder.Write(file.Key, file.Value);
        if (error is not null && !(error is InputException && error.Message.StartsWith(folder.Path, StringComparison.Ordinal)))
            Assert.Fail($"Seed {seed} gave no input error that names a file: {error}\n{mutant}");
        return error is null;
    }

    public static string Mutate(string text, Random random)
    {
        List<string> words = [.. Word().Matches(text).Select(match => match.Value)];
        for (int edits = random.Next(1, 4); edits > 0; edits--)
        {
            int at = random.Next(words.Count);
            words[at] = random.Next(8) switch
            {
                < 4 => Pieces[random.Next(Pieces.Length)],
                < 6 => words[random.Next(words.Count)],
                _ => words[at] + Pieces[random.Next(Pieces.Length)],
            };
        }

        return string.Concat(words.Take(random.Next(10) == 0 ? random.Next(words.Count) : words.Count));
    }

    [GeneratedRegex(@"[\w.]+|\W")]
    private static partial Regex Word();
}
