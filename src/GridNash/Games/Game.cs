using GridNash.Markets;

namespace GridNash.Games;

/// <summary>
/// The two-stage bidding game of one design. Firms pick day-ahead moves; a scenario is drawn and the day-ahead market clears;
/// firms pick real-time moves; a shock is drawn and the real-time market clears. A profile is one move index for each firm.
/// Safe to share between threads.
/// </summary>
internal sealed class Game
{
    private readonly Move[][] dayAheadMoves;

    // By firm, then day-ahead move. Only a firm that bids slopes has different lists.
    private readonly Move[][][] realTimeMoves;

    public Game(Setting setting, Ranking ranking = default)
    {
        var (market, design) = (setting.Market, setting.Design);
        (Setting, Ranking) = (setting, ranking);

        // In order of id, so that no result depends on the order of rows.
        var byId = setting.Traders.ToDictionary(trader => trader.Id);
        Firm[] firms = [.. market.Firms.OrderBy(firm => firm.Id, StringComparer.Ordinal)];
        FirmIds = Array.ConvertAll(firms, firm => firm.Id);
        Units = Array.ConvertAll(firms, firm => firm.Units.Order(StringComparer.Ordinal).Select(id => byId[id]).ToArray());
        (Owner, Slot) = (new int[setting.Traders.Length], new int[setting.Traders.Length]);
        Array.Fill(Owner, -1);
        for (int f = 0; f < Firms; f++)
        {
            for (int slot = 0; slot < Units[f].Length; slot++)
                (Owner[Units[f][slot].Index], Slot[Units[f][slot].Index]) = (f, slot);
        }

        Strategic = [.. Units.SelectMany(units => units).OrderBy(trader => trader.Id, StringComparer.Ordinal)];
        bool dayAhead = !design.Truthful && design.StrategicIn != StrategicStage.RealTime;
        bool realTime = !design.Truthful && design.StrategicIn != StrategicStage.DayAhead && setting.RealTimeRule is { TakesBids: true };
        dayAheadMoves = Array.ConvertAll(Units, units => dayAhead ? Moves.DayAhead(units, market.Bids) : Moves.Truthful(units));
        realTimeMoves = new Move[Firms][][];
        for (int f = 0; f < Firms; f++)
        {
            Move[]? shared = null;
            realTimeMoves[f] = Array.ConvertAll(dayAheadMoves[f], move => shared = shared is not null && !(realTime && BidsSlopes(f))
                ? shared
                : realTime ? Moves.RealTime(Units[f], market.Bids, move) : Moves.Truthful(Units[f]));
        }

        DayAhead = [.. setting.Scenarios.Select(scenario => new Stage(this, dayAheadMoves, [setting.DayAhead(scenario)], [1], null))];
    }

    public Setting Setting { get; }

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

    /// <summary>By scenario. All have the same moves.</summary>
    public Stage[] DayAhead { get; }

    public int Scenarios => Setting.Scenarios.Length;

    public bool HasRealTime => Setting.RealTimeRule is not null;

    /// <summary>How many day-ahead profiles there are.</summary>
    public double Profiles => DayAhead[0].Profiles;

    public double Probability(int scenario) => Setting.Scenarios[scenario].Probability;

    public Move[] DayAheadMoves(int firm) => dayAheadMoves[firm];

    public Move[] RealTimeMoves(int firm, int dayAheadMove) => realTimeMoves[firm][dayAheadMove];

    public bool BidsSlopes(int firm) => Array.Exists(Units[firm], trader => trader.Unit?.BidSlopes.Count > 0);

    /// <summary>Whether two day-ahead profiles leave every firm the same real-time moves.</summary>
    public bool SameRealTimeMoves(int[] a, int[] b)
    {
        for (int f = 0; f < Firms; f++)
        {
            if (realTimeMoves[f][a[f]] != realTimeMoves[f][b[f]])
                return false;
        }

        return true;
    }

    /// <summary>The subgame that follows a day-ahead profile and its schedule. Without a real-time market it has no draws.</summary>
    public Stage RealTime(int scenario, int[] dayAhead, Schedule schedule)
    {
        var situation = Setting.Scenarios[scenario];
        var moves = new Move[Firms][];
        for (int f = 0; f < Firms; f++)
            moves[f] = realTimeMoves[f][dayAhead[f]];
        return new Stage(
            this, moves, Setting.RealTime(situation, schedule), Array.ConvertAll(situation.Shocks, shock => shock.Probability), schedule);
    }

    /// <summary>What each trader bids in a play, given the real-time profile of each scenario.</summary>
    public Stances[] Stances(int[] dayAhead, int[][] realTime)
    {
        var stances = Markets.Stances.Truthful(Setting);
        foreach (var trader in Strategic)
        {
            int f = Owner[trader.Index], slot = Slot[trader.Index];
            var moves = Array.ConvertAll(realTime, profile => realTimeMoves[f][dayAhead[f]][profile[f]]);
            stances[trader.Index] = new Stances(
                FirmIds[f],
                dayAheadMoves[f][dayAhead[f]].Up[slot],
                Array.ConvertAll(moves, move => move.Up[slot]),
                Array.ConvertAll(moves, move => move.Down[slot]));
        }

        return stances;
    }
}
