namespace GridNash.Formats.Read.Input;

/// <summary>Bounds on input, far above real use, so that a wrong or hostile file is refused quickly.</summary>
internal static class InputLimits
{
    public const int StudyBytes = 16 << 20;
    public const int FileBytes = 256 << 20;
    public const int WorkbookExpandedBytes = 512 << 20;
    public const int Nesting = 64;

    /// <summary>Values in a study file, with every alias expanded.</summary>
    public const int StudyValues = 2_000_000;

    /// <summary>Cells in a table of nodes, units and the like, each of which keeps its location.</summary>
    public const int LocatedCells = 5_000_000;

    public const int TableRows = 1_000_000;
    public const int TableColumns = 100_000;

    /// <summary>Cells in any file of tables or series, or numbers in a matrix.</summary>
    public const int Cells = 20_000_000;

    /// <summary>Numbers that the statements of a case file may compute in all.</summary>
    public const int ComputedNumbers = 60_000_000;

    /// <summary>Variables in a MAT-file, or fields in one of its structs.</summary>
    public const int MatVariables = 10_000;

    public const int RawLines = 2_000_000;
    public const int RawLineLength = 10_000;
}
