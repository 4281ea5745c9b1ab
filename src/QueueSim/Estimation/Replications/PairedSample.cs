using QueueSim.Estimation.Planning;
using QueueSim.Estimation.RareInputs;
using QueueSim.Model;
using QueueSim.Numerics.Random;
using QueueSim.Simulation;
using QueueSim.Simulation.Inputs;
using QueueSim.Simulation.Observing;

namespace QueueSim.Estimation.Replications;

/// <summary>Some units to add to a sample, all with one layout if they are chains of the steady state.</summary>
internal sealed record Round(long Units, ChainLayout? Layout)
{
    public Oversampling[] Oversampling { get; init; } = [];
}

/// <summary>
/// Collectors that run the same units on the same random numbers, so that their differences are paired.
/// </summary>
/// <param name="root">The key whose children are the units.</param>
/// <param name="customersPerPath">Roughly, in a replication, or in each period or customer of a chain.</param>
internal sealed class PairedSample(StreamKey root, double customersPerPath)
{
    // The customers in a job: enough to hide its overhead, few enough to share out and to lose at a time limit.
    private const double LargestJob = 1 << 20;
    private const double LargeUnit = 1 << 15;

    // With more policies than this their engines would fill the memory, so each is built for one job and dropped.
    private const int MostKept = 32;

    // A smaller run could not meet enough rare draws anyway, and its paths stay those that a trace shows.
    private const int LeastToOversample = 16;

    private readonly Dictionary<Collector, FlowSurvey> surveys = [];

    public List<Collector> Collectors { get; } = [];

    /// <summary>The units done.</summary>
    public long Units { get; private set; }

    /// <summary>The customers, or periods, counted over all chains.</summary>
    public double Counted { get; private set; }

    /// <summary>The layout of the latest round's chains.</summary>
    public ChainLayout? Layout { get; private set; }

    public int UnitSize => Collectors[0].Sampling?.Size ?? 1;

    public long Paths => Units * UnitSize;

    public double CustomersPerPath => customersPerPath;

    /// <summary>Roughly, the customers of one policy who count towards the estimates.</summary>
    public double CustomersCounted => customersPerPath * (Layout is null ? Paths : Counted);

    /// <summary>The names of the rare inputs that some round has drawn on purpose.</summary>
    public List<string> Oversampled { get; } = [];

    /// <summary>Whether the latest round drew any.</summary>
    public bool IsOversampling { get; private set; }

    /// <summary>Adds a round. If it is cancelled, the jobs that were finished in order are kept.</summary>
    /// <param name="round">The round.</param>
    /// <param name="control">The run's limits.</param>
    /// <param name="isLast">Whether every other sample of the run has results already.</param>
    public void Run(Round round, RunControl control, bool isLast = false)
    {
        Survey(control);
        var inputs = RareInputsOf(round);
        round = round with { Oversampling = Design(inputs, round.Units) };
        (Layout, IsOversampling) = (round.Layout, round.Oversampling.Length > 0);
        long before = Units;
        try
        {
            RunJobs(round, control, isLast);
        }
        finally
        {
            for (int index = 0; index < inputs.Count && Units > before; index++)
            {
                foreach (var input in inputs[index])
                {
                    var exposures = Collectors[index].Exposures;
                    exposures.TryAdd(input.Name, new(input.Name));
                    var own = Array.Find(round.Oversampling, each => each.Covers(input.Streams[0]));
                    exposures[input.Name].Add(input, Units - before, UnitSize, own);
                }
            }
        }
    }

    public bool WouldOversample(Round round) =>
        RareInputsOf(round).Exists(own => own.Exists(input => input.CanBeOversampled && IsTooRare(input, round.Units)));

    /// <summary>
    /// Those of each collector's model. A sampler draws in its own way, and answers for its own weights.
    /// </summary>
    private List<List<RareInput>> RareInputsOf(Round round) =>
        Collectors.ConvertAll(collector =>
            collector.Engine is UnitSampler.IdleEngine
                ? []
                : RareInputFinder.Of(collector.Model, round.Layout, surveys.GetValueOrDefault(collector))
        );

    private void Survey(RunControl control)
    {
        foreach (
            var collector in Collectors.Where(each =>
                !surveys.ContainsKey(each) && RareInputFinder.NeedsSurvey(each.Model)
            )
        )
        {
            try
            {
                surveys[collector] = FlowSurvey.Of(collector.Model, collector.Engine, control.Cancellation);
            }
            catch (InputException refusal)
            {
                throw control.InPolicy(collector.Policy, refusal);
            }
        }
    }

    private bool IsTooRare(RareInput input, long units) =>
        new Exposure(input.Name).Add(input, units, UnitSize, null).Skewness > Exposure.MostUnaided;

    /// <summary>
    /// An input is drawn on purpose if the round would otherwise meet it too seldom, and for as long as that pays.
    /// </summary>
    private Oversampling[] Design(List<List<RareInput>> inputs, long units)
    {
        if (Units + units < LeastToOversample)
        {
            return [];
        }

        bool pays = IsOversampling && Collectors.Exists(collector => collector.GainsByOversampling);
        List<RareInput> chosen =
        [
            .. inputs
                .SelectMany(own => own)
                .Where(input => input.CanBeOversampled)
                .Where(input => (pays && Oversampled.Contains(input.Name)) || IsTooRare(input, units)),
        ];
        Oversampled.AddRange([.. chosen.Select(input => input.Name).Except(Oversampled)]);
        return chosen.Count > 0 ? OversamplingDesign.For(chosen) : [];
    }

    private void RunJobs(Round round, RunControl control, bool isLast)
    {
        long from = Units,
            to = Units + round.Units,
            firstRow = from / Collector.Groups,
            rows = (to - 1) / Collector.Groups + 1 - firstRow;
        double cost = UnitSize * Math.Max(customersPerPath * (round.Layout?.EndOf(round.Layout.Stretches) ?? 1), 8);
        int width =
            cost > LargeUnit && Collectors.TrueForAll(collector => collector.Engine.Width == 1) ? 1 : Observer.Lanes;
        long rowsPerJob = (long)Math.Clamp(LargestJob / (cost * width), 1, rows);
        int jobsAcross = Collector.Groups / width;

        Job Work(long job)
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

            return new(
                firstGroup,
                done,
                done == 0 ? [] : [.. Collectors.Select(collector => RunOn(collector, bundles, round, control))]
            );
        }

        void Merge(Job job)
        {
            for (int index = 0; index < job.Parts.Length; index++)
            {
                var (sums, replicator) = job.Parts[index];
                control.Count(Collectors[index].Policy, sums.Customers);
                Collectors[index].Merge(sums, job.FirstGroup);
                if (replicator is not null)
                {
                    Collectors[index].Return(replicator);
                }
            }

            (Units, Counted) = (
                Units + job.Units,
                Counted + (double)job.Units * UnitSize * (round.Layout?.Length ?? 0)
            );
            control.Report((double)(Units - from) / round.Units);
            if (isLast && Units >= Math.Min(SampleSizes.LeastUnits, round.Units))
            {
                control.HasResults();
            }
        }

        new OrderedWork<Job>((rows + rowsPerJob - 1) / rowsPerJob * jobsAcross, Work, Merge).Run(control.Threads);
    }

    private Part RunOn(Collector collector, List<(long First, int Count)> bundles, Round round, RunControl control)
    {
        try
        {
            var replicator = collector.Rent();
            foreach (var (first, count) in bundles)
            {
                replicator.Run(root, first, count, round, control.Cancellation);
            }

            return new(replicator.Sums, Collectors.Count <= MostKept ? replicator : null);
        }
        catch (InputException refusal)
        {
            throw control.InPolicy(collector.Policy, refusal);
        }
    }

    private sealed record Part(JobSums Sums, Replicator? Kept);

    private sealed record Job(int FirstGroup, long Units, Part[] Parts);
}
