using QueueSim.Numerics.Random;

namespace QueueSim.Numerics.Processes;

/// <summary>
/// A series whose differences of some order are an <see cref="ArmaProcess"/>. It wanders, so it is no
/// <see cref="TimeSeries"/>. Immutable.
/// </summary>
/// <param name="differences">The process of the differences. Its mean gives the series a trend.</param>
/// <param name="order">How many times the series is differenced: the d of ARIMA(p, d, q).</param>
/// <param name="start">The value at which the series has stood before its first.</param>
public sealed class ArimaProcess(ArmaProcess differences, int order = 1, double start = 0)
{
    private readonly ArmaProcess differences = differences ?? throw new ArgumentNullException(nameof(differences));
    private readonly int order = Require.AtLeast(order, 0, nameof(order));
    private readonly double start = Require.Finite(start, nameof(start));

    /// <summary>An endless path.</summary>
    public IEnumerable<double> Path(IUniformSource source)
    {
        double[] sums = new double[order];
        foreach (double difference in differences.Path(source))
        {
            double value = difference;
            for (int k = 0; k < order; k++)
            {
                value = sums[k] += value;
            }

            yield return start + value;
        }
    }
}
