using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Numerics.Random;
using QueueSim.Simulation;
using QueueSim.Theory;

namespace QueueSim.Studies.Plotting;

/// <summary>
/// Further runs of one policy, on the main run's seed. Their size follows from the main run's counts, never from the
/// clock.
/// </summary>
internal sealed class SideRuns
{
    private const int FewestReplications = 30;
    private const int MostReplications = 50_000;
    private const int MostVisits = 100;

    /// <summary>The recursion is quick enough to be given this many times more customers.</summary>
    private const int RecursionEffort = 4;

    private readonly Simulator simulator;
    private readonly RunOptions options;
    private readonly long mainReplications;

    public SideRuns(
        Simulator simulator,
        Scenario scenario,
        Policy policy,
        RunResult main,
        long budget,
        RunOptions options
    )
    {
        (this.simulator, this.options) = (simulator, options);
        Scenario = scenario with { Policies = [policy] };
        Main = [.. main.Results.Where(row => row.Policy == policy.Name)];
        var traffic = Traffic.Of(Model);
        double visits = Enumerable
            .Range(0, Model.Classes.Count)
            .Max(cls => Enumerable.Range(0, Model.Stations.Count).Sum(station => traffic.Visits(cls, station)));
        Budget = (long)(budget / Math.Clamp(visits, 1, MostVisits));
        WarmUp = Main.Max(row => row.WarmUp);
        mainReplications = Main.Max(row => row.Replications);
        CustomersEach = Model.Horizon is FirstCustomers first
            ? first.Count
            : Math.Max(1, Main.Max(row => row.Customers) / Math.Max(1, mainReplications));
    }

    /// <summary>The scenario with this policy alone.</summary>
    public Scenario Scenario { get; }

    public QueueModel Model => Scenario.Policies[0].Model;

    /// <summary>The main run's estimates for this policy.</summary>
    public IReadOnlyList<Estimate> Main { get; }

    /// <summary>The customers of a run at full effort.</summary>
    public long Budget { get; }

    public long? WarmUp { get; }

    /// <summary>On a finite horizon, about how many customers a replication has.</summary>
    public long CustomersEach { get; }

    public bool RanOutOfTime { get; private set; }

    /// <summary>
    /// Plain averages, by the recursion where it applies. With them, a share never rises with its threshold.
    /// </summary>
    /// <exception cref="InputException">A measure has no meaning for the model.</exception>
    public RunResult Run(IReadOnlyList<Measure> measures, double effort = 1, double? window = null) =>
        TryRun("lindley", measures, RecursionEffort * effort, window) ?? Run("raw", measures, effort, window);

    /// <summary>Null if the estimator does not apply.</summary>
    public RunResult? TryRun(string estimator, IReadOnlyList<Measure> measures, double effort, double? window = null)
    {
        try
        {
            return Run(estimator, measures, effort, window);
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>One replication. With a count, only that many customers come.</summary>
    public IReadOnlyList<TraceRow> Trace(long replication, long? customers) =>
        Follow(replication, customers, Tracer.Run);

    public T Follow<T>(long replication, long? customers, Func<IEngine, QueueModel, StreamKey, T> tracer)
    {
        options.Cancellation.ThrowIfCancellationRequested();
        bool isSteady = Model.Horizon is SteadyState;
        QueueModel model =
            isSteady || customers is null ? Model : Model with { Horizon = new FirstCustomers(customers.Value) };
        var run = new RunSettings { Seed = Scenario.Run.Seed, Customers = isSteady ? customers : null };
        return simulator.Follow(
            new Scenario { Policies = [Scenario.Policies[0] with { Model = model }], Run = run },
            0,
            replication,
            tracer
        );
    }

    private RunResult Run(string estimator, IReadOnlyList<Measure> measures, double effort, double? window)
    {
        long customers = (long)(effort * Budget);
        RunSettings size =
            Model.Horizon is SteadyState
                ? Scenario.Run with
                {
                    Customers = customers,
                }
                : Scenario.Run with
                {
                    Replications = Math.Clamp(
                        customers / CustomersEach,
                        Math.Clamp(mainReplications, 2, FewestReplications),
                        MostReplications
                    ),
                };
        RunResult result = simulator.Run(
            Scenario with
            {
                Measures = measures,
                Estimator = estimator,
                Window = window,
                Run = size,
            },
            options with
            {
                SkipsFitError = true,
            }
        );
        options.Cancellation.ThrowIfCancellationRequested();
        RanOutOfTime |= result.StoppedBy == StopReason.Time;
        return result;
    }
}
