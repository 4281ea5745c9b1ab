using QueueSim.Model;
using QueueSim.Scenarios;
using QueueSim.Workbench.Diagrams;
using QueueSim.Workbench.Files;

namespace QueueSim.Workbench.Tests.Diagrams;

public class DiagramTests
{
    private const string Rework = """
        {
          "arrivals": { "type": "poisson", "rate": 0.3 }, "service": { "type": "exponential", "mean": 1 },
          "pools": { "fitters": { "servers": 2 } },
          "stations": { "make": { "next": "check" }, "check": { "servedBy": "fitters", "next": { "make": 0.5 } } }
        }
        """;

    [Test]
    public void Routes_and_pools_are_arrows() =>
        Assert.That(
            Network
                .Of(Read(Rework).Policies[0].Model)
                .Arrows.Select(arrow => $"{arrow.From.Title} {arrow.To.Title} {arrow.Label}".Trim()),
            Is.EquivalentTo(new[] { "arrivals make", "make check", "check make 50%", "fitters check" })
        );

    /// <summary>Each customer comes round twice on average, and so brings 0.6 erlangs to each station.</summary>
    [Test]
    public void The_loads_are_those_of_the_traffic_equations()
    {
        var loads = Loads.Of(new Simulator(), Read(Rework), 0, new());

        Assert.That(loads.Keys, Is.EquivalentTo(new[] { "make", "fitters" }));
        Assert.That(loads["make"].Value, Is.EqualTo(0.6).Within(4 * loads["make"].StandardError));
        Assert.That(loads["fitters"].Value, Is.EqualTo(0.3).Within(4 * loads["fitters"].StandardError));
    }

    [Test]
    public void Every_example_is_laid_out_within_its_picture_with_no_node_on_another()
    {
        foreach ((string file, _) in Examples.All)
        {
            var layout = DiagramLayout.Of(Network.Of(Read(Examples.TextOf(file)).Policies[^1].Model));
            var boxes = layout
                .Nodes.Select(node => new System.Drawing.Rectangle(node.X, node.Y, node.Width, node.Height))
                .ToList();

            Assert.That(boxes.All(new System.Drawing.Rectangle(0, 0, layout.Width, layout.Height).Contains), file);
            Assert.That(boxes.Select(box => boxes.Count(box.IntersectsWith)), Is.All.EqualTo(1), file);
        }
    }

    private static Scenario Read(string text) => ScenarioDocument.Parse(text).Read();
}
