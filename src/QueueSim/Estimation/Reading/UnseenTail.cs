using System.Runtime.CompilerServices;
using QueueSim.Estimation.Planning;
using QueueSim.Model;
using QueueSim.Numerics.Distributions;
using QueueSim.Theory;
using static QueueSim.Model.MeasureKind;

namespace QueueSim.Estimation.Reading;

/// <summary>
/// Part of a mean may be owed to services so long and so rare that a run may well have met none, and its own spread cannot show that.
/// The laws of service do, so the interval's upper end is raised by that part.
/// </summary>
internal static class UnseenTail
{
    // One run in twenty meets no value beyond the quantile that leaves this many expected.
    private const double ExpectedBeyond = 3;

    // A law is read at the middles of slices whose chances fall by this much in the logarithm, down to about 1e-15.
    private const double Step = 0.5;
    private const int Slices = 68;

    private static readonly ConditionalWeakTable<Distribution, double[]> Tails = [];

    /// <summary>What a run of so many customers may have missed of a measure, as a share of what it has seen.</summary>
    public static double Share(Plan plan, double customers)
    {
        var model = plan.Model;
        bool isUnbounded = plan.Measure.Kind is MeanWait or MeanSojourn or MeanServedWait or MeanQueueLength or MeanInSystem or TotalWait or TotalSojourn or LastWait or Makespan or Overtime;
        double share = 0;
        for (int index = 0; isUnbounded && model.Horizon is not UntilClose { AtClose: CloseRule.Stop } && index < model.Stations.Count; index++)
        {
            share = model.Stations[index].Name == (plan.Measure.Station ?? model.Stations[index].Name)
                ? Math.Max(share, ShareAt(plan, index, customers))
                : share;
        }

        return share;
    }

    private static double ShareAt(Plan plan, int index, double customers)
    {
        var (model, traffic, station) = (plan.Model, Traffic.Of(plan.Model), plan.Model.Stations[index]);

        // If one server cannot be spared, a long service holds up a line that grows all the while, and costs its square.
        bool buildsLine = model.Horizon is SteadyState && traffic.OfferedWork(index) > station.Servers.Counts[0] - 1
            && !ModelFeatures.Of(model)
                .HasAny(Features.Capacity | Features.Patience | Features.Balking | Features.Population | Features.Preemption | Features.Sharing);
        int power = buildsLine ? 2 : 1;
        double seen = 0, squares = 0, unseen = 0, count = 0, tailIndex = double.PositiveInfinity;
        bool isHeavy = false;
        foreach (int visitor in traffic.Visitors(index))
        {
            var law = station.ByClass[visitor].Service;
            double visits = customers * traffic.Visits(visitor, index)
                * (model.Horizon is SteadyState ? traffic.ClassRate(visitor) / traffic.ArrivalRate : 1.0 / model.Classes.Count);
            double[] values = law.Sequence is null && law.Distribution.TailIndex > power ? Tails.GetValue(law.Distribution, ReadTail) : [];
            for (int slice = 0; slice < values.Length; slice++)
            {
                double beyond = visits * Math.Exp(-Step * slice), expected = beyond * (1 - Math.Exp(-Step)), cost = Math.Pow(values[slice], power);
                (seen, squares, count, unseen) = beyond > ExpectedBeyond
                    ? (seen + expected * cost, squares + expected * cost * cost, count + expected, unseen)
                    : (seen, squares, count, unseen + expected * (law.IsConstant && visits > ExpectedBeyond ? 0 : cost));
            }

            (isHeavy, tailIndex) = (isHeavy || law.Distribution.TiltLimit == 0, Math.Min(tailIndex, law.Distribution.TailIndex));
        }

        // A part that is small beside the noise of what was seen is in the standard error already, and controls make up for a larger one.
        double noise = Math.Sqrt(Math.Max(squares - seen * seen / count, 0));
        double covered = plan.CorrectsMoments && tailIndex > 2 * power ? 3 * noise : isHeavy ? 0 : noise;
        return seen > 0 && unseen > covered ? unseen / seen : 0;
    }

    private static double[] ReadTail(Distribution law)
    {
        double[] values = new double[Slices];
        for (int slice = 0; slice < Slices; slice++)
        {
            values[slice] = 1 - Math.Exp(-Step * (slice + 0.5));
        }

        law.Transform(values);
        return values;
    }
}
