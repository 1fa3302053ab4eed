using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Perfolizer.Horology;

namespace Lisp.Benchmarks;

/// <summary>
/// Times one piece of work with BenchmarkDotNet, in this process, so that each peer can be run right beside it.
/// </summary>
public class Stopclock
{
    private static readonly ManualConfig Config = ManualConfig
        .CreateEmpty()
        .AddJob(
            Job.Default.WithToolchain(InProcessEmitToolchain.Instance)
                .WithIterationTime(TimeInterval.FromMilliseconds(150))
                .WithWarmupCount(4)
                .WithIterationCount(7)
        )
        .AddDiagnoser(MemoryDiagnoser.Default)
        .AddLogger(NullLogger.Instance)
        .WithArtifactsPath(Path.Combine("artifacts", "benchmarks"))
        .WithOptions(ConfigOptions.DisableLogFile);

    private static Func<long> s_next = () => 0;

    private readonly Func<long> _work = s_next;

    [Benchmark]
    public long Work() => _work();

    /// <summary>The median time of work that says how many things it did.</summary>
    internal static Timing Time(Func<long> work)
    {
        s_next = work;
        BenchmarkReport report = BenchmarkRunner.Run<Stopclock>(Config).Reports.FirstOrDefault()
            ?? throw new InvalidOperationException("Run the benchmarks with -c Release.");
        return new Timing(
            work(),
            report.ResultStatistics!.Median,
            report.GcStats.GetBytesAllocatedPerOperation(report.BenchmarkCase) ?? 0
        );
    }
}
