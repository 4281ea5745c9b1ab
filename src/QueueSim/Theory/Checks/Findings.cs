using System.Globalization;
using QueueSim.Model;

namespace QueueSim.Theory.Checks;

/// <summary>Collects what the checks find, and names a model's parts as its scenario does.</summary>
internal sealed class Findings(QueueModel model)
{
    private readonly List<InputProblem> problems = [];
    private readonly List<Warning> warnings = [];

    public int ProblemCount => problems.Count;

    public IReadOnlyList<Warning> Warnings => warnings;

    public bool HasNamedStations => model.Stations is not [{ Name: "default" }];

    public static string Number(double value) =>
        value.ToString(value is >= 1e4 and < 1e15 ? "N0" : "G4", CultureInfo.InvariantCulture);

    /// <summary>Some names in quotes; of a great many, only the first.</summary>
    public static string Names(IEnumerable<string> names) =>
        string.Join(", ", names.Take(10).Select(name => $"\"{name}\"")) + (names.Skip(10).Any() ? " and others" : "");

    public string StationKey(int station, string key) =>
        HasNamedStations ? $"stations.{model.Stations[station].Name}.{key}" : key;

    public string PoolKey(int pool, string key) => $"pools.{model.Pools[pool].Name}.{key}";

    /// <summary>The key of one of <see cref="PoolUse.AllServers"/>.</summary>
    public string ServersKey(int index) =>
        index < model.Stations.Count ? StationKey(index, "servers") : PoolKey(index - model.Stations.Count, "servers");

    public string ClassKey(int cls, string key) =>
        model.Classes is [{ Name: "default" }] ? key : $"classes.{model.Classes[cls].Name}.{key}";

    /// <summary>A station, as a sentence calls it.</summary>
    public string Station(int station) =>
        HasNamedStations ? $"station \"{model.Stations[station].Name}\"" : "the queue";

    public void Refuse(string key, string message) => problems.Add(new InputProblem(message) { Key = key });

    public void RefuseIf(bool isWrong, string key, string message)
    {
        if (isWrong)
        {
            Refuse(key, message);
        }
    }

    public void Warn(string code, string message) => warnings.Add(new Warning(code, message));

    public void ThrowIfAny()
    {
        if (problems.Count > 0)
        {
            throw new InputException([.. problems.Distinct()]);
        }
    }
}
