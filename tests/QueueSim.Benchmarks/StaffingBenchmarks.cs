using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Engines;
using QueueSim.Scenarios;
using QueueSim.Studies.Staffing;

namespace QueueSim.Benchmarks;

/// <summary>Counts for 80% in 20 s in each interval, for the scenarios in the folder Staffing.</summary>
[SimpleJob(RunStrategy.Monitoring, launchCount: 1, warmupCount: 0, iterationCount: 3)]
public class StaffingBenchmarks
{
    [Benchmark]
    [Arguments("day-20", 30)]
    [Arguments("day-230", 30)]
    [Arguments("week-200", 15)]
    public int Staff(string name, double minutes)
    {
        using var file = new StreamReader(GetType().Assembly.GetManifestResourceStream(name));
        var scenario = ScenarioDocument.Parse(file.ReadToEnd()).Read();
        var goal = new StaffingGoal(Target.Parse("serviceLevel(20s)>=0.8", scenario)) { Interval = minutes };
        var plan = new Simulator().Staff(scenario, goal);
        int decided = plan.Intervals.Count(interval => interval.Decided);
        Console.WriteLine($"// {decided} of {plan.Intervals.Count} intervals are decided");
        return decided;
    }
}
