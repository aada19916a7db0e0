using GridNash.Formats.Documents;
using GridNash.Markets;
using GridNash.Studies;

namespace GridNash.Formats.Reports.Plays;

/// <summary>The figure by which designs are compared: welfare, or else production cost with any shed demand at the price cap.</summary>
/// <param name="Name">In a sentence.</param>
/// <param name="IsWelfare">Whether more of it is better.</param>
internal sealed record Yardstick(string Name, bool IsWelfare = false)
{
    public string Title => Words.Capitalised(Name);

    public static Yardstick Of(IReadOnlyCollection<DesignResult> designs) =>
        designs.Any(design => design.Truthful.Welfare is not null) ? new("welfare", IsWelfare: true) : Cost(designs);

    public static Yardstick Cost(IEnumerable<DesignResult> designs) =>
        new(designs.Any(Sheds) ? "cost with shed demand at the cap" : "production cost");

    public static bool Sheds(DesignResult design) => NamedPlay.All(design).Any(play => play.Outcome.ShedMw > Numbers.Negligible);

    public double Of(Settlement play) => IsWelfare ? play.Welfare ?? 0 : play.CostWithShedding;

    public ValueRange? Range(DesignResult design) => IsWelfare ? design.Welfare : design.CostWithShedding;

    /// <summary>The worse end of that range, however the equilibria were ranked.</summary>
    public double? AtWorst(DesignResult design) => IsWelfare ? design.Welfare?.Min : design.CostWithShedding?.Max;
}
