using MathNet.Numerics.Distributions;
using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Studies.Fitting;
using QueueSim.Studies.Staffing;
using QueueSim.Tests.Scenarios;
using QueueSim.Tests.Scenarios.Csv;
using static System.FormattableString;
using static QueueSim.Tests.Runs;

namespace QueueSim.Tests.Studies.Fitting;

public class FitErrorTests : LogFiles
{
    private const int Customers = 1500;
    private const double Deviations = 1.96;

    private static readonly RunOptions OneThread = new() { Threads = 1 };

    /// <summary>The makers of logs from known models, with the true value of a measure.</summary>
    private static readonly Dictionary<
        string,
        (Func<Random, string> Log, FitOptions Options, string Measure, Func<double> Truth)
    > Known = new()
    {
        ["M/M/1"] = (
            random => Steady(random, 0.8, () => Exponential.Sample(random, 1)),
            new("")
            {
                Arrival = "at",
                Service = "talk",
                Servers = 1,
            },
            "meanWait",
            () => 4
        ),
        ["M/G/1"] = (
            random => Steady(random, 0.6, () => LogNormal.WithMeanVariance(1, 1, random).Sample()),
            new("")
            {
                Arrival = "at",
                Service = "talk",
                Servers = 1,
            },
            "meanWait",
            () => 1.5
        ),
        ["call centre"] = (
            random => new CallCentre(random) { Days = 3 }.Log(),
            new("")
            {
                Arrival = "time",
                Service = "talk",
                Wait = "wait",
                Outcome = "result",
                Abandoned = ["HANG"],
                Servers = 5,
            },
            "abandonProbability",
            () =>
                new CallCentre(new Random(0)) { Days = 3000 }
                    .Log()
                    .Split('\n')[1..^1]
                    .Average(row => row.Contains("HANG", StringComparison.Ordinal) ? 1 : 0)
        ),
        ["rush hours"] = (
            random => Rushes(random, 4),
            new("")
            {
                Arrival = "at",
                Service = "talk",
                Servers = 4,
            },
            "meanWait",
            () => MeanWaitOf(Rushes(new Random(0), 4000), 4)
        ),
    };

    // The load is out by a factor of exp(±1.96 √(2 / 1500)), and M/M/1 has a formula for the rest.
    [Test]
    public void The_interval_of_a_single_server_is_that_of_its_load()
    {
        var row = Run(Fitted(0.8, Customers, Customers) + ", 'measures': ['meanInSystem']").Results[0];
        double InSystem(int sign) => 1 / (1 / (0.8 * Math.Exp(sign * Deviations * Math.Sqrt(2.0 / Customers))) - 1);

        Assert.That(row.FitLower, Is.EqualTo(InSystem(-1)).Within(4).Percent);
        Assert.That(row.FitUpper, Is.EqualTo(InSystem(1)).Within(4).Percent);
        Assert.That(row.Upper - row.Lower, Is.LessThan(0.1));
    }

    // Each step is long, so it loses Erlang's share of its own arrivals, and its count in the log is Poisson.
    [TestCase(4, 5, 6)]
    [TestCase(1, 7, 12)]
    public void The_interval_of_a_pattern_adds_up_its_steps_wherever_the_rushes_lie(params int[] rushes)
    {
        const int Steps = 16,
            Count = 4000;
        double[] rates = [.. Enumerable.Range(0, Steps).Select(step => rushes.Contains(step) ? 4.0 : 1)];
        string times = string.Join(',', rates.Select((_, step) => 100 * step)),
            values = string.Join(',', rates.Select(rate => Invariant($"{rate}")));
        var row = Run(
            $"'arrivals': {{'type': 'poisson', 'rate': {{'type': 'steps', 'times': [{times}], 'values': [{values}]}}, "
                + $"'fittedTo': {Count}}}, 'service': {{'type': 'exponential', 'mean': 1}}, 'servers': 5, "
                + $"'waitingRoom': 0, 'horizon': {{'time': {100 * Steps}}}, 'measures': ['lossProbability']"
        ).Results[0];

        static double LogOdds(double share) => Math.Log(share / (1 - share));
        static double Lost(IEnumerable<double> loads) =>
            LogOdds(loads.Sum(load => load * Poisson.PMF(load, 5) / Poisson.CDF(load, 5)) / loads.Sum());
        double Slope(int step) =>
            (Lost(rates.Select((rate, i) => i == step ? 1.001 * rate : rate)) - Lost(rates)) / 0.001;
        double variance = rates.Select((rate, step) => Math.Pow(Slope(step), 2) * rates.Sum() / (Count * rate)).Sum();

        Assert.That(
            LogOdds(row.FitUpper!.Value) - LogOdds(row.Value),
            Is.EqualTo(Deviations * Math.Sqrt(variance)).Within(5).Percent
        );
    }

    [TestCase(100_000, 400, "the mean service time (400 values)")]
    [TestCase(400, 100_000, "the rate of arrivals (400 arrivals)")]
    public void It_names_the_estimate_with_the_least_behind_it(int arrivals, int services, string name) =>
        Assert.That(
            Run(Fitted(0.5, arrivals, services) + ", 'measures': ['meanWait']").Results[0].FitLimitedBy,
            Is.EqualTo(name)
        );

    [Test]
    public void It_has_no_upper_end_if_the_load_may_be_too_high_and_no_ends_with_no_record()
    {
        var rows = Run(
            Fitted(0.9, 100, 100) + ", 'measures': ['meanWait', 'serviceLevel(1)'], 'run': {'precision': 0.1}"
        ).Results;

        Assert.That((rows[0].FitUpper, rows[1].FitLower), Is.EqualTo(((double?)double.PositiveInfinity, (double?)0)));
        Assert.That(Run(Samples.Queue).Results.Select(row => row.FitLower), Has.All.Null);
    }

    // With 2 servers the mean wait is 1/3, and with 3 it is 1/22.
    [TestCase(0.36, 300, "2 may not be enough")]
    [TestCase(0.31, 300, "one fewer may do")]
    [TestCase(0.36, 10_000_000, null)]
    public void Staff_says_when_the_fit_could_change_its_answer(double bound, int count, string? words)
    {
        var plan = Runs.Simulator.Staff(
            Samples.Read(Fitted(1, count, count)),
            new(new Target(new(MeasureKind.MeanWait), bound)),
            OneThread
        );

        Assert.That(
            plan.Result.Warnings.Where(warning => warning.Code == "fit-error").Select(warning => warning.Message),
            words is null ? Is.Empty : Has.One.Contain(words)
        );
    }

    // 95% intervals miss 7 times or more in 30 about once in 2,000 trials. The simulation's own miss nearly always.
    [Test]
    public void The_intervals_cover_the_truth_behind_a_log()
    {
        var (withFit, without) = Cover("M/M/1", 30);
        Assert.That(withFit, Is.GreaterThanOrEqualTo(24));
        Assert.That(without, Is.LessThan(15));
    }

    [Test, Explicit("It takes some minutes, and gives the figures in docs/fitting.md.")]
    public void The_intervals_cover_the_truth_behind_many_logs(
        [Values("M/M/1", "M/G/1", "call centre", "rush hours")] string model
    )
    {
        const int Logs = 200;
        var (withFit, without) = Cover(model, Logs);
        TestContext.Out.WriteLine($"{model}: {withFit} of {Logs} with the fit, {without} without");
        Assert.That(withFit, Is.GreaterThan(0.95 * Logs - 3 * Math.Sqrt(0.95 * 0.05 * Logs)));
    }

    private static string Fitted(double rate, int arrivals, int services) =>
        Invariant($"'arrivals': {{'type': 'poisson', 'rate': {rate}, 'fittedTo': {arrivals}}}, ")
        + Invariant($"'service': {{'type': 'exponential', 'mean': 1, 'fittedTo': {services}}}");

    private static string Steady(Random random, double rate, Func<double> service)
    {
        double now = 0;
        return "at,talk\n"
            + string.Concat(
                Enumerable
                    .Range(0, Customers)
                    .Select(_ => Invariant($"{now += Exponential.Sample(random, rate)},{service()}\n"))
            );
    }

    private static string Rushes(Random random, int days)
    {
        double[] perHour = [25, 65, 65, 30, 30, 70, 50, 25];
        var rows =
            from hour in Enumerable.Range(0, days * perHour.Length)
            from _ in Enumerable.Range(0, Poisson.Sample(random, perHour[hour % 8]))
            let at = (hour / 8 * 24 + 8 + hour % 8 + random.NextDouble()) * CallCentre.Hour
            orderby at
            select Invariant($"{at},{Gamma.Sample(random, 2, 2 / 180.0)}\n");
        return "at,talk\n" + string.Concat(rows);
    }

    private static double MeanWaitOf(string log, int servers)
    {
        var free = new double[servers];
        return log.Split('\n')[1..^1]
            .Select(row =>
                Array.ConvertAll(row.Split(','), cell =>
                    double.Parse(cell, System.Globalization.CultureInfo.InvariantCulture)
                )
            )
            .Average(row =>
            {
                int server = Array.IndexOf(free, free.Min());
                double start = Math.Max(row[0], free[server]);
                free[server] = start + row[1];
                return start - row[0];
            });
    }

    private (int WithFit, int Without) Cover(string model, int logs)
    {
        var (log, options, measure, truthOf) = Known[model];
        double truth = truthOf();
        var rows = Enumerable
            .Range(1, logs)
            .AsParallel()
            .Select(seed =>
            {
                var scenario = Runs
                    .Simulator.Fit(options with { File = Save(log(new Random(seed))) }, OneThread)
                    .ToScenario();
                var asked = QueueSim.Scenarios.ScenarioText.ParseMeasure(measure, scenario);
                return Runs
                    .Simulator.Run(
                        scenario with
                        {
                            Measures = [asked],
                            Run = new() { Seed = seed },
                        },
                        OneThread
                    )
                    .Results[0];
            })
            .ToList();
        TestContext.Out.WriteLine(
            $"truth {truth}, too low {rows.Count(row => row.FitUpper < truth)}, too high "
                + $"{rows.Count(row => row.FitLower > truth)}"
        );
        return (
            rows.Count(row => row.FitLower <= truth && truth <= row.FitUpper),
            rows.Count(row => row.Lower <= truth && truth <= row.Upper)
        );
    }
}
