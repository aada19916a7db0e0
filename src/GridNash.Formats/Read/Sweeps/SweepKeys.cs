namespace GridNash.Formats.Read.Sweeps;

/// <summary>The keys of the <c>sweep</c> section. A test holds the JSON Schema to these lists.</summary>
internal static class SweepKeys
{
    /// <summary>At the top of the section, these vary every design that has such a setting.</summary>
    public static readonly string[] AllDesigns =
    [
        "transfer_capacity", "transfer_share", "transfer_factor", "min_ram", "reliability_margin", "threshold", "shift_keys",
        "critical_branches",
    ];

    public static readonly string[] Sweep =
    [
        "hours", "demand_factor", "cost_factor", "line_factor", "price_cap", "regulation", "flexibility", "units", "lines", "zones",
        "firms", "bids", "designs", .. AllDesigns,
    ];

    public static readonly string[] Design = [.. AllDesigns, "pricing", "real_time", "strategic_in", "interfaces"];
    public static readonly string[] Unit = ["cost", "cost_slope", "cost_factor", "up_cost", "down_cost", "capacity", "availability"];
    public static readonly string[] Line = ["limit", "reverse_limit"];
    public static readonly string[] ZoneMap = ["map", "interfaces"];
    public static readonly string[] Range = ["from", "to", "step"];
}
