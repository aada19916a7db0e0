using System.Collections;
using System.Collections.Concurrent;
using System.Reflection;

namespace GridNash.Markets.Accounting;

/// <summary>
/// The expected value of several settlements. It goes through whatever a settlement holds, so that no figure can be forgotten: numbers are
/// averaged, with zero where one is absent, and a flag is set if it is in any.
/// </summary>
internal sealed class SettlementMean
{
    private static readonly ConcurrentDictionary<Type, PropertyInfo[]> Figures = new();
    private static readonly MethodInfo ShallowCopy = typeof(object)
        .GetMethod(nameof(MemberwiseClone), BindingFlags.Instance | BindingFlags.NonPublic)!;

    private Settlement? mean;
    private double weight;

    public Settlement Value => mean ?? throw new InvalidOperationException("Nothing was settled.");

    public void Add(double probability, Settlement settlement)
    {
        weight += probability;
        mean = mean is null ? settlement : (Settlement)Blend(mean, settlement, probability / weight)!;
    }

    // (1 − share) × a + share × b
    private static object? Blend(object? a, object? b, double share)
    {
        switch (a ?? b)
        {
            case double:
                return ((double?)a ?? 0) + share * (((double?)b ?? 0) - ((double?)a ?? 0));
            case bool:
                return a is true || b is true;
            case IDictionary map:
                var blended = (IDictionary)Activator.CreateInstance(map.GetType())!;
                var (left, right) = (a as IDictionary, b as IDictionary);
                foreach (object key in map.Keys.Cast<object>().Union(right?.Keys.Cast<object>() ?? []))
                    blended[key] = Blend(left?[key], right?[key], share);
                return blended;
            case { } whole when whole.GetType().Assembly == typeof(Settlement).Assembly && whole is not Enum:
                object copy = ShallowCopy.Invoke(whole, null)!;
                foreach (var figure in Figures.GetOrAdd(whole.GetType(), type => Array.FindAll(type.GetProperties(), p => p.CanWrite)))
                    figure.SetValue(copy, Blend(a is null ? null : figure.GetValue(a), b is null ? null : figure.GetValue(b), share));
                return copy;
            case var same:
                return same;
        }
    }
}
