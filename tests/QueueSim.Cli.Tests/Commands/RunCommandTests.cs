using System.Diagnostics;
using System.Text.Json;

namespace QueueSim.Cli.Tests.Commands;

public class RunCommandTests : InScratchFolder
{
    [Test]
    public void The_json_holds_the_estimate_and_the_formula_and_nothing_else_is_printed()
    {
        Outcome outcome = Tool.Run("run", Write(), "--format", "json").Expect();

        JsonElement row = outcome.Json.GetProperty("results")[0];
        Assert.That(
            row.GetProperty("estimate").GetDouble(),
            Is.EqualTo(1).Within(4.5 * row.GetProperty("standardError").GetDouble())
        );
        Assert.That(row.GetProperty("exact").GetDouble(), Is.EqualTo(1).Within(1e-12));
        Assert.That(outcome.Json.GetProperty("stoppedBy").GetString(), Is.EqualTo("size"));
        Assert.That(outcome.Error, Is.Empty);
    }

    [Test]
    public void The_precision_flag_overrules_a_fixed_size()
    {
        JsonElement result = Tool.Run("run", Write(), "--precision", "2%", "--format", "json").Expect().Json;

        JsonElement row = result.GetProperty("results")[0];
        Assert.That(result.GetProperty("stoppedBy").GetString(), Is.EqualTo("precision"));
        Assert.That(
            (row.GetProperty("upper").GetDouble() - row.GetProperty("lower").GetDouble()) / 2,
            Is.LessThan(0.0201 * row.GetProperty("estimate").GetDouble())
        );
    }

    [Test]
    public void The_out_folder_holds_what_would_be_printed()
    {
        Outcome outcome = Tool.Run("run", Write(), "--format", "csv", "--out", At("out")).Expect();

        Assert.That(File.ReadAllText(At("out", "result.csv")), Is.EqualTo(outcome.Out));
        Assert.That(
            JsonElement.Parse(File.ReadAllText(At("out", "result.json"))).GetProperty("scenario").GetString(),
            Is.EqualTo("Half loaded")
        );
    }

    [Test]
    public void A_problem_that_the_simulator_finds_names_the_file()
    {
        Outcome outcome = Tool.Run("run", Write(HalfLoaded.Replace("0.5", "1.5", StringComparison.Ordinal))).Expect(2);

        Assert.That(outcome.Error, Does.Contain("scenario.json").And.Contain("1.5"));
    }

    [Test]
    public void The_time_limit_names_the_measure_that_held_the_run_up()
    {
        string[] words =
        [
            "--set",
            "measures=[\"utilization\", \"waitExceeds(8)\"]",
            "--set",
            "run.maxSeconds=0.2",
            "--precision",
            "1e-6",
            "--estimator",
            "raw",
        ];
        JsonElement json = Tool.Run(["run", Write(), .. words, "--format", "json"]).Expect(3).Json;

        Assert.That(
            json.GetProperty("warnings").ToString(),
            Does.Contain("Furthest from the precision was waitExceeds(8).")
        );
    }

    [Test]
    public void The_time_limit_prints_the_results_so_far_with_exit_code_3()
    {
        Outcome outcome = Tool.Run(
                "run",
                Write(),
                "--precision",
                "1e-6",
                "--set",
                "run.maxSeconds=0.2",
                "--format",
                "json"
            )
            .Expect(3);

        Assert.That(outcome.Json.GetProperty("stoppedBy").GetString(), Is.EqualTo("time"));
        Assert.That(outcome.Json.GetProperty("results").GetArrayLength(), Is.EqualTo(1));
        Assert.That(outcome.Error, Does.Contain("run.maxSeconds"));
    }

    [Test]
    [Platform("Linux")]
    public void Ctrl_C_prints_the_results_so_far_with_exit_code_130()
    {
        Process process = Tool.StartInterruptible(
            "run",
            Write(),
            "--precision",
            "1e-6",
            "--threads",
            "1",
            "--format",
            "json",
            "--verbose"
        );
        while (process.StandardError.ReadLine() is { } line && !line.Contains("done", StringComparison.Ordinal)) { }

        process.Interrupt();
        JsonElement result = process.Finish().Expect(130).Json;

        Assert.That(result.GetProperty("stoppedBy").GetString(), Is.EqualTo("interrupt"));
        Assert.That(result.GetProperty("results")[0].GetProperty("customers").GetInt64(), Is.Positive);
    }

    [Test]
    [Platform(Exclude = "Win")]
    public void A_closed_pipe_ends_an_endless_output_and_is_no_fault()
    {
        Outcome outcome = Tool.Start("bash", ["-o", "pipefail", "-c", "queuesim sample 7 --count 1e15 | head -n 2"])
            .Finish()
            .Expect();

        Assert.That(outcome.Lines, Is.EqualTo(new[] { "7", "7" }));
        Assert.That(outcome.Error, Is.Empty);
    }

    [Test]
    [Platform("Linux")]
    public void Output_that_cannot_be_written_is_reported()
    {
        Outcome outcome = Tool.Start("sh", ["-c", "queuesim new > /dev/full"]).Finish().Expect(2);

        Assert.That(outcome.Error, Does.Contain("No space left").And.Not.Contain("   at "));
    }
}
