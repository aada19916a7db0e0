using GridNash.Games.TwoStage;
using GridNash.Grids;
using GridNash.Markets;
using GridNash.Markets.Model;
using GridNash.Markets.Rules;
using GridNash.Studies.Validation;

namespace GridNash.Studies.Solving;

/// <summary>One hour of a checked study by index. Designs share it, unless their storage follows other schedules. For one thread.</summary>
/// <param name="market">The hour's market.</param>
/// <param name="hold">Holds its storage at a design's schedule. It is called only if there is storage.</param>
/// <param name="grid">Factors that may fit.</param>
internal sealed class PreparedHour(Market market, Func<Design, Market> hold, DcGrid? grid = null)
{
    private readonly Dictionary<string, PowerSystem> systems = [];

    public DcGrid? Grid { get; private set; } = grid;

    public SubgameCache Subgames { get; } = new();

    /// <summary>Checks a study, and prepares its own hour.</summary>
    public static PreparedHour Of(Study study)
    {
        StudyValidator.Check(study);
        var schedules = study.Market.Storage.Count > 0 ? StorageSchedules.Of(study) : null;
        return new PreparedHour(study.Market, design => schedules!.Hold(study.Market, study.Timeline!.Hour, design));
    }

    public PowerSystem Under(Design design)
    {
        bool stores = market.Storage.Count > 0;
        string key = stores ? StorageSchedules.KeyOf(design, market) : "";
        if (!systems.TryGetValue(key, out var system))
            systems[key] = system = new PowerSystem(stores ? hold(design) : market, Grid);
        Grid = system.Grid;
        return system;
    }

    public MarketModel Model(Design design) => new(Under(design), design);
}
