using System.Globalization;
using MathNet.Numerics.Distributions;
using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Scenarios;

namespace QueueSim.Tests.KnownAnswers;

/// <summary>
/// Runs the cases in Cases, at a looser precision and with fewer seeds than they name, so that all fit in a test run.
/// </summary>
public class KnownAnswerTests
{
    private const double StandardErrors = 4.5;
    private const double FinestPrecision = 0.03;
    private const int MostSeeds = 400;
    private const int SeedsForGains = 4;

    private static readonly Simulator Simulator = new();

    [TestCaseSource(nameof(Values))]
    public void The_estimates_match_the_known_values(KnownCase known, string estimator)
    {
        Scenario scenario = Prepare(known, estimator);
        RunResult result = Simulator.Run(scenario);

        Assert.That(result.StoppedBy, Is.AnyOf(StopReason.Precision, StopReason.Size));
        foreach (Expectation want in known.Expect)
        {
            Estimate row = Find(result, want);
            Assert.That(
                row.Value,
                Is.EqualTo(want.Value)
                    .Within(StandardErrors * double.Hypot(row.StandardError, want.Uncertainty) + want.Rounding),
                $"{want}"
            );
            Assert.That(
                row.Exact,
                Is.Null.Or.EqualTo(want.Value).Within(100 * want.Rounding + StandardErrors * want.Uncertainty),
                $"The formula for {want}"
            );
            if (result.StoppedBy == StopReason.Precision && want.Baseline is null)
            {
                Assert.That(
                    (row.Upper - row.Lower) / 2,
                    Is.AtMost(1.001 * scenario.Run.Precision * Math.Abs(row.Value) + want.Rounding),
                    $"The width of {want}"
                );
            }

            if (want.MinGain is double gain && estimator == "raw")
            {
                double apart = new[] { want.Policy, want.Baseline }.Sum(policy =>
                    Variance(Find(result, want with { Policy = policy, Baseline = null }))
                );
                Assert.That(apart, Is.AtLeast(gain * Variance(row)), $"The gain from common random numbers for {want}");
            }
        }
    }

    [TestCaseSource(nameof(Refusals))]
    public void A_scenario_with_no_answer_is_refused_with_the_reason(KnownCase known)
    {
        string message = Assert.Throws<InputException>(() => Simulator.Validate(known.Document().Read())).Message;
        Assert.That(
            known.Refusal.Where(word => !message.Contains(word, StringComparison.OrdinalIgnoreCase)),
            Is.Empty,
            message
        );
    }

    [TestCaseSource(nameof(Coverages))]
    public void The_intervals_cover_as_often_as_they_claim(KnownCase known, string estimator)
    {
        RunResult[] results = Repeat(known, estimator, Math.Min(known.Seeds.Value, MostSeeds));
        foreach (Expectation want in known.Expect)
        {
            Assert.That(Dishonesty([.. results.Select(result => Find(result, want))], want), Is.Null, $"{want}");
        }
    }

    [TestCaseSource(nameof(Trusts))]
    public void Intervals_with_no_warning_cover(KnownCase known, string estimator)
    {
        RunResult[] all = Repeat(known, estimator, known.Trust.Value),
            quiet = Array.FindAll(all, result => result.Warnings.Count == 0);
        Expectation want = known.Expect.Single();
        int misses = quiet
            .Select(result => Find(result, want))
            .Count(row => row.Lower > want.Value + want.Uncertainty || row.Upper < want.Value - want.Uncertainty);

        Assert.That(all.Length - quiet.Length, Is.AtMost(known.MayWarn * all.Length), "runs that warn");
        Assert.That(Binomial.CDF(0.95, all.Length, all.Length - misses), Is.AtLeast(1e-3), $"{misses} misses");
    }

    [Test]
    public void The_test_of_coverage_fails_an_estimator_that_is_biased_or_too_sure()
    {
        KnownCase known = KnownCase.All.Single(each => each.Name == "core/coverage-skewed");
        Expectation want = known.Expect.Single();
        Estimate[] rows = [.. Repeat(known, "raw", MostSeeds).Select(result => Find(result, want))];

        Assert.That(Dishonesty([.. rows.Select(row => Distorted(row, bias: 1.5, width: 1))], want), Is.Not.Null);
        Assert.That(Dishonesty([.. rows.Select(row => Distorted(row, bias: 0, width: 0.5))], want), Is.Not.Null);

        static Estimate Distorted(Estimate row, double bias, double width)
        {
            (double value, double error) = (row.Value + bias * row.StandardError, width * row.StandardError);
            return row with
            {
                Value = value,
                StandardError = error,
                Lower = value - 1.96 * error,
                Upper = value + 1.96 * error,
            };
        }
    }

    [TestCaseSource(nameof(Gains))]
    public void Each_estimator_cuts_the_variance_and_stays_right(KnownCase known)
    {
        RunResult raw = Repeat(known, "raw", 1)[0];
        using var all = Assert.EnterMultipleScope();
        foreach ((string estimator, double gain) in known.Gains)
        {
            RunResult[] results = Repeat(
                known,
                estimator,
                known.Scenario.TryGetProperty("stations", out _) ? 2 : SeedsForGains
            );
            foreach (Expectation want in known.Expect)
            {
                Estimate[] rows = [.. results.Select(result => Find(result, want))];
                double variance = rows.Average(Variance),
                    error = double.Hypot(Math.Sqrt(variance / rows.Length), want.Uncertainty);
                Assert.That(
                    rows.Average(row => row.Value),
                    Is.EqualTo(want.Value).Within(StandardErrors * error + want.Rounding),
                    $"{estimator}: {want}"
                );

                // So few runs give each variance only roughly.
                Assert.That(
                    Variance(Find(raw, want)) / variance,
                    Is.AtLeast(0.7 * (want.Gain ?? gain)),
                    $"{estimator}: {want}"
                );
            }
        }
    }

    private static IEnumerable<KnownCase> Refusals() => KnownCase.All.Where(known => known.Refusal is not null);

    private static IEnumerable<KnownCase> Gains() => KnownCase.All.Where(known => known.Gains is not null);

    private static IEnumerable<object[]> Values() =>
        ByEstimator(known => known is { Refusal: null, Seeds: null, Trust: null });

    private static IEnumerable<object[]> Coverages() => ByEstimator(known => known is { Seeds: not null, Gains: null });

    private static IEnumerable<object[]> Trusts() => ByEstimator(known => known.Trust is not null);

    private static IEnumerable<object[]> ByEstimator(Func<KnownCase, bool> isWanted) =>
        from known in KnownCase.All.Where(isWanted)
        from estimator in known.Estimators
        select new object[] { known, estimator };

    private static Scenario Prepare(KnownCase known, string estimator, int seed = 1)
    {
        ScenarioDocument document = known
            .Document()
            .With("estimator", estimator)
            .With("run.seed", seed.ToString(CultureInfo.InvariantCulture));
        Scenario scenario = document.Read();

        // The time limit is no part of the test, which must also pass on a busy machine.
        return scenario with
        {
            Run = scenario.Run with { Precision = Math.Max(scenario.Run.Precision, FinestPrecision), MaxSeconds = 120 },
        };
    }

    private static RunResult[] Repeat(KnownCase known, string estimator, int seeds) =>
        [
            .. Enumerable
                .Range(1, seeds)
                .AsParallel()
                .AsOrdered()
                .Select(seed => Simulator.Run(Prepare(known, estimator, seed), new RunOptions { Threads = 1 })),
        ];

    /// <summary>The estimate that an expectation is about, or the difference in the same form.</summary>
    private static Estimate Find(RunResult result, Expectation want) =>
        want.From is not null ? result.Windows.Single(row => (row.Measure, row.From) == (want.Measure, want.From))
        : want.Baseline is null
            ? result.Results.Single(row => row.Measure == want.Measure && row.Policy == (want.Policy ?? row.Policy))
        : result
            .Differences.Where(row =>
                (row.Measure, row.Policy, row.Baseline) == (want.Measure, want.Policy, want.Baseline)
            )
            .Select(row => new Estimate
            {
                Policy = row.Policy,
                Measure = row.Measure,
                Estimator = "",
                Value = row.Value,
                StandardError = row.StandardError,
                Lower = row.Lower,
                Upper = row.Upper,
            })
            .Single();

    private static double Variance(Estimate row) => row.StandardError * row.StandardError;

    /// <summary>What is wrong with the 95% intervals of independent runs, or null if chance can explain them.</summary>
    private static string? Dishonesty(Estimate[] rows, Expectation want)
    {
        double slack = want.Uncertainty + want.Rounding;
        int covered = rows.Count(row => row.Lower - slack <= want.Value && want.Value <= row.Upper + slack);
        double squaredError = rows.Average(row => Math.Pow(row.Value - want.Value, 2));
        double reported = rows.Average(Variance);
        return Binomial.CDF(0.95, rows.Length, covered) < 1e-4
                ? $"{covered} of {rows.Length} intervals cover the truth."
            : squaredError > reported * (1 + 5 * Math.Sqrt(2.0 / rows.Length) + 10.0 / rows.Length) + 9 * slack * slack
                ? $"The squared error is {squaredError}, and the reported variance {reported}."
            : null;
    }
}
