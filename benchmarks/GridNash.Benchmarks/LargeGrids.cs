using GridNash.Formats;
using GridNash.Markets.Auctions;
using GridNash.Markets.Model;
using GridNash.Optimisation.Highs;
using GridNash.Studies;

namespace GridNash.Benchmarks;

/// <summary>One nodal clearing, beside HiGHS on the whole bus-angle programme. Both start from the study in memory.</summary>
internal static class LargeGrids
{
    private const int Pieces = 10;

    public static void Run()
    {
        string[] files = ["matpower/case_ACTIVSg2000.m", "pglib/pglib_opf_case2000_goc.m", "pglib/pglib_opf_case10000_goc.m"];
        var studies = Array.ConvertAll(files, file => StudyFile.Load(Path.Combine(Bench.Data, file)).Study);
        var ours = Array.ConvertAll(studies, study => Bench.Median(() => study.Clear()));
        Console.WriteLine($"Peak memory before HiGHS is loaded: {Bench.PeakMegabytes:F0} MB");
        for (int i = 0; i < files.Length; i++)
        {
            var model = Analysis.Model(studies[i], null);
            var auction = model.DayAhead(model.Scenarios[0]).Dispatch;
            double? cost = null;
            double highs = Bench.Once(() => cost = BusAngle(auction, auction.Offers));
            string form = cost is null ? $"{Pieces} linear pieces a unit, as the quadratic form failed" : "quadratic";
            if (cost is null)
                highs = Bench.Once(() => cost = BusAngle(auction, [.. auction.Offers.SelectMany(Linearised)]));
            Console.WriteLine($"{files[i]}: clear {ours[i] * 1e3:F0} ms, cost {studies[i].Clear().ProductionCost:F2}; "
                + $"HiGHS ({form}) {highs * 1e3:F0} ms, cost {cost:F2}; ratio {highs / ours[i]:F1}");
        }
    }

    private static IEnumerable<Offer> Linearised(Offer offer)
    {
        double width = (offer.Upper - offer.Lower) / Pieces;
        return offer.Cost.Slope == 0 ? [offer] : Enumerable.Range(0, Pieces).Select(k =>
        {
            double price = offer.Cost.Marginal(offer.Lower + (k + 0.5) * width);
            return k == 0
                ? offer with
                {
                    Upper = offer.Lower + width,
                    Cost = new CostCurve(price, 0, offer.Cost.At(offer.Lower) - price * offer.Lower),
                }
                : offer with { Lower = 0, Upper = width, Cost = new CostCurve(price) };
        });
    }

    // Columns: the offers in MW, then each bus's angle times the base MVA. Rows: each bus's balance, then each line's limit.
    private static double? BusAngle(Auction auction, Offer[] offers)
    {
        var grid = auction.System.Grid;
        var rows = Array.ConvertAll(auction.Injections, mw => (Lower: -mw, Upper: -mw, Terms: new Dictionary<int, double>())).ToList();
        for (int j = 0; j < offers.Length; j++)
            rows[offers[j].Node].Terms[j] = 1;
        for (int l = 0; l < grid.LineCount; l++)
        {
            var line = auction.System.Market.Network.Lines[l];
            double shift = -auction.System.Market.Network.BaseMva * line.PhaseShift * Math.PI / 180 / line.Reactance;
            Dictionary<int, double> flow = new()
            {
                [offers.Length + grid.From[l]] = 1 / line.Reactance,
                [offers.Length + grid.To[l]] = -1 / line.Reactance,
            };
            rows.Add((auction.System.Market.Network.Lines[l].Range.Lower - shift,
                auction.System.Market.Network.Lines[l].Range.Upper - shift, flow));
            foreach (var (node, sign) in new[] { (grid.From[l], -1), (grid.To[l], 1) })
            {
                rows[node] = (rows[node].Lower - sign * shift, rows[node].Upper - sign * shift, rows[node].Terms);
                foreach (var (column, value) in flow)
                    rows[node].Terms[column] = rows[node].Terms.GetValueOrDefault(column) + sign * value;
            }
        }

        using var model = new HighsModel();
        model.Set("time_limit", "60");
        double[] angles = [0, .. Enumerable.Repeat(double.PositiveInfinity, grid.NodeCount - 1)];
        model.AddColumns(
            [.. offers.Select(offer => offer.Lower), .. angles.Select(bound => -bound)],
            [.. offers.Select(offer => offer.Upper), .. angles]);
        int start = 0;
        model.AddRows(
            [.. rows.Select(row => row.Lower)],
            [.. rows.Select(row => row.Upper)],
            [.. rows.Select(row => (start += row.Terms.Count) - row.Terms.Count)],
            [.. rows.SelectMany(row => row.Terms.Keys)],
            [.. rows.SelectMany(row => row.Terms.Values)]);
        model.SetCosts([.. offers.Select(offer => offer.Cost.Price), .. new double[grid.NodeCount]]);
        if (Array.Exists(offers, offer => offer.Cost.Slope > 0))
            model.SetSlopes([.. offers.Select(offer => offer.Cost.Slope), .. new double[grid.NodeCount]]);
        return model.Run() == HighsStatus.Optimal ? offers.Zip(model.Solution().Values, (offer, mw) => offer.Cost.At(mw)).Sum() : null;
    }
}
