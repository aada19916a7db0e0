using System.Diagnostics;
using GridNash.Formats.Documents;
using GridNash.Formats.Read.Input;
using GridNash.Formats.Read.Studies;
using GridNash.Games;
using GridNash.Markets;
using GridNash.Studies;

namespace GridNash.Formats.Starter;

/// <summary>Drafts a first study for a grid, and tries it, with ever fewer firms until it is solved in time.</summary>
/// <param name="gridPath">The grid.</param>
/// <param name="studyPath">Where the study is to stand.</param>
/// <param name="options">For the trials. The time limit is for all designs together.</param>
/// <param name="cancellation">Ends the work.</param>
internal sealed class StarterStudy(string gridPath, string studyPath, SolveOptions options, CancellationToken cancellation)
{
    private const int Day = 24, HoursTried = 8;
    private const double UsualPriceCap = 3000, LeastCost = 20, MostCost = 80;
    private static readonly int[] FirmCounts = [5, 3, 2, 1];
    private static readonly TimeSpan UsualPatience = TimeSpan.FromSeconds(45);

    private readonly string folder = Path.GetDirectoryName(Path.GetFullPath(studyPath)) ?? "";

    // The made-up costs, which trials read from the text, since nothing is written until they end.
    private List<(string Id, double Cost)> costs = [];

    /// <summary>The table of made-up costs stands here, if the grid needs one.</summary>
    public string CostsPath => Path.ChangeExtension(studyPath, null) + "-costs.csv";

    public Draft Write()
    {
        var context = new ReadContext(gridPath, "") { SchedulesStorage = true };
        var grid = InputPath.Exists(gridPath) ? GridFile.Read(gridPath, context) : throw new Location(gridPath).Error(
            $"There is no such file or folder. {ReadContext.SuggestFile(gridPath) ?? "Name a grid."}");
        costs = MadeUpCosts(grid.Units);
        var choices = Clearing(FirstChoices(grid), grid, out bool congested);
        var (sized, seconds) = Sized(choices);
        List<string> notes = [];
        if (!congested)
            notes.Add(
                "No limit binds in the nodal dispatch, so the designs have little to differ on. Lower a line's limit, or raise demand.");
        if (sized.Firms.Count < choices.Firms.Count)
            notes.Add($"With {Words.Count(choices.Firms.Count, "firm")} the game took too long here, so it has {sized.Firms.Count}.");
        if (seconds is null)
            notes.Add("Even so, the trial did not finish in time. compare may take a while.");
        var table = costs.Count == 0 ? null : Table.Of("costs", costs).Text("id", unit => unit.Id).Number("cost", unit => unit.Cost);
        return new Draft(StarterText.Of(sized), table, seconds, [.. Parse(sized).Warnings, .. notes]);
    }

    // Larger plants are taken to be cheaper.
    private static List<(string Id, double Cost)> MadeUpCosts(IReadOnlyList<Unit> units)
    {
        Unit[] free = [.. units.Where(unit => double.IsNaN(unit.Cost)).OrderByDescending(unit => unit.Capacity ?? double.MaxValue)];
        return [.. free.Select((unit, rank) => (unit.Id, Math.Round(LeastCost + (MostCost - LeastCost) * rank / free.Length, 3)))];
    }

    // A multiple of no cost is no bid, and wind and sun seldom set a price.
    private static List<StarterFirm> Largest(ImportedGrid grid)
    {
        var weather = grid.Series.Columns.Where(series => series.Field == SeriesField.Availability).SelectMany(s => s.Scales.Keys)
            .ToHashSet();
        Unit[] plants =
            [.. grid.Units.Where(unit => unit.Capacity > 0 && (unit.Cost != 0 || unit.CostSlope > 0 || unit.CostSteps.Count > 0))];
        plants = Array.FindAll(plants, unit => !weather.Contains(unit.Id)) is [_, _, ..] steady ? steady : plants;
        var owners = grid.UnitColumns["owner"];
        var byOwner = plants.Where(unit => owners?.ContainsKey(unit.Id) == true).GroupBy(unit => IdSet.Loosen(owners![unit.Id])).ToList();
        var firms = byOwner.Count > 1
            ? byOwner.Select(own => new StarterFirm(owners![own.First().Id], own.First().Id, own.Sum(unit => unit.Capacity ?? 0)))
            : plants.Select(unit => new StarterFirm(null, unit.Id, unit.Capacity ?? 0));
        return [.. firms.OrderByDescending(firm => firm.Mw).Take(FirmCounts[0])];
    }

    private static string? Interfaces(ImportedGrid grid)
    {
        var (network, borders) = (grid.Network, grid.Network.Borders().ToList());
        if (borders.Count == 0)
            return null;
        if (borders.TrueForAll(border => grid.Interfaces.Any(stated => (stated.From, stated.To) == border)))
            return StarterText.FromGrid;
        var unlimited = (network with { Lines = [.. network.Lines.Where(line => line.Limit is null)], Links = [] }).Borders().ToHashSet();
        return unlimited.Count == 0 ? StarterText.ByShare : $"[{string.Join(", ", borders.Select(Row))}]";

        string Row((string From, string To) border) => $"{{from: {StarterText.Quoted(border.From)}, to: {StarterText.Quoted(border.To)}, "
            + (unlimited.Contains(border) ? "limit: inf}" : "share: 0.7}");
    }

    private StarterChoices FirstChoices(ImportedGrid grid)
    {
        int zones = grid.Network.Nodes.DistinctBy(node => node.Zone).Count();
        double dearest = grid.Units.Select(unit =>
            unit.CostSteps is [.., var last] ? last.Cost : unit.Cost + unit.CostSlope * (unit.Capacity ?? 0))
            .Where(double.IsFinite).DefaultIfEmpty().Max();
        return new StarterChoices(Path.GetRelativePath(folder, gridPath).Replace('\\', '/'), grid.Name)
        {
            Costs = costs.Count > 0 ? Path.GetFileName(CostsPath) : null,
            Zones = zones,
            Interfaces = Interfaces(grid),
            Firms = Largest(grid),
            Hour = grid.Series.Hours > 1 ? 0 : null,
            Horizon = grid.Storage.Count > 0 && grid.Series.Hours > 1 ? Math.Min(Day, grid.Series.Hours) : null,
            PriceCap = Math.Max(UsualPriceCap, 1000 * Math.Ceiling(dearest / 500)),
            FlowBased = zones > 1,
        };
    }

    // The choices under which the nodal market clears, in the tried hour with the highest congestion rent.
    private StarterChoices Clearing(StarterChoices choices, ImportedGrid grid, out bool congested)
    {
        try
        {
            // A later block of storage may need all those before it.
            int span = choices.Horizon ?? grid.Series.Hours;
            var study = Parse(choices with { Horizon = null, Firms = [] }).Study;
            var (hour, cleared) = Enumerable.Range(0, HoursTried).Select(k => k * span / HoursTried).Distinct()
                .Select(hour => (hour, Result: (study with { Market = study.MarketAt(hour) }).Clear(null, cancellation)))
                .MinBy(tried => (tried.Result.Settlement.ShedMw > Numbers.Negligible, tried.Result.Settlement.OperatorNetExpense));
            congested = cleared.Binding.Count > 0;
            return choices with { Hour = choices.Hour is null ? null : hour };
        }
        catch (CannotClearException error) when (error.SurplusMw > 0 && !choices.IgnoresMinimumOutput)
        {
            return Clearing(choices with { IgnoresMinimumOutput = true }, grid, out congested);
        }
    }

    private (StarterChoices Choices, double? Seconds) Sized(StarterChoices choices)
    {
        foreach (int count in FirmCounts.Select(count => Math.Min(count, choices.Firms.Count)).Append(0).Distinct())
        {
            choices = choices with { Firms = [.. choices.Firms.Take(count)] };
            try
            {
                if (Trial(choices) is { } seconds)
                    return (choices, seconds);
            }
            catch (Exception error) when (error is InputException or CannotClearException && choices.FlowBased)
            {
                // Not every grid has a flow-based domain. Any other fault comes up again.
                return Sized(choices with { FlowBased = false });
            }
        }

        return (choices, null);
    }

    // The seconds that it takes, or null if they are too many.
    private double? Trial(StarterChoices choices)
    {
        long started = Stopwatch.GetTimestamp();
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        patience.CancelAfter(options.TimeLimit ?? UsualPatience);
        try
        {
            Parse(choices).Study.Compare(options with { TimeLimit = null }, patience.Token);
            return Stopwatch.GetElapsedTime(started).TotalSeconds;
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return null;
        }
    }

    private StudyFile Parse(StarterChoices choices)
    {
        var rows = costs.Select(unit => $"  - {{id: {StarterText.Quoted(unit.Id)}, cost: {Numbers.Unrounded(unit.Cost)}}}\n");
        return StudyFile.Parse(
            StarterText.Of(choices with { Costs = null }) + (costs.Count > 0 ? $"units:\n{string.Concat(rows)}" : ""), studyPath, folder);
    }
}

/// <summary>A first study, ready to be saved.</summary>
/// <param name="Text">The study.</param>
/// <param name="Costs">Its table of made-up costs, if any.</param>
/// <param name="Seconds">How long comparing its designs took, or null if that was given up.</param>
/// <param name="Warnings">What its reader warns of, and what the trials showed.</param>
internal sealed record Draft(string Text, Table? Costs, double? Seconds, IReadOnlyList<string> Warnings);
