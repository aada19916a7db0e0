using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace GridNash.Optimisation;

/// <summary>Vector arithmetic. The width is fixed, so that sums round alike on every processor.</summary>
internal static class DenseVector
{
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ref double left = ref MemoryMarshal.GetReference(a), right = ref MemoryMarshal.GetReference(b[..a.Length]);
        Vector128<double> even = default, odd = default;
        int i = 0;
        for (; i + 4 <= a.Length; i += 4)
        {
            even += Vector128.LoadUnsafe(ref left, (nuint)i) * Vector128.LoadUnsafe(ref right, (nuint)i);
            odd += Vector128.LoadUnsafe(ref left, (nuint)i + 2) * Vector128.LoadUnsafe(ref right, (nuint)i + 2);
        }

        double sum = Vector128.Sum(even + odd);
        for (; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    /// <summary>target += scale × source</summary>
    public static void AddScaled(Span<double> target, double scale, ReadOnlySpan<double> source)
    {
        if (scale == 0)
            return;
        ref double to = ref MemoryMarshal.GetReference(target), from = ref MemoryMarshal.GetReference(source[..target.Length]);
        int i = 0;
        for (; i + 2 <= target.Length; i += 2)
            (Vector128.LoadUnsafe(ref to, (nuint)i) + scale * Vector128.LoadUnsafe(ref from, (nuint)i)).StoreUnsafe(ref to, (nuint)i);
        if (i < target.Length)
            target[i] += scale * source[i];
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
