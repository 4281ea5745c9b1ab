using System.Text.Json.Nodes;
using QueueSim.Model;

namespace QueueSim.Studies.Fitting;

/// <summary>Models with no pattern in time, which are fitted to the gaps between arrivals.</summary>
internal static class GapFits
{
    private const int MostGapsSearched = 30_000;

    /// <summary>Null if there are too few gaps.</summary>
    public static ArrivalFit? Renewal(LogData log, LogCalendar calendar)
    {
        if (Gaps(log.Times, calendar) is not { } gaps)
        {
            return null;
        }

        var law = new LawChoice(gaps, log.Second);
        var json = new JsonObject { ["type"] = "renewal", ["interarrival"] = law.Json };

        // Sums of a long log's gaps show a slow drift that its first gaps alone would hide.
        double[] sums =
        [
            .. gaps.Chunk(1 + gaps.Length / Significance.MostValues).Select(run => Rounding.Tidy(run.Sum(), 7)),
        ];
        return new(
            ArrivalKind.Renewal,
            new RenewalArrivals(new Law(law.Distribution)),
            json,
            CloseOf(calendar),
            [new("independent gaps", Significance.Independence(sums))]
        );
    }

    /// <summary>Null if there are too few gaps, or some are zero.</summary>
    public static ArrivalFit? Modulated(double[] times, LogCalendar calendar)
    {
        if (Gaps(times, calendar) is not { } all || all.Count(gap => gap == 0) > all.Length / 200)
        {
            return null;
        }

        double[] gaps = [.. all.Take(MostGapsSearched)];
        double rate = Math.Log(1 / gaps.Average());
        double[][] guesses =
        [
            [rate - 1, rate + 1, rate - 3, rate - 2],
            [rate - 0.4, rate + 0.4, rate - 6, rate - 6],
        ];
        double[] best = guesses
            .Select(guess =>
                Likelihood.Maximise(point => Filter(Array.ConvertAll(point, Math.Exp), gaps, null), guess, 1e-7)
            )
            .MaxBy(found => found.LogLikelihood)
            .Parameters;

        // The search read the first gaps only, so the clock is rescaled to the whole log's rate.
        double[] p = [.. best.Select(value => Rounding.Tidy(Math.Exp(value) * gaps.Average() / all.Average()))];
        List<double> residuals = [];
        if (!double.IsFinite(Filter(p, all, residuals)))
        {
            return null;
        }

        double[] sums = [.. residuals.Chunk(1 + all.Length / Significance.MostValues).Select(run => run.Sum())];
        FitTest[] tests =
        [
            new("independent residuals", Significance.Independence(sums)),
            new("uniform residuals", Significance.Uniformity([.. residuals.Take(MostGapsSearched)])),
        ];
        var json = new JsonObject
        {
            ["type"] = "markovModulated",
            ["rates"] = new JsonArray(p[0], p[1]),
            ["switching"] = new JsonArray(new JsonArray(0, p[2]), new JsonArray(p[3], 0)),
        };
        return new(
            ArrivalKind.MarkovModulated,
            new MarkovModulatedArrivals(
                [p[0], p[1]],
                [
                    [0, p[2]],
                    [p[3], 0],
                ]
            ),
            json,
            CloseOf(calendar),
            tests
        );
    }

    private static double? CloseOf(LogCalendar calendar) =>
        calendar.ClosesAtNight ? Rounding.Tidy(calendar.Open, 10) : null;

    // Without those that span a night or a closed day.
    private static double[]? Gaps(double[] times, LogCalendar calendar)
    {
        double[] gaps =
        [
            .. Cell.Join(calendar.Cells, cell => calendar.ClosesAtNight || calendar.ClosedDays > 0 ? cell.Day : 0)
                .SelectMany(day =>
                    Enumerable.Range(day.First + 1, Math.Max(0, day.Count - 1)).Select(i => times[i] - times[i - 1])
                ),
        ];
        return gaps.Count(gap => gap > 0) >= LogFitter.FewestArrivals ? gaps : null;
    }

    /// <summary>
    /// The log-likelihood of gaps under two rates (p[0], p[1]) and the rates of leaving each (p[2], p[3]). A residual
    /// is the chance of a longer gap given all before it; under the true model they are independent uniforms.
    /// </summary>
    private static double Filter(double[] p, double[] gaps, List<double>? residuals)
    {
        // While nobody comes, the states' weights follow exp(Mt), with M = [[-a, p2], [p3, -b]] and eigenvalues -slow
        // and -slow - spread.
        double a = p[0] + p[2],
            b = p[1] + p[3],
            spread = Math.Sqrt((a - b) * (a - b) + 4 * p[2] * p[3]);
        double slow = 2 * (p[0] * p[1] + p[0] * p[3] + p[1] * p[2]) / (a + b + spread);
        double first = p[0] * p[3] / (p[0] * p[3] + p[1] * p[2]),
            sum = 0;
        foreach (double gap in gaps)
        {
            double mixed = (1 - Math.Exp(-spread * gap)) / spread,
                second = 1 - first;
            double stillFirst = first + mixed * (first * (slow - a) + second * p[3]),
                stillSecond = second + mixed * (second * (slow - b) + first * p[2]);
            double density = stillFirst * p[0] + stillSecond * p[1];
            residuals?.Add((stillFirst + stillSecond) * Math.Exp(-slow * gap));
            sum += Math.Log(density) - slow * gap;
            first = stillFirst * p[0] / density;
        }

        return sum;
    }
}
