using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace Lisp.Reader;

/// <summary>
/// A stack overflow cannot be caught in .NET. So every recursion over user data asks <see cref="IsLow"/>,
/// and if so continues on another thread's stack while its own thread waits.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class StackGuard
{
    [ThreadStatic]
    private static Spare? t_spare;

    [ThreadStatic]
    private static bool t_isPinned;

    /// <summary>Whether a recursion should go no deeper on this thread.</summary>
    public static bool IsLow => !RuntimeHelpers.TryEnsureSufficientExecutionStack();

    /// <summary>Whether work may move to another thread. A browser has none.</summary>
    internal static bool CanContinue => !t_isPinned && !OperatingSystem.IsBrowser() && !OperatingSystem.IsWasi();

    /// <summary>Whether work that starts on this thread must stay on it, as if there were no others.</summary>
    internal static bool IsPinned
    {
        get => t_isPinned;
        set => t_isPinned = value;
    }

    /// <summary>Whether the stack would still not be low 32 KB deeper.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.NoOptimization)]
    internal static bool HasRoomToSpare()
    {
        if (IsLow)
            return false;
        Span<byte> probe = stackalloc byte[32 << 10];
        return !IsLow && !probe.IsEmpty;
    }

    /// <summary>Calls a function on a fresh stack, and gives its result or throws its exception.</summary>
    /// <exception cref="LispException">LK0010, where there are no threads.</exception>
    public static TResult Continue<T1, TResult>(Func<T1, TResult> function, T1 first) =>
        Continue(() => function(first));

    /// <inheritdoc cref="Continue{T1, TResult}(Func{T1, TResult}, T1)"/>
    public static TResult Continue<T1, T2, TResult>(Func<T1, T2, TResult> function, T1 first, T2 second) =>
        Continue(() => function(first, second));

    /// <inheritdoc cref="Continue{T1, TResult}(Func{T1, TResult}, T1)"/>
    public static TResult Continue<T1, T2, T3, TResult>(
        Func<T1, T2, T3, TResult> function,
        T1 first,
        T2 second,
        T3 third
    ) => Continue(() => function(first, second, third));

    /// <inheritdoc cref="Continue{T1, TResult}(Func{T1, TResult}, T1)"/>
    public static void Continue<T1>(Action<T1> action, T1 first) => Run(() => action(first));

    private static TResult Continue<TResult>(Func<TResult> function)
    {
        TResult result = default!;
        Run(() => result = function());
        return result;
    }

    private static void Run(Action action)
    {
        if (!CanContinue)
            throw new LispException(Problems.StackExhausted);
        ExceptionDispatchInfo? failure = null;
        ExecutionContext? context = ExecutionContext.Capture();
        t_spare ??= new Spare();
        t_spare.Run(() =>
        {
            try
            {
                if (context is not null)
                    ExecutionContext.Restore(context);
                action();
            }
            catch (Exception exception)
            {
                failure = ExceptionDispatchInfo.Capture(exception);
            }
        });
        failure?.Throw();
    }

    /// <summary>
    /// A thread that lingers a moment, since a long list at the edge of the stack needs it once for each element.
    /// </summary>
    private sealed class Spare
    {
        private const int StackBytes = 16 << 20;
        private const int LingerMilliseconds = 200;

        private readonly object _gate = new();
        private Action? _job;
        private bool _isRunning;

        public void Run(Action job)
        {
            lock (_gate)
            {
                if (!_isRunning)
                    new Thread(Serve, StackBytes) { IsBackground = true, Name = "LispKit deep recursion" }.Start();
                _isRunning = true;
                _job = job;
                Monitor.Pulse(_gate);
                while (_job is not null)
                    Monitor.Wait(_gate);
            }
        }

        private void Serve()
        {
            lock (_gate)
            {
                while (_job is not null)
                {
                    _job();
                    _job = null;
                    Monitor.Pulse(_gate);
                    Monitor.Wait(_gate, LingerMilliseconds);
                }

                _isRunning = false;
            }
        }
    }
}
