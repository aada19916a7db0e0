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
    /// <summary>Without <paramref name="actions"/>, the firms have the bids that the study lists.</summary>
    public BiddingGame(MarketModel model, Ranking ranking = default, Func<Trader[][], ActionSets>? actions = null)
    {
        (Model, Ranking) = (model, ranking);

        // In order of id, so that no result depends on the order of rows.
        var byId = model.Traders.ToDictionary(trader => trader.Id);
        Firm[] firms = [.. model.Market.Firms.OrderBy(firm => firm.Id, StringComparer.Ordinal)];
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
        LastBids = new OfferBids?[2 * model.Traders.Length];
        Actions = actions?.Invoke(Units) ?? ActionSets.Listed(model, Units);
        DayAhead = [.. model.Scenarios.Select(
            scenario => new Stage(this, Actions.DayAhead, [model.DayAhead(scenario)], [1], null) { DayAheadScenario = scenario })];
    }

    public MarketModel Model { get; }

    public Ranking Ranking { get; }

    public ActionSets Actions { get; }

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

    /// <summary>By trader and direction: the bids that a stage last worked out. The next one mostly has the same offer.</summary>
    public OfferBids?[] LastBids { get; }

    /// <summary>By scenario. All have the same actions.</summary>
    public Stage[] DayAhead { get; }

    public int Scenarios => Model.Scenarios.Length;

    public bool HasRealTime => Model.RealTimeRule is not null;

    /// <summary>Whether a subgame without a pure equilibrium is played at a mixed one.</summary>
    public bool Mixes => Model.Design.Equilibria == EquilibriumKind.Mixed;

    /// <summary>How many day-ahead profiles there are.</summary>
    public double Profiles => DayAhead[0].Profiles;

    public double Probability(int scenario) => Model.Scenarios[scenario].Probability;

    public FirmAction[] DayAheadActions(int firm) => Actions.DayAhead[firm];

    public FirmAction[] RealTimeActions(int firm, int dayAheadAction) => Actions.RealTime(firm, dayAheadAction);

    public bool BidsSlopes(int firm) => BidMenu.HasSlopes(Units[firm]);

    /// <summary>The same game with other actions.</summary>
    public BiddingGame With(ActionSets actions) => new(Model, Ranking, _ => actions);

    /// <summary>Whether two day-ahead profiles that leave the same schedule lead to the same subgame.</summary>
    public bool LeadAlike(int[] a, BiddingGame other, int[] b)
    {
        bool readsBids = Model.SubgamesDependOn(SubgameInputs.DayAheadBids);
        for (int f = 0; f < Firms; f++)
        {
            FirmAction[] left = RealTimeActions(f, a[f]), right = other.RealTimeActions(f, b[f]);
            if ((left != right && !left.SequenceEqual(right)) || (readsBids && DayAheadActions(f)[a[f]] != other.DayAheadActions(f)[b[f]]))
                return false;
        }

        return true;
    }

    /// <summary>The subgame that follows a day-ahead profile and its schedule. Without a real-time market it has no draws.</summary>
    public Stage RealTime(int scenario, int[] dayAhead, Schedule schedule) => RealTime(
        scenario, DayAhead[0].BidsOf(dayAhead).Actions, schedule, [.. dayAhead.Select((action, firm) => RealTimeActions(firm, action))]);

    /// <summary>The same after any actions, for a caller that brings its own real-time actions too.</summary>
    public Stage RealTime(int scenario, FirmAction[] dayAhead, Schedule schedule) =>
        RealTime(scenario, dayAhead, schedule, Array.ConvertAll(Units, BidMenu.Truthful));

    /// <summary>Whether a subgame depends on a firm's day-ahead action, beyond the schedule that it leads to.</summary>
    public bool RemembersBid(int firm) => Model.SubgamesDependOn(SubgameInputs.DayAheadBids) || BidsSlopes(firm);

    private Stage RealTime(int scenario, FirmAction[] dayAhead, Schedule schedule, FirmAction[][] actions)
    {
        var realisation = Model.Scenarios[scenario];
        var markets = Model.RealTime(realisation, schedule, DayAheadBid);
        return new Stage(this, actions, markets, Array.ConvertAll(realisation.Shocks, shock => shock.Probability), schedule);

        BidAdjustment DayAheadBid(Trader trader)
        {
            int firm = Owner[trader.Index];
            return firm < 0 ? BidAdjustment.Truthful : dayAhead[firm].Up[Slot[trader.Index]];
        }
    }

    /// <summary>What each trader bids in a play, given the real-time profile of each scenario.</summary>
    public UnitBids[] BidsIn(FirmAction[] dayAhead, FirmAction[][] realTime)
    {
        var unitBids = UnitBids.Truthful(Model);
        foreach (var trader in Strategic)
        {
            int f = Owner[trader.Index], slot = Slot[trader.Index];
            var actions = Array.ConvertAll(realTime, profile => profile[f]);
            unitBids[trader.Index] = new UnitBids(
                FirmIds[f],
                dayAhead[f].Up[slot],
                Array.ConvertAll(actions, action => action.Up[slot]),
                Array.ConvertAll(actions, action => action.Down[slot]));
        }

        return unitBids;
    }
}
