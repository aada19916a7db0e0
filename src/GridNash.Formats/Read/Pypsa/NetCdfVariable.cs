using System.Globalization;
using System.Text.RegularExpressions;
using GridNash.Formats.Read.Input;
using PureHDF;

namespace GridNash.Formats.Read.Pypsa;

/// <summary>A variable of a netCDF 4 file, as the text that a CSV file would hold. It undoes xarray's encodings.</summary>
/// <param name="Shape">The length of each dimension.</param>
/// <param name="Cell">By position, with the last dimension fastest. A missing value is empty.</param>
internal sealed partial record NetCdfVariable(int[] Shape, Func<int, string> Cell)
{
    private static readonly Dictionary<string, double> SecondsIn = new()
    {
        ["days"] = 86_400,
        ["hours"] = 3600,
        ["minutes"] = 60,
        ["seconds"] = 1,
        ["milliseconds"] = 1e-3,
        ["microseconds"] = 1e-6,
        ["nanoseconds"] = 1e-9,
    };

    public static NetCdfVariable Read(IH5Dataset data, Location where)
    {
        if (data.Space.Dimensions.Aggregate(1.0, (count, length) => count * Math.Max(1, length)) * Math.Max(1, data.Type.Size / 16)
            > InputLimits.Cells)
            throw where.Error($"{data.Name} is past the limit of {InputLimits.Cells:N0} values. Export fewer snapshots.");
        int[] shape = Array.ConvertAll(data.Space.Dimensions, length => (int)length);
        if (shape.Contains(0))
            return new NetCdfVariable(shape, _ => "");
        if (data.Type.Class is H5DataTypeClass.String or H5DataTypeClass.VariableLength)
        {
            string?[] texts = data.Read<string?[]>();

            // Older writers keep a text as a row of single characters.
            return data.Type is { Class: H5DataTypeClass.String, Size: 1 } && shape is [var count, var width]
                ? new NetCdfVariable([count], i => TextFile.Trim(string.Concat(texts.AsSpan(i * width, width))))
                : new NetCdfVariable(shape, i => TextFile.Trim(texts[i] ?? ""));
        }

        var numbers = Numbers(data.Type, data, null);
        double Stated(string name, double otherwise) =>
            data.AttributeExists(name) ? Numbers(data.Attribute(name).Type, null, data.Attribute(name))[0] : otherwise;
        double missing = Stated("_FillValue", double.NaN), scale = Stated("scale_factor", 1), offset = Stated("add_offset", 0);
        var text = Writer(data);
        return new NetCdfVariable(shape, i => double.IsNaN(numbers[i]) || numbers[i] == missing ? "" : text(numbers[i] * scale + offset));
    }

    /// <summary>An attribute that holds text, or null.</summary>
    public static string? Text(IH5Object holder, string name) => holder.AttributeExists(name)
        && holder.Attribute(name) is { Type.Class: H5DataTypeClass.String or H5DataTypeClass.VariableLength } attribute
            ? attribute.Read<string[]>().FirstOrDefault()
            : null;

    private static Func<double, string> Writer(IH5Dataset data)
    {
        if (Text(data, "dtype") == "bool")
            return flag => flag != 0 ? "True" : "False";
        if (Since().Match(Text(data, "units") ?? "") is { Success: true } since
            && SecondsIn.TryGetValue(since.Groups[1].Value, out double seconds)
            && DateTime.TryParse(since.Groups[2].Value, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal, out var start))
            return count => start.AddSeconds(Math.Round(count * seconds)).ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);

        // Single precision is written as briefly as it was typed: 0.1, not 0.10000000149.
        bool single = data.Type is { Class: H5DataTypeClass.FloatingPoint, Size: 4 };
        return number => double.IsInfinity(number) ? (number > 0 ? "inf" : "-inf")
            : single ? ((float)number).ToString(CultureInfo.InvariantCulture)
            : number.ToString(CultureInfo.InvariantCulture);
    }

    private static double[] Numbers(IH5DataType type, IH5Dataset? data, IH5Attribute? attribute)
    {
        bool whole = type.Class is H5DataTypeClass.FixedPoint or H5DataTypeClass.Enumerated;
        bool signed = type.Class != H5DataTypeClass.FixedPoint || type.FixedPoint.IsSigned;
        return (whole, type.Size, signed) switch
        {
            (false, 8, _) when type.Class == H5DataTypeClass.FloatingPoint => As<double>(),
            (false, 4, _) when type.Class == H5DataTypeClass.FloatingPoint => As<float>(),
            (true, 1, _) => signed ? As<sbyte>() : As<byte>(),
            (true, 2, _) => signed ? As<short>() : As<ushort>(),
            (true, 4, _) => signed ? As<int>() : As<uint>(),
            (true, 8, _) => signed ? As<long>() : As<ulong>(),
            _ => throw new InvalidDataException($"{data?.Name ?? attribute?.Name} holds neither numbers nor text"),
        };

        double[] As<T>()
            where T : System.Numerics.INumber<T> => Array.ConvertAll(data?.Read<T[]>() ?? attribute!.Read<T[]>(), double.CreateChecked);
    }

    [GeneratedRegex(@"^(\w+) since (.+)$")]
    private static partial Regex Since();
}
