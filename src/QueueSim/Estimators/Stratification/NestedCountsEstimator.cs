using QueueSim.Estimation.Planning;
using QueueSim.Model;
using QueueSim.Numerics.Calculus;
using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Random;
using QueueSim.Simulation.Inputs;

namespace QueueSim.Estimators.Stratification;

/// <summary>
/// A unit has a day for each likely count of Poisson arrivals, weighted by its chance. Each day is the one before with
/// one more customer put in at a random time (Ross, Simulation, 9.5.1).
/// </summary>
internal sealed class NestedCountsEstimator : IEstimator
{
    // The counts beyond this much of each tail share a day.
    private const double Unlikely = 1e-3;

    // A day's arrivals are held in memory, and a unit has about six days for each standard deviation of their count.
    private const double MostExpected = 10_000;

    public string Name => "nestedCounts";

    public Stage Stage => Stage.Sampling;

    public Features ValidFor =>
        FeatureSets.AnyUseOfUniforms
        & ~(Features.Renewal | Features.RateFactor | Features.Batches | Features.Initial | Features.StationaryStart);

    public string? WhyNot(Plan plan, PlanningContext context) =>
        Expected(plan.Model) is null
            ? "it needs a close, and a first class with Poisson arrivals by inversion, at most 10,000 on average"
            : null;

    // The days' uniforms together are those of any model, so the first policy's counts serve all, on common numbers.
    public Plan Apply(Plan plan, PlanningContext context)
    {
        var model = context.Scenario.Policies.Select(policy => policy.Model).First(each => Expected(each) is not null);
        var count = new PoissonDistribution(Expected(model)!.Value);
        double least = count.Quantile(Unlikely),
            likely = Math.Max(2, count.SurvivalQuantile(Unlikely) - least + 1);
        return plan with
        {
            Sampling = new Days(model.Classes[0].Name, count, least, likely, context.UnitSize((int)likely)),
        };
    }

    private static double? Expected(QueueModel model) =>
        model
            is {
                Horizon: UntilClose close,
                Classes: [{ Arrivals: PoissonArrivals { Method: PoissonMethod.Inversion } poisson }, ..]
            }
        && poisson.Rate.Integral(close.Time) is > 0 and <= MostExpected and var mean
            ? mean
            : null;

    /// <summary>Where a short run leaves room for fewer days than counts, neighbouring counts share one.</summary>
    private sealed record Days(string Class, PoissonDistribution Count, double Least, double Likely, int Number)
        : Sampling
    {
        public override int Size => Number;

        public override bool SharesUniforms => true;

        public override double Weight(int member) => Below(member + 1) - Below(member);

        public override IUniformShaper CreateShaper() => new Shaper(this);

        public bool Equals(Days? other) =>
            (other?.Class, other?.Count.Mean, other?.Number) == (Class, Count.Mean, Number);

        public override int GetHashCode() => Number;

        /// <summary>The chance of the counts of the days before one.</summary>
        public double Below(int day) =>
            day == 0 ? 0
            : day == Number ? 1
            : Count.Cdf(Least + Math.Floor(day * Likely / Number) - 1);
    }

    private sealed class Shaper(Days days) : IUniformShaper
    {
        private StreamKey key;

        // On the clock of the rate's integral, as shares of the day, in order; and each one's place among those drawn.
        private double[] times = [];
        private int[] customers = [];

        public void Begin(StreamKey path, int member)
        {
            key = path;
            var own = path.Child("nested counts");
            double share = Interpolation.Between(days.Below(member), days.Below(member + 1), own[0]);
            times = new double[(int)days.Count.Quantile(OpenInterval.Clamp(share))];
            customers = [.. Enumerable.Range(0, times.Length)];
            own.Fill(1, times);
            Array.Sort(times, customers);
        }

        public void Shape(Source source, long first, Span<double> uniforms)
        {
            if (source.Class != days.Class)
            {
                return;
            }

            var stream = key.Child(source.Id);
            for (long at = first; at <= times.Length && at - first < uniforms.Length; at++)
            {
                ref double uniform = ref uniforms[(int)(at - first)];
                if (source.Purpose == Purpose.Gap)
                {
                    // The gap that spans the close goes on beyond it, with no memory.
                    double gap = days.Count.Mean * ((at < times.Length ? times[at] : 1) - (at > 0 ? times[at - 1] : 0));
                    gap -= at < times.Length ? 0 : Math.Log(1 - uniform);
                    uniform = OpenInterval.Clamp(-Special.ExpM1(-gap));
                }
                else if (source.Purpose is Purpose.Service or Purpose.Patience && at < times.Length)
                {
                    uniform = stream[customers[at]];
                }
            }
        }
    }
}
