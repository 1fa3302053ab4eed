namespace Lisp.Cli;

internal static class ParallelWork
{
    /// <summary>Works on all cores, a few items ahead of the caller, and gives the results in order.</summary>
    public static IEnumerable<TResult> InOrder<T, TResult>(IEnumerable<T> items, Func<T, TResult> work)
    {
        var started = new Queue<Task<TResult>>();
        foreach (T item in items)
        {
            started.Enqueue(Task.Run(() => work(item)));
            if (started.Count > 16 * Environment.ProcessorCount)
                yield return started.Dequeue().GetAwaiter().GetResult();
        }

        while (started.TryDequeue(out Task<TResult>? next))
            yield return next.GetAwaiter().GetResult();
    }
}
