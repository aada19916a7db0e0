using GridNash.Formats;

// Each of these uses Formats in one place only, for LayerTests to find.
namespace GridNash.Tests.LayerBreaches;

internal static class InMethod
{
    public static object Use() => Examples.Names;
}

internal static class InLambda
{
    public static Func<object> Use() => () => Examples.Names;
}

internal static class InNestedLambda
{
    public static Func<int, Func<object>> Use() => count => () => Examples.Names.Take(count);
}

internal static class InLocalIterator
{
    public static IEnumerable<object> Use()
    {
        return Items();

        static IEnumerable<object> Items()
        {
            yield return Examples.Names;
        }
    }
}

internal static class InIterator
{
    public static IEnumerable<object> Use()
    {
        yield return Examples.Names;
    }
}

internal static class InLambdaOfIterator
{
    public static IEnumerable<Func<object>> Use(int count)
    {
        yield return () => Examples.Names.Take(count);
    }
}

internal static class InAsyncMethod
{
    public static async Task<object> Use()
    {
        await Task.Yield();
        return Examples.Names;
    }
}

internal static class InAsyncLambda
{
    public static Func<Task<object>> Use() => async () =>
    {
        await Task.Yield();
        return Examples.Names;
    };
}
