using QueueSim.Measures;
using QueueSim.Model;
using QueueSim.Numerics.Random;
using QueueSim.Simulation;
using QueueSim.Simulation.Observing;
using QueueSim.Theory;

namespace QueueSim.Estimation.Replications;

/// <summary>
/// Runs a run's paths again on the calendar, and gives each one's measures. The run itself keeps only sums, and its
/// paths may be paired, stratified or weighted, which nobody else's analysis would expect.
/// </summary>
internal sealed class PlainPaths(Scenario scenario, RunResult result, CalendarEngine calendar, RunOptions options)
{
    // Enough customers in a job to hide the making of its engine, and few enough paths to keep their rows in memory.
    private const double CustomersInAJob = 1 << 18;
    private const int MostPathsInAJob = 4096;

    public IEnumerable<ReplicationValue> Values()
    {
        // The refusals come at once, and not at the first value.
        var sizes = scenario.Policies.Select(SizeOf).ToList();
        return Run(sizes.Max(size => size.Paths), [.. sizes.Select(size => size.Layout)]);
    }

    private IEnumerable<ReplicationValue> Run(long paths, ChainLayout?[] layouts)
    {
        long customers = 0;
        foreach (var (index, policy) in scenario.Policies.Index())
        {
            double each = layouts[index] is { } layout
                ? layout.EndOf(1) * WarmUpPilot.CustomersPerStep(policy.Model)
                : Traffic.Of(policy.Model).ExpectedCustomers;
            long size = (long)Math.Clamp(CustomersInAJob / Math.Max(each, 1), 1, MostPathsInAJob);
            for (long first = 0; first < paths; first += size * options.Threads)
            {
                List<ReplicationValue> values = [];
                long from = first;
                new OrderedWork<Job>(
                    options.Threads,
                    job => RunJob(index, layouts[index], from + job * size, Math.Min(paths, from + (job + 1) * size)),
                    job =>
                    {
                        values.AddRange(job.Values);
                        customers += job.Customers;
                    }
                ).Run(options.Threads);
                double share = Math.Min(1, (double)(first + size * options.Threads) / paths);
                options.Progress?.Report(new(customers, (index + share) / scenario.Policies.Count));
                foreach (var value in values)
                {
                    yield return value;
                }
            }
        }
    }

    private (long Paths, ChainLayout? Layout) SizeOf(Policy policy)
    {
        bool isSteady = policy.Model.Horizon is SteadyState;
        var rows = result.Results.Where(row => row.Policy == policy.Name).ToList();
        if (rows.Count == 0)
        {
            throw new InputException($"The result has no policy \"{policy.Name}\". Give this scenario's own result.");
        }

        if (!isSteady)
        {
            return (rows.Max(row => row.Replications), null);
        }

        var most = rows.Where(row => row is { WarmUp: not null, Replications: > 0 }).MaxBy(row => row.Replications)
            ?? throw new InputException(
                "The run simulated no chains, since a rare-event method drew its own paths or time ran out. "
                    + "For each chain's values, use the estimator \"raw\".",
                "estimator"
            );
        double step = WarmUpPilot.CustomersPerStep(policy.Model),
            warmUp = rows.Max(row => row.WarmUp ?? 0),
            length = scenario.Run.Customers is { } counted
                ? (double)counted / most.Replications
                : Math.Max((double)most.Customers / most.Replications - warmUp, warmUp);
        return (
            most.Replications,
            new(
                (long)Math.Round(warmUp / step),
                (long)Math.Max(1, Math.Ceiling(length / step)),
                1,
                Traffic.Of(policy.Model).Period
            )
        );
    }

    private Job RunJob(int policy, ChainLayout? layout, long from, long to)
    {
        var (name, model) = scenario.Policies[policy];
        Observer[][] readers = [.. scenario.Measures.Select(measure => ReadersOf(model, measure))];
        var paths = new PathGroup(1, model.Classes.Count, sampling: null);
        List<ReplicationValue> values = [];
        long unit = from,
            customers = 0;
        void Collect() =>
            values.AddRange(scenario.Measures.Zip(readers, (measure, own) => Read(name, unit, measure, own)));

        try
        {
            var runner = calendar.CreateRunner(model, new(paths, [.. readers.SelectMany(own => own)], Collect));
            for (; unit < to; unit++)
            {
                options.Cancellation.ThrowIfCancellationRequested();
                paths[0].Inputs.Begin(StreamKey.FromSeed(result.Seed).Child(unit), 0);
                runner.Run(layout, options.Cancellation);
                customers += paths[0].Arrived;
            }
        }
        catch (InputException refusal)
        {
            throw RunControl.InPolicy(scenario, policy, refusal);
        }

        return new(values, customers);
    }

    private static Observer[] ReadersOf(QueueModel model, Measure measure) =>
        measure.Kind switch
        {
            MeasureKind.WaitQuantile or MeasureKind.SojournQuantile =>
            [
                new PathQuantile(measure, Narrowing.Of(model, measure)),
            ],
            MeasureKind.WaitSd => [Plain(model, measure), Plain(model, measure with { Kind = MeasureKind.MeanWait })],
            MeasureKind.SojournSd =>
            [
                Plain(model, measure),
                Plain(model, measure with { Kind = MeasureKind.MeanSojourn }),
            ],
            _ => [Plain(model, measure)],
        };

    private static Observer Plain(QueueModel model, Measure measure) =>
        PlainProbes.For(model, measure).CreateObserver(model);

    private static ReplicationValue Read(string policy, long unit, Measure measure, Observer[] readers)
    {
        static double Sum(Observer reader, int column) =>
            reader.Sums.Skip(column * Observer.Lanes).Take(Observer.Lanes).Sum();
        double weight = Sum(readers[0], 1),
            value = Sum(readers[0], 0) / weight;

        // A standard deviation is read as a mean square and a mean.
        value = readers is [_, var mean] ? Math.Sqrt(Math.Max(0, value - Math.Pow(Sum(mean, 0) / weight, 2))) : value;
        return new()
        {
            Policy = policy,
            Replication = unit + 1,
            Measure = measure.Name,
            Value = value,
            Weight = weight,
        };
    }

    private sealed record Job(List<ReplicationValue> Values, long Customers);
}
