using GridNash.Markets;

namespace GridNash.Studies.Validation;

internal static partial class StudyValidator
{
    /// <summary>Measured output may exceed a unit's rating, but an availability this high is a mistake, such as a percentage.</summary>
    public const double AvailabilityCeiling = 1.5;

    private static void CheckParticipants(Market market, HashSet<string> nodes)
    {
        CheckCount(
            "units", "units, consumers and wind farms",
                market.Units.Count + market.Consumers.Count + market.Wind.Count + market.Storage.Count,
            MaxParticipants);
        HashSet<string> ids = [];
        StudyElement Placed(string section, string kind, string id, string node)
        {
            var part = StudyElement.Of(section, kind, id);
            part.Unique(id, ids, "units, consumers, wind farms and storage");
            part.Known("node", "node", node, nodes);
            return part;
        }

        foreach (var unit in market.Units)
        {
            var part = Placed("units", "Unit", unit.Id, unit.Node);
            CheckRange(part, unit);
            CheckCosts(part, unit);
            CheckOwnBids(part, unit);
        }

        foreach (var consumer in market.Consumers)
        {
            var part = Placed("consumers", "Consumer", consumer.Id, consumer.Node);
            part.Finite("value", consumer.Value);
            part.AtLeast("value_slope", consumer.ValueSlope, 0);
            part.AtLeast("capacity", consumer.Capacity, 0);
        }

        foreach (var farm in market.Wind)
            Placed("wind", "Wind farm", farm.Id, farm.Node);
        foreach (var store in market.Storage)
            CheckStorage(Placed("storage", "Storage unit", store.Id, store.Node), store);
    }

    private static void CheckStorage(StudyElement part, StorageUnit store)
    {
        foreach (var (key, mw) in new[] { ("capacity", store.Capacity), ("charge_capacity", store.ChargeCapacity ?? 0),
            ("inflow", store.Inflow) })
        {
            part.AtLeast(key, mw, 0);
            part.Megawatts(key, mw);
        }

        foreach (var (key, share) in new[] { ("charge_efficiency", store.ChargeEfficiency),
            ("discharge_efficiency", store.DischargeEfficiency) })
        {
            part.Positive(key, share);
            part.Share(key, share);
        }

        part.AtLeast("energy", store.Energy, 0);
        part.Finite("cost", store.Cost);
        part.Share("standing_loss", store.StandingLoss);
        part.AtLeast("initial", store.Initial, 0);
        if (store.Initial > store.Energy)
            throw part.Error("initial", $"initial is {store.Initial} MWh, above its energy of {store.Energy}. Correct one.");
    }

    private static void CheckRange(StudyElement part, Unit unit)
    {
        if (unit.MinimumOutput != -UnlimitedMw)
            part.Megawatts("minimum_output", unit.MinimumOutput);
        part.AtLeast("capacity", unit.Capacity, Math.Min(0, unit.MinimumOutput));
        if (unit.MinimumOutput > unit.Capacity)
        {
            throw part.Error(
                "minimum_output", $"minimum_output is {unit.MinimumOutput}, above its capacity of {unit.Capacity}. Correct one.");
        }

        if (unit.Availability is not (> 1 and < AvailabilityCeiling))
            part.Share("availability", unit.Availability);
        if (unit.Capacity is null && unit.Availability is > 0 and < 1)
            throw part.Error("availability", "availability is a share of capacity, and it has none. Give it a capacity.");
        part.AtLeast("forward_mw", unit.ForwardMw, 0);
        if (unit.ForwardMw > 0 && unit.ForwardMw > unit.Capacity)
            throw part.Error("forward_mw", $"forward_mw is {unit.ForwardMw}, above its capacity of {unit.Capacity}. Correct one.");
    }

    private static void CheckCosts(StudyElement part, Unit unit)
    {
        part.Finite("cost", unit.Cost);
        part.Finite("fixed_cost", unit.FixedCost);
        part.Finite("premium", unit.Premium);
        part.Finite("up_cost", unit.UpCost);
        part.Finite("down_cost", unit.DownCost);
        part.AtLeast("cost_slope", unit.CostSlope, 0);
        if (unit.CostSteps.Count > 0 && unit.CostSlope != 0)
            throw part.Error("cost_steps", "it has both cost_steps and cost_slope. Keep one.");
        CheckCount($"{part.Place}/cost_steps", "cost steps", unit.CostSteps.Count, MaxLevels);
        var last = new CostStep(double.NegativeInfinity, unit.Cost);
        foreach (var step in unit.CostSteps)
        {
            part.Megawatts("cost_steps/from_mw", step.FromMw);
            part.Finite("cost_steps/cost", step.Cost);
            if (step.FromMw <= last.FromMw)
            {
                throw part.Error(
                    "cost_steps", $"the step at {step.FromMw} MW follows one at {last.FromMw} MW. List steps by rising output.");
            }

            if (step.Cost < last.Cost)
            {
                throw part.Error(
                    "cost_steps", $"marginal cost falls from {last.Cost} to {step.Cost} at {step.FromMw} MW. It must not fall.");
            }

            last = step;
        }
    }

    private static void CheckOwnBids(StudyElement part, Unit unit)
    {
        if (unit.BidPrices is { Per: not null } or { Tolerance: not null } or { ToleranceShare: not null })
            throw part.Error("bid_prices", "per and tolerance hold for the whole game. Move them to the study's 'bids'.");
        if (unit.BidPrices is { } prices)
            CheckLevels(part with { Place = $"{part.Place}/bid_prices" }, prices, -MaxMagnitude);
        CheckLevels(part, "bid_slopes", unit.BidSlopes, 0);
        if (unit.BidSlopes.Count > 0 && unit.BidPrices is not null)
            throw part.Error("bid_slopes", "it has both bid_slopes and bid_prices. Keep one.");
        if (unit.BidSlopes.Count > 0 && unit.CostSteps.Count > 0)
            throw part.Error("bid_slopes", "bid_slopes need a linear marginal cost, and it has cost_steps. Keep one.");
    }

    private static void CheckFirms(Market market)
    {
        HashSet<string> firms = [], units = [.. market.Units.Select(unit => unit.Id)];
        Dictionary<string, string> owners = [];
        foreach (var firm in market.Firms)
        {
            var part = StudyElement.Of("firms", "Firm", firm.Id);
            part.Unique(firm.Id, firms, "firms");
            if (firm.Units.Count == 0)
                throw part.Error("", "it has no units. Give it one, or remove it.");
            foreach (string unit in firm.Units)
            {
                part.Known(unit, "unit", unit, units);
                if (!owners.TryAdd(unit, firm.Id))
                    throw part.Error(unit, $"unit '{unit}' already belongs to firm '{owners[unit]}'. List it once.");
            }
        }

        var bidders = market.Units.Where(unit => unit.BidPrices is not null || unit.BidSlopes.Count > 0);
        if (bidders.FirstOrDefault(unit => !owners.ContainsKey(unit.Id)) is { } idle)
        {
            string key = idle.BidPrices is null ? "bid_slopes" : "bid_prices";
            throw StudyElement.Of("units", "Unit", idle.Id).Error(
                key, $"it has {key}, but is in no firm and so bids its cost. List it under 'firms'.");
        }

        CheckLevels(new StudyElement("bids", "Bids"), market.Bids, LeastMultiple(market));
    }

    // A negative multiple would turn a rising cost curve into a falling offer.
    private static double LeastMultiple(Market market)
    {
        HashSet<string> owned = [.. market.Firms.SelectMany(firm => firm.Units)];
        return market.Units.Any(unit => owned.Contains(unit.Id) && (unit.CostSlope > 0 || unit.CostSteps.Count > 0)) ? 0 : -MaxMagnitude;
    }
}
