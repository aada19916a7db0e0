using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace GridNash;

/// <summary>The threads, the time and the cancellation that one piece of work may use.</summary>
internal sealed class WorkBudget(
    int threads = 1, TimeSpan? limit = null, Action<string, long, long>? report = null, CancellationToken cancellation = default)
{
    // The solvers lie many calls below whoever holds a budget, so they find it here.
    private static readonly AsyncLocal<WorkBudget?> Entered = new();

    private readonly long started = Stopwatch.GetTimestamp();

    /// <summary>The time left, or null without a limit.</summary>
    public TimeSpan? Left => limit - Stopwatch.GetElapsedTime(started);

    /// <summary>Whether <see cref="Check"/> has found the time to be up.</summary>
    public bool Stopped { get; private set; }

    public CancellationToken Cancellation => cancellation;

    /// <summary>The same without the limit, for finishing off what was found in time.</summary>
    public WorkBudget Unlimited() => new(threads, null, report, cancellation);

    /// <summary>The same with some more time, counted from the limit or, if that has passed, from now.</summary>
    public WorkBudget Extended(TimeSpan? grace) =>
        new(threads, (Left < TimeSpan.Zero ? TimeSpan.Zero : Left) + grace, report, cancellation);

    /// <summary>The same for this long at most, from now.</summary>
    public WorkBudget AtMost(TimeSpan time) => new(threads, Left < time ? Left : time, report, cancellation);

    /// <summary>The budget of the step that is under way, if any.</summary>
    public static WorkBudget? Current => Entered.Value;

    /// <summary>Whether <see cref="Check"/> would throw.</summary>
    public bool IsSpent => cancellation.IsCancellationRequested || Left <= TimeSpan.Zero;

    public static void CheckCurrent() => Current?.Check();

    /// <summary>Does some work as the <see cref="Current"/> budget.</summary>
    public T Within<T>(Func<T> work)
    {
        var outer = Entered.Value;
        Entered.Value = this;
        try
        {
            return work();
        }
        finally
        {
            Entered.Value = outer;
        }
    }

    public void Report(string task, long done, long total) => report?.Invoke(task, done, total);

    /// <summary>Leaves the current step if the caller has cancelled or the time is up.</summary>
    public void Check()
    {
        cancellation.ThrowIfCancellationRequested();
        if (limit is not null && Left <= TimeSpan.Zero)
        {
            Stopped = true;
            throw new TimeoutException("The time ran out before there was anything to report. Raise --time-limit.");
        }
    }

    /// <summary>Runs steps that are of no use unless all finish, and too short to report. Throws if the time is up.</summary>
    public void RunAll(int count, Action<int> step)
    {
        Run(null, count, step);
        Check();
    }

    /// <summary>
    /// Runs steps 0 to count − 1, starting them in order. Returns early if the time is up.
    /// If steps fail, the first one's error is thrown, so that the thread count does not change the message.
    /// </summary>
    public void Run(string? task, int count, Action<int> step)
    {
        int next = -1, done = 0, failedAt = int.MaxValue;
        ExceptionDispatchInfo? failure = null;
        var gate = new Lock();
        var helpers = new Task[Math.Max(0, Math.Min(threads, count) - 1)];
        for (int t = 0; t < helpers.Length; t++)
            helpers[t] = Task.Run(() => Within(Work), CancellationToken.None);

        Within(Work);
        Task.WaitAll(helpers, CancellationToken.None);
        cancellation.ThrowIfCancellationRequested();
        if (failure is { SourceException: not TimeoutException })
            failure.Throw();

        int Work()
        {
            while (Volatile.Read(ref failure) is null)
            {
                int i = Interlocked.Increment(ref next);
                if (i >= count)
                    break;
                try
                {
                    Check();
                    step(i);
                    if (task is not null)
                        Report(task, Interlocked.Increment(ref done), count);
                }
                catch (Exception error)
                {
                    lock (gate)
                    {
                        if (i < failedAt)
                            (failedAt, failure) = (i, ExceptionDispatchInfo.Capture(error));
                    }
                }
            }

            return done;
        }
    }
}
