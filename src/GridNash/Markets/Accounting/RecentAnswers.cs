namespace GridNash.Markets.Accounting;

/// <summary>The last few answers of a function of some numbers, which must agree exactly. Safe to share between threads.</summary>
internal sealed class RecentAnswers<T>
{
    private const int Kept = 64;

    private readonly Answered?[] entries = new Answered?[Kept];
    private int next;

    public T GetOrAdd(double[] question, Func<T> answer)
    {
        var entry = Array.Find(entries, known => known is not null && known.Question.AsSpan().SequenceEqual(question))
            ?? (entries[(uint)Interlocked.Increment(ref next) % Kept] = new Answered(question, answer()));
        return entry.Answer;
    }

    private sealed record Answered(double[] Question, T Answer);
}
