using GridNash.Formats.Documents;
using GridNash.Formats.Read.Input;
using GridNash.Formats.Read.Studies;
using GridNash.Sweeps;

namespace GridNash.Formats.Read.Sweeps;

/// <summary>Reads the numbers or words of one axis, from a list or a range.</summary>
internal static class AxisValues
{
    private const int MostValues = 1_000_000;
    private const double LargestInRange = 1e12;

    public static AxisValue[] Read(InputValue entry, SweepParameter parameter)
    {
        var items = Items(entry);
        AxisValue[] values = [.. items.Select(item => Value(item, parameter))];
        RefuseRepeats(entry, values.Select(value => value.Label));
        if (values.Length > 0 && values.All(value => value.Number is not null) && entry.Items is not null)
            entry.Numbers(_ => 0); // Refuses decimal commas.
        return values;
    }

    /// <summary>The hours that <c>hours</c> chooses from series of <paramref name="count"/> hours.</summary>
    public static int[] Hours(InputValue entry, int count)
    {
        if (count == 0)
            throw entry.Error("There are no hours to sweep, because the study has no series. Add 'series', or remove 'hours'.");
        if (entry.Is("all"))
            return [.. Enumerable.Range(0, count)];
        int[] hours = [.. Items(entry, 0, count - 1).Select(item => item.Integer() is >= 0 and int hour && hour < count
            ? hour
            : throw item.Error($"There is no hour {item.Text()}. The series run from hour 0 to hour {count - 1}."))];
        RefuseRepeats(entry, hours.Select(hour => $"{hour}"));
        return hours;
    }

    private static AxisValue Value(InputValue item, SweepParameter parameter) => parameter.Takes switch
    {
        ValueKind.Choice => new AxisValue(item.OneOf([.. parameter.Choices.Select(Words.Name)])),
        ValueKind.RuleName => new AxisValue(item.Word()),
        ValueKind.Limit => Number(item.Limit()),
        ValueKind.Flag => item.Flag() ? new AxisValue("true") { Number = 1 } : new AxisValue("false") { Number = 0 },
        ValueKind.Penalty =>
            DesignSection.Penalty(item) is var penalty && double.IsFinite(penalty) ? Number(penalty) : new AxisValue("inf"),
        ValueKind.Number => Number(item.Number()),
        ValueKind.ShareOrNone when item.Is("none") => Number(null),
        ValueKind.PositiveShare when item.Share() <= 0 => throw item.Error($"{item.Name} is {item.Text()}, but must be above 0."),
        ValueKind.Share or ValueKind.ShareOrNone or ValueKind.PositiveShare => Number(item.Share()),
        _ => throw new ArgumentOutOfRangeException(nameof(parameter)),
    };

    private static AxisValue Number(double? number) => new(number is { } value ? Numbers.Unrounded(value) : "none") { Number = number };

    private static IReadOnlyList<InputValue> Items(InputValue entry, int? first = null, int? last = null) =>
        (entry.Members is null ? entry.List() : Range(entry.Fields(SweepKeys.Range), first, last)) is { Count: > 0 } items
            ? items
            : throw entry.Error($"{entry.Name} has no values. List some, or remove it.");

    // Decimals, so that three steps of 0.1 make 0.3 and the last value is not missed.
    private static InputValue[] Range(Mapping range, int? first, int? last)
    {
        decimal from = End("from", first), to = End("to", last), step = End("step", first is null ? null : 1);
        if (step <= 0 || to < from)
            throw range.Source.Error($"The range of {range.Source.Name} needs a step above 0, and a 'to' that is not below its 'from'.");
        if (to - from >= MostValues * step)
            throw range.Source.Error($"The range of {range.Source.Name} has more than {MostValues:N0} values. Take a longer step.");
        var item = new InputValue(range.Source.Where, range.Source.Name);
        int count = (int)((to - from) / step) + 1;
        return [.. Enumerable.Range(0, count).Select(i => item with { Scalar = FormattableString.Invariant($"{from + i * step}") })];

        decimal End(string key, int? usual) =>
            range[key] is null && usual is { } value ? value
            : range.Required(key).Share() is var end && Math.Abs(end) <= LargestInRange ? (decimal)end
            : throw range.Required(key).Error($"{key} must be within ±1e12.");
    }

    private static void RefuseRepeats(InputValue entry, IEnumerable<string> labels)
    {
        HashSet<string> seen = [];
        if (labels.FirstOrDefault(label => !seen.Add(label)) is { } repeated)
            throw entry.Error($"{entry.Name} lists {repeated} twice, which would count it twice. List it once.");
    }
}
