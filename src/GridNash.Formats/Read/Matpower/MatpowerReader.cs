using System.Text.RegularExpressions;
using GridNash.Formats.Read.Input;
using GridNash.Grids;
using GridNash.Markets;
using GridNash.Studies.Validation;

namespace GridNash.Formats.Read.Matpower;

/// <summary>Reads a MATPOWER case as MATPOWER's DC model does.</summary>
internal sealed partial class MatpowerReader
{
    private const int BusNumber = 1, BusType = 2, Load = 3, ShuntConductance = 5, Area = 7, BaseKv = 10, LossZone = 11, Isolated = 4;
    private const int GenBus = 1, GenStatus = 8, MaxOutput = 9, MinOutput = 10;
    private const int From = 1, To = 2, Reactance = 4, Rating = 6, Tap = 9, Shift = 10, BranchStatus = 11, MinAngle = 12, MaxAngle = 13;
    private const int LinkStatus = 3, MinFlow = 10, MaxFlow = 11, FixedLoss = 16, LossShare = 17;
    private const int Reference = 3, GenColumnsOfFormat2 = 21;

    // Extensions of MATPOWER and PowerModels that would change the dispatch.
    private static readonly string[] NotModelled =
        ["A", "N", "if", "reserves", "softlims", "userfcn", "storage", "switch", "busdc", "dcbus", "bus3p"];

    private static readonly (double Least, double Most) NoAngleLimits = (double.NegativeInfinity, double.PositiveInfinity);

    private readonly CaseVariables variables;
    private readonly string path;
    private readonly ReadContext context;
    private readonly Dictionary<double, string?> buses = [];
    private readonly ElementAttributes nodeColumns = new(), unitColumns = new();

    private MatpowerReader(CaseVariables variables, string path, ReadContext context) =>
        (this.variables, this.path, this.context) = (variables, path, context);

    // Every study is asked, and the pattern is slow to start.
    public static bool IsText(FileStart file) =>
        (file.Text.Contains("function", StringComparison.Ordinal) || file.Text.Contains("mpc.", StringComparison.Ordinal))
        && CaseStart().IsMatch(file.Text);

    public static ImportedGrid ReadText(string path, ReadContext context) =>
        new MatpowerReader(MatlabScript.Evaluate(TextFile.Read(path, InputLimits.FileBytes, warnings: null), path), path, context).Read();

    public static ImportedGrid ReadBinary(string path, ReadContext context) =>
        new MatpowerReader(MatFile.Read(path, context.Warnings), path, context).Read();

    private ImportedGrid Read()
    {
        if (variables["bus"] is not MatlabMatrix { Rows: > 0 })
            throw new Location(path).Error("This is not a MATPOWER case, since it defines no mpc.bus. Name a case file.");
        if (variables["baseMVA"] is not MatlabMatrix { Data: [> 0 and < double.PositiveInfinity and var baseMva] })
            throw new Location(path).Error("mpc.baseMVA is missing or not a number above 0. Add it, such as 'mpc.baseMVA = 100;'.");
        foreach (string field in variables.Fields.Select(name => name.Split('.')[0]).Intersect(NotModelled))
            context.Warnings.Add(
                new Location(path), "These parts of the case are not modelled, and were left out", variables.Prefix + field);

        var network = new Network
        {
            Nodes = [.. ReadBuses()],
            Lines = [.. ReadBranches(baseMva)],
            Links = [.. ReadLinks()],
            BaseMva = baseMva,
        };
        WarnOfSecondReferences(network);
        string name = Path.GetFileNameWithoutExtension(path);
        return new ImportedGrid(name, network, [.. ReadUnits()]) { NodeColumns = nodeColumns, UnitColumns = unitColumns };
    }

    private CaseRow[] Rows(string field, bool required = true) => variables[field] switch
    {
        MatlabMatrix matrix =>
            [.. Enumerable.Range(1, matrix.Rows).Select(number => new CaseRow(matrix, number, variables.Prefix + field, path))],
        null when !required => [],
        _ => throw new Location(path).Error($"The case has no matrix {variables.Prefix}{field}. The file may be cut short."),
    };

    private IEnumerable<Node> ReadBuses()
    {
        foreach (var row in Rows("bus"))
        {
            if (!double.IsInteger(row[BusNumber]))
                throw row.Error($"the bus number is {row[BusNumber]}, but must be a whole number.");
            var node = new Node($"{row[BusNumber]}") { Zone = $"{row[Area]}", Demand = row[Load] + row[ShuntConductance] };
            bool isolated = row[BusType] == Isolated;
            if (!buses.TryAdd(row[BusNumber], isolated ? null : node.Id))
                throw row.Error($"bus {node.Id} is listed twice. Renumber one.");
            if (isolated && node.Demand != 0)
            {
                context.Warnings.Add(
                    row.Where, "Buses marked as isolated (type 4) were left out with their load", $"{node.Id} ({node.Demand} MW)");
            }

            if (isolated)
                continue;
            context.Mark($"network/nodes/{node.Id}", row.Where);
            nodeColumns.Set("area", node.Id, node.Zone);
            if (row.Width >= LossZone)
            {
                nodeColumns.Set("base_kv", node.Id, $"{row[BaseKv]}");
                nodeColumns.Set("zone", node.Id, $"{row[LossZone]}");
                nodeColumns.Set("loss_zone", node.Id, $"{row[LossZone]}");
            }

            KeepText(nodeColumns, "name", node.Id, "bus_name", row);
            yield return node;
        }
    }

    private IEnumerable<Line> ReadBranches(double baseMva)
    {
        bool hasAngles = IsFormat2();
        foreach (var row in Rows("branch").Where(row => row[BranchStatus] != 0))
        {
            string id = $"l{row.Number}";
            if (Ends(row, id) is not var (from, to))
                continue;
            if (row[Rating] < 0)
                throw row.Error($"the rating of {id} is {row[Rating]}. It must be above 0, or 0 for no limit.");
            var line = new Line(id, from, to, row[Reactance] * (row[Tap] == 0 ? 1 : row[Tap])) { PhaseShift = row[Shift] };
            if (line.Reactance == 0)
                context.Warnings.Add(row.Where, "Branches with zero reactance tie their two buses to the same angle", id);
            double rating = row[Rating] == 0 ? double.PositiveInfinity : row[Rating];
            var (least, most) = hasAngles && row.Width >= MaxAngle ? AngleLimits(row, line, baseMva) : (-rating, rating);
            yield return Limited(line, Math.Min(rating, most), Math.Min(rating, 0 - least));
        }
    }

    // In format 1, the columns that later came to hold the angle limits are the flows of a solved case.
    private bool IsFormat2()
    {
        if (variables.Prefix.Length == 0)
            return variables["version"] is MatlabStrings { Items: ["2"] };
        if (variables["version"] is not null)
            return variables["version"] is not MatlabStrings { Items: ["1"] };
        if (variables["gen"] is MatlabMatrix { Columns: >= GenColumnsOfFormat2 })
            return true;
        if (variables["branch"] is MatlabMatrix { Columns: MaxAngle } && Rows("branch").Any(row => AngleRange(row) != NoAngleLimits))
        {
            context.Warnings.Add(
                new Location(path),
                "With no version and under 21 columns of generators, the case is in format 1, which has no angle limits. "
                + $"To use them, add {variables.Prefix}version = '2'.");
        }

        return false;
    }

    // An angle of 0 is a limit like any other, unless both are 0.
    private static (double Least, double Most) AngleRange(CaseRow row) => (row[MinAngle], row[MaxAngle]) switch
    {
        (0, 0) => NoAngleLimits,
        var (least, most) => (Math.Abs(least) >= 360 ? NoAngleLimits.Least : least, Math.Abs(most) >= 360 ? NoAngleLimits.Most : most),
    };

    // MATPOWER holds every reference bus at its stated angle, which fixes the flow between two of them.
    private void WarnOfSecondReferences(Network network)
    {
        CaseRow[] references = [.. Rows("bus").Where(row => row[BusType] == Reference)];
        if (references.Length < 2)
            return;
        var index = network.Nodes.Index().ToDictionary(node => node.Item.Id, node => node.Index);
        int[] island = ConnectedComponents.Of(index.Count, network.Lines.Select(line => (index[line.From], index[line.To])));
        foreach (var row in references.GroupBy(row => island[index[$"{row[BusNumber]}"]]).SelectMany(own => own.Skip(1)))
        {
            context.Warnings.Add(
                row.Where, "Unlike in MATPOWER, the angles of an island's further reference buses (type 3) are free", $"{row[BusNumber]}");
        }
    }

    // flow = base MVA × (angle difference − shift) / reactance, with angles in radians
    private static (double Least, double Most) AngleLimits(CaseRow row, Line line, double baseMva)
    {
        if (line.Reactance == 0)
            return (double.NegativeInfinity, double.PositiveInfinity);
        double Flow(double degrees) => baseMva / line.Reactance * double.DegreesToRadians(degrees - line.PhaseShift);
        var (least, most) = AngleRange(row);
        double atMin = Flow(least), atMax = Flow(most);
        return line.Reactance > 0 ? (atMin, atMax) : (atMax, atMin);
    }

    private static Line Limited(Line line, double forward, double reverse)
    {
        (forward, reverse) = (Bounded(forward), Bounded(reverse));
        return line with
        {
            Limit = forward < StudyValidator.UnlimitedMw ? forward : null,
            ReverseLimit = reverse == forward ? null : reverse,
        };
    }

    private IEnumerable<Link> ReadLinks()
    {
        var costs = Rows("dclinecost", required: false);
        foreach (var row in Rows("dcline", required: false).Where(row => row[LinkStatus] > 0))
        {
            string id = $"dc{row.Number}";
            if (Ends(row, id, "network/links") is not var (from, to))
                continue;
            if (costs.Length > 0 && row.Number > costs.Length)
                throw row.Error("it has no row in dclinecost. Add one.");

            // A negative limit holds at the receiving end, where the flow is (1 − loss share) × flow − fixed loss.
            double Sent(double mw) => Bounded(mw < 0 ? (mw + row[FixedLoss]) / (1 - row[LossShare]) : mw);
            yield return new Link(id, from, to, Sent(row[MinFlow]), Sent(row[MaxFlow]))
            {
                Efficiency = 1 - row[LossShare],
                FixedLossMw = row[FixedLoss],
                Cost = costs.Length == 0 ? 0 : LinkCost(id, costs[row.Number - 1]),
            };
        }
    }

    private double LinkCost(string id, CaseRow row) =>
        CostCurves.Apply(new Unit(id, "", 0), row, context.Warnings) is { CostSlope: 0, CostSteps: [], FixedCost: 0 } linear
            ? linear.Cost
            : throw row.Error($"the cost of {id} is not one price per MWh, which is all that a link can have. Simplify it.");

    private IEnumerable<Unit> ReadUnits()
    {
        CaseRow[] generators = Rows("gen"), costs = Rows("gencost", required: false);

        // A second block of rows holds the costs of reactive power.
        if (costs.Length > 0 && costs.Length != generators.Length && costs.Length != 2 * generators.Length)
            throw costs[0].Where.Error($"gencost has {costs.Length} rows for {generators.Length} generators. Give each generator one row.");
        foreach (var row in generators)
        {
            string id = $"g{row.Number}";
            if (row[GenStatus] <= 0 || Bus(row, GenBus, id) is not { } node)
            {
                context.UnitsOutOfService.Add(id);
                continue;
            }

            context.Mark($"units/{id}", row.Where);
            KeepText(unitColumns, "fuel", id, "genfuel", row);
            KeepText(unitColumns, "type", id, "gentype", row);
            KeepText(unitColumns, "name", id, "gen_name", row);
            var unit = new Unit(id, node, double.NaN)
            {
                Capacity = row[MaxOutput] < StudyValidator.UnlimitedMw ? row[MaxOutput] : null,
                MinimumOutput = Bounded(row[MinOutput]),
            };
            yield return RoundingNoise.Remove(costs.Length == 0 ? unit : CostCurves.Apply(unit, costs[row.Number - 1], context.Warnings));
        }
    }

    private (string From, string To)? Ends(CaseRow row, string id, string place = "network/lines")
    {
        if ((Bus(row, From, id), Bus(row, To, id)) is not ({ } from, { } to))
            return null;
        if (from == to)
        {
            context.Warnings.Add(row.Where, "Branches from a bus to itself were left out", id);
            return null;
        }

        context.Mark($"{place}/{id}", row.Where);
        return (from, to);
    }

    /// <summary>The node of a bus number, or null if the bus is isolated.</summary>
    private string? Bus(CaseRow row, int column, string id)
    {
        if (!buses.TryGetValue(row[column], out string? node))
            throw row.Error($"there is no bus {row[column]}. Correct the number, or add the bus.");
        if (node is null)
            context.Warnings.Add(row.Where, "Generators and branches at buses marked as isolated (type 4) were left out", id);
        return node;
    }

    private void KeepText(ElementAttributes columns, string column, string id, string field, CaseRow row)
    {
        if (variables[field] is MatlabStrings texts && texts.Items.Count == row.Matrix.Rows)
            columns.Set(column, id, texts.Items[row.Number - 1]);
    }

    private static double Bounded(double mw) => Math.Clamp(mw, -StudyValidator.UnlimitedMw, StudyValidator.UnlimitedMw);

    [GeneratedRegex(@"\A(?>\s*%.*\n)*\s*(function[ \t\[][^:\n]*=|mpc\.\w+\s*=)")]
    private static partial Regex CaseStart();
}
