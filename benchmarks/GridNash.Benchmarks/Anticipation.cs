using GridNash.Formats;
using GridNash.Games;
using GridNash.Markets;
using GridNash.Studies;

namespace GridNash.Benchmarks;

/// <summary>Price takers who foresee redispatch, on hours of <c>de2020</c>, in multiples of one nodal clearing of the same hour.</summary>
internal static class Anticipation
{
    public static void AgainstOneClearing()
    {
        var file = StudyFile.Parse(File.ReadAllText("benchmarks/studies/de2020.yaml"), "de2020", Bench.Data);
        var zonal = file.Study.Designs.First(design => design.DayAhead == RuleNames.Atc);
        var design = zonal with { RealTime = RuleNames.Nodal, Competition = Competition.LargeGame };
        var options = new SolveOptions { Threads = 1 };
        Console.WriteLine("| Hour | One clearing, ms | Equal regulation costs | 1.1 and 0.9 | Regret per MWh |");
        foreach (int hour in (int[])[0, 18, 60, 114, 160])
        {
            var costly = file.Study with { Market = file.Series.At(file.Study.Market, hour), Designs = [design] };
            var equal = costly with { Market = costly.Market with { UpRegulation = 1, DownRegulation = 1 } };
            var seconds =
                Bench.Medians(() => equal.Clear(), () => equal.Solve(design.Name, options), () => costly.Solve(design.Name, options));
            Console.WriteLine(
                $"| {hour} | {1000 * seconds[0]:0} | {seconds[1] / seconds[0]:0.0} | {seconds[2] / seconds[0]:0.0} "
                + $"| {costly.Solve(design.Name, options).Regret:G2} |");
        }
    }
}
