using QueueSim.Estimation.Planning;
using QueueSim.Model;
using QueueSim.Numerics.Random;

namespace QueueSim.PlugIns;

public sealed class GeometricSumEstimator : IEstimator
{
    public string Name => "geometricSum";

    public Stage Stage => Stage.Whole;

    public Features ValidFor => Features.None;

    public string? WhyNot(Plan plan, PlanningContext context) =>
        plan.Measure.Kind != MeasureKind.MeanWait ? "it gives only the mean wait"
        : plan.Model.Stations[0].ByClass[0].Service.Distribution.Variance > 0 ? "service must be constant"
        : null;

    public Plan Apply(Plan plan, PlanningContext context)
    {
        double rate = ((PoissonArrivals)plan.Model.Classes[0].Arrivals!).Rate.LongRunRate;
        double service = plan.Model.Stations[0].ByClass[0].Service.Distribution.Mean;
        return plan with { Sampler = new Waits(rate * service, service) };
    }

    private sealed record Waits(double Load, double Service) : UnitSampler
    {
        public override int Columns => 1;

        public override double CustomersPerUnit => 1;

        public override long Sample(StreamKey unit, Span<double> row, CancellationToken cancellation)
        {
            for (long next = 0; unit[next] < Load; next += 2)
            {
                row[0] += Service * unit[next + 1];
            }

            return 1;
        }

        public override double Statistic(ReadOnlySpan<double> means) => means[0];
    }
}
