using GridNash.Games;
using GridNash.Grids;
using GridNash.Markets;
using GridNash.Studies;

namespace GridNash.Tests;

/// <summary>Small meshed markets from a seed. Round numbers make equal bids, and demand that ends on a step, common.</summary>
internal sealed class RandomMarket(int seed)
{
    private readonly Random random = new(seed);

    /// <summary>How many cases each property test tries. Set GRIDNASH_SEEDS for a longer run.</summary>
    public static int Seeds { get; } = int.TryParse(Environment.GetEnvironmentVariable("GRIDNASH_SEEDS"), out int seeds) ? seeds : 12;

    public bool Slopes { get; init; }

    public bool Uncertain { get; init; }

    /// <summary>Whether outages, units' own bid prices and slopes, and games strategic in one stage are drawn too.</summary>
    public bool Variants { get; init; } = true;

    /// <summary>Whether premiums, contracts, the remedies of redispatch and the Core region's keys are drawn too.</summary>
    public bool Remedies { get; init; }

    public Study Study(string dayAhead, string realTime)
    {
        int nodeCount = random.Next(3, 7), zones = random.Next(2, 4);
        Node[] nodes = [.. Enumerable.Range(0, nodeCount)
            .Select(n => new Node($"n{n}") { Zone = $"z{n % zones}", Demand = Pick(0, 20, 40, 50, 60) })];
        List<Line> lines = [.. Enumerable.Range(1, nodeCount - 1).Select(n => Line(n, random.Next(n), n))];
        for (int extra = random.Next(1, 4); extra > 0; extra--)
        {
            int from = random.Next(nodeCount);
            lines.Add(Line(lines.Count + 1, from, (from + random.Next(1, nodeCount)) % nodeCount));
        }

        Unit[] units = [.. Enumerable.Range(0, random.Next(4, 7)).Select(u => Unit(u, nodeCount))];
        var market = new Market
        {
            Network = new Network
            {
                Nodes = nodes,
                Lines = lines,
                Links = Chance(0.15) ? [new Link("dc", "n0", $"n{nodeCount - 1}", -20, 20)] : [],
            },
            Units = units,
            Consumers = Slopes && Chance(0.5) ? [new Consumer("c", "n1", 40, 0.5)] : [],
            Firms = [new("a", Chance(0.5) ? ["u0", "u3"] : ["u0"]), new("b", ["u1"]), .. Chance(0.4) ? (Firm[])[new("c", ["u2"])] : []],
            Bids = new BidLevels { DayAhead = Chance(0.5) ? [0.8, 1, 1.2] : [0.75, 1.25], Up = [1, 1.25], Down = [0.8, 1] },
            UpRegulation = Pick(1, 1.2),
            DownRegulation = Pick(1, 0.75),
            PriceCap = Chance(0.7) ? 100 : null,
            PriceRule = Chance(0.2) ? PriceRule.Lowest : PriceRule.Highest,
        };
        if (Uncertain)
        {
            market = market with
            {
                Wind = [new WindFarm("w", nodes.MaxBy(node => node.Demand).Id)],
                Scenarios = [new("calm") { Wind = 10, Probability = 0.25 }, new("windy") { Wind = 20, DemandFactor = Pick(1, 1.1) }],
                Shocks = [new() { WindChange = Pick(0, 0.5) }, new() { WindChange = -0.5, DemandChange = Pick(0, 0.1) }],
            };
        }

        var design = new Design("d")
        {
            DayAhead = dayAhead,
            RealTime = realTime,
            Pricing = Chance(0.25) ? Pricing.PayAsBid : Pricing.Marginal,
            Continuation = realTime is not null && Chance(0.3) ? Continuation.LeastRegret : Continuation.Equilibrium,
            Interfaces = dayAhead != RuleNames.Atc ? [] : [.. Enumerable.Range(0, zones == 2 ? 1 : 3).Select(z =>
                new ZoneInterface($"z{z}", $"z{(z + 1) % zones}") { Limit = Pick(30, 60, 200), ReverseLimit = Pick(40, 100) })],
            FlowBased = dayAhead != RuleNames.FlowBased ? new() : new()
            {
                ShiftKeys = Chance(0.5) ? ShiftKeys.Flat : ShiftKeys.NetInjection,
                Threshold = 0.1,
            },
        };

        // Drawn last, so that a seed gives the same grid and costs with and without them.
        if (Variants)
            (market, design) = (WithOwnBids(market), WithOutages(WithStrategicStage(design), lines));
        if (Remedies)
            (market, design) = (WithTransfers(market), WithCoupling(WithRedispatchTerms(design, units), lines, zones));
        return new Study { Market = market, Designs = [design] };
    }

    /// <summary>The same study with its rows in another order, and so with another node as the reference.</summary>
    public Study Shuffled(Study study)
    {
        var market = study.Market;
        return study with
        {
            Market = market with
            {
                Network = market.Network with { Nodes = Shuffle(market.Network.Nodes), Lines = Shuffle(market.Network.Lines) },
                Units = Shuffle(market.Units.Select(unit => unit with
                {
                    BidPrices = unit.BidPrices is null ? null : Shuffle(unit.BidPrices),
                    BidSlopes = Shuffle(unit.BidSlopes),
                })),
                Firms = Shuffle(market.Firms),
                Bids = Shuffle(market.Bids),
            },
            Designs = [.. study.Designs.Select(design => design with { Interfaces = Shuffle(design.Interfaces) })],
        };
    }

    private Market WithTransfers(Market market) => market with
    {
        Network = market.Network.Links.Count == 0 && Chance(0.3)
            ? market.Network with { Links = [new Link("dc", "n0", "n2", -15, 15)] }
            : market.Network,
        Units = [.. market.Units.Select(unit => Chance(0.25) ? unit with { Premium = Pick(3, 6, 25) } : unit)],
        Contracts =
        [
            .. new Contract[]
            {
                new("a") { Node = "n1", Mw = Pick(30, 80, -20), Strike = 15 },
                new("b") { Share = 0.5, Strike = 14 },
                new("b") { From = "n0", To = "n1", Mw = Pick(20, 60) },
                new("a") { From = "n1", To = "n2", Mw = Pick(20, 60), Option = true },
            }.Where(_ => Chance(0.3)),
        ],
    };

    private Design WithRedispatchTerms(Design design, Unit[] units)
    {
        design = Chance(0.2) ? design with { Bids = new BidLevels { DayAhead = Chance(0.5) ? [0.9, 1.1] : [], Up = [1, 1.05] } } : design;
        if (design.RealTime is null)
            return design;
        double penalty = design.RealTime switch
        {
            RuleNames.PayAsBid or RuleNames.CostBased => Pick(0, 2, 7, double.PositiveInfinity, double.PositiveInfinity),
            RuleNames.Nodal => Pick(0, 2, 7),
            _ => 0,
        };
        bool bids = design.RealTime != RuleNames.CostBased && design.StrategicIn != StrategicStage.RealTime;
        return design with
        {
            Redispatch = new RedispatchOptions { Units = Chance(0.3) ? Some(0.8) : null, Penalty = penalty },
            Regulated = Chance(0.4) ? Some(0.4) : [],
            RealTimeBids = bids && Chance(0.3) ? RealTimeBidding.DayAhead : RealTimeBidding.Separate,
        };

        string[] Some(double share) => [.. units.Where(_ => Chance(share)).Select(unit => unit.Id)];
    }

    private Design WithCoupling(Design design, List<Line> lines, int zones)
    {
        if (design.DayAhead != RuleNames.FlowBased)
            return design;
        var options = Chance(0.5) ? FlowBasedOptions.Core : design.FlowBased with { VirtualHubs = Chance(0.5) };
        if (Chance(0.25))
        {
            var limited = lines.SkipLast(1).Where(line => line.Limit is not null);
            options = options with
            {
                Branches =
                    [.. limited.Select(line => new MonitoredBranch(line.Id) { Outage = Chance(0.5) ? lines[^1].Id : null, MinRam = 0.5 })],
            };
        }

        return zones > 2 && Chance(0.6)
            ? design with { FlowBased = options with { Region = ["z0", "z1"] }, Interfaces = [new("z0", "z2") { Limit = 30 }] }
            : design with { FlowBased = options };
    }

    private Market WithOwnBids(Market market) => market with
    {
        Units = [.. market.Units.Select(unit => market.Firms.Any(firm => firm.Units.Contains(unit.Id)) ? WithOwnBids(unit) : unit)],
    };

    private Unit WithOwnBids(Unit unit)
    {
        if (Slopes && unit.CostSteps.Count == 0 && Chance(0.25))
            return unit with { BidSlopes = [unit.CostSlope, unit.CostSlope + Pick(0.05, 0.2)] };
        if (!Chance(0.2))
            return unit;
        return unit with
        {
            BidPrices = new BidLevels
            {
                DayAhead = [unit.Cost - Pick(0, 4), unit.Cost + Pick(3, 5)],
                Up = Chance(0.7) ? [unit.Cost + 2, unit.Cost + 8] : [],
                Down = Chance(0.7) ? [unit.Cost - 5, unit.Cost] : [],
            },
        };
    }

    private Design WithStrategicStage(Design design) => Chance(0.25)
        ? design with { StrategicIn = design.RealTime is null || Chance(0.5) ? StrategicStage.DayAhead : StrategicStage.RealTime }
        : design;

    // The last line closes a loop, so its loss never splits the grid.
    private Design WithOutages(Design design, List<Line> lines) =>
        design is { DayAhead: RuleNames.Atc, RealTime: null } || !Chance(0.25) ? design
        : Chance(0.3) ? design with { AllOutages = true }
        : design with { Outages = [lines[^1].Id] };

    private Line Line(int id, int from, int to) =>
        new($"k{id}", $"n{from}", $"n{to}", Pick(1, 1, 2, 0.5)) { Limit = Chance(0.8) ? Pick(20, 30, 40, 60) : null };

    private Unit Unit(int id, int nodeCount)
    {
        var unit = new Unit($"u{id}", $"n{random.Next(nodeCount)}", Pick(10, 12, 15, 16, 20)) { Capacity = Pick(40, 50, 60, 100) };
        return Slopes && Chance(0.6) ? unit with { CostSlope = Pick(0.05, 0.1) }
            : Chance(0.15) ? unit with { CostSteps = [new CostStep(20, unit.Cost + 4)] }
            : Chance(0.1) ? unit with { MinimumOutput = 10, FixedCost = 5 }
            : unit;
    }

    private BidLevels Shuffle(BidLevels levels) =>
        new() { DayAhead = Shuffle(levels.DayAhead), Up = Shuffle(levels.Up), Down = Shuffle(levels.Down) };

    private T[] Shuffle<T>(IEnumerable<T> items)
    {
        T[] shuffled = [.. items];
        random.Shuffle(shuffled);
        return shuffled;
    }

    private double Pick(params double[] values) => values[random.Next(values.Length)];

    private bool Chance(double probability) => random.NextDouble() < probability;

    /// <summary>Null for a draw that cannot clear, or has no shift keys.</summary>
    public static DesignResult TrySolve(Study study, SolveOptions options)
    {
        try
        {
            return study.Solve("d", options);
        }
        catch (Exception error) when (error is CannotClearException or InputException { Place: "designs/d/shift_keys" })
        {
            return null;
        }
    }
}
