using QueueSim.Measures;
using QueueSim.Model;
using QueueSim.Numerics.Random;
using QueueSim.Simulation;
using QueueSim.Simulation.Observing;

namespace QueueSim.Estimation.Planning;

/// <summary>
/// Draws independent units in a way of its own, such as a tilted random walk, in place of an engine's paths. Shared
/// between threads.
/// </summary>
public abstract record UnitSampler : Probe
{
    /// <summary>How many numbers a unit gives.</summary>
    public abstract int Columns { get; }

    /// <summary>Roughly how many customers a unit takes, to size the work.</summary>
    public abstract double CustomersPerUnit { get; }

    /// <summary>
    /// Draws a unit from a key's uniforms, adds its numbers to a row of zeros, and gives the customers that it
    /// simulated.
    /// </summary>
    public abstract long Sample(StreamKey unit, Span<double> row, CancellationToken cancellation);

    /// <summary>
    /// The estimate, as a smooth function of the columns' means. Its error is found by the jackknife.
    /// </summary>
    public abstract double Statistic(ReadOnlySpan<double> means);

    /// <summary>
    /// The least standard error that the columns' sums over the run can vouch for, whatever the jackknife says.
    /// </summary>
    public virtual double LeastError(ReadOnlySpan<double> sums) => 0;

    /// <inheritdoc/>
    public sealed override Observer CreateObserver(QueueModel model) => new Drawer(this);

    /// <summary>An engine that runs nothing, since the sampler's observer does all the work.</summary>
    internal sealed class IdleEngine : IEngine
    {
        public static IdleEngine Instance { get; } = new();

        public int Width => 1;

        public IPathRunner CreateRunner(QueueModel model, Audience audience) => new Runner(audience);

        private sealed class Runner(Audience audience) : IPathRunner
        {
            public void Run(ChainLayout? layout, CancellationToken cancellation)
            {
                audience.Paths.Cancellation = cancellation;
                audience.Cut(counted: true);
            }
        }
    }

    /// <summary>Its last column counts the units.</summary>
    private sealed class Drawer(UnitSampler sampler) : Observer(sampler.Columns + 1)
    {
        private readonly double[] row = new double[sampler.Columns];

        public override void Finish(PathGroup paths)
        {
            Array.Clear(row);
            paths[0].Arrived = sampler.Sample(paths[0].Key, row, paths.Cancellation);
            for (int column = 0; column < row.Length; column++)
            {
                Add(column, 0, row[column]);
            }

            Add(row.Length, 0, 1);
        }
    }
}
