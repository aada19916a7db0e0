using GridNash.Markets;
using GridNash.Markets.Accounting;
using GridNash.Markets.Auctions;
using GridNash.Markets.Model;
using GridNash.Markets.Rules;

namespace GridNash.Games.TwoStage;

/// <summary>
/// The two-stage bidding game of one design. Firms pick day-ahead actions; a scenario is drawn and the day-ahead market clears;
/// firms pick real-time actions; a shock is drawn and the real-time market clears. A profile is one action index for each firm.
/// Safe to share between threads.
/// </summary>
internal sealed class BiddingGame
{
    private readonly FirmAction[][] dayAheadActions;

    // By firm, then day-ahead action. Only a firm that bids slopes has different lists.
    private readonly FirmAction[][][] realTimeActions;

    public BiddingGame(MarketModel model, Ranking ranking = default)
    {
        var (market, design) = (model.Market, model.Design);
        (Model, Ranking) = (model, ranking);

        // In order of id, so that no result depends on the order of rows.
        var byId = model.Traders.ToDictionary(trader => trader.Id);
        Firm[] firms = [.. market.Firms.OrderBy(firm => firm.Id, StringComparer.Ordinal)];
        FirmIds = Array.ConvertAll(firms, firm => firm.Id);
        Units = Array.ConvertAll(firms, firm => firm.Units.Order(StringComparer.Ordinal).Select(id => byId[id]).ToArray());
        (Owner, Slot) = (new int[model.Traders.Length], new int[model.Traders.Length]);
        Array.Fill(Owner, -1);
        for (int f = 0; f < Firms; f++)
        {
            for (int slot = 0; slot < Units[f].Length; slot++)
                (Owner[Units[f][slot].Index], Slot[Units[f][slot].Index]) = (f, slot);
        }

        Strategic = [.. Units.SelectMany(units => units).OrderBy(trader => trader.Id, StringComparer.Ordinal)];
        bool dayAhead = !design.Truthful && design.StrategicIn != StrategicStage.RealTime;
        bool realTime = !design.Truthful && design.StrategicIn != StrategicStage.DayAhead && model.RealTimeRule is { TakesBids: true };
        dayAheadActions = Array.ConvertAll(Units, units => dayAhead ? BidMenu.DayAhead(units, market.Bids) : BidMenu.Truthful(units));
        realTimeActions = new FirmAction[Firms][][];
        for (int f = 0; f < Firms; f++)
        {
            FirmAction[]? shared = null;
            realTimeActions[f] = Array.ConvertAll(dayAheadActions[f], action => shared = shared is not null && !(realTime && BidsSlopes(f))
                ? shared
                : realTime ? BidMenu.RealTime(Units[f], market.Bids, action) : BidMenu.Truthful(Units[f]));
        }

        DayAhead = [.. model.Scenarios.Select(scenario => new Stage(this, dayAheadActions, [model.DayAhead(scenario)], [1], null))];
    }

    public MarketModel Model { get; }

    public Ranking Ranking { get; }

    public string[] FirmIds { get; }

    public int Firms => FirmIds.Length;

    /// <summary>By firm.</summary>
    public Trader[][] Units { get; }

    /// <summary>All firms' units, in order of id.</summary>
    public Trader[] Strategic { get; }

    /// <summary>By trader: its firm, or −1.</summary>
    public int[] Owner { get; }

    /// <summary>By trader: its place among its firm's units.</summary>
    public int[] Slot { get; }

    /// <summary>By scenario. All have the same actions.</summary>
    public Stage[] DayAhead { get; }

    public int Scenarios => Model.Scenarios.Length;

    public bool HasRealTime => Model.RealTimeRule is not null;

    /// <summary>How many day-ahead profiles there are.</summary>
    public double Profiles => DayAhead[0].Profiles;

    public double Probability(int scenario) => Model.Scenarios[scenario].Probability;

    public FirmAction[] DayAheadActions(int firm) => dayAheadActions[firm];

    public FirmAction[] RealTimeActions(int firm, int dayAheadAction) => realTimeActions[firm][dayAheadAction];

    public bool BidsSlopes(int firm) => Array.Exists(Units[firm], trader => trader.Unit?.BidSlopes.Count > 0);

    /// <summary>Whether two day-ahead profiles leave every firm the same real-time actions.</summary>
    public bool SameRealTimeActions(int[] a, int[] b)
    {
        for (int f = 0; f < Firms; f++)
        {
            if (realTimeActions[f][a[f]] != realTimeActions[f][b[f]])
                return false;
        }

        return true;
    }

    /// <summary>The subgame that follows a day-ahead profile and its schedule. Without a real-time market it has no draws.</summary>
    public Stage RealTime(int scenario, int[] dayAhead, Schedule schedule)
    {
        var realisation = Model.Scenarios[scenario];
        var actions = new FirmAction[Firms][];
        for (int f = 0; f < Firms; f++)
            actions[f] = realTimeActions[f][dayAhead[f]];
        return new Stage(
            this, actions, Model.RealTime(realisation, schedule), Array.ConvertAll(realisation.Shocks, shock => shock.Probability),
            schedule);
    }

    /// <summary>What each trader bids in a play, given the real-time profile of each scenario.</summary>
    public UnitBids[] BidsIn(int[] dayAhead, int[][] realTime)
    {
        var unitBids = UnitBids.Truthful(Model);
        foreach (var trader in Strategic)
        {
            int f = Owner[trader.Index], slot = Slot[trader.Index];
            var actions = Array.ConvertAll(realTime, profile => realTimeActions[f][dayAhead[f]][profile[f]]);
            unitBids[trader.Index] = new UnitBids(
                FirmIds[f],
                dayAheadActions[f][dayAhead[f]].Up[slot],
                Array.ConvertAll(actions, action => action.Up[slot]),
                Array.ConvertAll(actions, action => action.Down[slot]));
        }

        return unitBids;
    }
}
