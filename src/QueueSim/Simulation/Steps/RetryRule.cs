using System.Runtime.InteropServices;
using QueueSim.Model;
using QueueSim.Simulation.Inputs;
using QueueSim.Simulation.Jobs;

namespace QueueSim.Simulation.Steps;

/// <summary>Says whether and when a job that went unserved at a station comes back.</summary>
internal sealed class RetryRule(QueueModel model, int station, Retry retry, PathInputs inputs)
{
    private readonly JobDraws[] chances = JobDraws.UniformsByClass(inputs, Purpose.RetryChance, model, station);
    private readonly JobDraws?[] delays = JobDraws.ByClass(inputs, Purpose.RetryDelay, model, station, _ =>
        retry.Delay
    )!;
    private readonly double close = model.Horizon is UntilClose { AtClose: not CloseRule.Continue } until
        ? until.Time
        : double.PositiveInfinity;

    /// <summary>The station to which it comes back.</summary>
    public int At { get; } = retry.At ?? station;

    /// <summary>Counts a failed try, and gives the time of the next; null if there is none.</summary>
    public double? NextTry(in Job job, ref Journey journey, PathContext context)
    {
        journey.FirstFailures.Station = journey.FirstFailures.Count == 0 ? station : journey.FirstFailures.Station;
        int failures =
            journey.FirstFailures.Station == station
                ? ++journey.FirstFailures.Count
                : ++CollectionsMarshal.GetValueRefOrAddDefault(journey.OtherFailures ??= [], station, out _);
        if (
            failures >= retry.Attempts
            || (retry.Probability < 1 && chances[job.Class].For(job, journey.Visit) >= retry.Probability)
        )
        {
            return null;
        }

        // Math.Pow may differ from one system to another in its last bit.
        double delay = delays[job.Class]!.For(job, journey.Visit);
        for (int earlier = 1; retry.Backoff > 1 && earlier < failures; earlier++)
        {
            delay *= retry.Backoff;
        }

        if (context.Now + delay >= context.Instant.Start(close))
        {
            return null;
        }

        journey.Leg = Moves.LegOnReturn(model.Classes[job.Class].Route, journey.Leg, At);
        return context.Now + delay;
    }
}
