using System.IO.Compression;
using System.Text;

namespace GridNash.Tests.Readers;

/// <summary>Writes MAT-files of version 5, as MathWorks' "MAT-File Format" lays them out.</summary>
internal sealed record MatFileWriter(bool BigEndian = false, bool Compressed = false, bool Narrow = false)
{
    public static byte[] Deflate(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var stream = new ZLibStream(packed, CompressionLevel.Fastest))
            stream.Write(bytes);
        return packed.ToArray();
    }

    public byte[] File(params byte[][] variables) =>
    [
        .. Encoding.ASCII.GetBytes("MATLAB 5.0 MAT-file".PadRight(124)), .. Ordered([0, 1]), .. Ordered("IM"u8.ToArray()),
        .. variables.SelectMany(variable => Compressed ? Packed(Deflate(variable)) : variable),
    ];

    public byte[] Packed(byte[] deflated) => [.. Integers(15, deflated.Length), .. deflated];

    public byte[] Struct(string name, params (string Name, byte[] Array)[] fields) => Array(
        name, 2, 1, 1,
        [Element(5, Integers(32)), Element(1, Encoding.ASCII.GetBytes(
            string.Concat(fields.Select(field => field.Name.PadRight(32, '\0'))))), .. fields.Select(field => field.Array)]);

    public byte[] Matrix(double[][] rows, string name = "") =>
        Array(name, 6, rows.Length, rows[0].Length,
            Numbers([.. Enumerable.Range(0, rows[0].Length).SelectMany(column => rows.Select(row => row[column]))]));

    public byte[] Sparse(double[][] rows, string name = "")
    {
        var entries = Enumerable.Range(0, rows[0].Length).SelectMany(column =>
            rows.Select((row, index) => (Row: index, Column: column, Value: row[column]))).Where(entry => entry.Value != 0).ToArray();
        int[] starts = [.. Enumerable.Range(0, rows[0].Length + 1).Select(column => entries.Count(entry => entry.Column < column))];
        return Array(
            name, 5, rows.Length, rows[0].Length,
            Element(5, Integers([.. entries.Select(entry => entry.Row)])), Element(5, Integers(starts)),
                Numbers([.. entries.Select(entry => entry.Value)]));
    }

    public byte[] Text(string text) => Array("", 4, 1, text.Length, Narrow
        ? Element(16, Encoding.UTF8.GetBytes(text))
        : Element(4, (BigEndian ? Encoding.BigEndianUnicode : Encoding.Unicode).GetBytes(text)));

    public byte[] Cells(params string[] texts) => Array("", 1, texts.Length, 1, [.. texts.Select(Text)]);

    public byte[] Array(string name, int type, int rows, int columns, params byte[][] parts) => Element(
        14, [.. Element(6, Integers(type, 0)), .. Element(5, Integers(rows, columns)), .. Element(1, Encoding.ASCII.GetBytes(name)),
            .. parts.SelectMany(part => part)]);

    public byte[] Integers(params int[] values) => [.. values.SelectMany(value => Ordered(BitConverter.GetBytes(value)))];

    private byte[] Numbers(double[] values) =>
        Narrow && values.All(value => value == (byte)value) ? Element(2, [.. values.Select(value => (byte)value)])
        : Narrow && values.All(value => value == (short)value)
            ? Element(3, [.. values.SelectMany(value => Ordered(BitConverter.GetBytes((short)value)))])
        : Element(9, [.. values.SelectMany(value => Ordered(BitConverter.GetBytes(value)))]);

    private byte[] Element(int type, byte[] data) => data.Length is > 0 and <= 4
        ? [.. Integers((data.Length << 16) | type), .. data, .. new byte[4 - data.Length]]
        : [.. Integers(type, data.Length), .. data, .. new byte[-data.Length & 7]];

    private byte[] Ordered(byte[] littleEndian) => BigEndian ? [.. Enumerable.Reverse(littleEndian)] : littleEndian;
}
