using QueueSim.Estimation.Reading;
using QueueSim.Estimation.Running;
using QueueSim.Model;

namespace QueueSim.Estimation;

/// <summary>
/// Runs rounds that grow geometrically, until the readings are good enough, the size is done, or the run is cut short.
/// </summary>
internal sealed class RunLoop(
    Scenario scenario,
    List<Estimand> estimands,
    StoppingRule rule,
    RunControl control,
    RunOptions options
)
{
    private const double LeastGrowth = 1.25;
    private const double MostGrowth = 8;

    // Aiming a little past the precision makes a further look, and the chance to stop on luck, less likely.
    private const double Margin = 1.15;

    private readonly List<Schedule> schedules = [.. estimands.Select(estimand => estimand.Schedule).Distinct()];
    private int looks;

    public (Look Last, StopReason Reason) Run()
    {
        try
        {
            return scenario.Run.HasFixedSize ? RunToSize() : RunToPrecision();
        }
        catch (OperationCanceledException) when (control.Cancellation.IsCancellationRequested)
        {
            var look = TakeLook();
            options.IsDone?.Invoke(look);
            return (look, options.Cancellation.IsCancellationRequested ? StopReason.Interrupt : StopReason.Time);
        }
    }

    private (Look, StopReason) RunToSize()
    {
        for (int index = 0; index < schedules.Count; index++)
        {
            control.Expected = ((double)index / schedules.Count, (index + 1.0) / schedules.Count);
            schedules[index]
                .Cohort.Run(schedules[index].Fixed(scenario.Run), control, isLast: index == schedules.Count - 1);
        }

        var look = TakeLook();
        options.IsDone?.Invoke(look);
        return (look, StopReason.Size);
    }

    private (Look, StopReason) RunToPrecision()
    {
        schedules.ForEach(schedule =>
            schedule.Cohort.Run(schedule.First(), control, isLast: schedule == schedules[^1])
        );
        while (true)
        {
            var look = TakeLook();
            if (
                (options.IsDone?.Invoke(look) ?? look.ReachedPrecision)
                || !schedules.Exists(schedule => schedule.IsRandom)
            )
            {
                return (look, StopReason.Precision);
            }

            foreach (var schedule in schedules.Where(schedule => schedule.IsRandom))
            {
                double shortfall = look.ReachedPrecision
                    ? 2
                    : estimands
                        .Select((estimand, index) => estimand.Schedule == schedule ? look.Shortfalls[index] : 0)
                        .Max();
                if (shortfall > 1)
                {
                    double factor = Math.Clamp(Margin * shortfall, LeastGrowth, MostGrowth);
                    control.Expected = (1 / Math.Max(shortfall, factor), factor / Math.Max(shortfall, factor));
                    schedule.Cohort.Run(schedule.Grow(factor), control);
                }
            }
        }
    }

    private Look TakeLook() => new(++looks, scenario, estimands, rule, control);
}
