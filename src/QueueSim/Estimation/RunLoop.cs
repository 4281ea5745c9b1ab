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
    // Smaller rounds would mean many analyses, and larger ones would stake much on a rough early estimate of the
    // spread.
    private const double LeastGrowth = 1.25;
    private const double MostGrowth = 8;

    // Aiming a little past the precision makes a further analysis, and the chance to stop on luck, less likely.
    private const double Overshoot = 1.15;

    // Controls are dropped only from a run of some length, and for a clear saving: they narrow the other intervals too.
    private const double CustomersWorthWeighing = 4e6;
    private const double ClearSaving = 0.75;

    private readonly List<SampleSizes> allSizes = [.. estimands.Select(estimand => estimand.Sizes).Distinct()];
    private int analyses;

    /// <summary>Told of each analysis that does not end the run.</summary>
    public Action<InterimAnalysis>? GoesOn { get; init; }

    public (InterimAnalysis Last, StopReason Reason) Run()
    {
        try
        {
            return scenario.Run.HasFixedSize ? RunToSize() : RunToPrecision();
        }
        catch (OperationCanceledException) when (control.Cancellation.IsCancellationRequested)
        {
            var analysis = Analyse();
            options.IsDone?.Invoke(analysis);
            return (analysis, options.Cancellation.IsCancellationRequested ? StopReason.Interrupt : StopReason.Time);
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

        var analysis = Analyse();
        options.IsDone?.Invoke(analysis);
        return (analysis, StopReason.Size);
    }

    private (InterimAnalysis, StopReason) RunToPrecision()
    {
        allSizes.ForEach(sizes => sizes.Sample.Run(sizes.First(), control, isLast: sizes == allSizes[^1]));
        while (true)
        {
            var analysis = Analyse();
            if (
                ((options.IsDone?.Invoke(analysis) ?? analysis.ReachedPrecision) && !analysis.AwaitsRareInputs)
                || !allSizes.Exists(sizes => sizes.IsRandom)
            )
            {
                return (analysis, StopReason.Precision);
            }

            GoesOn?.Invoke(analysis);
            foreach (var sizes in allSizes.Where(sizes => sizes.IsRandom))
            {
                double shortfall = analysis.ReachedPrecision
                    ? 2
                    : estimands
                        .Select((estimand, index) => estimand.Sizes == sizes ? analysis.Shortfalls[index] : 0)
                        .Max();
                if (shortfall > 1)
                {
                    WeighControls(sizes, analysis, shortfall);
                    double factor = Math.Clamp(Overshoot * shortfall, LeastGrowth, MostGrowth);
                    control.Expected = (1 / Math.Max(shortfall, factor), factor / Math.Max(shortfall, factor));
                    sizes.Sample.Run(sizes.Grow(factor), control);
                }
            }
        }
    }

    /// <summary>Drops the controls if plain paths would do the rest of the work sooner.</summary>
    private void WeighControls(SampleSizes sizes, InterimAnalysis analysis, double shortfall)
    {
        var (collectors, own) = (sizes.Sample.Collectors, estimands.FindAll(estimand => estimand.Sizes == sizes));
        double cost = 1 + collectors.Average(collector => collector.ControlCost);
        if (
            cost > 1
            && !analysis.ReachedPrecision
            && cost * shortfall * sizes.Sample.CustomersCounted > CustomersWorthWeighing
            && own.TrueForAll(estimand => estimand is { HasPlainAverage: true, IsWellFitted: true })
            && own.Max(estimand => rule.Shortfall(estimand, estimand.ReadAsIfDropped())) - 1
                < ClearSaving * cost * (shortfall - 1)
        )
        {
            collectors.ForEach(collector => collector.DropControls());
        }
    }

    private InterimAnalysis Analyse() => new(++analyses, scenario, estimands, rule, control);
}
