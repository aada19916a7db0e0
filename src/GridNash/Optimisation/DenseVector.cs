using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace GridNash.Optimisation;

/// <summary>Vector arithmetic. The width is fixed, so that sums round alike on every processor.</summary>
internal static class DenseVector
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ref double left = ref MemoryMarshal.GetReference(a), right = ref MemoryMarshal.GetReference(b[..a.Length]);
        Vector256<double> even = default, odd = default;
        int i = 0;
        for (; i + 8 <= a.Length; i += 8)
        {
            even += Vector256.LoadUnsafe(ref left, (nuint)i) * Vector256.LoadUnsafe(ref right, (nuint)i);
            odd += Vector256.LoadUnsafe(ref left, (nuint)i + 4) * Vector256.LoadUnsafe(ref right, (nuint)i + 4);
        }

        even += odd;
        double sum = (even[0] + even[2]) + (even[1] + even[3]);
        for (; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    /// <summary>target += scale × source</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<double> target, double scale, ReadOnlySpan<double> source)
    {
        if (scale == 0)
            return;
        ref double to = ref MemoryMarshal.GetReference(target), from = ref MemoryMarshal.GetReference(source[..target.Length]);
        int i = 0;
        for (; i + 4 <= target.Length; i += 4)
            (Vector256.LoadUnsafe(ref to, (nuint)i) + scale * Vector256.LoadUnsafe(ref from, (nuint)i)).StoreUnsafe(ref to, (nuint)i);
        for (; i < target.Length; i++)
            target[i] += scale * source[i];
    }

    /// <summary>target += the larger of a × source and b × source</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddLarger(Span<double> target, double a, double b, ReadOnlySpan<double> source)
    {
        ref double to = ref MemoryMarshal.GetReference(target), from = ref MemoryMarshal.GetReference(source[..target.Length]);
        int i = 0;
        for (; i + 4 <= target.Length; i += 4)
        {
            var x = Vector256.LoadUnsafe(ref from, (nuint)i);
            (Vector256.LoadUnsafe(ref to, (nuint)i) + Vector256.MaxNative(a * x, b * x)).StoreUnsafe(ref to, (nuint)i);
        }

        for (; i < target.Length; i++)
            target[i] += double.MaxNative(a * source[i], b * source[i]);
    }

    /// <summary>target = start + the largest of the choices, entry by entry</summary>
    public static void AddLargest(Span<double> target, ReadOnlySpan<double> start, double[][] choices)
    {
        choices[0].AsSpan(0, target.Length).CopyTo(target);
        foreach (var choice in choices.AsSpan(1))
        {
            for (int i = 0; i < target.Length; i++)
                target[i] = double.MaxNative(target[i], choice[i]);
        }

        AddScaled(target, 1, start);
    }

    /// <summary>target = a + b. False, and unfinished, if some entry is below zero even with its allowance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TrySum(Span<double> target, ReadOnlySpan<double> a, ReadOnlySpan<double> b, ReadOnlySpan<double> allowance)
    {
        int i = 0;
        for (; i + 4 <= target.Length; i += 4)
        {
            var sum = Vector256.Create(a[i..]) + Vector256.Create(b[i..]);
            if (Vector256.LessThanAny(sum + Vector256.Create(allowance[i..]), Vector256<double>.Zero))
                return false;
            sum.CopyTo(target[i..]);
        }

        for (; i < target.Length; i++)
        {
            if ((target[i] = a[i] + b[i]) + allowance[i] < 0)
                return false;
        }

        return true;
    }

    /// <summary>How many values, from the first on, keep a margin to both their bounds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int CountWithin(ReadOnlySpan<double> values, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, double margin)
    {
        int i = 0;
        for (var wide = Vector256.Create(margin); i + 4 <= values.Length; i += 4)
        {
            var x = Vector256.Create(values[i..]);
            if (Vector256.GreaterThanAny(x, Vector256.Create(upper[i..]) - wide)
                || Vector256.LessThanAny(x, Vector256.Create(lower[i..]) + wide))
                break;
        }

        while (i < values.Length && !(values[i] > upper[i] - margin || values[i] < lower[i] + margin))
            i++;
        return i;
    }

    /// <summary>Turns the pair: a becomes cos × a + sin × b, and b becomes cos × b − sin × a.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Rotate(Span<double> a, Span<double> b, double cos, double sin)
    {
        ref double left = ref MemoryMarshal.GetReference(a), right = ref MemoryMarshal.GetReference(b[..a.Length]);
        int i = 0;
        for (; i + 4 <= a.Length; i += 4)
        {
            Vector256<double> x = Vector256.LoadUnsafe(ref left, (nuint)i), y = Vector256.LoadUnsafe(ref right, (nuint)i);
            (cos * x + sin * y).StoreUnsafe(ref left, (nuint)i);
            (cos * y - sin * x).StoreUnsafe(ref right, (nuint)i);
        }

        for (; i < a.Length; i++)
            (a[i], b[i]) = (cos * a[i] + sin * b[i], cos * b[i] - sin * a[i]);
    }

    public static void Scale(Span<double> target, double scale)
    {
        for (int i = 0; i < target.Length; i++)
            target[i] *= scale;
    }

    public static double Norm(ReadOnlySpan<double> a) => Math.Sqrt(Dot(a, a));

    public static double[] Unit(int length, int index)
    {
        var unit = new double[length];
        unit[index] = 1;
        return unit;
    }
}
