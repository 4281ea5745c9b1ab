using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using QueueSim.Numerics.Distributions;

namespace QueueSim.Estimators.Controls.Prices;

/// <summary>
/// A birth-and-death chain that resembles the queue: Erlang A, with any law of patience turned into rates of leaving
/// (Whitt 2005). Going back in time, it finds what one more busy server costs in each of four rewards: late answers,
/// hang-ups, the waits of those who stay, and all waits.
/// </summary>
/// <param name="patience">The chance of staying.</param>
/// <param name="holding">The mean time for which a server is held.</param>
/// <param name="threshold">The wait beyond which an answer is late.</param>
/// <param name="states">The chain counts customers from 0 to one less than this.</param>
internal sealed class ErlangSurrogate(PatienceTable patience, double holding, double threshold, int states)
{
    // An offered wait is taken to be gamma, and is averaged over slices of half a standard deviation.
    private const int Slices = 14;
    private static readonly double[] Below =
    [
        .. Enumerable.Range(0, Slices).Select(slice => new NormalDistribution(0, 1).Cdf(ScoreOf(slice))),
    ];

    private readonly Dictionary<int, Line> lines = [];
    private readonly Vector256<double>[] values = new Vector256<double>[states];
    private readonly double[] factors = new double[states];

    /// <summary>
    /// Takes the values one step back by the implicit Euler method, which is stable for a step of any length.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void StepBack(double length, double rate, int servers)
    {
        var line = LineOf(servers);
        var lower = Vector256<double>.Zero;
        double factor = 0;
        for (int n = 0; n < states; n++)
        {
            double up = n < states - 1 ? rate * length : 0,
                down = (Math.Min(n, servers) / holding + line.Leaving[n]) * length,
                scale = 1 / (1 + up + down * (1 - factor));
            factors[n] = factor = up * scale;
            values[n] = lower = (values[n] + length * line.Reward(n, rate) + down * lower) * scale;
        }

        for (int n = states - 2; n >= 0; n--)
        {
            values[n] += factors[n] * values[n + 1];
        }
    }

    /// <summary>
    /// For each number of others: what one more in service adds to the rewards now, and then, by holding up the line,
    /// later.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Price(double rate, int servers, Span<Vector256<float>> prices)
    {
        var line = LineOf(servers);
        for (int others = 0; others < states; others++)
        {
            int n = Math.Min(others, states - 2);
            double slowing = n >= Math.Max(servers, 1) ? 1 / holding - (line.Leaving[n + 1] - line.Leaving[n]) : 0;
            prices[others] = Vector256.Narrow(
                line.Reward(n + 1, rate) - line.Reward(n, rate),
                slowing * (values[n] - values[Math.Max(n - 1, 0)])
            );
        }
    }

    private static double ScoreOf(int slice) => (slice + 1 - Slices / 2) / 2.0;

    private Line LineOf(int servers)
    {
        if (lines.TryGetValue(servers, out var line))
        {
            return line;
        }

        // With no servers the wait depends on the next shift, for which one server stands in.
        lines[servers] = line = new(new double[states], new Vector256<double>[states]);
        double service = Math.Max(servers, 1) / holding,
            mean = 0,
            variance = 0,
            leaving = 0;
        for (int n = servers; n < states; n++)
        {
            double step = 1 / (service + leaving);
            (mean, variance, line.Leaving[n]) = (mean + step, variance + step * step, leaving);
            var fate = Average(mean, variance);
            line.OfArrival[n] = Vector256.Create(1 - fate[0], 0, fate[2], fate[3]);

            // The one in front is served with the chance service / (service + leaving).
            leaving = Math.Clamp(service * (1 / Math.Max(fate[1], 1e-9) - 1), leaving, leaving + service);
        }

        return line;
    }

    /// <summary>
    /// The chances of an answer in time and of any answer, and the two mean waits, at a random offered wait.
    /// </summary>
    private Vector256<double> Average(double mean, double variance)
    {
        double inTime = patience.At(threshold).Once,
            spread = Math.Sqrt(variance) / (3 * mean),
            from = 0,
            covered = 0;
        Vector256<double> sum = default,
            before = default;
        for (int slice = 0; slice < Slices; slice++)
        {
            // Wilson and Hilferty's quantile.
            double root = 1 + spread * (ScoreOf(slice) - spread),
                to = mean * root * root * root;
            if (to > from)
            {
                var (_, once, twice) = patience.At(to);
                var integrals = Vector256.Create(Math.Min(once, inTime), once, to * once - twice, twice);
                sum += (integrals - before) * ((Below[slice] - covered) / (to - from));
                (from, covered, before) = (to, Below[slice], integrals);
            }
        }

        return sum / covered;
    }

    /// <param name="Leaving">The rate of hang-ups in each state.</param>
    /// <param name="OfArrival">The other rewards of one who arrives in it.</param>
    private sealed record Line(double[] Leaving, Vector256<double>[] OfArrival)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector256<double> Reward(int n, double rate) => (rate * OfArrival[n]).WithElement(1, Leaving[n]);
    }
}
