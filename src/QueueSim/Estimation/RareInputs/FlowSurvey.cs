using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using QueueSim.Model;
using QueueSim.Numerics.Random;
using QueueSim.Simulation;
using QueueSim.Simulation.Observing;
using QueueSim.Theory;

namespace QueueSim.Estimation.RareInputs;

/// <summary>
/// How often customers come to each station and fail there, where that depends on the state of the system and so is
/// not in the traffic equations. It is counted in a short run of its own, on fixed random numbers.
/// </summary>
internal sealed class FlowSurvey : Observer
{
    /// <summary>The features whose flows the traffic equations leave out or only bound.</summary>
    public const Features Needed = Features.Overflow | Features.Retries | Features.Picks | Features.Forks;

    // The survey grows until each way of failing has been seen this often, or to its limit.
    private const int EnoughFailures = 20;
    private const long FewestCustomers = 1 << 13;
    private const long MostCustomers = 1 << 17;

    // What was never seen counts as this many: Jeffreys's prior.
    private const double Unseen = 0.5;

    private static readonly ConditionalWeakTable<QueueModel, FlowSurvey> Known = [];

    private readonly Dictionary<(int FirstClass, int Class, int Station), long> visits = [];
    private readonly long[] failures;
    private long customers;

    private FlowSurvey(QueueModel model)
        : base(0) => failures = new long[model.Stations.Count];

    public override bool ReadsVisits => false;

    public override bool ReadsChanges => true;

    public static FlowSurvey Of(QueueModel model, IEngine engine, CancellationToken cancellation) =>
        Known.GetValue(model, key => Take(key, engine, cancellation));

    /// <summary>
    /// The visits, for each customer of any class, of those who came as one class and now have another.
    /// </summary>
    public double Visits(int firstClass, int cls, int station) =>
        Math.Max(visits.GetValueOrDefault((firstClass, cls, station)), Unseen) / Math.Max(customers, 1);

    /// <summary>The visits that end lost or abandoned, for each customer.</summary>
    public double Failures(int station) => Math.Max(failures[station], Unseen) / Math.Max(customers, 1);

    /// <summary>The share of a station's visits that end so.</summary>
    public double FailingShare(int station) =>
        failures[station] / (1.0 + visits.Sum(each => each.Key.Station == station ? each.Value : 0));

    public override void Read(ReadOnlySpan<Change> changes, PathGroup paths)
    {
        foreach (ref readonly var change in changes)
        {
            if ((change.Kind & (ChangeKinds.Joined | ChangeKinds.Lost)) != 0 && (change.Kind & ChangeKinds.Left) == 0)
            {
                CollectionsMarshal.GetValueRefOrAddDefault(
                    visits,
                    (change.FirstClass, change.Class, change.Station),
                    out _
                )++;
            }

            failures[change.Station] += (change.Kind & (ChangeKinds.Lost | ChangeKinds.Abandoned)) != 0 ? 1 : 0;
        }
    }

    private static FlowSurvey Take(QueueModel model, IEngine engine, CancellationToken cancellation)
    {
        var (survey, paths) = (new FlowSurvey(model), new PathGroup(1, model.Classes.Count, sampling: null));
        int[] failing =
        [
            .. Enumerable
                .Range(0, model.Stations.Count)
                .Where(index =>
                    model.Stations[index] is var station
                    && station.MayLeaveUnserved()
                    && (station.Retry ?? (object?)station.IfLost ?? station.IfAbandoned) is not null
                ),
        ];
        bool isLong = Traffic.Of(model).ExpectedCustomers is > MostCustomers and < double.PositiveInfinity;
        var runner = engine.CreateRunner(
            isLong ? model with { Horizon = new FirstCustomers(MostCustomers) } : model,
            new(paths, [survey], () => { })
        );
        for (
            long path = 0;
            path < MostCustomers
                && (
                    survey.customers < FewestCustomers
                    || (
                        survey.customers < MostCustomers
                        && failing.Any(index => survey.failures[index] < EnoughFailures)
                    )
                );
            path++
        )
        {
            paths[0].Inputs.Begin(StreamKey.FromSeed(0).Child("survey").Child(path), 0);
            runner.Run(
                model.Horizon is SteadyState ? new(0, Math.Max(survey.customers, FewestCustomers), 1, null) : null,
                cancellation
            );
            survey.customers += paths[0].Arrived;
        }

        return survey;
    }
}
