using System.Runtime.InteropServices;
using GridNash.Markets.Auctions;
using GridNash.Markets.Model;
using GridNash.Optimisation.Parametric;

namespace GridNash.Markets.Rules;

/// <summary>
/// What a design says of redispatch under any real-time rule: who may be moved, who may bid, and what steers the operator.
/// </summary>
internal sealed class RedispatchTerms
{
    // Where volume is least, a MW of demand is shed only if that spares this many MW of moves.
    private const double SheddingWeight = 1000;

    // To the operator, turning storage weighs this share of shedding. Without a price cap, it weighs this many times the dearest unit.
    private const double JustBeforeShedding = 0.999, BeyondEveryUnit = 100;

    // By trader.
    private readonly bool[] movable, regulated, keepsBid;

    // By trader and end of its range: its offers from there, which is where most schedules leave it.
    private readonly Offer[]?[] fromEnds;

    public RedispatchTerms(PowerSystem system, Design design)
    {
        HashSet<string>? units = design.Redispatch?.Units?.ToHashSet();
        HashSet<string> atCost = [.. design.Regulated];
        KeepsDayAheadBids = design.RealTimeBids == RealTimeBidding.DayAhead;
        HashSet<string> bound = KeepsDayAheadBids ? [.. system.Market.Firms.SelectMany(firm => firm.Units)] : [];
        movable = Array.ConvertAll(system.Traders, trader => trader.Unit?.Storage is null && (units?.Contains(trader.Id) ?? true));
        IsConfined = system.Traders.Any(trader => trader.Unit?.Storage is null && !MayMove(trader));
        regulated = Array.ConvertAll(system.Traders, trader => atCost.Contains(trader.Id));
        keepsBid = Array.ConvertAll(system.Traders, trader => bound.Contains(trader.Id));
        Penalty = design.Redispatch?.Penalty ?? 0;
        StorageTurns = TurnsOf(system);
        fromEnds = new Offer[]?[2 * system.Traders.Length];
    }

    /// <summary>Per MWh moved. It may be infinite.</summary>
    public double Penalty { get; }

    public bool MovesLeast => double.IsInfinity(Penalty);

    /// <summary>Whether the firms' day-ahead offers stand in real time.</summary>
    public bool KeepsDayAheadBids { get; }

    public bool IsConfined { get; }

    /// <summary>The offers to turn storage towards idle. Each costs the scheduled price, so that less pumping is no saving.</summary>
    public Offer[] StorageTurns { get; }

    public bool MayMove(Trader trader) => movable[trader.Index];

    public bool IsRegulated(Trader trader) => regulated[trader.Index];

    /// <summary>Whether a real-time bid of the trader's own could change anything.</summary>
    public bool MayBid(Trader trader) => MayMove(trader) && !IsRegulated(trader) && !keepsBid[trader.Index];

    public bool SameAs(RedispatchTerms other) => Penalty == other.Penalty
        && movable.SequenceEqual(other.movable) && regulated.SequenceEqual(other.regulated) && keepsBid.SequenceEqual(other.keepsBid);

    /// <summary>Appends a trader's offers to move from this output.</summary>
    public void AddRegulation(List<Offer> offers, Trader trader, double mw, Func<Trader, BidAdjustment> dayAheadBid)
    {
        if (!MayMove(trader))
            return;
        int first = offers.Count, end = keepsBid[trader.Index] ? -1 : mw == trader.Min ? 0 : mw == trader.Max ? 1 : -1;
        if (end >= 0 && fromEnds[2 * trader.Index + end] is { } known)
        {
            foreach (var offer in known)
                offers.Add(offer);
            return;
        }

        trader.AddRegulation(offers, mw, keepsBid[trader.Index] ? dayAheadBid(trader) : null);
        for (int j = first; j < offers.Count; j++)
            offers[j] = Penalised(AtCostIfRegulated(offers[j], trader));
        if (end >= 0)
            fromEnds[2 * trader.Index + end] = CollectionsMarshal.AsSpan(offers)[first..].ToArray();
    }

    /// <summary>The offer for a trader's first MW up or down, without the penalty.</summary>
    public Offer Margin(Trader trader, OfferKind direction, double mw, BidAdjustment dayAheadBid) =>
        AtCostIfRegulated(trader.Margin(direction, mw, keepsBid[trader.Index] ? dayAheadBid : null), trader);

    /// <summary>The auction that the operator solves first: the same one, or else one whose costs are the MW moved.</summary>
    public Auction FirstObjective(Auction physical) => !MovesLeast ? physical : physical with
    {
        Offers = Array.ConvertAll(physical.Offers, offer => offer with
        {
            Cost = new CostCurve(offer.Kind switch
            {
                OfferKind.Shed => SheddingWeight,
                OfferKind.Turn => Math.Sign(offer.Lower + offer.Upper) * JustBeforeShedding * SheddingWeight,
                _ => Direction(offer),
            }),
        }),
    };

    /// <summary>The redispatches among which bids choose. The least volume does not depend on the bids, so it is found once.</summary>
    public Auction Allowed(Auction physical)
    {
        if (!MovesLeast)
            return physical;
        var volumes = FirstObjective(physical).Costs();
        using var solver = new DispatchSolver(physical, Engine.ActiveSet);
        return OptimalFace.Of(solver, volumes, solver.Optimise(volumes));
    }

    /// <summary>The offer with the penalty in its prices.</summary>
    public Offer Penalised(Offer offer)
    {
        if (Penalty == 0 || MovesLeast)
            return offer;
        double signed = Direction(offer) * Penalty;
        return offer with
        {
            Penalty = signed,
            Cost = offer.Cost with { Price = offer.Cost.Price + signed },
            Imposed = offer.Imposed is { } bid ? bid with { Price = bid.Price + signed } : null,
        };
    }

    private static Offer[] TurnsOf(PowerSystem system)
    {
        double weight = system.Storage.Length == 0 ? 0 : JustBeforeShedding * system.Market.PriceCap
            ?? BeyondEveryUnit * Math.Max(1, system.Traders.Max(trader => Math.Abs(trader.Steps[^1].Curve.Price)));
        return
        [
            .. from store in system.Storage
               let dispatch = store.Unit!.Storage!.Dispatch
               where Math.Abs(dispatch.NetMw) > Tolerances.ReportedMw
               let steered = -Math.Sign(dispatch.NetMw) * weight
               select new Offer(OfferKind.Turn, store.Node, Math.Min(0, -dispatch.NetMw), Math.Max(0, -dispatch.NetMw), new(steered))
               {
                   Penalty = steered - dispatch.Price,
               },
        ];
    }

    private static int Direction(Offer offer) => offer.Kind switch { OfferKind.Up => 1, OfferKind.Down => -1, _ => 0 };

    private Offer AtCostIfRegulated(Offer offer, Trader trader) =>
        IsRegulated(trader) ? offer with { IsRegulated = true, Imposed = offer.Cost } : offer;
}
