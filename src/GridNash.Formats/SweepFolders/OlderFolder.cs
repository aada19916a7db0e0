using GridNash.Sweeps;

namespace GridNash.Formats.SweepFolders;

/// <summary>
/// A folder of an older format. Its rows lack some figures, and others have been corrected since, so they are never mixed with new rows:
/// a finished folder is read as it is, and an unfinished one is set aside within itself and begun again.
/// </summary>
internal static class OlderFolder
{
    public static string ArchiveName(int format) => $"format-{format}";

    /// <summary>
    /// Moves the saved work into a subfolder, which the release that made it can resume. The manifest is replaced only afterwards, so
    /// after an interruption the folder is still older and unfinished, and this is simply done again.
    /// </summary>
    public static void SetAside(string path, Manifest manifest)
    {
        string archive = Path.Combine(path, ArchiveName(manifest.Format)), parts = Path.Combine(path, SweepFolder.PartsName);
        manifest.Save(archive);
        Directory.CreateDirectory(Path.Combine(archive, SweepFolder.PartsName));
        string[] files =
        [
            Path.Combine(path, SweepFolder.Summary), Path.Combine(path, SweepFolder.Totals),
            .. Directory.Exists(parts) ? Directory.GetFiles(parts, SweepFolder.PartPattern) : [],
        ];
        foreach (string file in files.Where(File.Exists))
            File.Move(file, Path.Combine(archive, Path.GetRelativePath(path, file)), overwrite: true);
    }

    /// <summary>Adds those of today's figures that follow from the ones saved in format 1.</summary>
    public static SweepCell Complete(SweepPlan plan, SweepCell cell)
    {
        bool sheds = cell.Rows.Any(row => row.Figures?.ShedMwh > 0);
        double cap = sheds ? plan.StudyOf(cell.Index).Market.PriceCap ?? 0 : 0;
        return cell with { Rows = [.. cell.Rows.Select(row => row.Figures is { } saved ? row with { Figures = Derive(saved) } : row)] };

        HourlyFigures Derive(HourlyFigures saved) => saved with
        {
            CostWithShedding = saved.ProductionCost + cap * saved.ShedMwh,
            ConsumerCost = saved.LoadPayments + saved.OperatorNetExpense,
        };
    }

    /// <summary>What a reader of a finished folder has to know.</summary>
    public static string Note(Manifest manifest) =>
        $"These cells were solved by GridNash {manifest.Version}, in folder format {manifest.Format}, and are shown as saved. They have no "
        + "ranges of payments, withholding or extra payoff, and the totals by firm, plant, line and zone are unavailable. Their inc-dec "
        + "energy includes what would have been sold at cost too, their worst equilibria were chosen without the cost of shed demand, "
        + "their overloads may be wrong where links join areas, and milp may have missed equilibria. "
        + "For today's figures, sweep into another folder.";
}
