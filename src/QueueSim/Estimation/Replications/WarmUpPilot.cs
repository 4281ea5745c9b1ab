using QueueSim.Measures;
using QueueSim.Model;
using QueueSim.Numerics.Random;
using QueueSim.Simulation;
using QueueSim.Simulation.Observing;
using QueueSim.Theory;

namespace QueueSim.Estimation.Replications;

/// <summary>How slowly a steady-state model forgets, in customers or, if it has a period, in periods.</summary>
/// <param name="Stretch">A length whose sums are nearly independent of the last one's.</param>
/// <param name="WarmUp">What each chain discards.</param>
/// <param name="IsSettled">False if time ran out before the pilot had shown that this is enough.</param>
/// <param name="IsGiven">Whether the scenario set the warm-up.</param>
internal sealed record TimeScales(long Stretch, long WarmUp, bool IsSettled, bool IsGiven)
{
    /// <summary>Whether the warm-up is too short for the model, as given or for want of time.</summary>
    public bool IsShort { get; init; }

    /// <summary>A storm of retries that the chains, which start empty, may never meet.</summary>
    public Storm? Storm { get; init; }
}

/// <summary>
/// Finds a model's scales from pilot chains, doubling the stretch until neighbouring stretches are nearly uncorrelated.
/// </summary>
internal sealed class WarmUpPilot(QueueModel model, int policy, IEngine engine, StreamKey key, RunControl control)
{
    private const int Chains = Observer.Lanes;

    // Neighbouring stretches are this little correlated once each is about three relaxation times long.
    private const double MostCorrelation = 0.2;
    private const double NoiseInCorrelation = 0.15;

    // The share of the time limit that the pilot may take.
    private const double ShareOfTime = 0.25;

    // A guess may be far too high, so the pilot first shows on a small scale that there is time for it.
    private const long LongestFirstStretch = 1 << 15;

    // From this many customers in a stretch the pilot is no longer free, and takes fewer stretches.
    private const long CostlyStretch = 1 << 13;

    // A line that has gained half again and this many more over so many customers, in every chain, is still growing.
    private const double GrowthFactor = 1.5;
    private const double GrowthBeyondNoise = 500;
    private const long CustomersToShowGrowth = 1 << 18;

    // No run could afford 32 longer warm-ups than this. It goes without, and warns.
    private const double LongestWarmUp = 1 << 24;

    // With nothing random, stretches stay correlated for ever. So many relaxation times must do.
    private const double RelaxationsWithoutChance = 64;

    private readonly double? period = Traffic.Of(model).Period;

    /// <summary>The customers in one unit of a chain's length.</summary>
    public static double CustomersPerStep(QueueModel model) =>
        Traffic.Of(model) is { Period: { } period } traffic ? Math.Max(traffic.ArrivalRate * period, 1e-9) : 1;

    public TimeScales Find(RunSettings run) =>
        FindScales(run) with
        {
            Storm = StormPilot.Applies(model)
                ? new StormPilot(model, engine, key.Child("storm"), control).Find()
                : null,
        };

    private TimeScales FindScales(RunSettings run)
    {
        double perStep = CustomersPerStep(model);
        var (guess, leastWarmUp) = RelaxationTime.Guess(model, run.Precision);
        (guess, leastWarmUp) = (guess / perStep, leastWarmUp / perStep);
        bool isStable = ModelCheck.IsSurelyStable(model);
        long? given = run.WarmUp is { } customers ? (long)Math.Ceiling(customers / perStep) : null;
        TimeScales AsGiven(long stretch, bool isSettled) =>
            new(stretch, given.Value, isSettled, IsGiven: true)
            {
                IsShort = given < Math.Max(stretch, leastWarmUp / 4),
            };
        if (given is not null && isStable)
        {
            return AsGiven((long)Math.Ceiling(2 * guess), isSettled: true);
        }

        for (long stretch = (long)Math.Ceiling(Math.Min(guess, LongestFirstStretch / perStep)); ; stretch *= 2)
        {
            // Where one period outlasts the relaxation many times over, it is nearly enough by itself.
            bool isCostly = stretch * perStep > CostlyStretch;
            int settling = stretch > 16 * guess && period is not null ? 1 : 4,
                stretches = isCostly ? 3 * settling + 3 : 8 * settling;
            double before = control.Seconds;
            var (sojourns, backlogs) = RunChains(new(0, stretch * stretches, stretches, period), key.Child(stretch));
            double seconds = control.Seconds - before;
            if (!isStable)
            {
                RefuseGrowth(backlogs, stretch * stretches * perStep);
            }

            // A costly pilot is short, and need only fail to contradict the model's own guess.
            bool isForetold = isCostly && stretch <= 2 * guess;
            bool isSettled =
                stretch >= guess
                && (
                    Math.Max(Correlation(sojourns, settling), Correlation(backlogs, settling))
                        < MostCorrelation + (isForetold ? NoiseInCorrelation : 0)
                    || (
                        Certainty.NothingIsRandom(model)
                        && (
                            isStable
                            || Array.TrueForAll(backlogs, chain =>
                                chain[(stretches / 2)..].Max() <= chain[..(stretches / 2)].Max()
                            )
                        )
                        && stretch > RelaxationsWithoutChance * guess
                    )
                );
            if (!isSettled && control.Seconds + 2 * seconds <= ShareOfTime * control.MaxSeconds)
            {
                continue;
            }

            if (given is not null)
            {
                return AsGiven(stretch, isSettled);
            }

            // The pilot's verdict is noisy, so the warm-up is doubled unless the model has foretold it.
            long warmUp = (isForetold ? 1 : 2) * settling * stretch;
            return leastWarmUp * perStep <= LongestWarmUp
                ? new(stretch, Math.Max(warmUp, (long)Math.Ceiling(leastWarmUp)), isSettled, IsGiven: false)
                : new(stretch, warmUp, isSettled, IsGiven: false) { IsShort = true };
        }
    }

    private void RefuseGrowth(double[][] backlogs, double customers)
    {
        if (
            customers > CustomersToShowGrowth
            && Array.TrueForAll(backlogs, chain =>
                chain[^1] > GrowthBeyondNoise + GrowthFactor * chain[chain.Length / 2 - 1]
            )
        )
        {
            double backlog = backlogs.Average(chain => chain[^1]);
            throw control.InPolicy(
                policy,
                new(
                    "There is no steady state: the queue grows without bound, "
                        + FormattableString.Invariant(
                            $"to about {backlog:N0} customers after {customers:N0} have come. "
                        )
                        + "The load is more than the stations can pass on. "
                        + "Add servers or room, lower the rate, or use a finite horizon.",
                    "arrivals"
                )
            );
        }
    }

    /// <summary>
    /// The correlation of neighbours about the mean of all chains, so that a trend, or chains that disagree, raise it
    /// too.
    /// </summary>
    private static double Correlation(double[][] chains, int skipped)
    {
        double mean = chains.Average(chain => chain.Skip(skipped).Average()),
            products = 0,
            squares = 0;
        foreach (double[] chain in chains)
        {
            for (int i = skipped + 1; i < chain.Length; i++)
            {
                double earlier = chain[i - 1] - mean,
                    later = chain[i] - mean;
                (products, squares) = (products + earlier * later, squares + (earlier * earlier + later * later) / 2);
            }
        }

        return squares > 1e-14 * mean * mean ? products / squares : 0;
    }

    private (double[][] Sojourns, double[][] Backlogs) RunChains(ChainLayout layout, StreamKey root)
    {
        double[][] Table() => [.. Enumerable.Range(0, Chains).Select(_ => new double[layout.Stretches])];
        double[][] sojourns = Table(),
            backlogs = Table();

        long RunSome(long job)
        {
            var (paths, first, stretch) = (
                new PathGroup(engine.Width, model.Classes.Count, sampling: null),
                (int)job * engine.Width,
                0
            );
            var total = new VisitSum(MeasureKind.TotalSojourn, 0, default).CreateObserver(model);
            void Collect()
            {
                for (int part = 0; part < Observer.Lanes; part++)
                {
                    sojourns[first + part % paths.Count][stretch] += total.Sums[part];
                    backlogs[first + part % paths.Count][stretch] = paths[part % paths.Count].Backlog;
                }

                stretch++;
            }

            var runner = engine.CreateRunner(model, new(paths, [total], Collect));
            for (int lane = 0; lane < paths.Count; lane++)
            {
                paths[lane].Inputs.Begin(root.Child(first + lane), 0);
            }

            runner.Run(layout, control.Cancellation);
            return Enumerable.Range(0, paths.Count).Sum(lane => paths[lane].Arrived);
        }

        try
        {
            new OrderedWork<long>(Chains / engine.Width, RunSome, customers => control.Count(policy, customers)).Run(
                control.Threads
            );
        }
        catch (InputException refusal)
        {
            throw control.InPolicy(policy, refusal);
        }

        return (sojourns, backlogs);
    }
}
