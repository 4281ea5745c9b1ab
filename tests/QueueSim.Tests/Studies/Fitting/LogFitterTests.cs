using MathNet.Numerics.Distributions;
using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Processes;
using QueueSim.Numerics.Random;
using QueueSim.Scenarios.Csv;
using QueueSim.Studies.Fitting;
using QueueSim.Tests.Scenarios.Csv;
using static System.FormattableString;

namespace QueueSim.Tests.Studies.Fitting;

/// <summary>
/// The logs come from the framework's generator and MathNet's laws, so they share no code with the simulator.
/// </summary>
public class LogFitterTests : LogFiles
{
    private const double Hour = 3600,
        Day = 24 * Hour;

    private static readonly Simulator Simulator = new();
    private static readonly DateTime Monday = new(2026, 3, 2);

    private Random random;

    [SetUp]
    public void Seed() => random = new Random(1);

    [Test]
    public void A_steady_call_centre_gives_back_its_rate_and_the_waits_of_Erlang_C()
    {
        double[] times = Poisson(_ => 200 / Hour, 200 / Hour, 10 * Day);
        var model = ModelOf(Fit(times, () => Exponential.Sample(random, 1 / 180.0), servers: 14));
        var arrivals = (PoissonArrivals)model.Classes[0].Arrivals;
        double error = 1 / Math.Sqrt(times.Length);

        Assert.That(
            (arrivals.Rate.SettlesAt, arrivals.Batch, arrivals.RateFactor, model.Horizon),
            Is.EqualTo((0.0, (Law)null, (Law)null, (Horizon)new SteadyState()))
        );
        Assert.That(arrivals.Rate.At(0) * Hour, Is.EqualTo(200).Within(4 * 200 * error));

        // Erlang C gives 7.836 s, and moves by about 9% for each 1% in the rate or in the mean service.
        var wait = MeanWait(model);
        Assert.That(
            wait.Value,
            Is.EqualTo(7.836).Within(4 * double.Hypot(7.836 * 9 * Math.Sqrt(2) * error, wait.StandardError))
        );
    }

    [Test]
    public void Timestamps_rounded_to_the_second_are_neither_batches_nor_a_failed_test()
    {
        var fit = Fit(Poisson(_ => 0.8, 0.8, 8 * Hour)).Evidence;

        Assert.That(
            (fit.Poisson.Tick, fit.Poisson.Batches, fit.Chosen.Kind, fit.Chosen.PassesTests),
            Is.EqualTo((1.0, (BatchFit)null, ArrivalKind.Poisson, true))
        );
    }

    [Test]
    public void An_office_gives_back_its_hours_its_steps_and_its_waits()
    {
        double[] perHour = [40, 90, 120, 60, 100, 80, 50, 20];
        double Rate(double time) =>
            time % Day / Hour is >= 9 and < 17 and var hour && time % (7 * Day) < 5 * Day
                ? perHour[(int)hour - 9] / Hour
                : 0;
        double[] times = Poisson(Rate, 120 / Hour, 56 * Day);
        var fit = Fit(times, () => Gamma.Sample(random, 2, 1 / 90.0), servers: 7);
        var model = ModelOf(fit);
        var rate = ((PoissonArrivals)model.Classes[0].Arrivals).Rate;

        Assert.That(
            fit.ToScenario().Start,
            Is.EqualTo(new ClockStart(new TimeOnly(9, 0), DateOnly.FromDateTime(Monday)))
        );
        Assert.That((model.Horizon, rate.Period), Is.EqualTo(((Horizon)new UntilClose(8 * Hour), (double?)Day)));
        foreach (var (hour, truth) in perHour.Index())
        {
            Assert.That(
                rate.Integral((hour + 1) * Hour) - rate.Integral(hour * Hour),
                Is.EqualTo(truth).Within(4 * Math.Sqrt(truth / 40))
            );
        }

        var steps = new StepRate(
            [.. perHour.Select((_, hour) => hour * Hour)],
            [.. perHour.Select(count => count / Hour)]
        );
        AssertSameWaits(
            model,
            QueueModel.Of(new PoissonArrivals(steps), new Law(new GammaDistribution(2, 90)), 7) with
            {
                Horizon = model.Horizon,
            },
            7 * 1.2 / Math.Sqrt(120 * 40)
        );
    }

    // Each of these has a level of 1%, so more than 4 in 60 would come by chance about once in 3,000 times.
    [TestCase(1, 1, 0.05)]
    [TestCase(5, 1, 0.01)]
    [TestCase(5, 60, 0.02)]
    public void A_true_Poisson_log_is_seldom_turned_down_or_given_features_that_it_lacks(
        int days,
        int tick,
        double peak
    )
    {
        PoissonFit[] fits =
        [
            .. Enumerable
                .Range(0, 60)
                .Select(seed =>
                {
                    double[] times = Poisson(
                        time =>
                            time % Day / Hour is >= 8 and < 16 and var hour
                                ? peak * (hour is >= 11 and < 13 ? 1 : 0.4)
                                : 0,
                        peak,
                        days * Day
                    );
                    var log = new LogData(
                        new FitOptions(
                            Save("at\n" + string.Join('\n', times.Select(time => (int)(time / tick) * tick)))
                        ),
                        new CsvOptions()
                    );
                    return new PoissonFit(log, null, new RandomStream(seed));
                }),
        ];
        int[] errors =
        [
            fits.Count(fit => !fit.Fit.PassesTests),
            fits.Count(fit => fit.Batches is not null),
            fits.Count(fit => fit.DaySd > 0),
            fits.Count(fit => !fit.Pattern.HasSteps),
        ];

        Assert.That(errors, Has.All.LessThanOrEqualTo(4));
    }

    [Test]
    public void A_night_shift_starts_in_the_evening()
    {
        var scenario = Fit(
                Poisson(time => time % Day / Hour is >= 20 or < 3 && time > 12 * Hour ? 0.03 : 0, 0.03, 5.5 * Day)
            )
            .ToScenario();

        Assert.That(
            (scenario.Start.Time, scenario.Policies[0].Model.Horizon),
            Is.EqualTo((new TimeOnly(20, 0), (Horizon)new UntilClose(7 * Hour)))
        );
    }

    [Test]
    public void Quiet_weekends_make_a_weekly_pattern()
    {
        static double Rate(double time) =>
            (time % (7 * Day) < 5 * Day ? 60 : 25) / Hour * (time % Day < 6 * Hour ? 0.3 : 1);
        var arrivals = (PoissonArrivals)ModelOf(Fit(Poisson(Rate, 60 / Hour, 21 * Day))).Classes[0].Arrivals;

        Assert.That((arrivals.Rate.Period, arrivals.RateFactor), Is.EqualTo(((double?)(7 * Day), (Law)null)));
        Assert.That(
            arrivals.Rate.Integral(6 * Day) - arrivals.Rate.Integral(5 * Day),
            Is.EqualTo(495).Within(4 * Math.Sqrt(495 / 3.0))
        );
    }

    [Test]
    public void Days_that_differ_give_a_rate_factor()
    {
        double[] factors = [.. Enumerable.Range(0, 60).Select(_ => Gamma.Sample(random, 25, 25))];
        double[] times = Poisson(
            time => time % Day / Hour is >= 8 and < 16 ? factors[(int)(time / Day)] * 50 / Hour : 0,
            factors.Max() * 50 / Hour,
            60 * Day
        );
        var arrivals = (PoissonArrivals)ModelOf(Fit(times)).Classes[0].Arrivals;

        Assert.That(
            Math.Sqrt(arrivals.RateFactor.Distribution.Variance),
            Is.EqualTo(0.2).Within(4 * 0.22 / Math.Sqrt(2 * 60))
        );
    }

    [Test]
    public void Batches_are_told_from_the_ties_of_rounding_and_keep_the_waits()
    {
        double[] epochs = Poisson(_ => 0.3, 0.3, 20 * Hour);
        var fit = Fit(
            [.. epochs.SelectMany(time => Enumerable.Repeat(time, random.NextDouble() < 0.3 ? 3 : 1))],
            () => Exponential.Sample(random, 0.1),
            servers: 7
        );
        var arrivals = (PoissonArrivals)ModelOf(fit).Classes[0].Arrivals;
        double error = 1 / Math.Sqrt(epochs.Length);

        Assert.That(fit.Evidence.Chosen.PassesTests);
        Assert.That(arrivals.Rate.At(0), Is.EqualTo(0.3).Within(4 * 0.3 * 1.2 * error));
        Assert.That(arrivals.Batch.Distribution.Density(3), Is.EqualTo(0.3).Within(4 * 0.6 * error));
        var truth = new PoissonArrivals(new ConstantRate(0.3))
        {
            Batch = new Law(new DiscreteDistribution([1, 3], [0.7, 0.3])),
        };
        AssertSameWaits(
            ModelOf(fit),
            QueueModel.Of(truth, new Law(new ExponentialDistribution(10)), 7),
            6 * 1.4 * error
        );
    }

    [TestCase(4.0)]
    [TestCase(0.5)]
    public void Gaps_that_are_not_exponential_give_a_renewal_process(double shape)
    {
        double now = 0;
        var arrivals = ModelOf(
            Fit([.. Enumerable.Range(0, 10_000).Select(_ => now += Gamma.Sample(random, shape, shape / 20))], digits: 6)
        )
            .Classes[0]
            .Arrivals;
        var gap = ((RenewalArrivals)arrivals).Gap.Distribution;

        Assert.That(gap.Mean * gap.Mean / gap.Variance, Is.EqualTo(shape).Within(4 * shape * Math.Sqrt(2 / 1e4)));
    }

    [Test]
    public void Spells_of_two_rates_give_a_Markov_modulated_process()
    {
        List<double> switches = [0];
        while (switches[^1] < 4 * Day)
        {
            switches.Add(switches[^1] + Exponential.Sample(random, switches.Count % 2 == 1 ? 1 / 600.0 : 1 / 200.0));
        }

        double[] times = Poisson(time => ~switches.BinarySearch(time) % 2 == 1 ? 0.02 : 0.15, 0.15, 4 * Day);
        var arrivals = (MarkovModulatedArrivals)ModelOf(Fit(times)).Classes[0].Arrivals;

        // The states are hidden, which costs up to half as much again in each standard error.
        Assert.That(arrivals.Rates[0], Is.EqualTo(0.02).Within(6 * 0.02 / Math.Sqrt(0.02 * 3 * Day)));
        Assert.That(arrivals.Rates[1], Is.EqualTo(0.15).Within(6 * 0.15 / Math.Sqrt(0.15 * Day)));
        Assert.That(arrivals.Switching[1][0], Is.EqualTo(0.005).Within(6 * 0.005 / Math.Sqrt(switches.Count / 2.0)));
    }

    [Test]
    public void Bursts_on_every_scale_are_replayed_as_a_trace()
    {
        double[][] levels =
        [
            .. new[] { 8, 64, 512, 4096 }.Select(parts =>
                Enumerable.Range(0, parts).Select(_ => random.NextDouble() < 0.35 ? 1 : 0.15).ToArray()
            ),
        ];
        double[] times = Poisson(
            time => levels.Aggregate(50.0, (rate, level) => rate * level[(int)(time / Hour * level.Length)]),
            50,
            Hour
        );
        var fit = Fit(times, () => Exponential.Sample(random, 1), digits: 6);
        var waits = fit.Evidence.Tried[0].Waits;

        Assert.That(
            ((TraceArrivals)ModelOf(fit).Classes[0].Arrivals).Times,
            Is.EqualTo(times.Select(time => time - times[0])).Within(2e-6)
        );
        Assert.That(waits.Replay, Is.GreaterThan(2 * waits.Model));
    }

    [Test]
    public void Service_times_may_come_from_two_columns_or_a_second_file_in_another_unit()
    {
        string log = Save(
            "came,from,to\n" + string.Concat(Enumerable.Range(0, 5).Select(i => $"9:0{i}:00,9:1{i}:00,9:1{i}:30\n"))
        );
        double MeanOf(FitOptions options) =>
            ModelOf(Simulator.Fit(options)).Stations[0].ByClass[0].Service.Distribution.Mean;

        Assert.That(
            MeanOf(
                new(log)
                {
                    Arrival = "came",
                    ServiceStart = "from",
                    ServiceEnd = "to",
                    TimeUnit = "min",
                }
            ),
            Is.EqualTo(0.5)
        );
        Assert.That(
            MeanOf(
                new(log)
                {
                    Arrival = "came",
                    ServiceFile = Save("talk_ms\n1500\n2500"),
                    TimeUnit = "s",
                }
            ),
            Is.EqualTo(2)
        );
        Assert.That(MeanOf(new(log) { Arrival = "came", ServiceFile = Save("talk_ms\n1500\n2500") }), Is.EqualTo(2000));
    }

    [Test]
    public void Empty_service_cells_are_refused_unless_they_are_to_be_skipped()
    {
        var options = new FitOptions(Save("at,talk\n1,4\n2,\n3,6")) { Arrival = "at", Service = "talk" };

        Assert.That(ProblemOf(() => Simulator.Fit(options)).Line, Is.EqualTo(3));
        Assert.That(
            Simulator.Fit(options with { SkipEmptyService = true }).Evidence.Log.Services,
            Is.EqualTo(new[] { 4, 6 })
        );
    }

    [Test]
    public void Odd_logs_give_scenarios_that_can_be_run([Range(0, 39)] int seed)
    {
        random = new Random(seed);
        double scale = Math.Pow(10, random.Next(-4, 7)),
            power = random.Next(4),
            zeros = random.Next(3) * 0.45,
            now = random.Next(3) * scale * 1000;
        double Length() => random.NextDouble() < zeros ? 0 : scale * Math.Pow(Exponential.Sample(random, 1), power);
        string rows = string.Concat(
            Enumerable
                .Range(0, new[] { 1, 2, 25, 60, 400 }[seed % 5])
                .Select(i => Invariant($"{now += Length()},{(i == 0 ? scale : Length())}\n"))
        );
        var fit = Simulator.Fit(new FitOptions(Save("at,talk\n" + rows)) { Arrival = "at", Service = "talk" });

        Assert.That(() => Simulator.Validate(fit.ToScenario()), Throws.Nothing, fit.Json);
    }

    private static QueueModel ModelOf(FitResult fit) => fit.ToScenario().Policies[0].Model;

    private static Estimate MeanWait(QueueModel model) =>
        Simulator
            .Run(
                new Scenario
                {
                    Policies = [new("only", model)],
                    Measures = [new(MeasureKind.MeanWait)],
                    Run = new() { Precision = 0.03 },
                }
            )
            .Results[0];

    /// <summary>The relative error is that of the load, times the wait's elasticity in it.</summary>
    private static void AssertSameWaits(QueueModel fitted, QueueModel truth, double relativeError)
    {
        Estimate found = MeanWait(fitted),
            wanted = MeanWait(truth);
        Assert.That(
            found.Value,
            Is.EqualTo(wanted.Value)
                .Within(
                    3
                        * double.Hypot(
                            relativeError * wanted.Value,
                            double.Hypot(found.StandardError, wanted.StandardError)
                        )
                )
        );
    }

    private double[] Poisson(Func<double, double> rate, double peak, double end)
    {
        List<double> times = [];
        for (double time = Exponential.Sample(random, peak); time < end; time += Exponential.Sample(random, peak))
        {
            if (random.NextDouble() * peak < rate(time))
            {
                times.Add(time);
            }
        }

        return [.. times];
    }

    private FitResult Fit(double[] times, Func<double>? service = null, int? servers = null, int digits = 0)
    {
        string format = "yyyy-MM-dd HH:mm:ss" + (digits > 0 ? "." + new string('f', digits) : "");
        string rows = string.Concat(
            times.Select(time =>
                Invariant(
                    $"{Monday.AddSeconds(time).ToString(format, null)},{Math.Round(service?.Invoke() ?? 0, digits)}\n"
                )
            )
        );
        return Simulator.Fit(
            new FitOptions(Save("at,talk\n" + rows))
            {
                Arrival = "at",
                Service = service is null ? null : "talk",
                Servers = servers,
            }
        );
    }
}
