using GridNash.Games.NormalForm;

namespace GridNash.Tests.Games;

/// <summary>Seeded games in normal form, most of them degenerate.</summary>
internal static class RandomGames
{
    public static PayoffTable Draw(int seed, int mostProfiles)
    {
        var random = new Random(seed);
        int players = random.Next(2, 6), most = Math.Clamp((int)Math.Pow(mostProfiles, 1.0 / players), 2, 30);
        int[] actions = [.. Enumerable.Range(0, players).Select(_ => random.Next(Math.Max(2, most / 2), most + 1))];
        if (seed % 6 == 5)
            return Undercutting(actions, random);
        var table = new PayoffTable(actions);
        for (int index = 0; index < table.Space.Size; index++)
        {
            var payoffs = table.PayoffsAt(index);
            for (int player = 0; player < players; player++)
            {
                payoffs[player] = (seed % 6) switch
                {
                    0 => 100 * random.NextDouble(),
                    1 or 2 => random.Next(3),
                    3 => player == 2 ? 1e7 : 5e6 * random.Next(3),
                    _ => random.Next(2) * Math.Pow(10, random.Next(7)),
                };
            }

            // Opposed interests leave few pure equilibria.
            if (seed % 6 > 1)
                payoffs[1] = -payoffs[0];
            if (seed % 6 == 3)
                payoffs[random.Next(players)] += 2e-9 * (random.NextDouble() - 0.5);
        }

        return table;
    }

    /// <summary>Firms with limited capacity, paid as bid. Equal bids share pro rata.</summary>
    public static PayoffTable Undercutting(int[] levels, Random random)
    {
        bool alike = random.Next(2) == 0;
        double[] capacity = [.. levels.Select(_ => alike ? 100.0 : 20 * random.Next(2, 9))];
        double demand = capacity.Sum() - capacity.Min() * (0.2 + 0.7 * random.NextDouble());
        return PayoffTable.Of(new PayoffFunction(alike ? [.. levels.Select(_ => levels[0])] : levels, (profile, firm) =>
        {
            double Price(int f) => 100.0 * (profile[f] + 1) / levels[alike ? 0 : f];
            double cheaper = 0, tied = 0;
            for (int f = 0; f < profile.Length; f++)
                (cheaper, tied) =
                    (cheaper + (Price(f) < Price(firm) ? capacity[f] : 0), tied + (Price(f) == Price(firm) ? capacity[f] : 0));
            return Price(firm) * capacity[firm] * Math.Clamp((demand - cheaper) / tied, 0, 1);
        }));
    }
}
