using System.Net;
using GridNash.Formats.Documents;

namespace GridNash.Formats.Render;

/// <summary>What HTML and SVG share.</summary>
internal static class Markup
{
    /// <summary>Users' text, made to stay text in an element or an attribute.</summary>
    public static string Escape(string text) => WebUtility.HtmlEncode(Words.Visible(text));
}
