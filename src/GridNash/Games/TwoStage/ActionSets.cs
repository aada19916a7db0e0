using GridNash.Markets.Model;
using GridNash.Markets.Rules;

namespace GridNash.Games.TwoStage;

/// <summary>What each firm may bid in each stage. The sets can grow, and an action keeps its number when they do.</summary>
internal sealed class ActionSets
{
    private readonly Func<int, FirmAction, FirmAction[]> replies;

    // By firm, then day-ahead action. Equal lists are one object.
    private readonly FirmAction[][][] realTime;

    /// <summary>Takes the day-ahead actions by firm, and what a firm may bid in real time after one of them.</summary>
    public ActionSets(FirmAction[][] dayAhead, Func<int, FirmAction, FirmAction[]> replies)
    {
        (DayAhead, this.replies) = (dayAhead, replies);
        realTime = [.. dayAhead.Select((actions, firm) => Array.ConvertAll(actions, action => replies(firm, action)))];
    }

    /// <summary>By firm.</summary>
    public FirmAction[][] DayAhead { get; }

    /// <summary>The bids that a study lists. <paramref name="units"/> are by firm.</summary>
    public static ActionSets Listed(MarketModel model, Trader[][] units)
    {
        var (bids, first, second) = (model.Bids, model.TakesBids(OfferKind.Output), model.TakesBids(OfferKind.Up));
        var fixedLists = new FirmAction[]?[units.Length];
        return new ActionSets(Array.ConvertAll(units, own => first ? BidMenu.DayAhead(own, bids) : BidMenu.Truthful(own)), Replies);

        // Only slopes tie a firm's real-time bids to its day-ahead ones.
        FirmAction[] Replies(int firm, FirmAction after) => !Array.Exists(units[firm], model.Redispatch.MayBid)
            ? fixedLists[firm] ??= model.Redispatch.KeepsDayAheadBids ? BidMenu.AsDayAhead(units[firm]) : BidMenu.Truthful(units[firm])
            : second && BidMenu.HasSlopes(units[firm])
            ? BidMenu.RealTime(units[firm], bids, after)
            : fixedLists[firm] ??= second ? BidMenu.RealTime(units[firm], bids, after) : BidMenu.Truthful(units[firm]);
    }

    /// <summary>Cost alone, for a game whose bids are not listed.</summary>
    public static ActionSets Truthful(Trader[][] units) =>
        new(Array.ConvertAll(units, BidMenu.Truthful), (firm, _) => BidMenu.Truthful(units[firm]));

    public FirmAction[] RealTime(int firm, int dayAheadAction) => realTime[firm][dayAheadAction];

    /// <summary>The same with more day-ahead actions for a firm. Those that it has already are passed over.</summary>
    public ActionSets WithDayAhead(int firm, IEnumerable<FirmAction> more) =>
        new([.. DayAhead[..firm], Append(DayAhead[firm], more), .. DayAhead[(firm + 1)..]], replies);

    /// <summary>Likewise in real time, after any day-ahead action.</summary>
    public ActionSets WithRealTime(int firm, IReadOnlyCollection<FirmAction> more)
    {
        Dictionary<FirmAction[], FirmAction[]> grown = [];
        return new ActionSets(DayAhead, (player, after) => player == firm ? Grow(replies(player, after)) : replies(player, after));

        FirmAction[] Grow(FirmAction[] known) => grown[known] = grown.GetValueOrDefault(known) ?? Append(known, more);
    }

    private static FirmAction[] Append(FirmAction[] known, IEnumerable<FirmAction> more) => [.. known, .. more.Except(known)];
}
