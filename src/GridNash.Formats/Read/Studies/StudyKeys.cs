namespace GridNash.Formats.Read.Studies;

/// <summary>The keys of each part of a study file. A test holds the JSON Schema to these lists.</summary>
internal static class StudyKeys
{
    public static readonly string[] Study =
    [
        "format", "name", "network", "zones", "units", "consumers", "wind", "firms", "bids", "scenarios", "shocks", "series", "hour",
        "regulation", "flexibility", "price_cap", "price_rule", "minimum_output", "continuation", "designs", "rights", "sweep", "$schema",
        "period_hours", "contracts", "equilibria", "storage", "horizon",
    ];

    public static readonly string[] Network = ["file", "base_mva", "nodes", "lines", "links"];
    public static readonly string[] Node = ["id", "zone", "demand", "x", "y"];
    public static readonly string[] Line = ["id", "from", "to", "reactance", "limit", "reverse_limit", "phase_shift", "in_service"];
    public static readonly string[] Link = ["id", "from", "to", "min_mw", "max_mw", "efficiency", "fixed_loss_mw", "cost", "in_service"];

    public static readonly string[] Unit =
    [
        "id", "node", "capacity", "minimum_output", "availability", "cost", "cost_slope", "cost_steps", "fixed_cost", "up_cost",
        "down_cost", "bid_prices", "bid_slopes", "forward_mw", "premium", "in_service",
    ];

    public static readonly string[] Storage =
    [
        "id", "node", "capacity", "charge_capacity", "energy", "charge_efficiency", "discharge_efficiency", "cost", "standing_loss",
        "initial", "cyclic", "inflow", "in_service",
    ];

    public static readonly string[] CostStep = ["from_mw", "cost"];
    public static readonly string[] Consumer = ["id", "node", "value", "value_slope", "capacity"];
    public static readonly string[] WindFarm = ["id", "node"];
    public static readonly string[] Bids = ["day_ahead", "up", "down", "per", "tolerance"];
    public static readonly string[] BidRange = ["from", "to", "floor", "cap"];
    public static readonly string[] Regulation = ["up", "down"];
    public static readonly string[] Flexibility = ["units", "consumers"];
    public static readonly string[] Scenario = ["id", "probability", "wind", "demand_factor", "demand"];
    public static readonly string[] Shock = ["id", "probability", "wind_change", "demand_change"];
    public static readonly string[] Series =
        ["demand", "zone_demand", "demand_factor", "availability", "available_mw", "cost", "inflow", "period_hours"];
    public static readonly string[] ByColumn = ["column", "only", "where", "largest"];
    public static readonly string[] Range = ["from", "below"];

    public static readonly string[] Design =
    [
        "day_ahead", "pricing", "real_time", "interfaces", "shift_keys", "critical_branches", "threshold", "reliability_margin", "min_ram",
        "base_case_bids",
        "preset", "region", "virtual_hubs", "redispatch", "regulated", "bids", "real_time_bids", "contracts", "anticipating",
        "outages", "truthful", "strategic_in", "competition", "new_offers", "continuation", "equilibria",
    ];

    public static readonly string[] Redispatch = ["units", "penalty"];

    public static readonly string[] Contract = ["firm", "node", "mw", "share", "strike", "from", "to", "option"];

    public static readonly string[] CriticalBranch = ["line", "outage", "reliability_margin", "min_ram"];

    public static readonly string[] Interface = ["from", "to", "limit", "reverse_limit", "share"];
}
