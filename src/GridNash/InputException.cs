namespace GridNash;

/// <summary>A study, a grid or an option is wrong. The message says what is wrong and how to mend it.</summary>
public sealed class InputException : Exception
{
    /// <summary>Creates the error.</summary>
    /// <param name="message">The fault and its remedy.</param>
    /// <param name="place">See <see cref="Place"/>.</param>
    public InputException(string message, string? place = null)
        : base(message) => Place = place;

    /// <summary>
    /// The part of the study at fault, in the study file's keys, such as <c>units/u1/capacity</c> or
    /// <c>designs/fbmc/shift_keys</c>. Readers turn it into a file and a line. Null if the message already names them.
    /// </summary>
    public string? Place { get; }
}
