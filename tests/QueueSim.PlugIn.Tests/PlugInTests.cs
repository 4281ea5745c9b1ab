using System.Text.RegularExpressions;
using Microsoft.Extensions.DependencyInjection;
using QueueSim.Estimation.Planning;
using QueueSim.Model;
using QueueSim.PlugIns;
using QueueSim.Scenarios;
using QueueSim.Simulation.Disciplines;
using QueueSim.Simulation.Dispatching;

namespace QueueSim.PlugIn.Tests;

public partial class PlugInTests
{
    private const string TenCustomers = """
        { "arrivals": { "type": "poisson", "rate": 2 }, "service": { "type": "exponential", "mean": 1 },
          "horizon": { "customers": 10 }, "measures": ["totalSojourn"], "run": { "replications": 10000 } }
        """;

    private const string FourJobs = """
        { "arrivals": { "type": "trace", "times": [0, 1, 2, 3] },
          "service": { "type": "sequence", "values": [4, 3, 1, 3] } }
        """;

    private static readonly Simulator Simulator = CreateSimulator();

    [Test]
    public void An_estimator_of_the_user_s_own_runs_and_gains(
        [Values("totalWork", "lindley+antithetic+totalWork")] string estimator
    )
    {
        var estimate = Simulator.Run(Read(TenCustomers, "estimator", estimator)).Results[0];

        Assert.That(estimate.Estimator, Is.EqualTo(estimator));
        Assert.That(estimate.Value, Is.EqualTo(35.73475167).Within(4.5 * estimate.StandardError));
        Assert.That(estimate.VarianceRatio, Is.GreaterThan(2));
    }

    [Test]
    public void It_is_refused_for_a_feature_that_it_does_not_list()
    {
        var scenario = Read(TenCustomers, "capacity", "3") with { Estimator = "totalWork" };

        Assert.That(
            () => Simulator.Run(scenario),
            Throws.TypeOf<InputException>().With.Message.Contains("a finite capacity")
        );
    }

    [Test]
    public void A_discipline_of_the_user_s_own_orders_the_line() =>
        Assert.That(
            Simulator.Trace(Read(FourJobs, "discipline", "dueDate")).Select(row => row.Start),
            Is.EqualTo(new[] { 0, 5, 4, 8 })
        );

    [Test]
    public void A_dispatch_rule_of_the_user_s_own_picks_the_server() =>
        Assert.That(
            Simulator
                .Trace(Read(FourJobs.Replace("{ \"arrivals", "{ \"servers\": 2, \"arrivals"), "dispatch", "firstIdle"))
                .Select(row => row.Start),
            Is.EqualTo(new[] { 0, 1, 4, 5 })
        );

    [Test]
    public void A_sampler_of_the_user_s_own_stands_in_for_the_engine()
    {
        const string Json = """
            { "arrivals": { "type": "poisson", "rate": 0.4 }, "service": 2,
              "measures": ["meanWait"] }
            """;

        var estimate = Simulator.Run(Read(Json, "estimator", "geometricSum")).Results[0];

        Assert.That(estimate.Estimator, Is.EqualTo("geometricSum"));
        Assert.That(estimate.StandardError, Is.InRange(1e-6, 0.04));
        Assert.That(estimate.Value, Is.EqualTo(0.8 * 2 / (2 * 0.2)).Within(4.5 * estimate.StandardError));
    }

    [TestCase("discipline", "urgentByDay", 1, new double[] { 0, 6, 3, 12, 15, 18 })]
    [TestCase("dispatch", "expressDesk", 2, new double[] { 0, 3, 2, 12, 15, 18 })]
    public void A_rule_sees_the_class_and_the_clock(string key, string rule, int servers, double[] starts)
    {
        string json = $$"""
            { "classes": { "plain": { "arrivals": { "type": "trace", "times": [0, 1, 12, 13] } },
                           "urgent": { "arrivals": { "type": "trace", "times": [2, 14] } } },
              "service": 3, "servers": {{servers}} }
            """;

        var rows = Simulator.Trace(Read(json, key, rule)).OrderBy(row => row.Arrival);

        Assert.That(rows.Select(row => row.Start), Is.EqualTo(starts));
    }

    [Test]
    public void The_manual_quotes_this_project()
    {
        static string Squeezed(string text) => string.Concat(text.Where(letter => !char.IsWhiteSpace(letter)));
        string code = Squeezed(
            string.Concat(Directory.GetFiles(AppContext.BaseDirectory, "*.cs").Select(File.ReadAllText))
        );
        var quotes = CodeBlock()
            .Matches(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "plug-ins.md")))
            .Select(block => Squeezed(block.Groups[1].Value))
            .ToList();

        Assert.That(quotes, Is.Not.Empty);
        Assert.That(quotes.Where(quote => !code.Contains(quote, StringComparison.Ordinal)), Is.Empty);
    }

    private static Simulator CreateSimulator()
    {
        var simulator = new ServiceCollection()
            .AddQueueSim()
            .AddSingleton<IEstimator, TotalWorkEstimator>()
            .AddSingleton<Discipline, EarliestDueDate>()
            .AddSingleton<IDispatchRule, FirstIdle>()
            .AddSingleton<IEstimator, GeometricSumEstimator>()
            .AddSingleton<Discipline, UrgentByDay>()
            .AddSingleton<IDispatchRule, ExpressDesk>()
            .BuildServiceProvider()
            .GetRequiredService<Simulator>();
        return simulator;
    }

    private static Scenario Read(string json, string key, string value) =>
        ScenarioDocument.Parse(json).With(key, value).Read(new(Simulator.DisciplineNames, Simulator.DispatchNames));

    [GeneratedRegex("```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex CodeBlock();
}
