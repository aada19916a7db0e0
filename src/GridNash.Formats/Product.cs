using System.Reflection;

namespace GridNash.Formats;

internal static class Product
{
    /// <summary>The release, without the commit that the build appends.</summary>
    public static string Version =>
        typeof(Product).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion.Split('+')[0];
}
