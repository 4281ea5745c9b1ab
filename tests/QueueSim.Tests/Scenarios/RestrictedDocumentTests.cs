using QueueSim.Model;
using QueueSim.Scenarios;
using QueueSim.Studies.Sweeps;
using QueueSim.Tests.Scenarios.Csv;

namespace QueueSim.Tests.Scenarios;

public class RestrictedDocumentTests : LogFiles
{
    private const string Refusal = "outside the folders that may be read";

    private ScenarioDocument document;
    private string log;

    [SetUp]
    public void WriteTheLog()
    {
        log = Save("a,b\n1,3\n2,4\n");
        document = ScenarioDocument.Parse(
            $$"""
            { "arrivals": { "type": "poisson", "rate": 0.1 }, "run": { "customers": 2000 },
              "service": { "type": "empirical", "file": "x/../{{Path.GetFileName(log)}}", "column": "a" } }
            """,
            Path.Combine(Folder, "scenario.json")
        );
    }

    [Test]
    public void The_rule_is_given_the_full_path()
    {
        List<string> asked = [];

        var scenario = document
            .Restricted(path =>
            {
                asked.Add(path);
                return true;
            })
            .Read();

        Assert.That(asked, Is.Not.Empty.And.All.EqualTo(log));
        Assert.That(scenario.Policies[0].Model.Stations[0].ByClass[0].Service.Distribution.Mean, Is.EqualTo(1.5));
    }

    [Test]
    public void A_refusal_is_located_even_if_the_original_has_read_the_file()
    {
        document.Read();

        InputProblem problem = ProblemOf(() => document.Restricted(_ => false).Read());

        Assert.That((problem.Line, problem.Key), Is.EqualTo((2, "service")));
        Assert.That(problem.Message, Does.Contain(Refusal));
    }

    [Test]
    public void Every_copy_keeps_the_rule()
    {
        var closed = document.Restricted(_ => false);
        var trace = closed.With("service", "1").With("arrivals", """{ "type": "trace", "file": "missing.csv" }""");

        foreach (var copy in new[] { trace, closed.Restricted(_ => true), closed.Watched(null, default) })
        {
            Assert.That(() => copy.Read(), Throws.TypeOf<InputException>().With.Message.Contains(Refusal));
        }

        Assert.That(new Simulator().Sweep(closed, ["servers=2"]).Points.Single().Error, Does.Contain(Refusal));
    }

    // A link may be pointed elsewhere between the two.
    [Test]
    public void The_rule_is_asked_again_for_a_further_column()
    {
        bool isAllowed = true;
        var restricted = document.Restricted(_ => isAllowed);
        restricted.Read();

        isAllowed = false;

        Assert.That(ProblemOf(() => restricted.With("service.column", "b").Read()).Message, Does.Contain(Refusal));
    }
}
