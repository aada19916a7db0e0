using GridNash.Optimisation.Milp;
using static GridNash.Formats.Write.Export.NamedModel;

namespace GridNash.Formats.Write.Export;

/// <summary>Free MPS. Readers disagree on OBJSENSE, and CBC ignores it, so a maximum is written as the minimum of the negative.</summary>
internal static class MpsWriter
{
    public static void Write(TextWriter writer, NamedModel model)
    {
        var rows = model.Programme.Rows;
        writer.WriteLine($"* {model.Title}");
        writer.WriteLine($"* Minimises {(model.Maximise ? "minus " : "")}{model.Columns[model.Objective]}.");
        writer.WriteLine("NAME gridnash FREE");
        writer.WriteLine("ROWS");
        writer.WriteLine($" N {ObjectiveRow}");
        foreach (var (r, row) in rows.Index())
            writer.WriteLine($" {row.Relation switch { Relation.AtMost => 'L', Relation.AtLeast => 'G', _ => 'E' }} {model.Rows[r]}");
        WriteColumns(writer, model);
        writer.WriteLine("RHS");
        foreach (var (r, row) in rows.Index().Where(row => row.Item.Bound != 0))
            writer.WriteLine($" rhs {model.Rows[r]} {Number(row.Bound)}");
        writer.WriteLine("BOUNDS");
        foreach (var (column, name) in model.Programme.Columns.Zip(model.Columns))
            WriteBounds(writer, column, name);
        writer.WriteLine("ENDATA");
    }

    private static void WriteColumns(TextWriter writer, NamedModel model)
    {
        var entries = model.Programme.Rows
            .SelectMany((row, r) => row.Terms.Select(term => (term.Column, Row: model.Rows[r], term.Coefficient)))
            .ToLookup(entry => entry.Column);
        writer.WriteLine("COLUMNS");
        foreach (var (j, name) in model.Columns.Index())
        {
            // A column exists only by its entries.
            if (j == model.Objective || !entries.Contains(j))
                writer.WriteLine($" {name} {ObjectiveRow} {Number(j != model.Objective ? 0 : model.Maximise ? -1 : 1)}");
            foreach (var (_, row, coefficient) in entries[j])
                writer.WriteLine($" {name} {row} {Number(coefficient)}");
        }
    }

    private static void WriteBounds(TextWriter writer, MilpVariable column, string name)
    {
        if (column.IsBinary || (double.IsInfinity(column.Lower) && double.IsInfinity(column.Upper)))
        {
            writer.WriteLine($" {(column.IsBinary ? "BV" : "FR")} bound {name}");
            return;
        }

        if (column.Lower != 0)
            writer.WriteLine(double.IsInfinity(column.Lower) ? $" MI bound {name}" : $" LO bound {name} {Number(column.Lower)}");
        if (double.IsFinite(column.Upper))
            writer.WriteLine($" UP bound {name} {Number(column.Upper)}");
    }
}
