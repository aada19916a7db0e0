using System.IO.Compression;
using GridNash.Formats.Read.Input;

namespace GridNash.Formats.Read.Matpower;

/// <summary>Finds the MATPOWER case in a MAT-file of version 5, which MATLAB writes for both -v6 and -v7.</summary>
internal static class MatFile
{
    private const int HeaderBytes = 128, Version5 = 0x100, Version73 = 0x200;

    // Deflate cannot shrink anything further.
    private const long BestCompression = 1032;

    private const string Remedy = "Load it in MATLAB or Octave, and save it with save('case.mat', 'mpc', '-v7').";

    // The others may be huge and sparse, and count only by being there.
    private static readonly string[] Decoded =
        ["version", "baseMVA", "bus", "gen", "branch", "gencost", "dcline", "dclinecost", "bus_name", "gen_name", "gentype", "genfuel"];

    public static bool Shows(FileStart file) => file.StartsWith("MATLAB "u8) && HasByteOrder(file.Bytes);

    public static CaseVariables Read(string path, Warnings warnings)
    {
        byte[] bytes = TextFile.ReadBytes(path, InputLimits.FileBytes);
        var where = new Location(path);
        try
        {
            var (prefix, fields) = FindCase(Variables(Body(bytes)), where, warnings);
            Dictionary<string, MatlabValue> values = [];
            foreach (var (name, array) in fields.Where(field => !field.Value.IsEmpty || Decoded.Contains(field.Key)))
            {
                if (array.IsComplex && Decoded.Contains(name))
                    warnings.Add(where, "Only the real part of these complex matrices was read", prefix + name);
                if ((Decoded.Contains(name) ? array.Value() : MatlabMatrix.Empty) is { } value)
                    values[prefix + name] = value;
                else
                    warnings.Add(where, "These hold neither a matrix nor plain text, and were left out", prefix + name);
            }

            return new CaseVariables(prefix, values);
        }
        catch (InputException error)
        {
            throw where.Error(error.Message);
        }
    }

    private static bool HasByteOrder(ReadOnlySpan<byte> bytes) =>
        bytes.Length >= HeaderBytes && bytes[(HeaderBytes - 2)..HeaderBytes] is [(byte)'I', (byte)'M'] or [(byte)'M', (byte)'I'];

    private static MatElement Body(byte[] bytes)
    {
        if (bytes.Length >= 4 && bytes.AsSpan(0, 4).Contains((byte)0))
            throw new InputException($"This is a MAT-file of version 4, or none at all, and only version 5 is read. {Remedy}");
        if (bytes.Length < HeaderBytes && bytes.AsSpan().StartsWith("MATLAB"u8))
            throw MatElement.Damaged("it ends inside its header");
        bool bigEndian = HasByteOrder(bytes)
            ? bytes[HeaderBytes - 2] == 'M'
            : throw new InputException($"This is not a MAT-file of version 5. {Remedy}");
        return MatElement.Bits(bytes.AsSpan(HeaderBytes - 4, 2), bigEndian) switch
        {
            Version5 => new MatElement(MatElement.Kind.Array, bytes.AsMemory(HeaderBytes), bigEndian),
            Version73 => throw new InputException($"This is a MAT-file of version 7.3, and only version 5 is read. {Remedy}"),
            _ => throw MatElement.Damaged("its header names no known version"),
        };
    }

    private static Dictionary<string, MatArray> Variables(MatElement body)
    {
        Dictionary<string, MatArray> variables = [];
        long room = InputLimits.FileBytes;
        foreach (var (index, element) in body.Parts().Index())
        {
            if (index == InputLimits.MatVariables)
                throw new InputException(
                    $"The file has more than the limit of {InputLimits.MatVariables:N0} variables. Save the case alone.");
            var plain = element.Type == MatElement.Kind.Compressed ? Expand(element, room) : element;
            room -= plain.Data.Length;
            var array = new MatArray(plain);
            variables[array.Name] = array;
        }

        return variables;
    }

    // The tag inside states the size, so nothing is expanded before that is known to fit.
    private static MatElement Expand(MatElement element, long room)
    {
        try
        {
            using var stream = new ZLibStream(new MemoryStream(element.Data.ToArray()), CompressionMode.Decompress);
            Span<byte> tag = stackalloc byte[MatElement.TagBytes];
            stream.ReadExactly(tag);
            long size = (long)MatElement.Bits(tag[4..], element.BigEndian);
            if (size > room)
                throw new InputException($"The file expands past the limit of {InputLimits.FileBytes >> 20} MB. Save the case alone.");
            var data = new byte[size <= BestCompression * element.Data.Length ? size : throw new InvalidDataException()];
            stream.ReadExactly(data);

            // Reading on to the end tests the checksum.
            return stream.ReadByte() < 0
                ? new MatElement((MatElement.Kind)MatElement.Bits(tag[..4], element.BigEndian), data, element.BigEndian)
                : throw new InvalidDataException();
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw MatElement.Damaged("a compressed variable cannot be expanded");
        }
    }

    private static (string Prefix, Dictionary<string, MatArray> Fields) FindCase(
        Dictionary<string, MatArray> variables, Location where, Warnings warnings)
    {
        string[] cases = [.. variables.Keys.Where(name => variables[name].Fields().ContainsKey("bus"))];
        if (cases.Length == 0)
        {
            return variables.ContainsKey("bus")
                ? ("", variables)
                : throw new InputException("The file holds no MATPOWER case: no variable or field is called 'bus'. Name a case file.");
        }

        string chosen = cases.Length == 1 ? cases[0] : cases.Contains("mpc") ? "mpc" : throw new InputException(
            $"The file holds several cases, such as {Location.Quote(cases[0])} and {Location.Quote(cases[1])}. Save one alone, or call "
                + "it mpc.");
        foreach (string other in cases.Where(name => name != chosen))
            warnings.Add(where, "The case 'mpc' was read, and these were left out", other);
        return ($"{chosen}.", variables[chosen].Fields());
    }
}
