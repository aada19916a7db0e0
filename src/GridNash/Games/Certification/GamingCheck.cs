using GridNash.Games.TwoStage;
using GridNash.Markets;
using GridNash.Markets.Accounting;
using GridNash.Markets.Model;

namespace GridNash.Games.Certification;

/// <summary>
/// Tells who games redispatch in one play, by setting each firm's day-ahead offer against its truthful one, with the others' unchanged.
/// </summary>
internal sealed class GamingCheck(BiddingGame game, TruthfulSales sales)
{
    // By unit, and by whether it offered below cost: the expected MW, and what they gain.
    private readonly Dictionary<(Trader Unit, bool BelowCost), (double Mw, double Gain)> moved = [];

    /// <summary>Adds one draw of the firms' bids, which <paramref name="ledger"/> has settled.</summary>
    public void Add(double probability, FirmAction[] dayAhead, Ledger ledger, Settlement settlement)
    {
        foreach (var unit in game.Strategic)
        {
            bool belowCost = settlement.Units[unit.Id].OffersBelowCost;
            for (int s = 0; s < game.Scenarios; s++)
            {
                var position = ledger.Position(s, unit);
                var (regulation, relieving) = belowCost ? (position.Down, position.BoughtBackMw) : (position.Up, position.CalledUpMw);
                if (relieving <= Tolerances.ReportedMw)
                    continue;
                var truthful = sales.Of(unit, s, dayAhead);
                var (more, less) = belowCost ? (position.DayAhead, truthful) : (truthful, position.DayAhead);
                if (more.Mw - less.Mw <= Tolerances.ReportedMw)
                    continue;

                // per MW: the margin in real time, plus (if oversold) or less (if withheld) the day-ahead margin on those MW
                double margin = (more.Mw == 0 ? 0 : more.Payment / more.Mw) - (more.Cost - less.Cost) / (more.Mw - less.Mw);
                double mw = probability * game.Probability(s) * Math.Min(more.Mw - less.Mw, relieving);
                double gain = mw * (regulation.Profit / Math.Abs(regulation.Mw) + (belowCost ? margin : -margin));
                var before = moved.GetValueOrDefault((unit, belowCost));
                moved[(unit, belowCost)] = (before.Mw + mw, before.Gain + gain);
            }
        }
    }

    /// <summary>
    /// The expected outcome, with the gaming of its firms and their units filled in. Gains up to <paramref name="noise"/> do not count.
    /// </summary>
    public Outcome Mark(Outcome outcome, Func<int, double> truthfulProfit, double noise)
    {
        var (units, firms) = (outcome.Units.ToDictionary(), outcome.Firms.ToDictionary());
        foreach (var (f, id) in game.FirmIds.Index())
        {
            var oversold = Gainful(game.Units[f], belowCost: true, noise);
            var withheld = Gainful(game.Units[f], belowCost: false, noise);
            double incDec = oversold.Sum(unit => unit.Gain), withholding = withheld.Sum(unit => unit.Gain);
            double inAll = incDec + withholding > 0 ? Money.Gain(truthfulProfit(f), firms[id].Payoff) : 0;
            if (inAll == 0)
                continue;
            double share = Math.Min(1, inAll / (incDec + withholding));
            var gaming = new FirmGaming
            {
                OversoldMw = oversold.Sum(unit => unit.Mw),
                IncDecGain = share * incDec,
                WithheldMw = withheld.Sum(unit => unit.Mw),
                WithholdingGain = share * withholding,
            };
            firms[id] = firms[id] with { Gaming = gaming, PlaysIncDec = gaming.OversoldMw > 0 };
            foreach (var (slot, unit) in game.Units[f].Index())
                units[unit.Id] = units[unit.Id] with { OversoldMw = oversold[slot].Mw, WithheldMw = withheld[slot].Mw };
        }

        return outcome with { Units = units, Firms = firms };
    }

    private (double Mw, double Gain)[] Gainful(Trader[] units, bool belowCost, double noise)
    {
        var gains = Array.ConvertAll(
            units, unit => moved.TryGetValue((unit, belowCost), out var total) && Money.Gain(0, total.Gain) > 0 ? total : default);
        return gains.Sum(unit => unit.Gain) > noise ? gains : new (double, double)[units.Length];
    }
}
