using GridNash.Markets.Auctions;
using GridNash.Markets.Model;

namespace GridNash.Markets.Rules.DayAhead;

/// <summary>Each node's share of a change in its zone's net position.</summary>
internal static class GenerationShiftKeys
{
    /// <summary>By node, given the base case. Zero outside the region.</summary>
    public static double[] Of(MarketModel model, ShiftKeys kind, CoupledRegion region, double[] injections, Schedule schedule)
    {
        var weights = kind switch
        {
            ShiftKeys.NetInjection => injections,
            ShiftKeys.Flat => Array.ConvertAll(injections, _ => 1.0),
            _ => new double[model.Grid.NodeCount],
        };
        string place = $"designs/{model.Design.Name}/shift_keys";
        foreach (var trader in model.Traders.Where(trader => region.HasNode(trader.Node) && Counts(kind, trader)))
        {
            if (kind != ShiftKeys.Output && trader.Unit?.Capacity is null)
            {
                throw new InputException(
                    $"Shift keys by capacity need a capacity for '{trader.Id}'. Give it one, or use flat or output keys.", place);
            }

            weights[trader.Node] += Math.Max(0, kind == ShiftKeys.Output ? schedule.Output[trader.Index] : trader.Max);
        }

        foreach (int zone in kind == ShiftKeys.Dispatchable ? WithoutDispatchable(model) : [])
        {
            for (int n = 0; n < weights.Length; n++)
                weights[n] = model.Zones.ZoneOf[n] == zone ? 1 : weights[n];
        }

        var totals = model.Zones.Sum(weights);
        if (region.Zones.FirstOrDefault(zone => Math.Abs(totals[zone]) < Tolerances.ReportedMw, -1) is >= 0 and int empty)
        {
            var (lack, others) = kind switch
            {
                ShiftKeys.NetInjection => ("a net position of zero in the base case", "capacity, flat or output"),
                ShiftKeys.Capacity => ("no capacity", "flat or net-injection"),
                _ => ("no output in the base case", "capacity, flat or net-injection"),
            };
            throw new InputException(
                $"Zone '{model.Zones.Names[empty]}' has {lack}, so it has no shift keys. Set shift_keys to {others}.", place);
        }

        return [.. weights.Select((weight, n) => region.HasNode(n) ? weight / totals[model.Zones.ZoneOf[n]] : 0)];
    }

    /// <summary>The zones that get flat keys for want of dispatchable capacity.</summary>
    public static IEnumerable<int> WithoutDispatchable(MarketModel model) => Enumerable.Range(0, model.Zones.Count).Except(model.Traders
        .Where(trader => Counts(ShiftKeys.Dispatchable, trader) && trader.Max >= Tolerances.ReportedMw)
        .Select(trader => model.Zones.ZoneOf[trader.Node]));

    // Storage follows its schedule, and a unit that can consume stands for storage too.
    private static bool Counts(ShiftKeys kind, Trader trader) => kind == ShiftKeys.Dispatchable
        ? trader.Unit is { FollowsSeries: false, MinimumOutput: >= 0, Storage: null }
        : trader.Unit is { Storage: null } && kind is ShiftKeys.Capacity or ShiftKeys.Output;
}
