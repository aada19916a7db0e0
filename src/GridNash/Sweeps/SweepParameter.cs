using GridNash.Markets;
using GridNash.Studies;

namespace GridNash.Sweeps;

/// <summary>Something that a sweep can vary. <see cref="SweepParameters"/> lists them all.</summary>
/// <param name="Scope">What it belongs to.</param>
/// <param name="Key">Its name there in a study file.</param>
/// <param name="Takes">What its values are.</param>
/// <param name="Apply">Gives a study one of those values.</param>
internal sealed record SweepParameter(ParameterScope Scope, string Key, ValueKind Takes, Func<Study, SweepAxis, AxisValue, Study> Apply)
{
    /// <summary>The part of the study that it changes, as a study file names it; empty for the top level.</summary>
    public string Section => Scope switch
    {
        ParameterScope.Market => "",
        ParameterScope.Regulation => "regulation",
        ParameterScope.Flexibility => "flexibility",
        ParameterScope.Unit => "units",
        ParameterScope.Line => "lines",
        _ => "designs",
    };

    public EditOrder Order { get; init; } = EditOrder.Value;

    /// <summary>What a design must have for it to change anything, if there is such a thing.</summary>
    public DesignNeed? Need { get; init; }

    /// <summary>The key of another parameter that sets the same thing in other terms.</summary>
    public string? Replaces { get; init; }

    /// <summary>With <see cref="ValueKind.Choice"/>: the words to choose from.</summary>
    public IReadOnlyList<Enum> Choices { get; init; } = [];

    public bool ChangesDesigns => Scope is ParameterScope.EveryDesign or ParameterScope.Design or ParameterScope.Interface;

    /// <summary>Whether an axis of this parameter changes that design.</summary>
    public bool Concerns(SweepAxis axis, Design design) =>
        (axis.Target is null || axis.Target == design.Name) && Need?.IsMet(design) != false;
}

/// <summary>Something that a design may have, and how messages call it.</summary>
internal sealed record DesignNeed(string Words, Predicate<Design> IsMet);

internal enum ParameterScope
{
    Market,
    Regulation,
    Flexibility,
    Unit,
    Line,

    /// <summary>One design, or at the top of the section every design that has the rule needed.</summary>
    EveryDesign,
    Design,

    /// <summary>One interface of one design.</summary>
    Interface,
}

/// <summary>When a parameter is applied, whatever the order of the axes.</summary>
internal enum EditOrder
{
    ZoneMap,
    Preset,
    Value,
    Factor,
}

internal enum ValueKind
{
    Number,

    /// <summary>A number that may be written as a percentage.</summary>
    Share,
    PositiveShare,
    ShareOrNone,

    /// <summary>A number, or no limit.</summary>
    Limit,
    Choice,
    RuleName,
    ZoneMap,
    Ownership,
    BidLevels,
    Flag,

    /// <summary>A number, or <c>inf</c>.</summary>
    Penalty,

    /// <summary>Named alternatives, each written as that key of a design would be.</summary>
    DesignKey,
}
