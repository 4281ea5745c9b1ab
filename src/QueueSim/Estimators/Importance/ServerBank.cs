using QueueSim.Estimators.RareEvents;
using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Random;

namespace QueueSim.Estimators.Importance;

/// <summary>
/// Servers and their line from one arrival to the next, under a tilt that may change. Its methods give the logarithm of
/// their likelihood ratio.
/// </summary>
internal abstract class ServerBank
{
    /// <summary>Arrivals are added here, and start their service when time next runs.</summary>
    public long Inside { get; set; }

    /// <summary>Takes on another bank's customers, as they stand under the original laws.</summary>
    public abstract void CopyFrom(ServerBank other);

    public abstract double SwitchTo(QueueTilt next);

    /// <summary>Lets time run for a gap, or until fewer than a floor are inside.</summary>
    public abstract double Run(double gap, long floor);
}

/// <summary>
/// With exponential service the number inside is the whole state, and the next departure can be drawn afresh at any
/// time.
/// </summary>
internal sealed class MemorylessBank(QueueTilt tilt, int servers, RandomStream stream) : ServerBank
{
    private static readonly ExponentialDistribution Standard = new(1);

    private readonly Variates clocks = new(Standard, stream);
    private readonly double originalRate = 1 / tilt.Original.Service.Mean;
    private QueueTilt tilt = tilt;

    public override void CopyFrom(ServerBank other) => Inside = other.Inside;

    public override double SwitchTo(QueueTilt next)
    {
        tilt = next;
        return 0;
    }

    public override double Run(double gap, long floor)
    {
        double logRatio = 0,
            rate = originalRate - tilt.Theta;
        for (; Inside >= Math.Max(1, floor); Inside--)
        {
            long busy = Math.Min(Inside, servers);
            double next = clocks.Next() / (busy * rate);
            if (next > gap)
            {
                return logRatio - busy * tilt.Theta * gap;
            }

            (gap, logRatio) = (gap - next, logRatio + tilt.ServiceRatio(busy * next));
        }

        return logRatio;
    }
}

/// <summary>
/// Any law of service. When the tilt changes, the services under way are drawn again, given how long they have lasted.
/// </summary>
internal sealed class TimedBank(QueueTilt plain, int servers, RandomStream stream) : ServerBank
{
    private readonly PriorityQueue<double, double> startsByEnd = new();
    private readonly List<(double Start, double End)> scratch = [];
    private readonly Dictionary<QueueTilt, Variates> draws = [];
    private readonly double tolerance = plain.Original.Tolerance;
    private QueueTilt tilt = plain;
    private Variates services = new(plain.Original.Service, stream);
    private double now;

    public override void CopyFrom(ServerBank other)
    {
        var source = (TimedBank)other;
        startsByEnd.Clear();
        foreach (var (start, end) in source.startsByEnd.UnorderedItems)
        {
            startsByEnd.Enqueue(start - source.now, end - source.now);
        }

        (Inside, now) = (source.Inside, 0);
        Use(source.tilt);
    }

    public override double SwitchTo(QueueTilt next)
    {
        if (next == tilt)
        {
            return 0;
        }

        double logRatio = 0;
        scratch.Clear();
        foreach (var (start, _) in startsByEnd.UnorderedItems)
        {
            double age = now - start + tolerance;
            var law = next.Tilted.Service;
            logRatio += tilt.LongerServiceRatio(age) - next.LongerServiceRatio(age);
            scratch.Add((start, start + Math.Max(age, LongerThan(law, age))));
        }

        startsByEnd.Clear();
        startsByEnd.EnqueueRange(scratch);
        Use(next);

        // An age that the original law all but rules out carries no weight.
        return double.IsNaN(logRatio) ? double.NegativeInfinity : logRatio;
    }

    public override double Run(double gap, long floor)
    {
        double logRatio = 0,
            until = now + gap;
        while (startsByEnd.Count < Math.Min(Inside, servers))
        {
            startsByEnd.Enqueue(now, now + services.Next());
        }

        while (Inside >= floor && startsByEnd.TryPeek(out double start, out double end) && end <= until + tolerance)
        {
            logRatio += tilt.ServiceRatio(end - start);
            _ = --Inside >= servers ? startsByEnd.DequeueEnqueue(end, end + services.Next()) : startsByEnd.Dequeue();
        }

        now = Inside > 0 ? until : 0;
        return logRatio;
    }

    /// <summary>
    /// The fast transform is accurate in u, which is not enough where only a sliver of the law is left.
    /// </summary>
    private double LongerThan(Distribution law, double age)
    {
        double left = law.Survival(age),
            share = left * stream.NextUniform();
        return left > 1e-3 && share > 1e-9 ? law.Transform(1 - share) : law.SurvivalQuantile(share);
    }

    private void Use(QueueTilt next)
    {
        tilt = next;
        services = draws.GetValueOrDefault(next) ?? (draws[next] = new(next.Tilted.Service, stream));
    }
}
