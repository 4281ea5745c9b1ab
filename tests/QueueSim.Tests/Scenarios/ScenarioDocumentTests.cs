using System.Text;
using QueueSim.Model;
using QueueSim.Scenarios;
using QueueSim.Tests.KnownAnswers;
using static QueueSim.Tests.Scenarios.Samples;

namespace QueueSim.Tests.Scenarios;

public class ScenarioDocumentTests
{
    private const string Policies = Queue + ",\n'policies': [\n{'name': 'now'},\n{'name': '1.5 times',\n'servers': 2}]";

    [Test]
    public void Every_known_case_that_has_an_answer_is_read_and_survives_being_written()
    {
        foreach (KnownCase known in KnownCase.All.Where(known => known.Refusal is null))
        {
            string json = known.Document().ToJson();
            Assert.That(
                ScenarioDocument.Parse(json).Read().Measures,
                Is.EqualTo(known.Document().Read().Measures).And.Not.Empty,
                known.Name
            );
            Assert.That(ScenarioDocument.Parse(json).ToJson(), Is.EqualTo(json), known.Name);
        }
    }

    [Test]
    public void All_problems_come_at_once_each_with_its_file_line_and_key()
    {
        var problems = Problems(() =>
            Read(
                """
                // A comment counts as a line.
                'arrivals': {'type': 'poisson', 'rate': -1},
                'service': {'type': 'exponential',
                            'maen': 1},
                'severs': 3,
                'measures': ['meanWait[vip]',],
                """
            )
        );

        Assert.That(
            problems.Select(problem => (problem.File, problem.Line, problem.Key)),
            Is.EqualTo(
                new[]
                {
                    ("s.json", (long?)2, "arrivals.rate"),
                    ("s.json", 4, "service.maen"),
                    ("s.json", 5, "severs"),
                    ("s.json", 6, "measures.0"),
                }
            )
        );
        Assert.That(problems[2].ToString(), Is.EqualTo("s.json:5: severs: unknown key; did you mean `servers`?"));
    }

    [Test]
    public void A_fault_that_policies_inherit_is_listed_once() =>
        Assert.That(
            Problems(() => Read(Queue + ", 'servers': 3, 'capacity': 2, 'policies': [{'name': 'a'}, {'name': 'b'}]")),
            Has.Count.EqualTo(1)
        );

    [TestCase("policies.1.servers")]
    [TestCase("policies[1].servers")]
    [TestCase("POLICIES.1.5 Times.Servers")]
    public void A_path_finds_a_policy_by_index_or_by_name(string path) =>
        Assert.That(
            Document(Policies)
                .With(path, "4")
                .Read()
                .Policies.Select(policy => policy.Model.Stations[0].Servers.Counts[0]),
            Is.EqualTo(new[] { 1, 4 })
        );

    [Test]
    public void With_makes_missing_objects_takes_bare_words_and_leaves_the_original_alone()
    {
        ScenarioDocument original = Document(Queue + ", 'capacity': 5");
        Scenario changed = original
            .With("run.seed", "9007199254740993")
            .With("discipline", "sjf")
            .With("capacity", "null")
            .With("measures", "waitExceeds(2)")
            .Read();

        Station station = changed.Policies[0].Model.Stations[0];
        Assert.That(
            (changed.Run.Seed, station.Discipline, station.Capacity, changed.Measures[0].Argument),
            Is.EqualTo((9007199254740993, "sjf", (int?)null, 2.0))
        );
        Assert.That(original.Read().Policies[0].Model.Stations[0].Capacity, Is.EqualTo(5));
    }

    [TestCase("servers", "many", "whole number")]
    [TestCase("arrivals.rat", "1", "did you mean `rate`?")]
    [TestCase("arrivals.rate.mean", "1", "as a whole")]
    [TestCase("policies.nwo.servers", "1", "did you mean `now`?")]
    [TestCase("service", "{\"type\": ", "ends too soon")]
    [TestCase("run..seed", "1", "not a path")]
    [TestCase("service.rate", "2", "not both")]
    public void A_fault_in_a_set_value_says_that_it_came_from_the_command_line(
        string path,
        string value,
        string words
    ) =>
        Assert.That(
            Problems(() => Document(Policies).With(path, value).Read()).Single().Message,
            Does.Contain(words).And.Contain("command line")
        );

    [Test]
    public void A_set_value_that_every_policy_replaces_is_refused() =>
        Assert.That(
            Problems(() => Document(Queue + ", 'policies': [{'name': 'a', 'servers': 2}]").With("servers", "3").Read())
                .Single()
                .Message,
            Does.Contain("no effect")
        );

    [Test]
    public void A_precision_from_the_command_line_overrules_the_files_fixed_size()
    {
        ScenarioDocument fixedSize = Document(Queue + ", 'run': {'customers': 1e3, 'precision': 0.1}");
        Assert.That(fixedSize.Read().Run.Customers, Is.EqualTo(1000));
        Assert.That(
            fixedSize.With("run.precision", "0.05").Read().Run,
            Is.EqualTo(new RunSettings { Precision = 0.05 })
        );
    }

    [Test]
    public void Derived_documents_share_their_unchanged_laws()
    {
        ScenarioDocument document = Document(Queue);
        Law[] laws =
        [
            .. Enumerable
                .Range(1, 20)
                .AsParallel()
                .Select(servers => document.With("servers", $"{servers}").Read().Policies[0].Model.Service()),
        ];
        Assert.That(laws, Is.All.SameAs(laws[0]));
    }

    [Test]
    public void A_shared_law_follows_a_change_of_unit()
    {
        ScenarioDocument document = Document(Poisson + ", 'timeUnit': 's', 'service': '90s'");
        Assert.That(
            new[] { document, document.With("timeUnit", "min") }.Select(each =>
                each.Read().Policies[0].Model.Service().Distribution.Mean
            ),
            Is.EqualTo(new[] { 90, 1.5 })
        );
    }

    [TestCase("servers", "1.5 times", 5)]
    [TestCase("service", "1.5 times", 1)]
    [TestCase("stations.default.service.sd", null, 1)]
    [TestCase("capacity", "now", 3)]
    [TestCase("capacity", null, null)]
    public void A_later_problem_is_placed_at_the_nearest_key_that_exists(string key, string? policy, int? line)
    {
        InputProblem placed = Document(Policies)
            .Locate(new InputException([new InputProblem("wrong") { Key = key, Policy = policy }]))
            .Problems.Single();
        Assert.That((placed.File, placed.Line), Is.EqualTo(("s.json", (long?)line)));
    }

    [Test]
    public void A_program_can_add_names_of_its_own()
    {
        ScenarioDocument document = Document(Queue + ", 'discipline': 'OLDEST'");
        Assert.That(
            document
                .Read(new ScenarioVocabulary(["fifo", "oldest"], ["shared"]))
                .Policies[0]
                .Model.Stations[0]
                .Discipline,
            Is.EqualTo("oldest")
        );
        Assert.That(Problems(() => document.Read()).Single().Key, Is.EqualTo("discipline"));
    }

    [Test]
    public void A_file_reads_the_same_in_any_usual_encoding_and_with_any_line_end(
        [Values("\n", "\r\n", "\r")] string lineEnd,
        [Range(0, 5)] int index
    )
    {
        Encoding encoding = new[]
        {
            new UTF8Encoding(false),
            new UTF8Encoding(true),
            Encoding.Unicode,
            Encoding.BigEndianUnicode,
            new UnicodeEncoding(false, false),
            Encoding.Latin1,
        }[index];
        string path = Path.GetTempFileName();
        try
        {
            File.WriteAllText(
                path,
                Quoted("{ // Crêpes\n'name': 'Café',\n" + Queue + "}").Replace("\n", lineEnd),
                encoding
            );
            ScenarioDocument document = ScenarioDocument.Load(path);
            Assert.That(document.Read().Name, Is.EqualTo("Café"));
            Assert.That(document.Locate(new InputException("wrong", "service")).Problems[0].Line, Is.EqualTo(3));
        }
        finally
        {
            File.Delete(path);
        }
    }

    [TestCase("", 1, "no JSON")]
    [TestCase("{\n'servers': 3\n'capacity': 4}", 3, "comma")]
    [TestCase("{\n'service': {'type': 'x'}", 2, "ends too soon")]
    [TestCase("{servers: 3}", 1, "double quotes")]
    [TestCase("{'discipline': fifo}", 1, "double quotes")]
    [TestCase("{'service': 90s}", 1, "double quotes")]
    [TestCase("{“servers”: 3}", 1, "straight")]
    [TestCase("{'service': 0,5}", 1, "point")]
    [TestCase("{'service': .5}", 1, "0.5")]
    [TestCase("{'servers' 3}", 1, "colon")]
    [TestCase("{'file': 'C:\\logs'}", 1, "backslash")]
    [TestCase("{'name': 'open\n}", 1, "close the text")]
    [TestCase("{# note\n}", 1, "//")]
    [TestCase("{'servers': 3}}", 1, "last }")]
    [TestCase("{'servers': }", 1, "missing value")]
    [TestCase("{'balking': [0, 1}", 1, "every [")]
    [TestCase("{'name': '\\ud800'}", 1, "half a character")]
    public void Broken_JSON_is_explained(string json, int line, string words)
    {
        InputProblem problem = Problems(() => ScenarioDocument.Parse(Quoted(json), "s.json")).Single();
        Assert.That((problem.File, problem.Line), Is.EqualTo(("s.json", (long?)line)));
        Assert.That(problem.Message, Does.Contain(words));
    }
}
