using QueueSim.Estimation.Planning;
using QueueSim.Numerics.Random;

namespace QueueSim.Estimators.RareEvents;

/// <summary>Gives the run a rare event's chance, unit by unit.</summary>
internal record RareSampler(ChanceSampler Chances) : UnitSampler
{
    /// <summary>Tables and integrals of the laws are about this accurate.</summary>
    protected const double NumericalError = 1e-6;

    /// <summary>Those who were simulated to set it up.</summary>
    public long PilotCustomers { get; init; }

    public override int Columns => Tally.ColumnsFor(Chances.Events);

    public override double CustomersPerUnit => Chances.CustomersPerUnit;

    public override long Sample(StreamKey unit, Span<double> row, CancellationToken cancellation) =>
        Chances.Sample(unit, new Tally(row), cancellation);

    public override double Statistic(ReadOnlySpan<double> means) => Tally.Of(means).Chance(0);

    /// <summary>
    /// However even the weights are, one path of a kind not yet seen could change the estimate by its share.
    /// </summary>
    public override double LeastError(ReadOnlySpan<double> sums) =>
        Statistic(sums) * (NumericalError + 1 / Math.Max(1, Tally.Of(sums).EffectiveSampleSize(0)));

    public override double? EffectiveSampleSize(ReadOnlySpan<double> sums) =>
        Tally.Of(sums[..Columns]).EffectiveSampleSize(0);
}
