using System.Globalization;

namespace QueueSim.Cli.Tests.Commands;

public class RunEachTests : InScratchFolder
{
    [Test]
    public void The_chains_average_to_the_raw_estimate()
    {
        var estimate = Tool.Run("run", Write(), "--format", "json", "--each", At("each.csv"))
            .Expect()
            .Json.GetProperty("results")[0];

        string[] lines = File.ReadAllLines(At("each.csv"));
        double[] Column(int index) =>
            [.. lines.Skip(1).Select(line => double.Parse(line.Split(',')[index], CultureInfo.InvariantCulture))];
        Assert.That(lines[0], Is.EqualTo("policy,replication,measure,value,weight"));
        Assert.That(Column(4).Sum(), Is.EqualTo(50_000).Within(1).Percent);
        Assert.That(
            Column(3).Zip(Column(4), (value, weight) => value * weight).Sum() / Column(4).Sum(),
            Is.EqualTo(estimate.GetProperty("estimate").GetDouble()).Within(1e-9)
        );
    }

    [Test]
    public void A_folder_is_refused() => Tool.Run("run", Write(), "--each", Folder).Expect(2);
}
