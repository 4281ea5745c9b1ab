using System.Globalization;

namespace QueueSim.Cli.Tests.Commands;

public class SmallCommandTests : InScratchFolder
{
    private const string ThreeArrivals = """
        { "arrivals": { "type": "trace", "times": [0, 1, 2] }, "service": 3, "capacity": 2,
          "policies": [{ "name": "one" }, { "name": "two", "servers": 2 }] }
        """;

    [Test]
    public void The_starter_scenario_runs_and_so_does_the_line_that_it_suggests()
    {
        Tool.Run("new", At("bank.json")).Expect();
        string withPolicies = File.ReadAllText(At("bank.json"))
            .Replace("// \"policies\"", "\"policies\"", StringComparison.Ordinal);

        Assert.That(Tool.Run("run", At("bank.json"), "--precision", "0.1").Expect().Out, Does.Contain("meanWait"));
        Assert.That(
            Tool.Run("run", Write(withPolicies), "--precision", "0.1").Expect().Out,
            Does.Contain("four tellers")
        );
    }

    [Test]
    public void New_overwrites_nothing()
    {
        Tool.Run("new", Write("mine")).Expect(2);

        Assert.That(File.ReadAllText(At("scenario.json")), Is.EqualTo("mine"));
    }

    [Test]
    public void Validate_refuses_what_a_run_would()
    {
        Assert.That(Tool.Run("validate", Write()).Expect().Out, Does.Contain("is valid"));
        Assert.That(
            Tool.Run("validate", Write(), "--set", "arrivals.rate=2").Expect(2).Error,
            Is.EqualTo(Tool.Run("run", Write(), "--set", "arrivals.rate=2").Error)
        );
    }

    [Test]
    public void The_schema_is_json() =>
        Assert.That(
            Tool.Run("schema").Expect().Json.GetProperty("$schema").GetString(),
            Does.Contain("json-schema.org")
        );

    [Test]
    public void A_trace_says_which_pool_served_and_which_try_and_copy_it_was() =>
        Assert.That(
            Tool.Run(
                    "trace",
                    Write(
                        """
                        {"initial": 1, "service": 2, "pools": {"p": {}}, "entry": {"fork": ["a", "a"]},
                         "stations": {"a": {"servedBy": "p", "waitingRoom": 0, "retry": {"delay": 3}}}}
                        """
                    )
                )
                .Expect()
                .Lines,
            Is.EqualTo(
                new[]
                {
                    "customer,class,station,arrival,start,departure,service,wait,outcome,pool,try,branch",
                    "1,default,a,0,,0,2,0,lost,,1,2",
                    "1,default,a,0,0,2,2,0,served,p,1,1",
                    "1,default,a,3,3,5,2,0,served,p,2,2",
                }
            )
        );

    [Test]
    public void A_trace_has_a_row_for_each_customer() =>
        Assert.That(
            Tool.Run("trace", Write(ThreeArrivals)).Expect().Lines,
            Is.EqualTo(
                new[]
                {
                    "customer,class,station,arrival,start,departure,service,wait,outcome",
                    "1,default,default,0,0,3,3,0,served",
                    "2,default,default,1,3,6,3,2,served",
                    "3,default,default,2,,2,3,0,lost",
                }
            )
        );

    [Test]
    public void A_trace_follows_the_policy_that_is_named()
    {
        Outcome outcome = Tool.Run("trace", Write(ThreeArrivals), "--policy", "two", "--format", "json").Expect();

        Assert.That(outcome.Json.GetProperty("visits")[1].GetProperty("start").GetDouble(), Is.EqualTo(1));
    }

    [Test]
    public void A_sample_follows_its_law_and_its_seed()
    {
        static string[] Sample(string seed) =>
            Tool.Run("sample", """{"type": "exponential", "mean": 2}""", "--count", "1e4", "--seed", seed)
                .Expect()
                .Lines;

        string[] values = Sample("1");

        Assert.That(values, Has.Length.EqualTo(10_000).And.EqualTo(Sample("1")).And.Not.EqualTo(Sample("2")));
        Assert.That(
            values.Average(line => double.Parse(line, CultureInfo.InvariantCulture)),
            Is.EqualTo(2).Within(4.5 * 2 / 100)
        );
    }
}
