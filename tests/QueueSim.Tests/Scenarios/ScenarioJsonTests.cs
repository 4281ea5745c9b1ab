using System.Collections;
using System.Reflection;
using System.Runtime.CompilerServices;
using QueueSim.Measures;
using QueueSim.Model;
using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Processes;
using QueueSim.Scenarios;

namespace QueueSim.Tests.Scenarios;

public class ScenarioJsonTests
{
    private const string Unit = """{ "type": "uniform", "min": 1, "max": 2 }""";

    private static IEnumerable<string> Examples()
    {
        var root = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(root.FullName, "QueueSim.sln")))
        {
            root = root.Parent;
        }

        return Directory
            .GetFiles(Path.Combine(root.FullName, "scenarios"), "*.json")
            .Where(path => !path.EndsWith(".schema.json", StringComparison.Ordinal))
            .Order();
    }

    [TestCaseSource(nameof(Examples))]
    public void Every_example_reads_back_as_itself(string path) => AssertReadsBack(ScenarioDocument.Load(path).Read());

    [TestCase("""{ "type": "triangular", "min": 1, "mode": 2, "max": 4, "autocorrelation": 0.3 }""")]
    [TestCase("""{ "type": "weibull", "mean": 1, "sd": 2, "multiplyBy": 2, "add": -0.1, "fittedTo": 90 }""")]
    [TestCase("""{ "type": "erlang", "phases": 3, "mean": 1, "method": "cheng" }""")]
    [TestCase("""{ "type": "beta", "alpha": 2, "beta": 3, "max": 4, "gapCorrelation": 0.2 }""")]
    [TestCase("""{ "type": "pareto", "shape": 3, "min": 2 }""")]
    [TestCase("""{ "type": "hyperexponential", "probabilities": [0.3, 0.7], "means": [1, 2] }""")]
    [TestCase("""{ "type": "fisherF", "df1": 3, "df2": 9 }""")]
    [TestCase("""{ "type": "truncated", "min": 0, "of": { "type": "normal", "mean": 1, "sd": 2 } }""")]
    [TestCase("""{ "type": "truncated", "min": 0, "of": { "type": "studentT", "df": 5 } }""")]
    [TestCase("""{ "type": "truncated", "min": 0, "max": 9, "of": { "type": "cauchy", "location": 1, "scale": 2 } }""")]
    [TestCase("""{ "type": "johnsonSB", "gamma": 1, "delta": 2, "min": 1, "max": 3 }""")]
    [TestCase("""{ "type": "johnsonSL", "gamma": 1, "delta": 2, "location": 1, "scale": 3 }""")]
    [TestCase("""{ "type": "bezier", "values": [1, 2, 5], "cumulative": [0, 0.7, 1] }""")]
    [TestCase("""{ "type": "interpolated", "values": [1, 2, 5] }""")]
    [TestCase("""{ "type": "empirical", "values": [1, 2, 2, 5] }""")]
    [TestCase("""{ "type": "sequence", "values": [3, 1, 2] }""")]
    [TestCase("""{ "type": "hazard", "rate": { "type": "linear", "times": [0, 1], "values": [1, 2] } }""")]
    [TestCase("""{ "type": "geometric", "p": 0.3 }""")]
    [TestCase("""{ "type": "poisson", "mean": 3 }""")]
    [TestCase("""{ "type": "binomial", "trials": 5, "p": 0.3 }""")]
    [TestCase("""{ "type": "negativeBinomial", "successes": 5, "p": 0.3 }""")]
    [TestCase("""{ "type": "discreteUniform", "min": 2, "max": 6 }""")]
    [TestCase("""{ "type": "hypergeometric", "population": 9, "marked": 4, "draws": 3 }""")]
    [TestCase($$"""{ "type": "sum", "terms": [{{Unit}}, 2] }""")]
    [TestCase($$"""{ "type": "orderStatistic", "of": {{Unit}}, "rank": 2, "count": 5 }""")]
    [TestCase($$"""{ "byTime": { "times": [0, 5], "values": [{{Unit}}, 2], "period": 9 } }""")]
    public void Every_law_reads_back_as_itself(string law) =>
        AssertReadsBack(
            ScenarioDocument
                .Parse($$"""{ "arrivals": { "type": "poisson", "rate": 0.01 }, "service": {{law}} }""")
                .Read()
        );

    [Test]
    public void What_exists_only_in_code_is_refused()
    {
        var model = QueueModel.Of(new PoissonArrivals(new ConstantRate(1)), new(new ExponentialDistribution(0.5)));
        var scenario = new Scenario { Policies = [new("one", model)] };

        AssertReadsBack(scenario);
        Assert.That(
            () => (scenario with { Measures = [OwnMeasure.Mean("mine", stay => stay.Wait)] }).ToJson(),
            Throws.TypeOf<InputException>().With.Message.Contains("mine exists only in C#")
        );
    }

    private static void AssertReadsBack(Scenario scenario)
    {
        var read = ScenarioDocument.Parse(scenario.ToJson()).Read();
        AssertAlike(scenario, read, "scenario");
        AssertAlike(scenario.Roster?.Shifts, read.Roster?.Shifts, "shifts");
    }

    // By reflection, so that a property that the writer does not know of is noticed.
    private static void AssertAlike(object given, object read, string path)
    {
        switch (given)
        {
            case double number:
                Assert.That(read, Is.EqualTo(number).Within(1e-9).Percent, path);
                break;
            case ITuple parts:
                for (int index = 0; index < parts.Length; index++)
                {
                    AssertAlike(parts[index], ((ITuple)read)[index], path);
                }

                break;
            case null or string or ValueType:
                Assert.That(read, Is.EqualTo(given), path);
                break;
            case IEnumerable items:
                object[] others = [.. ((IEnumerable)read).Cast<object>()];
                Assert.That(others, Has.Length.EqualTo(items.Cast<object>().Count()), path);
                foreach (var (index, item) in items.Cast<object>().Index())
                {
                    AssertAlike(item, others[index], $"{path}[{index}]");
                }

                break;
            default:
                Assert.That(read, Is.TypeOf(given.GetType()), path);
                foreach (var property in given.GetType().GetProperties(BindingFlags.Public | BindingFlags.Instance))
                {
                    AssertAlike(property.GetValue(given), property.GetValue(read), $"{path}.{property.Name}");
                }

                break;
        }
    }
}
