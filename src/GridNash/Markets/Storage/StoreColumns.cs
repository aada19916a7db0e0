using GridNash.Optimisation.Highs;

namespace GridNash.Markets.Storage;

/// <summary>One storage unit within a <see cref="BlockProgramme"/>: its flows in each period, and the law of its level.</summary>
internal sealed class StoreColumns
{
    private const int None = -1;

    // Against an hour in store for each MWh. It only keeps a unit from charging and discharging at once for nothing.
    private const double Wear = 1e-3;

    private readonly IReadOnlyList<StorageUnit> unit;
    private readonly double[] hours;
    private readonly int[] charge, discharge, spill;
    private readonly int start = None;

    /// <summary>Adds a unit to a programme.</summary>
    /// <param name="programme">The block's.</param>
    /// <param name="unit">By period.</param>
    /// <param name="hours">By period.</param>
    /// <param name="netRows">By period: the row that sums the net output of storage at its node.</param>
    public StoreColumns(GrowingProgramme programme, IReadOnlyList<StorageUnit> unit, double[] hours, int[] netRows)
    {
        (this.unit, this.hours) = (unit, hours);
        discharge = Columns(now => now.Capacity, now => now.Cost, 1);
        charge = Columns(now => now.ChargeCapacity ?? now.Capacity, _ => 0, -1);
        spill = Columns(now => now.Inflow, _ => 0, 0);
        if (IsRoomy())
        {
            // Its level cannot meet a bound on the way, so one row holds all that matters.
            double inflow = Periods.Sum(t => hours[t] * unit[t].Inflow);
            if (Store.Cyclic)
                programme.AddRow(-inflow, -inflow, Periods.SelectMany(Gains));
            return;
        }

        int[] levels = [.. Periods.Select(_ => programme.AddColumn(0, Store.Energy, 0))];
        start = Store.Cyclic ? levels[^1] : programme.AddColumn(Store.Initial, Store.Initial, 0);
        foreach (int t in Periods)
        {
            int before = t == 0 ? start : levels[t - 1];
            (int, double)[] held = before == levels[t] ? [(before, Kept(t) - 1)] : [(before, Kept(t)), (levels[t], -1)];
            programme.AddRow(-hours[t] * unit[t].Inflow, -hours[t] * unit[t].Inflow, [.. Gains(t), .. held]);
        }

        int[] Columns(Func<StorageUnit, double> most, Func<StorageUnit, double> cost, double sign) => [.. Periods.Select(t =>
            most(unit[t]) > 0 ? programme.AddColumn(0, most(unit[t]), hours[t] * cost(unit[t]), (netRows[t], sign)) : None)];
    }

    private StorageUnit Store => unit[0];

    private IEnumerable<int> Periods => Enumerable.Range(0, hours.Length);

    /// <summary>Sets costs that reward each MWh for the hours that it stays in store, by this weight.</summary>
    public void RewardStoring(GrowingProgramme programme, double weight)
    {
        double left = hours.Sum();
        foreach (int t in Periods)
        {
            foreach (var (column, gain) in Gains(t))
                programme.Costs[column] = -weight * left * gain + (column == spill[t] ? 0 : Wear * hours[t]);
            left -= hours[t];
        }
    }

    /// <summary>By period. <paramref name="price"/> is that of its node in a period.</summary>
    public StorageDispatch[] Read(double[] values, Func<int, double> price)
    {
        var levels = Levels(values, Store is { Cyclic: true, StandingLoss: > 0 } ? values[start] : Store.Initial);

        // Without losses, a cycle may run at any height at which it fits.
        double shift = Store is { Cyclic: true, StandingLoss: 0 } ? Math.Max(-levels.Min(), Math.Min(0, Store.Energy - levels.Max())) : 0;
        return [.. Periods.Select(t => new StorageDispatch(
            Mw(charge[t]), Mw(discharge[t]), Mw(spill[t]), Math.Clamp(levels[t] + shift, 0, Store.Energy), price(t)))];

        double Mw(int column) => column == None || values[column] < Tolerances.SameMw ? 0 : values[column];
    }

    private double Kept(int t) => Math.Pow(1 - unit[t].StandingLoss, hours[t]);

    // The MWh by which a MW of each flow raises the level.
    private IEnumerable<(int Column, double Gain)> Gains(int t) => new (int Column, double Gain)[]
    {
        (charge[t], hours[t] * unit[t].ChargeEfficiency), (discharge[t], -hours[t] / unit[t].DischargeEfficiency), (spill[t], -hours[t]),
    }.Where(term => term.Column != None);

    private double[] Levels(double[] values, double level) => [.. Periods.Select(t =>
        level = Kept(t) * level + hours[t] * unit[t].Inflow + Gains(t).Sum(term => term.Gain * values[term.Column]))];

    private bool IsRoomy()
    {
        double rise = Periods.Sum(t =>
            hours[t] * (unit[t].Inflow + unit[t].ChargeEfficiency * (unit[t].ChargeCapacity ?? unit[t].Capacity)));
        double fall = Periods.Sum(t => hours[t] * unit[t].Capacity / unit[t].DischargeEfficiency);
        return Store.StandingLoss == 0
            && (Store.Cyclic ? rise <= Store.Energy : fall <= Store.Initial && Store.Initial + rise <= Store.Energy);
    }
}
