namespace QueueSim.Cli.Tests.Output;

public class WorkbookTests : InScratchFolder
{
    private const string Formula = "=1+1 <_x0041_>";

    private const string Day = $$"""
        {
          "timeUnit": "min", "start": "2026-03-02 23:30", "service": 6, "window": 30, "horizon": { "time": 60 },
          "arrivals": { "type": "trace", "times": [0, 0, 40] }, "measures": ["meanWait"],
          "policies": [{ "name": "{{Formula}}" }, { "name": "007", "servers": 2 }]
        }
        """;

    [TestCase("run")]
    [TestCase("compare")]
    public void Text_stays_text_and_numbers_and_times_are_real(string command)
    {
        Tool.Run(command, Write(Day), "--out", At("out")).Expect();
        var sheets = Sheets.Read(At("out", "result.xlsx"));

        Assert.That(Column(sheets["Results"], "policy"), Is.EqualTo([Formula, "007"]));
        Assert.That(Column(sheets["Results"], "estimate"), Is.EqualTo([2.0, 0.0]));
        Assert.That(Column(sheets["Windows"], "from").ElementAt(1), Is.EqualTo(new DateTime(2026, 3, 3)));
        Assert.That(sheets.ContainsKey("Ranking"), Is.EqualTo(command == "compare"));
    }

    [Test]
    public void A_sweep_has_its_values_as_numbers()
    {
        Tool.Run("sweep", Write(), "--vary", "servers=1,2", "--out", At("out")).Expect();

        Assert.That(Column(Sheets.Read(At("out", "results.xlsx"))["Results"], "servers"), Is.EqualTo([1.0, 2.0]));
    }

    [Test]
    public void A_sweep_s_windows_are_real_times_when_run_and_when_merged()
    {
        Tool.Run("sweep", Write(Day), "--vary", "service=5,6", "--out", At("out")).Expect();
        Tool.Run("merge", At("out"), "--out", At("merged")).Expect();

        foreach (string folder in new[] { "out", "merged" })
        {
            Assert.That(
                Column(Sheets.Read(At(folder, "results.xlsx"))["Results"], "from").Distinct(),
                Is.EquivalentTo(new DateTime?[] { null, new(2026, 3, 2, 23, 30, 0), new(2026, 3, 3) })
            );
        }
    }

    private static IEnumerable<object> Column(List<object[]> rows, string name) =>
        rows.Skip(1).Select(row => row[Array.IndexOf(rows[0], name)]);
}
