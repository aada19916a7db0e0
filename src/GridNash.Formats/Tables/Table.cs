using GridNash.Formats.Input;

namespace GridNash.Formats.Tables;

/// <summary>The rows of a table, whether the study lists them or names a CSV file or an Excel sheet.</summary>
internal static class Table
{
    /// <summary>Reads the rows. An absent table has none.</summary>
    public static IReadOnlyList<Mapping> Read(Entry? table, IReadOnlyList<string> keys, ReadContext context) =>
        table is null ? [] : [.. (table.Items ?? throw table.Error($"{context.File}: tables in files are not read yet.")).Select(row => row.Fields(keys))];

    /// <summary>Whether an entry names a file, rather than holding its values itself.</summary>
    public static bool IsFile(Entry entry) => entry.Scalar is not null || entry.Find("file")?.Scalar is not null;
}
