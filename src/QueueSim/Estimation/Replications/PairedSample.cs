using QueueSim.Model;
using QueueSim.Numerics.Random;
using QueueSim.Simulation;
using QueueSim.Simulation.Observing;

namespace QueueSim.Estimation.Replications;

/// <summary>Some units to add to a sample, each along the same course if they are chains of the steady state.</summary>
internal sealed record Round(long Units, Course? Course);

/// <summary>
/// Collectors that run the same units on the same random numbers, so that their differences are paired.
/// </summary>
/// <param name="root">The key whose children are the units.</param>
/// <param name="customersPerPath">Roughly, in a replication, or in each period or customer of a course.</param>
internal sealed class PairedSample(StreamKey root, double customersPerPath)
{
    // The customers in a job: enough to hide its overhead, few enough to share out and to lose at a time limit.
    private const double LargestJob = 1 << 20;
    private const double LargeUnit = 1 << 15;

    public List<Collector> Collectors { get; } = [];

    /// <summary>The units done.</summary>
    public long Units { get; private set; }

    /// <summary>The customers, or periods, counted over all chains.</summary>
    public double Counted { get; private set; }

    /// <summary>The course of the latest round.</summary>
    public Course? Course { get; private set; }

    public int UnitSize => Collectors[0].Sampling?.Size ?? 1;

    public long Paths => Units * UnitSize;

    public double CustomersPerPath => customersPerPath;

    /// <summary>Roughly, the customers of one policy who count towards the estimates.</summary>
    public double CustomersCounted => customersPerPath * (Course is null ? Paths : Counted);

    /// <summary>Adds a round. If it is cancelled, the jobs that were finished in order are kept.</summary>
    /// <param name="round">The round.</param>
    /// <param name="control">The run's limits.</param>
    /// <param name="isLast">Whether every other sample of the run has results already.</param>
    public void Run(Round round, RunControl control, bool isLast = false)
    {
        Course = round.Course;
        long from = Units,
            to = Units + round.Units,
            firstRow = from / Collector.Groups,
            rows = (to - 1) / Collector.Groups + 1 - firstRow;
        double cost = UnitSize * Math.Max(customersPerPath * (round.Course?.EndOf(round.Course.Stretches) ?? 1), 8);
        int width =
            cost > LargeUnit && Collectors.TrueForAll(collector => collector.Engine.Width == 1) ? 1 : Observer.Lanes;
        long rowsPerJob = (long)Math.Clamp(LargestJob / (cost * width), 1, rows);
        int jobsAcross = Collector.Groups / width;

        (int, long, Replicator[]) Work(long job)
        {
            int firstGroup = (int)(job % jobsAcross) * width;
            long row = firstRow + job / jobsAcross * rowsPerJob,
                done = 0;
            List<(long First, int Count)> bundles = [];
            for (
                long unit = row * Collector.Groups + firstGroup;
                unit < Math.Min(to, (row + rowsPerJob) * Collector.Groups);
                unit += Collector.Groups
            )
            {
                if (unit >= from)
                {
                    bundles.Add((unit, (int)Math.Min(width, to - unit)));
                    done += bundles[^1].Count;
                }
            }

            return (
                firstGroup,
                done,
                done == 0 ? [] : [.. Collectors.Select(collector => RunOn(collector, bundles, round.Course, control))]
            );
        }

        void Merge((int FirstGroup, long Units, Replicator[] Replicators) job)
        {
            for (int index = 0; index < job.Replicators.Length; index++)
            {
                control.Count(Collectors[index].Policy, job.Replicators[index].Customers);
                Collectors[index].Merge(job.Replicators[index], job.FirstGroup);
            }

            (Units, Counted) = (
                Units + job.Units,
                Counted + (double)job.Units * UnitSize * (round.Course?.Length ?? 0)
            );
            control.Report((double)(Units - from) / round.Units);
            if (isLast && Units >= Math.Min(SampleSizes.LeastUnits, round.Units))
            {
                control.HasResults();
            }
        }

        new OrderedWork<(int, long, Replicator[])>((rows + rowsPerJob - 1) / rowsPerJob * jobsAcross, Work, Merge).Run(
            control.Threads
        );
    }

    private Replicator RunOn(
        Collector collector,
        List<(long First, int Count)> bundles,
        Course? course,
        RunControl control
    )
    {
        try
        {
            var replicator = collector.Rent();
            foreach (var (first, count) in bundles)
            {
                replicator.Run(root, first, count, course, control.Cancellation);
            }

            return replicator;
        }
        catch (InputException refusal)
        {
            throw control.InPolicy(collector.Policy, refusal);
        }
    }
}
