using System.Runtime.CompilerServices;

namespace GridNash.Optimisation.DualMethod;

/// <summary>
/// The exact maximum of the dual along a ray. The dual is concave and piecewise quadratic: its gradient drops at once where a flat
/// column jumps to its other bound, and steadily while a sloped column moves between its bounds.
/// </summary>
internal sealed class LineSearch
{
    private const double Negligible = 1e-11;

    // Most searches end within this many breakpoints, and looking for each is quicker than ordering them all.
    private const int FewTaken = 6;

    private Breakpoint[] heap = new Breakpoint[16];
    private int count, moving;
    private double curvature;

    /// <summary>The flat columns that jump before the maximum.</summary>
    public List<int> Passed { get; } = [];

    /// <summary>The flat column at whose breakpoint the maximum lies, if any.</summary>
    public int? Blocker { get; private set; }

    public void Clear()
    {
        (count, moving, curvature, Blocker) = (0, 0, 0, null);
        Passed.Clear();
    }

    /// <summary>Adds a column whose worth rises by <paramref name="rate"/> per unit of step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int column, double rate, double reducedCost, double slope, double value, double lower, double upper)
    {
        double room = rate > 0 ? upper - value : value - lower;
        if (Math.Abs(rate) >= Negligible && room > 0)
            AddMoving(column, rate, reducedCost, slope, room);
    }

    private void AddMoving(int column, double rate, double reducedCost, double slope, double room)
    {
        double speed = Math.Abs(rate), start = double.MaxNative(reducedCost / rate, 0);
        if (slope == 0)
        {
            Append(new Breakpoint(Math.Abs(reducedCost) < Negligible ? 0 : start, speed, column, speed * room, 0));
            return;
        }

        double bend = rate * rate / slope;
        if (start > 0)
            Append(new Breakpoint(start, speed, column, 0, bend));
        else
            (curvature, moving) = (curvature + bend, moving + 1);
        Append(new Breakpoint(start + slope * room / speed, 0, column, 0, -bend));
    }

    /// <summary>The step at which the gradient falls to zero, or null if it never does.</summary>
    public double? Run(double gradient, double tolerance)
    {
        double step = 0, enough = Math.Min(tolerance, gradient) / 2;
        for (int taken = 0; count > 0; taken++)
        {
            var next = TakeFirst(taken);
            if (curvature * (next.Step - step) >= gradient)
                return step + gradient / curvature;
            gradient -= curvature * (next.Step - step) + next.Drop;
            step = next.Step;
            if (gradient <= enough)
            {
                Blocker = next.Bend == 0 ? next.Column : null;
                return step;
            }

            if (next.Bend == 0)
                Passed.Add(next.Column);
            moving += Math.Sign(next.Bend);
            curvature = moving == 0 ? 0 : Math.Max(0, curvature + next.Bend);
        }

        return null;
    }

    private Breakpoint TakeFirst(int taken)
    {
        var all = heap.AsSpan(0, count);
        int first = 0;
        if (taken < FewTaken)
        {
            double least = all[0].Step;
            for (int i = 1; i < all.Length; i++)
            {
                if (all[i].Step <= least && all[i].Precedes(all[first]))
                    (first, least) = (i, all[i].Step);
            }
        }

        for (int i = count / 2 - 1; i >= 0 && taken == FewTaken; i--)
            Sink(i);
        var next = all[first];
        all[first] = all[--count];
        if (taken >= FewTaken)
            Sink(0);
        return next;
    }

    private void Append(Breakpoint breakpoint)
    {
        if (count == heap.Length)
            Array.Resize(ref heap, 2 * count);
        heap[count++] = breakpoint;
    }

    // A heap of its own needs no compiling at start-up.
    private void Sink(int i)
    {
        var sinking = heap[i];
        for (int child = 2 * i + 1; child < count; i = child, child = 2 * i + 1)
        {
            if (child + 1 < count && heap[child + 1].Precedes(heap[child]))
                child++;
            if (!heap[child].Precedes(sinking))
                break;
            heap[i] = heap[child];
        }

        heap[i] = sinking;
    }

    private readonly record struct Breakpoint(double Step, double Speed, int Column, double Drop, double Bend)
    {
        // Among equal steps the larger rate makes the more stable pivot.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Precedes(in Breakpoint other) => Step < other.Step || (Step == other.Step && Speed > other.Speed);
    }
}
