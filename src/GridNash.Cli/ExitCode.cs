namespace GridNash.Cli;

/// <summary>Scripts rely on these numbers.</summary>
internal enum ExitCode
{
    Done = 0,
    CheckFailed = 1,
    BadInput = 2,
    CannotClear = 3,
    StoppedAtLimit = 4,

    /// <summary>A fault of GridNash itself: EX_SOFTWARE in sysexits.h.</summary>
    InternalError = 70,
    Interrupted = 130,
}
