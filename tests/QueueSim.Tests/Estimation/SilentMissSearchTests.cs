using MathNet.Numerics.Distributions;
using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Tests.Scenarios;

namespace QueueSim.Tests.Estimation;

/// <summary>
/// Random models with rare and skewed inputs, under random estimators and sizes. Intervals that come with no warning
/// may miss the truth only as often as chance allows.
/// </summary>
public class SilentMissSearchTests
{
    private const double LeastChance = 1e-3;

    // Three half-widths are about six standard errors, which a fair interval all but never misses by.
    private const double GrossMiss = 3;
    private const double ChanceOfGrossMiss = 0.002;

    private static readonly string[] Steady = ["auto", "auto", "auto", "raw", "control", "antithetic", "conditioning"];
    private static readonly string[] Finite = [.. Steady, "stratified", "stratifiedNeyman", "postStratified", "rqmc"];

    [Test]
    public void Silent_misses_are_as_rare_as_chance_allows() => Search(first: 0, count: 270);

    [Test]
    [Explicit("It takes several minutes.")]
    public void The_same_holds_in_a_long_search() =>
        Search(TestContext.Parameters.Get("first", 1000), TestContext.Parameters.Get("count", 1800));

    private static void Search(int first, int count)
    {
        var trials = Enumerable.Range(first, count).AsParallel().AsOrdered().Select(Try).ToList();
        using var all = Assert.EnterMultipleScope();
        foreach (var group in trials.GroupBy(trial => trial.Family).Concat(trials.GroupBy(_ => "all")))
        {
            var quiet = group.Where(trial => trial.Warning is null).ToList();
            int misses = quiet.Count(trial => trial.HalfWidthsOut > 1);
            TestContext.Out.WriteLine(
                $"{group.Key}: {misses} of {quiet.Count} quiet runs miss; {group.Count() - quiet.Count} more warn, of "
                    + $"which {group.Count(trial => trial.HalfWidthsOut > 1) - misses} miss; "
                    + $"{group.Sum(trial => trial.Seconds):F1} s"
            );
            Assert.That(Luck(misses, quiet.Count, 0.05), Is.AtLeast(LeastChance), group.Key);
        }

        var gross = trials.FindAll(trial => trial.Warning is null && trial.HalfWidthsOut > GrossMiss);
        trials
            .FindAll(trial => trial.Warning is null ? trial.HalfWidthsOut > 2 : trial.Seconds > 3)
            .ForEach(TestContext.Out.WriteLine);
        Assert.That(Luck(gross.Count, trials.Count, ChanceOfGrossMiss), Is.AtLeast(LeastChance), "gross misses");
        Assert.That(
            trials.Count(trial => trial is { HasFixedSize: false, Warning: not null }),
            Is.AtMost(0.05 * trials.Count(trial => !trial.HasFixedSize)),
            "A warning is the last resort."
        );
    }

    /// <summary>The chance of so many or more.</summary>
    private static double Luck(int seen, int trials, double chance) =>
        seen == 0 ? 1 : 1 - Binomial.CDF(chance, trials, seen - 1);

    private static Trial Try(int seed)
    {
        var random = new Random(seed);
        var families = new SkewedModels(random).Families;
        var model = families[seed % families.Length]();
        long size = (long)Math.Pow(10, 1.5 + 2 * random.NextDouble());
        var run =
            random.Next(3) > 0 ? new RunSettings { Precision = 0.03 + 0.1 * random.NextDouble() }
            : model.IsFinite ? new() { Replications = size }
            : new() { Customers = 300 * size };
        var scenario = Samples.Read(model.Members) with
        {
            Run = run with { Seed = seed, MaxSeconds = 20 },
            Estimator = random.GetItems(model.IsFinite ? Finite : Steady, 1)[0],
        };

        RunResult result;
        try
        {
            result = Runs.Simulator.Run(scenario, new() { Threads = 1 });
        }
        catch (InputException refusal) when (refusal.Message.Contains("does not apply", StringComparison.Ordinal))
        {
            result = Runs.Simulator.Run(scenario with { Estimator = "auto" }, new() { Threads = 1 });
        }

        var last = result.Windows.Count > 0 ? result.Windows[^1] : result.Results[0];
        var (value, lower, upper) = result.Differences is [var gap]
            ? (gap.Value, gap.Lower, gap.Upper)
            : (last.Value, last.Lower, last.Upper);
        return new(
            model.Family,
            Math.Abs(model.Truth - value) / (model.Truth > value ? upper - value : value - lower),
            result.Warnings is [var warning, ..] ? warning.Code : null,
            run.HasFixedSize,
            result.Seconds,
            $"seed {seed}, {last.Estimator}, {last.Replications} units, {value} for {model.Truth}: "
                + $"{model.Members}, {run}"
        );
    }

    private sealed record Trial(
        string Family,
        double HalfWidthsOut,
        string? Warning,
        bool HasFixedSize,
        double Seconds,
        string Details
    );
}
