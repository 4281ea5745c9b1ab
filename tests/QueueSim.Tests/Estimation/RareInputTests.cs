using MathNet.Numerics.Statistics;
using QueueSim.Studies.Comparison;
using QueueSim.Studies.Staffing;
using QueueSim.Tests.Scenarios;

namespace QueueSim.Tests.Estimation;

/// <summary>
/// Runs too short to meet what a part of the answer is owed to. Each truth is from a formula or from the model's Markov
/// chain.
/// </summary>
public class RareInputTests
{
    private const int Seeds = 400;

    // Pollaczek and Khinchine's formula for LongJobs.
    private const double LongJobsWait = 0.5 * (2 + 1e-6 * 1e6) / (2 * (1 - 0.5 * 1.001));

    private const string Risky =
        Samples.Poisson
        + ", 'service': {'type': 'exponential', 'mean': 1.05}, 'measures': ['meanWait'], 'policies': [{'name': "
        + "'steady'}, "
        + "{'name': 'risky', 'service': {'type': 'discrete', 'values': [1, 2000], 'probabilities': [0.999999, 1e-6]}}]";
    private const string Service = "'service': {'type': 'exponential', 'mean': 1}";
    private const string Queue = "'arrivals': {'type': 'poisson', 'rate': 0.4}, " + Service;
    private const string Batches =
        "'arrivals': {'type': 'poisson', 'rate': 0.4, 'batch': "
        + "{'type': 'discrete', 'values': [1, 1000], 'probabilities': [0.999999, 0.000001]}}, "
        + Service;

    private const string RareClass =
        "'classes': {'a': {'arrivals': {'type': 'poisson', 'rate': 0.35}}, 'b': {'arrivals': "
        + "{'type': 'poisson', 'rate': 1e-6}, 'service': {'type': 'exponential', 'mean': 300}}}, "
        + Service;

    private const string Days =
        "'servers': 2, 'horizon': {'time': 10}, "
        + Service
        + ", 'arrivals': {'type': 'poisson', 'rate': 1, 'rateFactor': "
        + "{'type': 'discrete', 'values': [1, 8], 'probabilities': [0.995, 0.005]}}, 'run': {'replications': 50}";

    private const string Short = ", 'run': {'customers': 200000}";

    [TestCase(
        Queue
            + ", 'wrapUp': {'type': 'hyperexponential', 'probabilities': [0.9999, 0.0001], 'means': [0.1, 100]}"
            + Short,
        "meanWait",
        1.5252
    )]
    [TestCase(Batches + Short, "meanWait", 1.500)]
    [TestCase(Days, "meanWait", 0.799)]
    [TestCase(
        "'arrivals': {'type': 'poisson', 'rate': 0.4}, 'service': {'type': 'discrete', 'values': "
            + "[1, 2001], 'probabilities': [0.99995, 0.00005]}"
            + Short,
        "utilization",
        0.44
    )]
    [TestCase(
        Service
            + ", 'arrivals': {'type': 'renewal', 'interarrival': "
            + "{'type': 'hyperexponential', 'probabilities': [0.999999, 0.000001], 'means': [1.5, 500001.5]}}"
            + Short,
        "throughput",
        0.5
    )]
    public void The_intervals_cover_with_rare_draws_of_any_law(string members, string measure, double truth)
    {
        var scenario = Samples.Read($"{members}, 'measures': ['{measure}']");
        var estimate = Runs.Simulator.Run(scenario).Results[0];

        Assert.That(Runs.Simulator.Coverage(scenario, truth, Seeds), Is.AtLeast(Runs.LeastCoverage(Seeds)));
        Assert.That(
            estimate.Upper - estimate.Lower,
            Is.LessThan(2 * truth),
            "Any interval covers if it is wide enough."
        );
        Assert.That(estimate.Oversampled, Is.Not.Null);
    }

    [Test]
    public void The_clock_of_a_rare_class_does_not_explain_its_long_lines_away()
    {
        var scenario = Samples.Read(RareClass + ", 'measures': ['meanWait'], 'run': {'customers': 100000}");
        var values = Enumerable
            .Range(1, 30)
            .Select(seed => Runs.Simulator.Run(scenario with { Run = scenario.Run with { Seed = seed } }))
            .Select(result => result.Results[0].Value)
            .ToList();

        // Pollaczek and Khinchine give 0.6772, and 0.5385 without the rare class.
        Assert.That(values.Average(), Is.EqualTo(0.6772).Within(4 * values.StandardDeviation() / Math.Sqrt(30)));
    }

    [Test]
    public void An_ordinary_model_is_not_oversampled([Values("raw", "auto")] string estimator) =>
        Assert.That(
            Runs.Run(
                    "'arrivals': {'type': 'poisson', 'rate': 0.2}, 'service': {'type': 'lognormal', 'mean': 4, "
                        + "'sd': 3}, "
                        + "'horizon': {'time': 100}, 'run': {'replications': 20}",
                    estimator
                )
                .Results.Select(estimate => estimate.Oversampled),
            Is.All.Null
        );

    [Test]
    public void Both_engines_draw_the_same_rare_paths([Values("inversion", "composition")] string method)
    {
        string members =
            $"{LongJobs("'method': '" + method + "', ")}, 'horizon': {{'time': 50}}, "
            + "'measures': ['meanWait', 'waitQuantile(0.9)'], 'run': {'replications': 200}";

        Assert.That(
            Runs.Run(members, "lindley").Results.Select(estimate => estimate.Value),
            Is.EqualTo(Runs.Run(members, "raw").Results.Select(estimate => estimate.Value)).Within(1e-7).Percent
        );
    }

    [Test]
    public void What_cannot_be_drawn_on_purpose_widens_the_interval_and_is_named()
    {
        var result = Runs.Run(LongJobs("'autocorrelation': 1e-6, ") + ", 'measures': ['meanWait']" + Short);

        Assert.That(result.Warnings.Single().Message, Does.Contain("long service times").And.Contain("run.customers"));
        Assert.That(result.Results[0].Lower, Is.LessThan(LongJobsWait));
        Assert.That(result.Results[0].Upper, Is.GreaterThan(LongJobsWait));
    }

    [Test]
    public void A_rare_job_decides_a_comparison()
    {
        var verdict = Runs.Simulator.Compare(Samples.Read(Risky)).Verdict;

        Assert.That((verdict.Best, verdict.Decided, verdict.TiedWith.Count), Is.EqualTo(("steady", true, 0)));
    }

    [Test]
    public void No_verdict_is_final_while_a_rare_input_is_unmet()
    {
        var (result, verdict) = Runs.Simulator.Compare(
            Samples.Read(Risky + ", 'horizon': {'time': 1000}, 'run': {'replications': 6}")
        );

        Assert.That((verdict.Decided, verdict.TiedWith.Count), Is.EqualTo((false, 1)));
        Assert.That(result.Warnings.Select(warning => warning.Code), Does.Contain("rare-input"));
    }

    [Test]
    public void Staffing_allows_for_a_rare_job()
    {
        // Without the long jobs one server would do, with a mean wait of 1.
        var scenario = Samples.Read(LongJobs(""));
        var plan = Runs.Simulator.Staff(scenario, new([Target.Parse("meanWait<=1.2", scenario)]));

        Assert.That((plan.Servers.Counts[0], plan.Decided), Is.EqualTo((2, true)));
    }

    [Test]
    public void Twenty_policies_can_be_compared_on_two_replications()
    {
        string policies = string.Join(
            ", ",
            Enumerable.Range(1, 20).Select(n => $"{{'name': 'p{n}', 'wrapUp': 0.0{n}}}")
        );
        var scenario = Samples.Read(
            $"{Queue}, 'horizon': {{'time': 50}}, 'run': {{'replications': 2}}, 'policies': [{policies}]"
        );

        Assert.That(Runs.Simulator.Compare(scenario).Verdict.Decided, Is.False);
    }

    [Test]
    public void A_rare_kind_of_event_does_not_mislead_the_controls()
    {
        // About seven hang up in a run. The truth is the birth-and-death chain's.
        const string Model =
            "'arrivals': {'type': 'poisson', 'rate': 5}, 'servers': 10, 'capacity': 20, "
            + "'patience': {'type': 'exponential', 'mean': 5}, "
            + Service;
        var truth = Runs.Run(Model + ", 'measures': ['meanWait']" + Short).Results[0].Exact;
        AssertCovers(Model, "meanWait", truth.Value, "'customers': 5000");
    }

    [Test]
    public void Very_variable_think_times_do_not_mislead_the_controls()
    {
        // A closed queue with one exponential server depends on its think times only through their mean.
        const string Model =
            "'arrivals': {'type': 'population', 'size': 5, 'think': {'type': 'lognormal', 'mean': 4, 'sd': 12}}, "
            + Service;

        AssertCovers(Model, "meanWait", 1.24272, "'customers': 40000, 'precision': 0.1");
    }

    [Test]
    public void Controls_that_rest_on_a_few_events_do_not_narrow_the_interval()
    {
        // About six of these days see a second customer come while the first is inside.
        const string Model =
            "'arrivals': {'type': 'poisson', 'rate': 0.05}, 'capacity': 3, 'horizon': {'time': 2}, " + Service;

        AssertCovers(Model, "meanInSystem", 0.028654, "'replications': 2000");
    }

    private static string LongJobs(string keys) =>
        $"{Samples.Poisson}, 'service': {{'type': 'mixture', {keys}'weights': [0.999999, 0.000001], "
        + "'components': [{'type': 'exponential', 'mean': 1}, 1000]}";

    private static void AssertCovers(string model, string measure, double truth, string size) =>
        Assert.That(
            Runs.Simulator.Coverage(
                Samples.Read($"{model}, 'measures': ['{measure}'], 'run': {{{size}}}"),
                truth,
                Seeds
            ),
            Is.AtLeast(Runs.LeastCoverage(Seeds))
        );
}
