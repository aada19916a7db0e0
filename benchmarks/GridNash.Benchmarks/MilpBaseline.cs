using System.Globalization;
using GridNash.Formats;
using GridNash.Games;
using GridNash.Games.Methods.Milp;
using GridNash.Games.TwoStage;
using GridNash.Optimisation.Milp;
using GridNash.Studies;
using GridNash.Studies.Verifying;

namespace GridNash.Benchmarks;

/// <summary>
/// The MILP's time beside the exact method's, on one thread: <c>milp [LIMIT]</c>, with the limit for each run in seconds.
/// A run takes too long to repeat, so the times are processor times, which other work on the machine disturbs least.
/// </summary>
internal static class MilpBaseline
{
    private const double UsualLimit = 120;
    private const int Repeats = 200;

    private static readonly (string Study, string Design)[] Cases =
    [
        ("six-node", "atc"), ("six-node", "fbmc"),
        ("six-node-wind", "zonal-pay-as-bid"), ("six-node-wind", "optimal-zonal"), ("six-node-wind", "nodal"),
    ];

    public static int Run(string[] arguments)
    {
        double seconds = UsualLimit;
        bool read = arguments is [] || (arguments is [var text] && double.TryParse(text, CultureInfo.InvariantCulture, out seconds));
        if (!read || seconds is not (> 0 and < 1e9))
        {
            Console.Error.WriteLine("Usage: milp [LIMIT], with the limit for each run in seconds.");
            return 2;
        }

        var limit = TimeSpan.FromSeconds(seconds);
        Console.WriteLine("| Study | Design | `exact` | `milp` | Ratio | Columns (binary) | One programme, worst only |");
        Console.WriteLine("|---|---|--:|--:|--:|--:|--:|");
        foreach (var (study, design) in Cases)
            Console.WriteLine($"| `{study}` | `{design}` | {Measure(StudyFile.Load(study).Study, design, limit)} |");
        return 0;
    }

    private static string Measure(Study study, string design, TimeSpan limit)
    {
        var options = new SolveOptions { Method = Method.Exact, Threads = 1 };
        DesignResult Repeat() => Enumerable.Range(0, Repeats).Select(_ => study.Solve(design, options)).ToList()[^1];
        Repeat();
        var (exact, total) = Time(Repeat);
        var (milp, time) = Time(() => study.Solve(design, options with { Method = Method.Milp, TimeLimit = limit }));
        bool agree = milp.EquilibriumProfiles == exact.EquilibriumProfiles && ResultDiff.Differences("", milp.Worst, exact.Worst) is [];
        if (milp.Complete && !agree)
            throw new InvalidOperationException($"The methods disagree on {design}.");
        double each = total / Repeats;
        return $"{1000 * each:F1} ms | {Seconds(time, milp.Complete, limit)} | {(milp.Complete ? "" : "over ")}{time / each:N0} | "
            + OneProgramme(study, design, limit);
    }

    // The programme that export writes, with no subgame solved beforehand, as in the papers.
    private static string OneProgramme(Study study, string design, TimeSpan limit)
    {
        var workers = new WorkBudget(1, limit, null, CancellationToken.None);
        var (whole, building) =
            Time(() => new GameProgramme(new MilpTree(new BiddingGame(Analysis.Model(study, design)), new WorkBudget())));
        var (solved, solving) = Time(() =>
        {
            try
            {
                return MilpSolver.Minimise(whole.Programme, -1 * whole.Cost, workers) is null
                    ? throw new InvalidOperationException($"The programme of {design} has no solution.")
                    : workers.Left > TimeSpan.Zero;
            }
            catch (TimeoutException)
            {
                return false;
            }
        });
        var columns = whole.Programme.Columns;
        return $"{columns.Count:N0} ({columns.Count(column => column.IsBinary):N0}) | {Seconds(building + solving, solved, limit)}";
    }

    private static string Seconds(double time, bool finished, TimeSpan limit) =>
        finished ? $"{time:F1} s" : $"{time:F1} s, stopped at the {limit.TotalSeconds} s limit";

    private static (T Result, double Seconds) Time<T>(Func<T> work)
    {
        var before = Environment.CpuUsage.TotalTime;
        return (work(), (Environment.CpuUsage.TotalTime - before).TotalSeconds);
    }
}
