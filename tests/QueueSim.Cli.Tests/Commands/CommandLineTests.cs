using System.Text.RegularExpressions;
using QueueSim.Cli.Commands;
using QueueSim.Cli.Hosting;

namespace QueueSim.Cli.Tests.Commands;

public partial class CommandLineTests : InScratchFolder
{
    private static IEnumerable<string> Names => CommandList.Create().Select(command => command.Name);

    [TestCaseSource(nameof(Names))]
    public void Every_command_shows_examples_that_parse(string name)
    {
        string[] examples = [.. Tool.Run(name, "--help").Expect().Lines.SkipWhile(line => line != "Examples:").Skip(1)];

        Assert.That(examples, Is.Not.Empty);
        foreach (string example in examples)
        {
            // Without any redirection, and with whatever is quoted as one word.
            string[] words =
            [
                .. Word().Matches(example.Split(" > ")[0]).Skip(1).Select(word => word.Value.Trim('\'', '"')),
            ];
            Assert.That(example, Does.Contain("queuesim " + name));
            Assert.That(CommandLineParser.Parse(words).CommandResult.Command.Name, Is.EqualTo(name));
        }
    }

    [Test]
    public void With_no_words_it_shows_the_help() =>
        Assert.That(Tool.Run().Expect().Out, Does.Contain("sweep").And.Contain("Examples:"));

    [TestCase("rnu FILE", "did you mean `run`")]
    [TestCase("run", "queuesim run --help")]
    [TestCase("run --frmat json FILE", "did you mean `--format`")]
    [TestCase("run FILE --format xml", "table, json or csv")]
    [TestCase("run FILE --threads 0", "from 1 to")]
    [TestCase("run FILE --seed 1.5", "a whole number")]
    [TestCase("run FILE --seed", "--seed")]
    [TestCase("run FILE --precision 5", "1%")]
    [TestCase("run FILE --set servers", "PATH=VALUE")]
    [TestCase("run FILE --set sevrers=2", "did you mean `servers`")]
    [TestCase("run FILE --estimator magic", "magic")]
    [TestCase("run FILE --out FILE", "a folder")]
    [TestCase("run missing.json", "missing.json")]
    [TestCase("trace FILE --policy other", "default")]
    [TestCase("sweep FILE", "--vary")]
    [TestCase("sweep FILE --vary servers=1 2", "commas")]
    [TestCase("sweep FILE --vary servers=1..1e9", "limit")]
    [TestCase("sweep FILE --vary servers=1 --shard 3/2", "K/N")]
    [TestCase("sweep FILE --vary servers=1 --slurm 2", "--out")]
    [TestCase("sweep FILE --vary servers=1 --dry-run", "--slurm")]
    [TestCase("merge nowhere", "holds no sweep")]
    [TestCase("sample 1 --count -1", "from 0")]
    public void Bad_input_gets_exit_code_2_and_a_cure(string line, string cure)
    {
        string file = Write();

        Outcome outcome = Tool.Run([.. line.Split(' ').Select(word => word == "FILE" ? file : word)]).Expect(2);

        Assert.That(outcome.Error, Does.StartWith("error: ").And.Contain(cure).And.Not.Contain("   at "));
        Assert.That(outcome.Out, Is.Empty);
    }

    [Test]
    public void One_flag_takes_several_assignments_and_leaves_the_file_alone()
    {
        Outcome outcome = Tool.Run("run", "--set", "name=Renamed", "run.seed=7", Write(), "--format", "json").Expect();

        Assert.That(outcome.Json.GetProperty("scenario").GetString(), Is.EqualTo("Renamed"));
        Assert.That(outcome.Json.GetProperty("seed").GetInt32(), Is.EqualTo(7));
    }

    [GeneratedRegex(@"(?:'[^']*'|""[^""]*""|\S)+")]
    private static partial Regex Word();
}
