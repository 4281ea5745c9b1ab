using System.Text.Json;
using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Reporting.Data;

namespace QueueSim.Reporting.Tests.Data;

public class ResultFormatTests
{
    private static readonly Estimate Row = new()
    {
        Policy = "a",
        Measure = "meanWait[urgent,desk]",
        Estimator = "lindley+control",
        Value = 0.1 + 0.2,
        StandardError = 0.01,
        Lower = -0.5,
        Upper = 1,
        Exact = 0.3,
        Replications = 64,
        Customers = 30_000_000_000,
        WarmUp = 100,
        EffectiveSampleSize = 12.5,
    };

    private static readonly RunResult Result = new()
    {
        Seed = long.MaxValue,
        Confidence = 0.95,
        StoppedBy = StopReason.Time,
        Results = [Row, Row with { Value = double.NaN, Upper = double.PositiveInfinity, WarmUp = null }],
        Differences =
        [
            new()
            {
                Policy = "b",
                Baseline = "a",
                Measure = "meanWait",
                Value = -1,
                StandardError = 1,
                Lower = -3,
                Upper = 1,
                VarianceRatio = 2,
            },
        ],
        Windows = [Row with { From = 0, To = 30 }],
        Warnings = [new Warning("heavy-tail", "Mind \"this\".")],
    };

    [Test]
    public void A_result_reads_back_as_it_was_written()
    {
        RunResult read = ResultJson.Read(Json(Result));

        Assert.That(read.Results, Is.EqualTo(Result.Results));
        Assert.That(read with { Results = Result.Results }, Is.EqualTo(Result).UsingPropertiesComparer());
    }

    [Test]
    public void A_number_that_json_lacks_is_null()
    {
        JsonElement row = Json(Result).GetProperty("results")[1];

        Assert.That(
            new[] { "estimate", "upper", "varianceRatio" }.Select(name => row.GetProperty(name).ValueKind),
            Is.All.EqualTo(JsonValueKind.Null)
        );
    }

    [TestCase("{}")]
    [TestCase("""{"formatVersion": 2}""")]
    [TestCase("[]")]
    public void Other_json_is_refused(string text) =>
        Assert.That(() => ResultJson.Read(JsonElement.Parse(text)), Throws.InstanceOf<JsonException>());

    [Test]
    public void The_csv_has_the_estimates_then_the_differences_then_the_windows() =>
        Assert.That(
            Csv(Result).Split(Environment.NewLine),
            Is.EqualTo(
                new[]
                {
                    "policy,measure,estimator,estimate,standardError,lower,upper,exact,varianceRatio,"
                        + "replications,customers,warmUp,effectiveSampleSize,baseline,from,to",
                    "a,\"meanWait[urgent,desk]\",lindley+control,"
                        + "0.30000000000000004,0.01,-0.5,1,0.3,,64,30000000000,100,12.5,,,",
                    "a,\"meanWait[urgent,desk]\",lindley+control,,0.01,-0.5,,0.3,,64,30000000000,,12.5,,,",
                    "b,meanWait,,-1,1,-3,1,,2,,,,,a,,",
                    "a,\"meanWait[urgent,desk]\",lindley+control,"
                        + "0.30000000000000004,0.01,-0.5,1,0.3,,64,30000000000,100,12.5,,0,30",
                    "",
                }
            )
        );

    [TestCase("=1+1", "'=1+1")]
    [TestCase("\t@SUM(A1)", "'\t@SUM(A1)")]
    [TestCase("-1 teller", "'-1 teller")]
    [TestCase("say \"hi\"\nthere", "\"say \"\"hi\"\"\nthere\"")]
    public void A_name_stays_text_in_a_spreadsheet(string name, string cell) =>
        Assert.That(
            Csv(Result with { Results = [Row with { Policy = name }] }),
            Does.Contain(Environment.NewLine + cell + ",")
        );

    private static JsonElement Json(RunResult result) =>
        JsonElement.Parse(JsonOutput.Text(writer => ResultJson.Write(writer, result)));

    private static string Csv(RunResult result)
    {
        using var text = new StringWriter();
        ResultCsv.Write(text, result);
        return text.ToString();
    }
}
