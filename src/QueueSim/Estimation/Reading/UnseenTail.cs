using QueueSim.Estimation.Planning;
using QueueSim.Model;
using QueueSim.Numerics.Distributions;
using QueueSim.Theory;
using static QueueSim.Model.MeasureKind;

namespace QueueSim.Estimation.Reading;

/// <summary>
/// Under a heavy tail, part of a mean is owed to services so long that a run may well have met none, and its own spread cannot show that.
/// The law of service does, so the interval's upper end is raised by that part.
/// </summary>
internal static class UnseenTail
{
    // One run in twenty meets no value beyond the quantile that leaves this many expected.
    private const double ExpectedBeyond = 3;
    private const double Step = 0.5;

    /// <summary>The share of a measure that a run of so many customers may have missed.</summary>
    public static double Share(Plan plan, double customers)
    {
        var model = plan.Model;
        bool isUnbounded = plan.Measure.Kind is MeanWait or MeanSojourn or MeanServedWait or MeanQueueLength or MeanInSystem or TotalWait or TotalSojourn or LastWait or Makespan or Overtime;
        double share = 0;
        foreach (var (customerClass, index) in isUnbounded && model.Horizon is not UntilClose { AtClose: CloseRule.Stop } ? Scope.Of(model, plan.Measure with { Class = null }) : [])
        {
            var station = model.Stations[index];
            var service = station.ByClass[customerClass].Service;
            if (service is not { IsRandom: true, Distribution.TiltLimit: 0 })
            {
                continue;
            }

            // If one server cannot be spared, a long service holds up a line that grows all the while, and costs its square.
            bool buildsLine = model.Horizon is SteadyState && Traffic.Of(model).OfferedWork(index) > station.Servers.Counts.Max() - 1
                && !ModelFeatures.Of(model).HasAny(Features.Capacity | Features.Patience | Features.Balking | Features.Population | Features.Preemption | Features.Sharing);
            int power = buildsLine ? 2 : 1;
            if (service.Distribution.TailIndex > power && !(plan.CorrectsMoments && service.Distribution.TailIndex > 2 * power))
            {
                share = Math.Max(share, Beyond(service.Distribution, power, Math.Min(ExpectedBeyond / customers, 0.5)) / service.Distribution.Moment(power));
            }
        }

        return share;
    }

    /// <summary>E X^power over the law's top values, which have a given chance, by the midpoint rule in the logarithm of that chance.</summary>
    private static double Beyond(Distribution law, int power, double chance)
    {
        double sum = 0, term = double.MaxValue;
        for (double q = chance * Math.Exp(-Step / 2); q > 1e-40 && term > 1e-3 * sum; q *= Math.Exp(-Step))
        {
            sum += term = Math.Pow(law.SurvivalQuantile(q), power) * q * Step;
        }

        return sum;
    }
}
