using System.Text;

namespace GridNash.Formats.Read.Matpower;

/// <summary>A tagged run of bytes, of which a MAT-file of version 5 is built. MathWorks' "MAT-File Format" defines it.</summary>
internal readonly record struct MatElement(MatElement.Kind Type, ReadOnlyMemory<byte> Data, bool BigEndian)
{
    public const int TagBytes = 8;

    public enum Kind
    {
        Int8 = 1, UInt8, Int16, UInt16, Int32, UInt32, Single, Double = 9, Int64 = 12, UInt64, Array, Compressed, Utf8, Utf16, Utf32,
    }

    /// <summary>How many numbers it holds.</summary>
    public int Count => Data.Length / Width;

    private int Width => Type switch
    {
        Kind.Int8 or Kind.UInt8 => 1,
        Kind.Int16 or Kind.UInt16 => 2,
        Kind.Int32 or Kind.UInt32 or Kind.Single => 4,
        Kind.Double or Kind.Int64 or Kind.UInt64 => 8,
        _ => throw Damaged($"numbers are stored as type {(int)Type}"),
    };

    /// <summary>MATLAB stores numbers in the narrowest type that holds them, whatever their class.</summary>
    public double this[int index]
    {
        get
        {
            ulong bits = index >= 0 && index < Count ? Bits(Data.Span.Slice(index * Width, Width), BigEndian)
                : throw Damaged("an array has too few numbers");
            return Type switch
            {
                Kind.Int8 => (sbyte)bits,
                Kind.Int16 => (short)bits,
                Kind.Int32 => (int)bits,
                Kind.Int64 => (long)bits,
                Kind.Single => BitConverter.UInt32BitsToSingle((uint)bits),
                Kind.Double => BitConverter.UInt64BitsToDouble(bits),
                _ => (double)bits,
            };
        }
    }

    public static InputException Damaged(string fault) => new($"The file is damaged or cut short: {fault}. Copy or save it again.");

    public static ulong Bits(ReadOnlySpan<byte> bytes, bool bigEndian)
    {
        ulong bits = 0;
        for (int index = 0; index < bytes.Length; index++)
            bits = (bits << 8) | bytes[bigEndian ? index : bytes.Length - 1 - index];
        return bits;
    }

    /// <summary>The elements that follow each other in its data.</summary>
    public IEnumerable<MatElement> Parts()
    {
        for (var rest = Data; rest.Length > 0;)
        {
            uint first = rest.Length >= TagBytes ? (uint)Bits(rest.Span[..4], BigEndian) : throw Damaged("it ends inside a tag");

            // Up to four bytes share the eight of their tag, whose first word then holds both size and type.
            bool small = first > ushort.MaxValue;
            var type = (Kind)(first & ushort.MaxValue);
            long start = small ? 4 : TagBytes, size = small ? first >> 16 : (long)Bits(rest.Span[4..TagBytes], BigEndian);
            if (start + size > (small ? TagBytes : rest.Length))
                throw Damaged($"an element of {size:N0} bytes has no room");
            yield return new MatElement(type, rest.Slice((int)start, (int)size), BigEndian);
            long end = type == Kind.Compressed ? start + size : (start + size + 7) / 8 * 8;
            rest = rest[(int)Math.Min(end, rest.Length)..];
        }
    }

    public string Text() => (Type switch
    {
        Kind.Utf8 => Encoding.UTF8,
        Kind.Int8 or Kind.UInt8 => Encoding.Latin1,
        Kind.UInt16 or Kind.Utf16 => BigEndian ? Encoding.BigEndianUnicode : Encoding.Unicode,
        Kind.Utf32 => new UTF32Encoding(BigEndian, byteOrderMark: false),
        _ => throw Damaged($"text is stored as type {(int)Type}"),
    }).GetString(Data.Span);
}
