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
internal sealed record TimeScales(long Stretch, long WarmUp, bool IsSettled, bool IsGiven);

/// <summary>
/// Finds a model's scales from pilot chains, doubling the stretch until neighbouring stretches are nearly uncorrelated.
/// </summary>
internal sealed class WarmUpPilot(QueueModel model, int policy, IEngine engine, StreamKey key, RunControl control)
{
    private const int Chains = Observer.Lanes;
    private const double MostCorrelation = 0.2;
    private const double ShareOfTime = 0.25;
    private const long LongestFirstStretch = 1 << 15;

    private readonly double? period = Traffic.Of(model).Period;

    /// <summary>The customers in one unit of a course's length.</summary>
    public static double CustomersPerStep(QueueModel model) =>
        Traffic.Of(model) is { Period: { } period } traffic ? Math.Max(traffic.ArrivalRate * period, 1e-9) : 1;

    public TimeScales Find(long? givenWarmUp)
    {
        double perStep = CustomersPerStep(model),
            guess = RelaxationTime.Guess(model) / perStep;
        bool isStable = ModelCheck.IsSurelyStable(model);
        if (givenWarmUp is { } given && isStable)
        {
            return new(
                (long)Math.Ceiling(2 * guess),
                (long)Math.Ceiling(given / perStep),
                IsSettled: true,
                IsGiven: true
            );
        }

        for (long stretch = (long)Math.Ceiling(Math.Min(guess, LongestFirstStretch / perStep)); ; stretch *= 2)
        {
            // Where one period outlasts the memory many times over, it is nearly enough by itself.
            int settling = stretch > 16 * guess && period is not null ? 1 : 4,
                stretches = stretch * perStep > 8192 ? 4 * settling + 2 : 8 * settling;
            double before = control.Seconds;
            var (sojourns, backlogs) = RunChains(new(0, stretch * stretches, stretches, period), key.Child(stretch));
            if (
                !isStable
                && stretch * stretches * perStep > 1 << 18
                && Array.TrueForAll(backlogs, chain => chain[^1] > 500 + 1.5 * chain[stretches / 2 - 1])
            )
            {
                throw control.InPolicy(
                    policy,
                    new(
                        FormattableString.Invariant(
                            $"There is no steady state: the queue grows without bound, to about {backlogs.Average(chain => chain[^1]):N0} customers after {stretch * stretches * perStep:N0} have come. "
                        )
                            + "The load is more than the stations can pass on. "
                            + "Add servers or room, lower the rate, or use a finite horizon.",
                        "arrivals"
                    )
                );
            }

            bool isSettled =
                stretch >= guess
                && (
                    Math.Max(Correlation(sojourns, settling), Correlation(backlogs, settling)) < MostCorrelation
                    || (Certainty.NothingIsRandom(model) && isStable && stretch > 64 * guess)
                );
            if (isSettled || control.Seconds + 2 * (control.Seconds - before) > ShareOfTime * control.MaxSeconds)
            {
                return new(
                    stretch,
                    givenWarmUp is { } chosen ? (long)Math.Ceiling(chosen / perStep) : 2 * settling * stretch,
                    isSettled,
                    givenWarmUp is not null
                );
            }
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

    private (double[][] Sojourns, double[][] Backlogs) RunChains(Course course, StreamKey root)
    {
        double[][] Table() => [.. Enumerable.Range(0, Chains).Select(_ => new double[course.Stretches])];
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

            runner.Run(course, control.Cancellation);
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
