using System.Text.RegularExpressions;
using GridNash.Formats.Input;
using GridNash.Grids;
using GridNash.Markets;

namespace GridNash.Formats.Matpower;

/// <summary>Reads the plain matrices of a MATPOWER case with polynomial costs.</summary>
internal static class MatpowerReader
{
    public static Grid Read(string text, string path, ReadContext context)
    {
        context.Mark("network/nodes", new Location(path));
        text = Regex.Replace(text, "%.*", "");
        double[][] Matrix(string name) => [.. Regex.Match(text, $@"mpc\.{name}\s*=\s*\[([^\]]*)").Groups[1].Value.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Select(row => row.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries).Select(cell => Notation.Plain(cell) ?? double.NaN).ToArray())];
        var costs = Matrix("gencost");
        var network = new Network
        {
            Nodes = [.. Matrix("bus").Select(r => new Node($"{r[0]}") { Zone = $"{r[6]}", Demand = r[2] + r[4] })],
            Lines = [.. Matrix("branch").Index().Where(p => p.Item[10] > 0).Select(p => new Line($"l{p.Index + 1}", $"{p.Item[0]}", $"{p.Item[1]}", p.Item[3] * (p.Item[8] == 0 ? 1 : p.Item[8])) { Limit = p.Item[5] == 0 ? null : p.Item[5], PhaseShift = p.Item[9] })],
        };
        return new Grid(Path.GetFileNameWithoutExtension(path), network, [.. Matrix("gen").Index().Where(p => p.Item[7] > 0).Select(p =>
            new Unit($"g{p.Index + 1}", $"{p.Item[0]}", costs[p.Index][5]) { Capacity = p.Item[8], MinimumOutput = p.Item[9], CostSlope = 2 * costs[p.Index][4], FixedCost = costs[p.Index][6] })]);
    }
}
