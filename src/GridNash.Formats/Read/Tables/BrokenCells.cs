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
    /// <summary>What each such cell shows, by its address, such as <c>C7</c>.</summary>
    public static Dictionary<string, string> Find(ZipArchive zip, string sheet)
    {
        string? id = Elements(zip, "xl/workbook.xml", "sheet").Where(xml => xml.GetAttribute("name") == sheet).Select(RelationOf)
            .FirstOrDefault();
        string? target = Elements(zip, "xl/_rels/workbook.xml.rels", "Relationship")
            .Where(xml => xml.GetAttribute("Id") == id).Select(xml => xml.GetAttribute("Target")).FirstOrDefault();
        Dictionary<string, string> broken = [];
        foreach (var xml in Elements(zip, target is ['/', .. var absolute] ? absolute : $"xl/{target}", "c"))
        {
            if (xml.GetAttribute("r") is { } address && Fault(xml) is { } fault)
                broken[address] = fault;
        }

        return broken;
    }

    /// <summary>The address of a cell, from a row and a column that are counted from 0.</summary>
    public static string Address(int row, int column) => $"{Letters(column)}{row + 1}";

    private static string Letters(int column) => $"{(column >= 26 ? Letters(column / 26 - 1) : "")}{(char)('A' + column % 26)}";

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

    private static IEnumerable<XmlReader> Elements(ZipArchive zip, string part, string name)
    {
        if (zip.GetEntry(part) is not { } entry)
            yield break;
        using var xml = XmlReader.Create(entry.Open(), new XmlReaderSettings { CloseInput = true });
        while (xml.Read())
        {
            if (xml.NodeType == XmlNodeType.Element && xml.LocalName == name)
                yield return xml;
        }
    }
}
