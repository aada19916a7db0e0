using GridNash.Optimisation.Milp;
using static GridNash.Formats.Write.Export.NamedModel;

namespace GridNash.Formats.Write.Export;

/// <summary>CPLEX's LP format, with one term on a line, since readers limit a line's length.</summary>
internal static class LpWriter
{
    public static void Write(TextWriter writer, NamedModel model)
    {
        writer.WriteLine($"\\ {model.Title}");
        writer.WriteLine(model.Maximise ? "Maximize" : "Minimize");
        writer.WriteLine($" {ObjectiveRow}: {model.Columns[model.Objective]}");
        writer.WriteLine("Subject To");
        foreach (var (row, name) in model.Programme.Rows.Zip(model.Rows))
        {
            writer.WriteLine($" {name}:");
            foreach (var (column, coefficient) in row.Terms)
                writer.WriteLine($"   {(coefficient < 0 ? '-' : '+')} {Number(Math.Abs(coefficient))} {model.Columns[column]}");
            string relation = row.Relation switch { Relation.AtMost => "<=", Relation.AtLeast => ">=", _ => "=" };
            writer.WriteLine($"   {relation} {Number(row.Bound)}");
        }

        var columns = model.Programme.Columns.Zip(model.Columns).ToLookup(column => column.First.IsBinary);
        writer.WriteLine("Bounds");
        foreach (var (column, name) in columns[false])
            writer.WriteLine($" {Bounds(column, name)}");
        if (columns.Contains(true))
            writer.WriteLine("Binaries");
        foreach (var (_, name) in columns[true])
            writer.WriteLine($" {name}");
        writer.WriteLine("End");
    }

    private static string Bounds(MilpVariable column, string name) => (double.IsFinite(column.Lower), double.IsFinite(column.Upper)) switch
    {
        (true, true) => $"{Number(column.Lower)} <= {name} <= {Number(column.Upper)}",
        (true, false) => $"{name} >= {Number(column.Lower)}",
        (false, true) => $"-inf <= {name} <= {Number(column.Upper)}",
        _ => $"{name} free",
    };
}
