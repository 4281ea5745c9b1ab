using System.Globalization;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace QueueSim.Tests.Estimation;

/// <summary>
/// A scenario, and the true value of its first measure, of its first difference, or in its last window.
/// </summary>
internal sealed record SkewedModel(string Family, string Members, double Truth, bool IsFinite = false);

/// <summary>
/// Random models with rare and skewed inputs. Every truth is worked out here, from textbook formulas.
/// </summary>
internal sealed class SkewedModels(Random random)
{
    private const string Exponential = "{'type': 'exponential', 'mean': 1}";

    public Func<SkewedModel>[] Families =>
        [
            SingleServer,
            WrapUps,
            RareClass,
            Batches,
            RareRoute,
            Feedback,
            Tail,
            Quantile,
            Loss,
            ThinkTimes,
            LongGaps,
            Difference,
            OpenDay,
            DayWindow,
            DayQuantile,
            BusyDays,
            LongJobDay,
            Rush,
        ];

    private static string Text(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);

    private static string Poisson(double rate) => Text($"'arrivals': {{'type': 'poisson', 'rate': {rate}}}");

    /// <summary>Pollaczek and Khinchine's mean wait.</summary>
    private static double Wait(double rate, double mean, double square) => rate * square / (2 * (1 - rate * mean));

    private double Between(double from, double to) => from + (to - from) * random.NextDouble();

    private double LogBetween(double from, double to) => Math.Exp(Between(Math.Log(from), Math.Log(to)));

    /// <summary>
    /// A chance, and a size at which so rare a draw holds from a fiftieth to thrice the usual squares.
    /// </summary>
    private (double Chance, double Size) Outlier()
    {
        double chance = LogBetween(1e-7, 1e-2);
        return (chance, 1 + Math.Sqrt(LogBetween(0.02, 3) / chance));
    }

    private (string Json, double Mean, double Square) Law()
    {
        var (p, size) = Outlier();
        double sd = Between(0.8, 3),
            shape = Between(0.35, 0.8);
        string Mixed(string usual, string rare) =>
            Text($"{{'type': 'mixture', 'weights': [{1 - p}, {p}], 'components': [{usual}, {rare}]}}");
        return random.Next(6) switch
        {
            0 => (Text($"{{'type': 'lognormal', 'mean': 1, 'sd': {sd}}}"), 1, 1 + sd * sd),
            1 => (
                Text($"{{'type': 'weibull', 'shape': {shape}, 'scale': 1}}"),
                SpecialFunctions.Gamma(1 + 1 / shape),
                SpecialFunctions.Gamma(1 + 2 / shape)
            ),
            2 => (Text($"{{'type': 'gamma', 'mean': 1, 'sd': {sd}}}"), 1, 1 + sd * sd),
            3 => (Mixed(Exponential, Text($"{size}")), 1 - p + p * size, 2 * (1 - p) + p * size * size),
            4 => (Mixed("1", Text($"{size}")), 1 - p + p * size, 1 - p + p * size * size),
            _ => (
                Mixed(Exponential, Text($"{{'type': 'exponential', 'mean': {size}}}")),
                1 - p + p * size,
                2 * (1 - p + p * size * size)
            ),
        };
    }

    private SkewedModel SingleServer()
    {
        var (law, mean, square) = Law();
        double rate = Between(0.2, 0.8) / mean;
        return new(
            "single server",
            $"{Poisson(rate)}, 'service': {law}, 'measures': ['meanWait']",
            Wait(rate, mean, square)
        );
    }

    private SkewedModel WrapUps()
    {
        var (law, mean, square) = Law();
        double rate = Between(0.2, 0.7) / (1 + mean);
        return new(
            "wrap-up",
            $"{Poisson(rate)}, 'service': {Exponential}, 'wrapUp': {law}, 'measures': ['meanWait']",
            Wait(rate, 1 + mean, 2 + 2 * mean + square)
        );
    }

    private SkewedModel RareClass()
    {
        var (p, size) = Outlier();
        double rate = Between(0.2, 0.7);
        string rare = Text($"{{{Poisson(rate * p)}, 'service': {{'type': 'exponential', 'mean': {size}}}}}");
        return new(
            "class",
            $"'classes': {{'a': {{{Poisson(rate)}, 'service': {Exponential}}}, 'b': {rare}}}, 'measures': ['meanWait']",
            Wait(rate, 1 + p * size, 2 * (1 + p * size * size))
        );
    }

    private SkewedModel Batches()
    {
        var (p, size) = Outlier();
        size = Math.Ceiling(size);
        double mean = 1 - p + p * size,
            square = 1 - p + p * size * size,
            load = Between(0.2, 0.7);
        string batch = Text($"{{'type': 'discrete', 'values': [1, {size}], 'probabilities': [{1 - p}, {p}]}}");
        return new(
            "batch",
            Text($"'arrivals': {{'type': 'poisson', 'rate': {load / mean}, 'batch': {batch}}}, ")
                + $"'service': {Exponential}, 'measures': ['meanSojourn']",
            (square / mean + 1) / (2 * (1 - load))
        );
    }

    /// <summary>Jackson's network, with a slow station that hardly anyone goes to.</summary>
    private SkewedModel RareRoute()
    {
        double p = LogBetween(1e-6, 1e-2),
            size = LogBetween(0.02, 0.5) / p,
            rate = Between(0.2, 0.7);
        string slow = Text($"{{'servers': 'infinite', 'service': {{'type': 'exponential', 'mean': {size}}}}}");
        return new(
            "route",
            Text($"{Poisson(rate)}, 'stations': {{'a': {{'service': {Exponential}, 'next': {{'b': {p}}}}}, ")
                + $"'b': {slow}}}, 'horizon': {{'customers': 100}}, 'measures': ['meanSojourn']",
            TotalSojourn(rate, 100) / 100 + p * size,
            IsFinite: true
        );
    }

    /// <summary>The expected sojourns of the first customers of M/M/1, from the number that each finds.</summary>
    private static double TotalSojourn(double rate, int customers)
    {
        double[] found = new double[customers + 1];
        double total = 0,
            done = 1 / (1 + rate);
        found[0] = 1;
        for (int customer = 0; customer < customers; customer++)
        {
            total += found.Select((chance, count) => chance * (count + 1)).Sum();
            double[] next = new double[found.Length];
            double passing = 0;
            for (int inside = customers; inside > 0; inside--)
            {
                passing += found[inside - 1];
                (next[inside], passing) = (passing * (1 - done), passing * done);
            }

            next[0] = passing;
            found = next;
        }

        return total;
    }

    /// <summary>Under processor sharing, a network's means depend on its services' means alone.</summary>
    private SkewedModel Feedback()
    {
        var (law, mean, _) = Law();
        double again = Between(0.1, 0.7),
            load = Between(0.2, 0.7);
        return new(
            "feedback",
            Text($"{Poisson(load * (1 - again) / mean)}, 'service': {law}, 'discipline': 'ps', ")
                + Text($"'stations': {{'a': {{'next': {{'a': {again}}}}}}}, 'measures': ['meanSojourn']"),
            mean / (1 - again) / (1 - load)
        );
    }

    /// <summary>The wait of M/H2/1 is a mixture of two exponentials, whose rates solve a quadratic.</summary>
    private (string Members, Func<double, double> Tail) TwoPhases()
    {
        var (p, size) = Outlier();
        double slow = 1 / size,
            mean = 1 - p + p * size,
            load = Between(0.3, 0.8),
            rate = load / mean;
        double sum = 1 + slow - rate,
            product = slow * (1 - load),
            large = (sum + Math.Sqrt(sum * sum - 4 * product)) / 2,
            small = product / large;
        double Weight(double own, double other) => (1 - load) * (1 - own) * (slow - own) / (own * (other - own));
        return (
            Text($"{Poisson(rate)}, 'service': {{'type': 'hyperexponential', 'probabilities': [{1 - p}, {p}], ")
                + Text($"'means': [1, {size}]}}"),
            x => Weight(large, small) * Math.Exp(-large * x) + Weight(small, large) * Math.Exp(-small * x)
        );
    }

    private SkewedModel Tail()
    {
        var (members, tail) = TwoPhases();
        double x = LogBetween(1, 20);
        return new("tail", Text($"{members}, 'measures': ['waitExceeds({x})']"), tail(x));
    }

    private SkewedModel Quantile()
    {
        var (members, tail) = TwoPhases();
        double level = random.GetItems([0.9, 0.95, 0.99], 1)[0];
        return new(
            "quantile",
            Text($"{members}, 'measures': ['waitQuantile({level})']"),
            MathNet.Numerics.RootFinding.Bisection.FindRoot(x => tail(x) - (1 - level), 0, 1e7, 1e-12, 200)
        );
    }

    /// <summary>Erlang's loss formula holds for any law.</summary>
    private SkewedModel Loss()
    {
        var (law, mean, _) = Law();
        int servers = random.Next(1, 5);
        double work = Between(0.3, 1) * servers,
            loss = Enumerable.Range(1, servers).Aggregate(1.0, (last, n) => work * last / (n + work * last));
        return new(
            "loss",
            $"{Poisson(work / mean)}, 'service': {law}, 'servers': {servers}, 'waitingRoom': 0, "
                + "'measures': ['lossProbability']",
            loss
        );
    }

    /// <summary>
    /// A closed queue with one exponential server depends on its think times only through their mean.
    /// </summary>
    private SkewedModel ThinkTimes()
    {
        var (law, mean, _) = Law();
        int members = random.Next(2, 7);
        double service = mean * Between(0.1, 0.5),
            inside = 0,
            sojourn = 0;
        for (int count = 1; count <= members; count++)
        {
            sojourn = service * (1 + inside);
            inside = count * sojourn / (sojourn + mean);
        }

        return new(
            "think",
            $"'arrivals': {{'type': 'population', 'size': {members}, 'think': {law}}}, "
                + Text($"'service': {{'type': 'exponential', 'mean': {service}}}, 'measures': ['meanSojourn']"),
            sojourn
        );
    }

    private SkewedModel LongGaps()
    {
        double p = LogBetween(1e-7, 1e-2),
            size = LogBetween(0.02, 1) / p;
        string gap = Text($"{{'type': 'hyperexponential', 'probabilities': [{1 - p}, {p}], 'means': [2, {size}]}}");
        return new(
            "gap",
            $"'arrivals': {{'type': 'renewal', 'interarrival': {gap}}}, 'service': {Exponential}, "
                + "'measures': ['utilization']",
            1 / (2 * (1 - p) + p * size)
        );
    }

    private SkewedModel Difference()
    {
        var (law, mean, square) = Law();
        double rate = Between(0.2, 0.7) / Math.Max(mean, 1);
        return new(
            "difference",
            $"{Poisson(rate)}, 'service': {Exponential}, 'measures': ['meanWait'], "
                + $"'policies': [{{'name': 'a'}}, {{'name': 'b', 'service': {law}}}]",
            Wait(rate, mean, square) - Wait(rate, 1, 2)
        );
    }

    /// <summary>Rare enough to be missed, and long enough to move a mean service time.</summary>
    private (string Json, double Mean) LongTail()
    {
        double p = LogBetween(1e-7, 1e-2),
            size = LogBetween(0.02, 1) / p,
            sd = LogBetween(1, 10);
        return random.Next(2) == 0
            ? (Text($"{{'type': 'lognormal', 'mean': 1, 'sd': {sd}}}"), 1)
            : (
                Text($"{{'type': 'hyperexponential', 'probabilities': [{1 - p}, {p}], 'means': [1, {size}]}}"),
                1 - p + p * size
            );
    }

    private SkewedModel OpenDay()
    {
        var (law, mean) = LongTail();
        double rate = LogBetween(0.2, 20);
        return new(
            "day",
            $"{Poisson(rate)}, 'service': {law}, 'servers': 'infinite', 'horizon': {{'time': 20}}, "
                + "'measures': ['totalSojourn']",
            20 * rate * mean,
            IsFinite: true
        );
    }

    private SkewedModel DayWindow()
    {
        var (law, mean) = LongTail();
        return new(
            "window",
            $"{Poisson(LogBetween(0.2, 20))}, 'service': {law}, 'servers': 'infinite', 'horizon': {{'time': 20}}, "
                + $"'window': {random.GetItems([1, 2, 5], 1)[0]}, 'measures': ['meanSojourn']",
            mean,
            IsFinite: true
        );
    }

    private SkewedModel DayQuantile()
    {
        double sd = LogBetween(1, 10),
            level = 1 - LogBetween(1e-4, 0.1);
        return new(
            "day's quantile",
            Text($"{Poisson(LogBetween(0.2, 20))}, 'service': {{'type': 'lognormal', 'mean': 1, 'sd': {sd}}}, ")
                + Text($"'servers': 'infinite', 'horizon': {{'time': 20}}, 'measures': ['sojournQuantile({level})']"),
            LogNormal.WithMeanVariance(1, sd * sd).InverseCumulativeDistribution(level),
            IsFinite: true
        );
    }

    private SkewedModel BusyDays()
    {
        double p = LogBetween(1e-4, 0.05),
            factor = Between(1.3, 3),
            rate = Between(0.4, 0.8);
        string law = Text($"{{'type': 'discrete', 'values': [1, {factor}], 'probabilities': [{1 - p}, {p}]}}");
        double Day(double times) =>
            new TransientQueue(
                [rate * times],
                [
                    [0],
                ],
                0,
                1
            ).MeanInSystem(100);
        return new(
            "rate factor",
            Text($"'arrivals': {{'type': 'poisson', 'rate': {rate}, 'rateFactor': {law}}}, 'service': {Exponential}, ")
                + "'horizon': {'time': 100, 'atClose': 'stop'}, 'measures': ['meanInSystem']",
            (1 - p) * Day(1) + p * Day(factor),
            IsFinite: true
        );
    }

    private SkewedModel LongJobDay()
    {
        double p = LogBetween(1e-6, 1e-2),
            size = LogBetween(10, 300),
            rate = Between(0.3, 0.8);
        return new(
            "long job in a day",
            Text($"{Poisson(rate)}, 'service': {{'type': 'hyperexponential', 'probabilities': [{1 - p}, {p}], ")
                + Text($"'means': [1, {size}]}}, 'horizon': {{'time': 100, 'atClose': 'stop'}}, ")
                + "'measures': ['meanInSystem']",
            new TransientQueue(
                [rate],
                [
                    [0],
                ],
                p,
                size
            ).MeanInSystem(100),
            IsFinite: true
        );
    }

    private SkewedModel Rush()
    {
        double begins = LogBetween(1e-6, 1e-3),
            ends = LogBetween(0.01, 0.2),
            calm = Between(0.2, 0.7),
            rush = Between(1.5, 3);
        return new(
            "rush",
            Text($"'arrivals': {{'type': 'markovModulated', 'rates': [{calm}, {rush}], ")
                + Text($"'switching': [[0, {begins}], [{ends}, 0]]}}, 'service': {Exponential}, ")
                + "'horizon': {'time': 100, 'atClose': 'stop'}, 'measures': ['meanInSystem']",
            new TransientQueue(
                [calm, rush],
                [
                    [0, begins],
                    [ends, 0],
                ],
                0,
                1
            ).MeanInSystem(100),
            IsFinite: true
        );
    }
}
