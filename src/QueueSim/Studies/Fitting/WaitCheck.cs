using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Theory;

namespace QueueSim.Studies.Fitting;

/// <summary>The mean wait under a model of the arrivals, and with the log's arrivals replayed.</summary>
/// <param name="Servers">How many served in both.</param>
/// <param name="Model">The model's mean wait.</param>
/// <param name="Replay">The log's.</param>
/// <param name="Scatter">
/// The standard deviation of the mean wait between logs of this length that the model makes.
/// </param>
internal sealed record WaitComparison(int Servers, double Model, double Replay, double Scatter)
{
    public const double Tolerance = 0.15;

    public bool AreClose => Replay > 0 && Math.Abs(Model - Replay) <= Tolerance * Replay;

    /// <summary>
    /// Whether the model would hardly ever make a log with such waits. They are skewed, hence the wide margin.
    /// </summary>
    public bool Clash(double meanService) =>
        Math.Abs(Model - Replay) > 5 * Scatter + Tolerance * Replay + 0.02 * meanService;
}

/// <summary>
/// Sends a model's arrivals and the log's own through the same queue, since waits are what the fit is for.
/// </summary>
internal sealed class WaitCheck(Simulator simulator, RunOptions options, long seed, double[] times, Law service)
{
    private const double Customers = 1e6;
    private const double LongestRun = 2e5;

    private static readonly Measure Wait = new(MeasureKind.MeanWait);

    private readonly Dictionary<int, double> replays = [];

    public WaitComparison Compare(ArrivalFit fit, int servers)
    {
        if (!replays.TryGetValue(servers, out double replay))
        {
            replays[servers] = replay = MeanWait(servers, service);
        }

        var wait = Simulate(fit, servers, [Wait])[0];
        return new WaitComparison(
            servers,
            wait.Value,
            replay,
            wait.StandardError * Math.Sqrt((double)wait.Customers / times.Length)
        );
    }

    /// <summary>With the log's own arrivals.</summary>
    public double MeanWait(int servers, Law law) => Replay(servers, law, [Wait])[0].Value;

    /// <summary>A steady state is run for as long as the log, from empty as the log is.</summary>
    public IReadOnlyList<Estimate> Simulate(ArrivalFit fit, int servers, IReadOnlyList<Measure> measures)
    {
        double length = Math.Min(times.Length, LongestRun) / fit.Arrivals.OpenRate();
        length = fit.Arrivals is PoissonArrivals { Rate.Period: { } period }
            ? Math.Ceiling(length / period - 0.1) * period
            : length;
        return Run(
            QueueModel.Of(fit.Arrivals, service, servers) with
            {
                Horizon = new UntilClose(
                    fit.Close ?? Math.Max(length, (fit.Arrivals as PoissonArrivals)?.Rate.Period ?? 0)
                ),
            },
            measures,
            4
        );
    }

    public IReadOnlyList<Estimate> Replay(int servers, Law law, IReadOnlyList<Measure> measures)
    {
        double[] fromZero = times[0] == 0 ? times : Array.ConvertAll(times, time => time - times[0]);
        return Run(
            QueueModel.Of(new TraceArrivals(fromZero), law, servers) with
            {
                Horizon = new UntilAllLeave(),
            },
            measures,
            2
        );
    }

    private IReadOnlyList<Estimate> Run(QueueModel model, IReadOnlyList<Measure> measures, int fewest)
    {
        long replications = (long)Math.Clamp(Customers / Traffic.Of(model).ExpectedCustomers, fewest, 4000);
        var scenario = new Scenario
        {
            Policies = [new Policy("check", model)],
            Measures = measures,
            Estimator = "raw",
            Run = new RunSettings { Replications = replications, Seed = seed },
        };
        var result = simulator.Run(scenario, options);
        options.Cancellation.ThrowIfCancellationRequested();
        return result.Results;
    }
}
