using QueueSim.Model;
using QueueSim.Scenarios;

namespace QueueSim.Tests.Scenarios;

/// <summary>Short ways to write and read scenarios. A ' stands for a ", so that JSON fits in an attribute.</summary>
internal static class Samples
{
    public const string Poisson = "'arrivals': {'type': 'poisson', 'rate': 0.5}";
    public const string Queue = Poisson + ", 'service': {'type': 'exponential', 'mean': 1}";

    public static string Quoted(string text) => text.Replace('\'', '"');

    public static ScenarioDocument Document(string members, string file = "s.json") =>
        ScenarioDocument.Parse(Quoted("{" + members + "}"), file);

    public static Scenario Read(string members) => Document(members).Read();

    public static QueueModel ModelOf(string members) => Read(members).Policies[0].Model;

    public static Law Service(this QueueModel model, int station = 0, int customerClass = 0) =>
        model.Stations[station].ByClass[customerClass].Service;

    public static IReadOnlyList<InputProblem> Problems(Func<object> read) =>
        Assert.Throws<InputException>(() => read()).Problems;
}
