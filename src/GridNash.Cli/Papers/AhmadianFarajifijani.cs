using GridNash.Rights;

namespace GridNash.Cli.Papers;

/// <summary>
/// The paper's 8-bus data are not published, so only its payoff formula can be tested: on its own drifts (Table 2) and awards (Table 6),
/// against its profits (Table 3). Each line's value and prices are fitted to those profits, since the printed prices do not give them.
/// </summary>
internal static class AhmadianFarajifijani
{
    private const string Misprint = "An apparent misprint: the line's other profits fit, and the digits nearly match.";
    private const double Rounding = 0.012;

    public static IEnumerable<PrintedTable> Sections()
    {
        yield return new PrintedPath(1, 76.5786, [-7.9503, .2801, -.0316, 2.812, 3.8437, -.039])
            .Obligations([7.7315, 2.4201, 1.2104, 2.1127, 0, .3646], [592.0559, 163.8827, 92.6898, -53.5526, -294.344, 27.9203])
            .Options(2.12, [8.9491, 2.4201, 1.2104, 0, .8952, .3646], [694.46, 158.7509, 90.0571, -215.34, -227.694, 27.0644])
            .Because(Misprint, ("player 1 option profit", 649.48));
        yield return new PrintedPath(2, 9.1695, [-6.1861, .0649, .0444, 1.8102, 2.7283, .1046])
            .Obligations([5.8676, .5604, 1.7301, .001, 1.1838, .9759], [53.8029, 4.5442, 15.4569, -16.59, -14.1617, 7.9899])
            .Options(.0446, [7.0524, .5604, 1.7301, 0, 0, .9759], [64.077, 4.5193, 15.3798, -16.5989, -25.0169, 7.9496]);
        yield return new PrintedPath(8, .8109, [3.1742, .2137, .0233, -.1941, 4.6066, .0736])
            .Options(0, [3.9667, 1.9761, 1.1933, .0142, 0, .8025], [.6426, 1.4291, .9488, .0115, -3.7353, .591]);
        yield return new PrintedPath(10, 96.4095, [-3.1254, .1177, -.0545, 1.3634, 1.7084, -.3249])
            .Obligations([3.7775, 1.0169, 2.1214, 0, 1.0851, 3.0319], [364.1888, 86.6924, 204.526, -131.447, -60.088, 292.3031])
            .Options(0, [3.2696, 1.0169, 2.1214, .5082, .9141, 3.2027], [315.2194, 86.6924, 204.526, -82.4536, -76.5785, 308.7688]);
        yield return new PrintedPath(11, 18.772, [1.799, .5559, .0012, -.6388, -.8964, -.1565])
            .Obligations([2.0722, 4.8036, .0446, 0, .5416, 1.4611], [5.1286, 79.737, .8149, 0, 10.1666, 27.4296])
            .Options(.0147, [1.8584, 4.909, .0446, .2354, .4146, 1.4611], [1.0882, 81.674, .08142, 4.4067, 7.7633, 27.4039])
            .Because(Misprint, ("player 2 option profit", 81.644), ("player 3 option profit", .814));

        // The chance is that of Table 1, and the spread is the fitted value over it.
        const double Chance = .9113, Spread = 76.5786 / Chance;
        var third = new PathPlayer(0, .2210, -.2526);
        yield return new PrintedTable("line 1, player 3, at the clearing prices of Table 5") { Precise = true }
            .Add("obligation profit", 92.6898, third.Payoff((2 * Chance - 1) * Spread, 15.6259, 1.2104), Rounding)
            .Add("option profit", 90.0571, third.Payoff(Chance * Spread, 73.0018, 1.2104), Rounding)
            .Because(
                "The printed profits charge a price of about zero, not the printed one, and value an obligation as highly as an option.",
                ("obligation profit", 64.26),
                ("option profit", 2.02));
    }

    private sealed class PrintedPath(int number, double value, double[] drifts)
    {
        private readonly PrintedTable section =
            new($"line {number}, with a value and prices fitted to these profits (Table 3)") { Precise = true };

        public PrintedPath Obligations(double[] awards, double[] profits) => Add("obligation", 0, awards, profits);

        public PrintedTable Options(double price, double[] awards, double[] profits) => Add("option", price, awards, profits).section;

        private PrintedPath Add(string type, double price, double[] awards, double[] profits)
        {
            foreach (var (i, drift) in drifts.Index())
            {
                var player = new PathPlayer(0, Math.Max(0, drift), Math.Min(0, drift));
                section.Add($"player {i + 1} {type} profit", profits[i], player.Payoff(value, price, awards[i]), Rounding);
            }

            return this;
        }
    }
}
