using QueueSim.Model;

namespace QueueSim.Studies.Fitting;

/// <summary>What is lost if a log's service times are parted from their arrivals.</summary>
/// <param name="Servers">The servers with which it shows most.</param>
/// <param name="Own">The mean wait when each arrival has its own service time.</param>
/// <param name="Shuffled">The mean wait when they are drawn at random.</param>
internal sealed record ServiceLink(int Servers, double Own, double Shuffled)
{
    // Long jobs may come one after another, or in the busy minutes, or in the busy hours.
    private static readonly int[] Blocks = [1, 8, 64, 512];

    // A tight count, at which the line is long enough for the order of the work to matter.
    private const double TightLoad = 0.9;

    public bool Matters => Math.Abs(Own - Shuffled) > WaitComparison.Tolerance * Math.Max(Own, Shuffled);

    /// <summary>
    /// Whether service times follow each other, or the pace of the arrivals, beyond what their classes and the time of
    /// day explain.
    /// </summary>
    public static bool Exists(LogData log, IReadOnlyList<ClassFit> classes)
    {
        int[] served =
        [
            .. Enumerable.Range(0, log.ServiceOf?.Length ?? 0).Where(log.WasServed).Take(Significance.MostValues),
        ];
        if (served.Length < LogFitter.FewestArrivals)
        {
            return false;
        }

        // Dividing by an estimated mean would give equal values an order of their own.
        bool isMixed = classes.Count > 1 || classes[0].Service!.Stretches.Count > 0;
        double[] relative = Array.ConvertAll(served, i =>
            log.ServiceOf![i] / (isMixed ? Math.Max(1e-300, classes[log.ClassOf(i)].Service!.MeanAt(log.Times[i])) : 1)
        );
        List<double> chances = [Significance.Independence(relative)];
        foreach (int size in Blocks.Where(size => served.Length / size > LogFitter.FewestArrivals))
        {
            var ends = Enumerable.Range(1, (served.Length - 1) / size).Select(block => block * size).ToList();
            chances.Add(
                Significance.Unrelated(
                    [.. ends.Select(end => log.Times[served[end]] - log.Times[served[end - size]])],
                    [.. ends.Select(end => relative[(end - size + 1)..(end + 1)].Sum())]
                )
            );
        }

        return chances.Min() * chances.Count < Significance.Level / 10;
    }

    public static ServiceLink Measure(LogData log, Law law, WaitCheck check, int servers)
    {
        double load = log.Services!.Sum() / (log.Times[^1] - log.Times[0]);
        int tight = (int)Math.Clamp(Math.Ceiling(load / TightLoad), 1, Scenarios.Limits.Servers);
        ServiceLink With(int count) =>
            new(count, check.MeanWait(count, law with { Sequence = log.Services }), check.MeanWait(count, law));
        return With(servers) is { Matters: true } found ? found : With(tight);
    }
}
