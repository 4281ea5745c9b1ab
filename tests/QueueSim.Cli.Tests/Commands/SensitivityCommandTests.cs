using System.Text.Json;

namespace QueueSim.Cli.Tests.Commands;

public class SensitivityCommandTests : InScratchFolder
{
    [Test]
    public void The_json_and_the_files_hold_a_row_for_each_number()
    {
        JsonElement json = Tool.Run("sensitivity", Write(), "--format", "json", "--out", At("out")).Expect().Json;

        JsonElement[] rows = [.. json.GetProperty("sensitivities").EnumerateArray()];
        Assert.That(
            rows.Select(row => row.GetProperty("parameter").GetString()),
            Is.EqualTo(["service.mean", "arrivals.rate"])
        );
        Assert.That(
            rows[1].GetProperty("estimate").GetDouble(),
            Is.EqualTo(4).Within(4.5 * rows[1].GetProperty("standardError").GetDouble())
        );
        Assert.That(File.ReadAllLines(At("out", "sensitivities.csv")), Has.Length.EqualTo(3));
        Assert.That(File.ReadAllText(At("out", "tornado.svg")), Does.Contain("service.mean"));
    }

    [Test]
    public void The_table_says_which_way_a_whole_number_moved() =>
        Assert.That(
            Tool.Run("sensitivity", Write(), "--by", "servers").Expect().Out,
            Does.Contain("one more").And.Contain("cannot be one fewer")
        );
}
