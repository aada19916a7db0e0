namespace GridNash.Formats.Read.Matpower;

/// <summary>The variables of a MATPOWER case, from a script or a MAT-file.</summary>
/// <param name="Prefix">What the names of the case's fields start with. Empty in format 1, where each matrix stands by itself.</param>
/// <param name="Variables">By full name, such as <c>mpc.bus</c>.</param>
internal sealed record CaseVariables(string Prefix, IReadOnlyDictionary<string, MatlabValue> Variables)
{
    public IEnumerable<string> Fields =>
        Variables.Keys.Where(name => name.StartsWith(Prefix, StringComparison.Ordinal)).Select(name => name[Prefix.Length..]);

    public MatlabValue? this[string field] => Variables.GetValueOrDefault(Prefix + field);
}
