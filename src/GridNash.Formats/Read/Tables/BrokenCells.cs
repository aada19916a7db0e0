using System.IO.Compression;
using System.Xml;
using GridNash.Formats.Read.Input;

namespace GridNash.Formats.Read.Tables;

/// <summary>
/// Finds the cells of an .xlsx sheet that show an error, or hold a formula that was never calculated.
/// ExcelDataReader reports both as empty, which would turn a failed look-up of a limit into no limit.
/// </summary>
internal static class BrokenCells
{
    /// <summary>What each such cell shows, by its row and column, counted from 0.</summary>
    public static Dictionary<(int Row, int Column), string> Find(ZipArchive zip, string sheet)
    {
        string? id = Elements(zip, "xl/workbook.xml", "sheet").Where(xml => xml.GetAttribute("name") == sheet).Select(RelationOf)
            .FirstOrDefault();
        string? target = Elements(zip, "xl/_rels/workbook.xml.rels", "Relationship")
            .Where(xml => xml.GetAttribute("Id") == id).Select(xml => xml.GetAttribute("Target")).FirstOrDefault();
        Dictionary<(int, int), string> broken = [];
        int row = -1, column = -1;

        // A row or a cell need not state its address, and then follows the one before.
        foreach (var xml in Elements(zip, target is ['/', .. var absolute] ? absolute : $"xl/{target}", "row", "c"))
        {
            string? address = xml.GetAttribute("r");
            if (xml.LocalName == "row")
            {
                (row, column) = (int.TryParse(address, out int number) ? number - 1 : row + 1, -1);
                continue;
            }

            column = address is null ? column + 1 : ColumnOf(address);
            if (Fault(xml) is { } fault)
                broken[(row, column)] = fault;
        }

        return broken;
    }

    private static int ColumnOf(string address) =>
        address.TakeWhile(char.IsAsciiLetter).Aggregate(0, (number, letter) => 26 * number + char.ToUpperInvariant(letter) - 'A' + 1) - 1;

    private static string? Fault(XmlReader xml)
    {
        string? type = xml.GetAttribute("t"), value = null, element = null;
        bool formula = false;
        for (int depth = xml.Depth; (xml.Depth > depth || xml is { NodeType: XmlNodeType.Element, IsEmptyElement: false }) && xml.Read();)
        {
            element = xml.NodeType == XmlNodeType.Element ? xml.LocalName : element;
            formula |= element == "f";
            value = xml.NodeType == XmlNodeType.Text && element == "v" ? xml.Value : value;
        }

        return type == "e" ? value ?? "#ERROR!" : formula && value is null && type != "str" ? InputValue.BrokenFormula : null;
    }

    private static string? RelationOf(XmlReader xml)
    {
        while (xml.MoveToNextAttribute())
        {
            if (xml.LocalName == "id")
                return xml.Value;
        }

        return null;
    }

    private static IEnumerable<XmlReader> Elements(ZipArchive zip, string part, params string[] names)
    {
        if (zip.GetEntry(part) is not { } entry)
            yield break;
        using var xml = XmlReader.Create(entry.Open(), new XmlReaderSettings { CloseInput = true });
        while (xml.Read())
        {
            if (xml.NodeType == XmlNodeType.Element && names.Contains(xml.LocalName))
                yield return xml;
        }
    }
}
