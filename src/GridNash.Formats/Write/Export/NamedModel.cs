using System.Globalization;
using System.Text.RegularExpressions;
using GridNash.Optimisation.Milp;
using GridNash.Studies.Solving;

namespace GridNash.Formats.Write.Export;

/// <summary>A programme whose objective is one column, with names that every reader of MPS and LP files takes.</summary>
internal sealed partial class NamedModel(string title, ExportedMilp milp, bool maximise)
{
    public const string ObjectiveRow = "objective";

    // CBC reads names of up to 100 characters, and some are needed to tell twins apart.
    private const int LongestName = 90;

    public string Title { get; } = Plain(title);

    public MilpModel Programme => milp.Model;

    /// <summary>The column to optimise.</summary>
    public int Objective => milp.CostColumn;

    public bool Maximise => maximise;

    public string[] Columns { get; } = UniqueNames.Names(milp.Model.Columns.Select(column => Plain(column.Name)), "_");

    public string[] Rows { get; } = UniqueNames.Names(milp.Model.Rows.Select(row => Plain(row.Name)), "_");

    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Number(double value) => (value + 0.0).ToString(CultureInfo.InvariantCulture);

    // Every name starts with a word of ours, so none can be taken for a number or a keyword. A long one loses its middle.
    private static string Plain(string name)
    {
        string plain = Unsafe().Replace(name, "_");
        return plain.Length <= LongestName ? plain : $"{plain[..(LongestName / 2 - 1)]}..{plain[^(LongestName / 2 - 1)..]}";
    }

    [GeneratedRegex("[^A-Za-z0-9_.]+")]
    private static partial Regex Unsafe();
}
