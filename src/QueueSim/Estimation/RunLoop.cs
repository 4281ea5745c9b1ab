using QueueSim.Estimation.Analysis;
using QueueSim.Estimation.Replications;
using QueueSim.Model;

namespace QueueSim.Estimation;

/// <summary>
/// Runs rounds that grow geometrically, until the statistics are good enough, the size is done, or the run is cut
/// short.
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

    private readonly List<SampleSizes> allSizes = [.. estimands.Select(estimand => estimand.Sizes).Distinct()];
    private int looks;

    public (InterimAnalysis Last, StopReason Reason) Run()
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

    private (InterimAnalysis, StopReason) RunToSize()
    {
        for (int index = 0; index < allSizes.Count; index++)
        {
            control.Expected = ((double)index / allSizes.Count, (index + 1.0) / allSizes.Count);
            allSizes[index]
                .Sample.Run(allSizes[index].Fixed(scenario.Run), control, isLast: index == allSizes.Count - 1);
        }

        var look = TakeLook();
        options.IsDone?.Invoke(look);
        return (look, StopReason.Size);
    }

    private (InterimAnalysis, StopReason) RunToPrecision()
    {
        allSizes.ForEach(sizes => sizes.Sample.Run(sizes.First(), control, isLast: sizes == allSizes[^1]));
        while (true)
        {
            var look = TakeLook();
            if ((options.IsDone?.Invoke(look) ?? look.ReachedPrecision) || !allSizes.Exists(sizes => sizes.IsRandom))
            {
                return (look, StopReason.Precision);
            }

            foreach (var sizes in allSizes.Where(sizes => sizes.IsRandom))
            {
                double shortfall = look.ReachedPrecision
                    ? 2
                    : estimands.Select((estimand, index) => estimand.Sizes == sizes ? look.Shortfalls[index] : 0).Max();
                if (shortfall > 1)
                {
                    double factor = Math.Clamp(Margin * shortfall, LeastGrowth, MostGrowth);
                    control.Expected = (1 / Math.Max(shortfall, factor), factor / Math.Max(shortfall, factor));
                    sizes.Sample.Run(sizes.Grow(factor), control);
                }
            }
        }
    }

    private InterimAnalysis TakeLook() => new(++looks, scenario, estimands, rule, control);
}
