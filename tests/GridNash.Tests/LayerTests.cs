using System.Text.RegularExpressions;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;
using static ArchUnitNET.Fluent.ArchRuleDefinition;
using Assembly = System.Reflection.Assembly;
using Type = System.Type;

namespace GridNash.Tests;

/// <summary>Who may use whom. Layers are namespaces below <c>GridNash</c>, and <c>A.*</c> is A with all that lies in it.</summary>
public class LayerTests
{
    private static readonly string[] Library =
    [
        "",
        "Optimisation", "Optimisation.DualMethod", "Optimisation.Highs", "Optimisation.Parametric", "Optimisation.Milp",
        "Grids.*",
        "Markets", "Markets.Model", "Markets.Auctions", "Markets.Rules.*", "Markets.Storage", "Markets.Accounting",
        "Games", "Games.NormalForm", "Games.TwoStage", "Games.Mixing", "Games.Equilibria", "Games.Ranges", "Games.Methods.*",
        "Games.Certification",
        "Rights.*",
        "Studies.*",
        "Sweeps.*",
        "Zoning.*",
    ];

    private static readonly Assembly[] Assemblies =
        [.. new[] { "GridNash", "GridNash.Formats", "GridNash.Cluster", "GridNash.Cli" }.Select(Assembly.Load)];

    private static readonly Architecture Product = new ArchLoader().LoadAssemblies(Assemblies).Build();

    public static TheoryData<string> LowerLayers => [.. Library[..^1]];

    [Theory]
    [MemberData(nameof(LowerLayers))]
    public void Library_UsesOnlyEarlierLayers(string layer) =>
        AssertNoUse(In(layer), In(Library[(Array.IndexOf(Library, layer) + 1)..]));

    [Fact]
    public void Library_HasNoTypeOutsideTheLayers() => Assert.All(
        SourceTypes().Where(type => type.Assembly.Name.Split(',')[0] == "GridNash"),
        type => Assert.Matches(In(Library), type.Namespace.FullName));

    [Fact]
    public void Library_TouchesNoFileOrConsole() => AssertNone(Violations(
        Product,
        In(Library),
        Types(true).That().HaveFullNameMatching(@"^System\.(Console|IO\.(File|Directory|Drive|Stream(Reader|Writer)|RandomAccess))")));

    [Fact]
    public void Optimisation_KnowsNoGrid() => AssertNoUse(In("Optimisation.*"), In("Grids.*"));

    [Fact]
    public void NormalForm_KnowsNoMarket() => AssertNoUse(In("Games.NormalForm"), In("Grids.*", "Markets.*", "Games"));

    [Theory]
    [InlineData("Documents", "Render.* Reports.*")]
    [InlineData("Render", "Render.Drawing Render.Page")]
    [InlineData("Render.Drawing", "Render.Page")]
    [InlineData("Render.*", "Reports.*")]
    [InlineData("Reports.*", "Write.* Export")]
    [InlineData("Read.*", "Render.* Reports.* Write.* Export")]
    public void Formats_UsesOnlyEarlierLayers(string layer, string later) =>
        AssertNoUse(In($"Formats.{layer}"), In([.. later.Split(' ').Select(name => $"Formats.{name}")]));

    [Theory]
    [InlineData("Formats.*")]
    [InlineData("Cli.*")]
    [InlineData("Cluster.*")]
    public void Outside_DrivesNoSolver(string layer)
    {
        AssertNoUse(
            In(layer), Except(In("Optimisation.*"), In("Optimisation.Milp")),
            In("Games.TwoStage.*", "Games.Mixing.*", "Games.Equilibria.*", "Games.Methods.*", "Games.Certification.*"));

        // The exporters write the model.
        AssertNoUse(Except(In(layer), In("Formats.Write.Export")), In("Optimisation.Milp"));
    }

    // Table and Table<T> are one name for one thing.
    [Fact]
    public void Types_ShareNoName() => AssertNone(SourceTypes()
        .Select(type => Regex.Replace(type.FullName, @"`\d+", ""))
        .Distinct()
        .GroupBy(name => name.Split('.', '+')[^1])
        .Where(alike => alike.Count() > 1)
        .Select(alike => string.Join(" and ", alike)));

    [Theory]
    [InlineData(typeof(LayerBreaches.InMethod))]
    [InlineData(typeof(LayerBreaches.InLambda))]
    [InlineData(typeof(LayerBreaches.InNestedLambda))]
    [InlineData(typeof(LayerBreaches.InLocalIterator))]
    [InlineData(typeof(LayerBreaches.InIterator))]
    [InlineData(typeof(LayerBreaches.InLambdaOfIterator))]
    [InlineData(typeof(LayerBreaches.InAsyncMethod))]
    [InlineData(typeof(LayerBreaches.InAsyncLambda))]
    public void Rules_SeeAUseWhereverTheCompilerPutsIt(Type breach)
    {
        var breaches = new ArchLoader().LoadNamespacesWithinAssembly(breach.Assembly, breach.Namespace).Build();
        var found = Violations(breaches, In("Tests.LayerBreaches"), Types(true).That().ResideInNamespaceMatching(In("Formats")));

        Assert.Contains(found, violation => violation.Contains($"{breach.FullName} ", StringComparison.Ordinal));
    }

    // Orleans' generator and the compiler add types in other namespaces.
    private static IEnumerable<IType> SourceTypes() =>
        Product.Types.Where(type => Regex.IsMatch(type.FullName, @"^GridNash\.[^<]+$"));

    private static string In(params string[] layers) =>
        $"^({string.Join('|', layers.Select(layer => Regex.Escape($"GridNash.{layer}".TrimEnd('.')).Replace(@"\.\*", @"(\..+)?")))})$";

    private static string Except(string namespaces, string excepted) => $"(?!{excepted}){namespaces}";

    private static void AssertNoUse(string users, params string[] used) =>
        AssertNone(Violations(Product, users, Types(true).That().ResideInNamespaceMatching(string.Join('|', used))));

    // A rule about a namespace without types fails too, so a renamed folder cannot slip out.
    private static IEnumerable<string> Violations(Architecture architecture, string users, IObjectProvider<IType> used) =>
        Types().That().ResideInNamespaceMatching(users).Should().NotDependOnAny(used)
            .Evaluate(architecture).Where(result => !result.Passed).Select(result => result.Description);

    private static void AssertNone(IEnumerable<string> faults)
    {
        string all = string.Join('\n', faults);
        Assert.True(all.Length == 0, all);
    }
}
