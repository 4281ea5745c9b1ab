using QueueSim.Estimation.Replications;
using QueueSim.Estimators.Controls;
using QueueSim.Estimators.Controls.Prices;
using QueueSim.Estimators.Controls.States;
using QueueSim.Measures;
using QueueSim.Model;
using QueueSim.Numerics.Random;
using QueueSim.Simulation;
using QueueSim.Simulation.Recursions;
using QueueSim.Tests.Properties;
using QueueSim.Tests.Scenarios;

namespace QueueSim.Tests.Estimators;

/// <summary>Every column of every control, summed over independent paths, must be zero but for chance.</summary>
public class ControlMeanTests
{
    private const string Steps = "{'type': 'steps', 'times': [0, 4, 9], 'values': [2, 5, 1]}";
    private const string Rush = $"'arrivals': {{'type': 'poisson', 'rate': {Steps}}}";
    private const string Shifts = "'servers': {'times': [0, 3, 6, 7], 'counts': [2, 6, 0, 4]}";
    private const string Lognormal = "'service': {'type': 'lognormal', 'mean': 1, 'sd': 0.8}";
    private const string Day = "'horizon': {'time': 12}";
    private const string Impatient = "'patience': {'type': 'exponential', 'mean': 2}";

    // Of the thousands of columns that these tests read, some are skewed, and one may well lie four out.
    private const double MostErrors = 5.5;

    // A column that fewer groups have felt is too skewed to judge.
    private const int LeastGroups = 100;

    // A chain counts whole cycles of the models' sequences and batches.
    private const int Cycle = 12;

    private static readonly CalendarEngine Calendar = new(new(ServiceRules.BuiltInDisciplines, []), new());

    [TestCase($"{Rush}, {Shifts}, {Lognormal}, {Impatient}, 'wrapUp': 0.2, {Day}")]
    [TestCase(
        $"{Rush}, {Shifts}, {Lognormal}, 'patience': 0.7, 'initial': 3, 'horizon': {{'time': 12, 'atClose': 'stop'}}"
    )]
    [TestCase($"{Rush}, {Shifts}, 'service': 1, 'wrapUp': {{'type': 'gamma', 'mean': 0.5, 'sd': 0.5}}, {Day}")]
    [TestCase(
        $"{Rush}, 'servers': 3, {Lognormal}, 'patience': {{'type': 'discrete', 'values': [0, 1], 'probabilities': "
            + $"[0.2, 0.8]}}, 'horizon': {{'customers': 30}}"
    )]
    [TestCase(
        $"'arrivals': {{'type': 'poisson', 'rate': {Steps}, 'rateFactor': {{'type': 'gamma', 'mean': 1, 'sd': "
            + $"0.3}}}}, {Shifts}, {Lognormal}, {Impatient}, {Day}"
    )]
    [TestCase(
        $"'arrivals': {{'type': 'renewal', 'interarrival': {{'type': 'uniform', 'min': 0, 'max': 0.6}}}}, "
            + $"'servers': 3, {Lognormal}, {Impatient}"
    )]
    [TestCase(
        $"'arrivals': {{'type': 'poisson', 'rate': 1, 'batch': 3}}, 'servers': 3, {Lognormal}, {Impatient}, {Day}"
    )]
    [TestCase(
        $"'arrivals': {{'type': 'poisson', 'rate': 3}}, 'servers': {{'times': [0, 6], 'counts': [5, 2], 'period': "
            + $"12}}, {Lognormal}, {Impatient}"
    )]
    [TestCase(
        $"'arrivals': {{'type': 'poisson', 'rate': 100}}, 'servers': {{'times': [0, 3], 'counts': [110, 60]}}, "
            + $"{Lognormal}, {Impatient}, 'horizon': {{'time': 6}}"
    )]
    public void Priced_and_weighted_surprises_have_mean_zero(string members)
    {
        var model = Samples.ModelOf(members);
        var windows = model.Horizon is UntilClose ? Windows.Of(model, 3) : null;

        AssertMeanZero(model, new LindleyEngine(), new PricedControls(0.3, windows, 1), customers: 1e6);
        AssertMeanZero(model, new LindleyEngine(), new RecursionControls(0.3), customers: 3e5);
    }

    [Test]
    public void Products_of_the_state_have_mean_zero(
        [Values] bool isSteady,
        [Values("stations", "pools", "flows")] string parts
    ) =>
        AllFeaturesTests.ForModels(
            isSteady ? 20 : 40,
            seed =>
                parts switch
                {
                    "pools" => RandomPoolScenario.Json(seed, isSteady),
                    "flows" => RandomFlowScenario.Json(seed, isSteady),
                    _ => RandomScenario.Json(seed, isSteady),
                },
            scenario =>
            {
                Runs.Simulator.Validate(
                    scenario with
                    {
                        Estimator = "control",
                        Measures = [new(MeasureKind.MeanWait)],
                    }
                );
                AssertMeanZero(
                    SteadyForm.Of(scenario.Policies[0].Model),
                    Calendar,
                    new StateControls(null),
                    customers: 3e4
                );
            },
            leastAccepted: 5
        );

    [Test]
    public void A_control_with_a_wrong_mean_is_caught()
    {
        var model = Samples.ModelOf($"{Rush}, {Shifts}, {Lognormal}, {Impatient}, {Day}");
        var other = Samples.ModelOf(
            $"{Rush}, {Shifts}, {Lognormal}, 'patience': {{'type': 'exponential', 'mean': 2.2}}, {Day}"
        );

        Assert.That(
            Errors(model, new LindleyEngine(), new OfAnother(other, new PricedControls(0.3, null, 1)), 1e6).Max(),
            Is.GreaterThan(MostErrors)
        );
    }

    private static void AssertMeanZero(QueueModel model, IEngine engine, Probe controls, double customers) =>
        Assert.That(
            Errors(model, engine, controls, customers).Index().Where(column => !(column.Item < MostErrors)),
            Is.Empty
        );

    /// <summary>How many standard errors each column's sum is from zero.</summary>
    private static IEnumerable<double> Errors(QueueModel model, IEngine engine, Probe controls, double customers)
    {
        var traffic = QueueSim.Theory.Traffic.Of(model);
        var collector = new Collector(model, engine, sampling: null, policy: 0);
        collector.FitOn([controls], window: null, addsUp: true);
        collector.Fits.Clear();
        double perStep = WarmUpPilot.CustomersPerStep(model);
        var sample = new PairedSample(StreamKey.FromSeed(1), perStep) { Collectors = { collector } };
        using var control = new RunControl(new() { Policies = [new("only", model)] }, new() { Threads = 1 });
        sample.Run(
            model.Horizon is SteadyState
                ? new(
                    Collector.Groups,
                    new(
                        (long)Math.Ceiling(300 / perStep),
                        Cycle * (long)Math.Ceiling(customers / perStep / Collector.Groups / Cycle),
                        1,
                        traffic.Period
                    )
                )
                : new(
                    Collector.Groups
                        * (long)Math.Ceiling(customers / (traffic.ExpectedCustomers + 8) / Collector.Groups),
                    null
                ),
            control
        );

        for (int column = 0; column < collector.Columns - controls.CreateObserver(model).Covariates; column++)
        {
            // What rounding leaves of a sum that cancels is no sum.
            double[] sums = [.. collector.Sums.Select(row => row[column]).Where(sum => !(Math.Abs(sum) < 1e-6))];
            yield return sums.Length < LeastGroups ? 0 : Math.Abs(sums.Sum()) / Math.Sqrt(sums.Sum(sum => sum * sum));
        }
    }

    private sealed record OfAnother(QueueModel Model, Probe Controls) : Probe
    {
        public override QueueSim.Simulation.Observing.Observer CreateObserver(QueueModel model) =>
            Controls.CreateObserver(Model);
    }
}
