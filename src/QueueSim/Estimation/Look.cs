using QueueSim.Estimation.Reading;
using QueueSim.Estimation.Running;
using QueueSim.Model;
using QueueSim.Theory;

namespace QueueSim.Estimation;

/// <summary>The readings of all targets after a round.</summary>
internal sealed class Look : ILook
{
    private readonly Scenario scenario;
    private readonly RunControl control;

    public Look(int number, Scenario scenario, List<Target> targets, StoppingRule rule, RunControl control)
    {
        (Number, this.scenario, Targets, this.control) = (number, scenario, targets, control);
        Readings = targets.ConvertAll(target => target.Read());
        Shortfalls = [.. targets.Select((target, index) => rule.Shortfall(target, Readings[index]))];
    }

    public int Number { get; }

    /// <summary>By policy and, within it, by measure; and so are the readings and the shortfalls.</summary>
    public List<Target> Targets { get; }

    public List<Reading.Reading> Readings { get; }

    public double[] Shortfalls { get; }

    public bool ReachedPrecision => Array.TrueForAll(Shortfalls, shortfall => shortfall <= 1);

    public bool IsTrusted(int policy, int measure) => StoppingRule.IsTrusted(Readings[Index(policy, measure)]) || Shortfalls[Index(policy, measure)] <= 1;

    public Estimate Estimate(int policy, int measure, double confidence) =>
        Targets[Index(policy, measure)].Describe(Readings[Index(policy, measure)], confidence, control.CustomersOf(Targets[Index(policy, measure)].SimulatedPolicy)) with
        {
            Exact = Formulas.Exact(scenario.Policies[policy].Model, scenario.Measures[measure]),
        };

    public Difference Difference(int policy, int baseline, int measure, double confidence)
    {
        bool isSame = AreSame(scenario.Policies[policy].Model, scenario.Policies[baseline].Model);
        var reading = Readings[Index(policy, measure)].Less(Readings[Index(baseline, measure)], isSame);
        var interval = reading.IntervalAt(confidence);
        return new()
        {
            Policy = scenario.Policies[policy].Name,
            Baseline = scenario.Policies[baseline].Name,
            Measure = scenario.Measures[measure].Name,
            Value = reading.Value,
            StandardError = reading.StandardError,
            Lower = interval.Lower,
            Upper = interval.Upper,
            VarianceRatio = reading.VarianceRatio,
        };
    }

    public IReadOnlyList<Estimate> Windows(int policy, int measure, double confidence)
    {
        var target = Targets[Index(policy, measure)];
        return target.Windows is not { } windows ? [] :
        [
            .. Enumerable.Range(0, windows.Count).Select(window =>
                target.Describe(target.ReadWindow(window), confidence, control.CustomersOf(policy)) with { From = windows.From(window), To = windows.To(window) }),
        ];
    }

    private static bool AreSame(QueueModel a, QueueModel b) =>
        a with { Classes = b.Classes, Stations = b.Stations } == b && a.Classes.SequenceEqual(b.Classes) && a.Stations.Count == b.Stations.Count && a.Stations.Zip(b.Stations).All(AreSame);

    private static bool AreSame((Station A, Station B) pair)
    {
        var (a, b) = pair;
        return a with { ByClass = b.ByClass, Balking = b.Balking, Servers = b.Servers } == b && a.Balking.SequenceEqual(b.Balking)
            && a.Servers with { Times = b.Servers.Times, Counts = b.Servers.Counts } == b.Servers
            && a.Servers.Times.SequenceEqual(b.Servers.Times) && a.Servers.Counts.SequenceEqual(b.Servers.Counts)
            && a.ByClass.Zip(b.ByClass).All(t => t.First with { Next = t.Second.Next } == t.Second && t.First.Next.SequenceEqual(t.Second.Next));
    }

    private int Index(int policy, int measure) => policy * scenario.Measures.Count + measure;
}
