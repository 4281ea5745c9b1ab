using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Random;

namespace QueueSim.Numerics.Processes;

/// <summary>Times of events, as lazy sequences in order. <see cref="PoissonProcess"/> makes more of them.</summary>
public static class PointProcess
{
    /// <summary>The endless times of events from time 0, with independent gaps of one law.</summary>
    public static IEnumerable<double> Renewal(Distribution gap, IUniformSource source)
    {
        ArgumentNullException.ThrowIfNull(gap);
        Require.That(gap.Minimum >= 0 && gap.Maximum > 0, "A gap must never be negative, nor always 0.");
        return Times();

        IEnumerable<double> Times()
        {
            for (double time = 0; ; )
            {
                yield return time += gap.Sample(source);
            }
        }
    }

    /// <summary>The events of two processes as one. For independent Poisson processes, the rates add.</summary>
    public static IEnumerable<double> Superposition(IEnumerable<double> first, IEnumerable<double> second)
    {
        ArgumentNullException.ThrowIfNull(first);
        ArgumentNullException.ThrowIfNull(second);
        return Times();

        IEnumerable<double> Times()
        {
            using var others = second.GetEnumerator();
            bool more = others.MoveNext();
            foreach (double time in first)
            {
                for (; more && others.Current < time; more = others.MoveNext())
                {
                    yield return others.Current;
                }

                yield return time;
            }

            for (; more; more = others.MoveNext())
            {
                yield return others.Current;
            }
        }
    }
}
