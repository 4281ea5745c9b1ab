using System.Text.Json;

namespace QueueSim.Cli.Tests.Commands;

/// <summary>Logs of computers, whose times are in small units that only the columns' names tell.</summary>
public class LogUnitTests : InScratchFolder
{
    private const string Replay = """
        {
          "timeUnit": "ms", "measures": ["meanWait"],
          "arrivals": { "type": "trace", "file": "log.csv", "column": "at_us" },
          "service": { "type": "sequence", "file": "log.csv", "column": "work_us" }
        }
        """;

    [TestCase("latency_us", "us")]
    [TestCase("latency (\u00B5s)", "us")]
    [TestCase("latency [\u03BCs]", "us")]
    [TestCase("elapsedMicros", "us")]
    [TestCase("DURATION_NS", "ns")]
    [TestCase("durationMillis", "ms")]
    [TestCase("wait_min_ms", "ms")]
    [TestCase("latency_us_east", "s")]
    public void With_timestamps_a_fit_is_in_the_unit_of_the_service_times(string column, string unit)
    {
        string log = Write($"at,{column}\n2026-03-12 09:00:00.001,250\n2026-03-12 09:00:00.003,250\n", "log.csv");
        Outcome fit = Tool.Run("fit", log, "--arrival", "at", "--service", "2").Expect();

        Assert.That(fit.Json.GetProperty("timeUnit").GetString(), Is.EqualTo(unit));
        Assert.That(fit.Json.GetProperty("service").GetProperty("value").GetDouble(), Is.EqualTo(250));
        Assert.That(fit.Error.ReplaceLineEndings(" "), Does.Contain("over 2 ms").And.Contain($"taken to be in {unit}"));
    }

    [TestCase("uptime_us", 1_500_000_000, false)]
    [TestCase("uptime_us", 1_500_000_000_000, false)]
    [TestCase("epoch_us", 1_500_000_000_000_000, true)]
    public void Microseconds_are_not_taken_for_a_coarser_count_since_1970(string column, long first, bool isEpoch)
    {
        Outcome fit = Tool.Run("fit", Write($"{column}\n{first}\n{first + 500}\n", "log.csv")).Expect();

        Assert.That(fit.Error, Does.Contain("over 500 us"));
        Assert.That(fit.Json.TryGetProperty("start", out _), Is.EqualTo(isEpoch));
    }

    [Test]
    public void A_column_that_names_another_unit_is_read_as_it_stands_with_a_warning()
    {
        Write("at_us,work_us\n0,30\n10,30\n", "log.csv");
        Outcome run = Tool.Run("run", Write(Replay), "--format", "json").Expect();

        Assert.That(run.Json.GetProperty("results")[0].GetProperty("estimate").GetDouble(), Is.EqualTo(10));
        Assert.That(
            run.Error,
            Does.Contain("\"at_us\" seems to be in us").And.Contain("\"work_us\" seems to be in us")
        );
        Assert.That(
            Tool.Run("sweep", At("scenario.json"), "--vary", "servers=1,2").Expect().Error,
            Does.Contain("seems to be in us")
        );
        Assert.That(Tool.Run("run", At("scenario.json"), "--set", "timeUnit=us").Expect().Error, Is.Empty);
    }

    [TestCase("us", "1ms 3\u00B5s", 1003)]
    [TestCase("ms", "250us", 0.25)]
    [TestCase("us", "1500ns", 1.5)]
    public void Small_units_convert_exactly(string unit, string service, double expected)
    {
        string scenario = Write(
            $$"""{ "timeUnit": "{{unit}}", "initial": 1, "service": "{{service}}", "measures": ["makespan"] }"""
        );
        JsonElement result = Tool.Run("run", scenario, "--format", "json").Expect().Json.GetProperty("results")[0];

        Assert.That(result.GetProperty("estimate").GetDouble(), Is.EqualTo(expected));
    }
}
