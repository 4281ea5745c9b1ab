using QueueSim.Model;
using QueueSim.Scenarios;
using QueueSim.Scenarios.Csv;

namespace QueueSim.Tests.Scenarios;

public class FuzzTests
{
    private const int Files = 3_000;

    [Test]
    public void A_damaged_scenario_is_valid_or_is_refused_with_its_file()
    {
        var simulator = new Simulator();
        int valid = Enumerable
            .Range(0, Files)
            .Count(seed => IsValid(simulator, TextDecoding.Decode(new Mutator(seed).Next())));
        Assert.That(valid, Is.InRange(Files / 20, Files / 2), "The damage should be neither always nor never fatal.");
    }

    private static bool IsValid(Simulator simulator, string json)
    {
        ScenarioDocument document = null;
        try
        {
            document = ScenarioDocument.Parse(json, "s.json");
            simulator.Validate(document.Read());
            return true;
        }
        catch (InputException error)
        {
            Assert.That(
                (document?.Locate(error) ?? error).Problems.Select(problem => problem.File),
                Is.Not.Empty.And.All.EqualTo("s.json"),
                json
            );
            return false;
        }
        catch (Exception error)
        {
            throw new InvalidOperationException($"This scenario crashed:\n{json}", error);
        }
    }
}
