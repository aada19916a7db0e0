using GridNash.Markets;
using GridNash.Markets.Rules;

namespace GridNash.Studies.Validation;

internal static partial class StudyValidator
{
    private static void CheckDesigns(Study study)
    {
        CheckCount("designs", "designs", study.Designs.Count, MaxDesigns);
        var network = study.Market.Network;
        HashSet<string> names = [], zones = [.. network.Nodes.Select(node => node.Zone)];
        HashSet<string> lines = [.. network.Lines.Select(line => line.Id)], units = [.. study.Market.Units.Select(unit => unit.Id)];
        foreach (var design in study.Designs)
        {
            var part = StudyElement.Of("designs", "Design", design.Name);
            part.Unique(design.Name, names, "designs");
            CheckRules(part, design);
            CheckUnusedKeys(part, design);
            CheckInterfaces(part, design.Interfaces, zones);
            CheckFlowBased(part, design.FlowBased, units);
            CheckCoupling(part, design.FlowBased, study.Market, zones);
            CheckRemedies(part, design, study.Market, units);
            HashSet<string> outages = [];
            foreach (string line in design.Outages)
            {
                part.Known($"outages/{line}", "line", line, lines);
                if (!outages.Add(line))
                    throw part.Error("outages", $"outages lists line '{line}' twice. List it once.");
            }
        }
    }

    private static void CheckRules(StudyElement part, Design design)
    {
        part.Known("day_ahead", "day-ahead rule", design.DayAhead, RuleCatalogue.DayAheadNames);
        if (design.RealTime is { } realTime)
            part.Known("real_time", "real-time rule", realTime, RuleCatalogue.RealTimeNames);
        part.Defined("pricing", design.Pricing);
        part.Defined("strategic_in", design.StrategicIn);
        part.Defined("competition", design.Competition);
        part.Defined("continuation", design.Continuation);
        part.Defined("equilibria", design.Equilibria ?? default);
        if (design.DayAhead == RuleNames.FixedExchange && design.Competition != Competition.LargeGame)
            throw part.Error("day_ahead", "fixed-exchange is the zonal market of a large game. Add 'competition: large-game', or use atc.");
    }

    // A key that changes nothing is nearly always a mistake about what the design does.
    private static void CheckUnusedKeys(StudyElement part, Design design)
    {
        void Needs(string key, bool given, bool met, string need)
        {
            if (given && !met)
                throw part.Error(key, $"{key} has no effect without {need}. Change the design, or remove the key.");
        }

        var options = design.FlowBased;
        bool flowBased = design.DayAhead == RuleNames.FlowBased, largeGame = design.Competition == Competition.LargeGame;
        const string FlowBased = "'day_ahead: fbmc'";
        Needs("interfaces", design.Interfaces.Count > 0, design.TradesOverInterfaces, "'day_ahead: atc', or a flow-based region");
        Needs("preset", options == FlowBasedOptions.Core, flowBased, FlowBased);
        Needs("region", options.Region is not null, flowBased, FlowBased);
        Needs("virtual_hubs", options.VirtualHubs, flowBased, FlowBased);
        Needs("shift_keys", options.ShiftKeys != default, flowBased, FlowBased);
        Needs("critical_branches", options.CriticalBranches != default || options.Branches is not null, flowBased, FlowBased);
        Needs("threshold", options.Threshold is not null, flowBased, FlowBased);
        Needs("reliability_margin", options.ReliabilityMargin != 0, flowBased, FlowBased);
        Needs("min_ram", options.MinRam is not null, flowBased, FlowBased);
        Needs("base_case_bids", options.BaseCaseBids.Count > 0, flowBased, FlowBased);
        bool modelsLines = design.DayAhead != RuleNames.Atc || design.RealTime is not null;
        Needs("outages", design.AllOutages || design.Outages.Count > 0, modelsLines, "a stage that models lines");
        Needs("new_offers", design.NewOffers, largeGame && design.RealTime is not null, "'competition: large-game' and a real_time rule");
        Needs("redispatch", design.Redispatch is not null, design.RealTime is not null, "a real_time rule");
        Needs("regulated", design.Regulated.Count > 0, design.RealTime is not null, "a real_time rule");
        Needs("bids", design.Bids is not null, !design.Truthful && !largeGame, "firms that choose their bids");
        Needs("contracts", design.Contracts is { Count: > 0 }, !largeGame, "firms, and a large game has none");
        Needs(
            "real_time_bids", design.RealTimeBids != default, !design.Truthful && !largeGame
                && design.StrategicIn != StrategicStage.RealTime
            && RuleCatalogue.RealTime(design) is { TakesBids: true },
            "firms that choose their day-ahead bids, and a real_time rule that takes bids");
        Needs(
            "anticipating", design.Anticipating is not null, largeGame && !design.Truthful
                && (flowBased || design.DayAhead == RuleNames.Atc),
            "'competition: large-game' under atc or fbmc");
        Needs("strategic_in", design.StrategicIn != StrategicStage.Both, !design.Truthful && !largeGame, "firms that choose their bids");
    }

    private static void CheckInterfaces(StudyElement design, IReadOnlyList<ZoneInterface> interfaces, HashSet<string> zones)
    {
        HashSet<(string, string)> borders = [];
        foreach (var (index, border) in interfaces.Index())
        {
            var part = new StudyElement($"{design.Place}/interfaces/{index + 1}", $"{design.Title}, interface {border.From}–{border.To}");
            part.Known("from", "zone", border.From, zones);
            part.Known("to", "zone", border.To, zones);
            if (border.From == border.To)
                throw part.Error("to", "it starts and ends in the same zone. Correct one end.");
            if (!borders.Add((border.From, border.To)) || !borders.Add((border.To, border.From)))
                throw part.Error("", "this border is listed twice. List it once, with reverse_limit for the other direction.");
            if (border.Limit is null == border.Share is null)
                throw part.Error("", "give either limit, in MW, or share, of the capacity of the lines between the zones.");
            part.AtLeast("limit", border.Limit, 0);
            part.AtLeast("reverse_limit", border.ReverseLimit, 0);
            part.Share("share", border.Share);
        }
    }

    private static void CheckFlowBased(StudyElement part, FlowBasedOptions options, HashSet<string> units)
    {
        part.Defined("shift_keys", options.ShiftKeys);
        part.Defined("critical_branches", options.CriticalBranches);
        part.AtLeast("threshold", options.Threshold, 0);
        part.Share("reliability_margin", options.ReliabilityMargin);
        part.Share("min_ram", options.MinRam);
        foreach (var (unit, price) in options.BaseCaseBids)
        {
            part.Known($"base_case_bids/{unit}", "unit", unit, units);
            part.Finite($"base_case_bids/{unit}", price);
        }
    }
}
