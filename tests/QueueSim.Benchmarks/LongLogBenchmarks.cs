using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Engines;
using QueueSim.Scenarios.Csv;
using QueueSim.Studies.Fitting;

namespace QueueSim.Benchmarks;

/// <summary>Reading and fitting a server's log. Ten times the rows should cost ten times the time and memory.</summary>
[MemoryDiagnoser]
[SimpleJob(RunStrategy.Monitoring, launchCount: 1, warmupCount: 1, iterationCount: 3)]
public class LongLogBenchmarks
{
    private string path;

    [Params(1_000_000, 10_000_000)]
    public int Rows { get; set; }

    [GlobalSetup]
    public void WriteLog()
    {
        path = Path.GetTempFileName();
        var random = new Random(1);
        var time = new DateTime(2026, 3, 2);
        using var log = new StreamWriter(path);
        log.WriteLine("time,path,seconds");
        for (int row = 0; row < Rows; row++)
        {
            time = time.AddSeconds(-0.1 * Math.Log(1 - random.NextDouble()));
            log.WriteLine(
                FormattableString.Invariant(
                    $"{time:yyyy-MM-ddTHH:mm:ss.fff}Z,/search,{-0.8 * Math.Log(1 - random.NextDouble()):F3}"
                )
            );
        }
    }

    [GlobalCleanup]
    public void DeleteLog() => File.Delete(path);

    [Benchmark]
    public int ReadTimestamps() => CsvLog.Open(path).Arrivals("time", unitSeconds: 1).Times.Count;

    [Benchmark]
    public int ReadDurations() => CsvLog.Open(path).Durations("seconds", unitSeconds: 1).Count;

    [Benchmark]
    public string Fit() => new Simulator().Fit(new FitOptions(path) { Arrival = "time", Service = "seconds" }).Json;
}
