using GridNash.Markets;

namespace GridNash.Studies.Validation;

/// <summary>Everything that the solvers assume of a study. Each error carries the place at fault.</summary>
internal static partial class StudyValidator
{
    public const int MaxNodes = 200_000;
    public const int MaxBranches = 400_000;
    public const int MaxParticipants = 200_000;
    public const int MaxScenarios = 10_000;
    public const int MaxLevels = 1_000;
    public const int MaxDesigns = 1_000;

    /// <summary>The solvers take this many MW as no limit, so every fixed quantity must be smaller.</summary>
    public const double UnlimitedMw = 1e7;

    /// <summary>The largest price, cost or factor. Beyond it, rounding would swamp the tolerances.</summary>
    public const double MaxMagnitude = 1e12;

    public static void Check(Study study)
    {
        var market = study.Market;
        var nodes = CheckNetwork(market.Network);
        CheckParticipants(market, nodes);
        CheckFirms(market);
        CheckContracts("contracts", "Contract", market.Contracts, market);
        CheckSettings(market);
        CheckUncertainty(market, nodes);
        CheckConnections(market);
        new StudyElement("", "The study").Defined("equilibria", study.Equilibria ?? default);
        CheckDesigns(study);
        CheckRights(study.Rights, market, nodes);
    }

    private static void CheckSettings(Market market)
    {
        var study = new StudyElement("", "The study");
        if (market.PriceCap is { } cap)
            study.Positive("price_cap", cap);
        study.Defined("price_rule", market.PriceRule);
        var regulation = new StudyElement("regulation", "Regulation");
        regulation.AtLeast("up", market.UpRegulation, 0);
        regulation.AtLeast("down", market.DownRegulation, 0);
        var flexibility = new StudyElement("flexibility", "Flexibility");
        flexibility.AtLeast("units", market.UnitFlexibility, 1);
        flexibility.AtLeast("consumers", market.ConsumerFlexibility, 1);
    }

    private static void CheckCount(string place, string what, int count, int most)
    {
        if (count > most)
            throw new InputException($"There are {count:N0} {what}, and the limit is {most:N0}. Use fewer.", place);
    }

    /// <summary>One element of a study, with the checks that its fields share.</summary>
    /// <param name="Place">See <see cref="InputException.Place"/>.</param>
    /// <param name="Title">How messages name it.</param>
    internal readonly record struct StudyElement(string Place, string Title)
    {
        public static StudyElement Of(string section, string kind, string id) => new($"{section}/{id}", $"{kind} '{id}'");

        public InputException Error(string key, string fault) =>
            new($"{Title}: {fault}", Place.Length == 0 || key.Length == 0 ? Place + key : $"{Place}/{key}");

        public void Unique(string id, HashSet<string> taken, string among)
        {
            if (string.IsNullOrWhiteSpace(id))
                throw Error("", "the id is empty. Give it one.");
            if (!taken.Add(id))
                throw Error("", $"the id is used twice. Ids must be unique among {among}; rename one.");
        }

        public void Known(string key, string kind, string id, IReadOnlyCollection<string> known)
        {
            if (!known.Contains(id))
                throw Error(key, $"there is no {kind} '{id}'. {Spelling.Suggest(id ?? "", known)}");
        }

        public void Defined<T>(string key, T value)
            where T : struct, Enum
        {
            if (!Enum.IsDefined(value))
                throw Error(key, $"{key} is {value}, which is no {typeof(T).Name}.");
        }

        public void Finite(string key, double? value) =>
            Require(key, value, Math.Abs(value ?? 0) <= MaxMagnitude, "a finite number within ±1e12");

        public void Megawatts(string key, double value) =>
            Require(key, value, Math.Abs(value) < UnlimitedMw, "within ±1e7 MW. Check its unit");

        public void Positive(string key, double value)
        {
            Finite(key, value);
            Require(key, value, value > 0, "above 0");
        }

        public void AtLeast(string key, double? value, double least)
        {
            Finite(key, value);
            if (value < least)
                Require(key, value, false, $"{least} or more");
        }

        public void Share(string key, double? value) =>
            Require(key, value, value is null or (>= 0 and <= 1), "a share from 0 to 1, such as 0.7 for 70%");

        private void Require(string key, double? value, bool holds, string wanted)
        {
            if (!holds)
                throw Error(key, $"{key.Replace('/', ' ')} is {value}, but must be {wanted}.");
        }
    }
}
