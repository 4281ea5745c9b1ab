using System.Reflection;
using Microsoft.Extensions.DependencyInjection;
using QueueSim.Estimation.Planning;
using QueueSim.Model;
using QueueSim.Tests.Scenarios;

namespace QueueSim.Tests.Theory;

/// <summary>
/// A part that a check, a formula or an estimator has not been told about is unknown there, not absent.
/// </summary>
public class UnknownPartTests
{
    private const Features NotYetInvented = (Features)long.MinValue;

    private const string Pool = "'pools': {'p': {'servers': 2}}, ";
    private const string Two = "'stations': {'a': {}, 'b': {}}, ";

    // Each property that the model has gained since the first release, and M/M/1 with that property set.
    private static readonly Dictionary<string, string> Parts = new()
    {
        ["QueueModel.Pools"] = "'pools': {'p': {}}, 'servedBy': 'p'",
        ["Station.ServedBy"] = Pool + "'servedBy': {'pool': 'p', 'after': 1}",
        ["Station.Needs"] = Pool + "'needs': 'p'",
        ["Station.Takes"] = Pool + "'takes': 'p'",
        ["Station.Releases"] = Pool + "'takes': 'p', 'releases': 'p'",
        ["Station.IfLost"] = "'stations': {'a': {'capacity': 2, 'ifLost': 'b'}, 'b': {}}",
        ["Station.IfAbandoned"] = "'stations': {'a': {'patience': 2, 'ifAbandoned': 'b'}, 'b': {}}",
        ["Station.DisplacesWhenFull"] = "'discipline': 'priority', 'capacity': 2, 'whenFull': 'displace'",
        ["CustomerClass.Route"] = Two + "'route': ['b', 'a']",
        ["CustomerClass.EntryPick"] = Two + "'entry': {'pick': 'shortestQueue', 'among': ['a', 'b']}",
        ["Treatment.NextPick"] = "'stations': {'a': {'next': {'pick': 'roundRobin', 'among': ['b']}}, 'b': {}}",
        ["Treatment.Becomes"] = "'classes': {'x': {}, 'y': {}}, 'becomes': 'y'",
        ["Station.Retry"] = "'capacity': 1, 'retry': {'delay': {'type': 'exponential', 'mean': 1}}",
        ["Station.Timeout"] = "'timeout': 3",
        ["Station.FinishesAfterTimeout"] = "'timeout': 3, 'afterTimeout': 'finish'",
        ["Station.Jockeying"] = "'servers': 2, 'dispatch': 'random', 'jockeying': true",
        ["Station.Breakdowns"] = "'breakdowns': {'uptime': {'type': 'exponential', 'mean': 9}, 'repair': 1}",
        ["Station.Setup"] = "'setup': 1",
        ["Station.ServeTogether"] = "'serveTogether': {'max': 2}",
        ["Station.Concurrency"] = "'discipline': 'ps', 'concurrency': 2",
        ["Station.Quantum"] = "'discipline': 'roundRobin', 'quantum': 1",
        ["Station.SwitchTime"] = "'discipline': 'roundRobin', 'quantum': 1, 'switchTime': 0.1",
        ["Servers.Scaling"] = "'servers': {'min': 1, 'max': 2, 'idleFor': 1}",
        ["CustomerClass.EntryFork"] = Two + "'entry': {'fork': ['a', 'b']}",
        ["Treatment.NextFork"] = "'stations': {'a': {'next': {'fork': ['b']}}, 'b': {}}",
    };

    private static IEnumerable<string> PartNames => Parts.Keys;

    [Test]
    public void No_list_takes_in_a_feature_that_does_not_exist_yet()
    {
        var lists = typeof(Simulator)
            .Assembly.GetTypes()
            .SelectMany(type => type.GetFields(BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic))
            .Where(field => field.IsLiteral && field.FieldType == typeof(Features))
            .ToList();
        var estimators = new ServiceCollection().AddQueueSim().BuildServiceProvider().GetServices<IEstimator>();

        Assert.That(lists.Count(field => field.Name == "ValidFor"), Is.AtLeast(10));
        Assert.That(lists.Where(field => ((Features)field.GetValue(null)!).HasAny(NotYetInvented)), Is.Empty);
        Assert.That(
            estimators
                .Where(estimator => estimator.ValidFor.HasAny(NotYetInvented))
                .Select(estimator => estimator.Name),
            Is.EquivalentTo(new[] { "raw", "auto" })
        );
    }

    [Test]
    public void Every_new_property_of_a_model_is_tried_here()
    {
        string shipped = File.ReadAllText(ProjectFolder.Of("src/QueueSim/PublicAPI.Shipped.txt"));
        Type[] types = [typeof(QueueModel), typeof(CustomerClass), typeof(Station), typeof(Treatment), typeof(Servers)];
        var added = types
            .SelectMany(type => type.GetProperties())
            .Where(property => property.CanWrite)
            .Select(property => $"{property.DeclaringType!.Name}.{property.Name}")
            .Where(name => !shipped.Contains($".{name}.get", StringComparison.Ordinal));

        // Costs change no path.
        Assert.That(added.Except(["Station.ServerCost", "CustomerClass.Costs"]), Is.SubsetOf(Parts.Keys));
    }

    [TestCaseSource(nameof(PartNames))]
    public void A_part_raises_a_flag_so_that_what_was_made_for_plain_stations_stands_back(string part)
    {
        string members = $"{Samples.Queue}, {Parts[part]}, 'measures': ['meanSojourn']";
        QueueModel model = Samples.ModelOf(members);

        Assert.That(ModelFeatures.Of(model).IsWithin(ModelFeatures.Classic), Is.False);
        Assert.That(Runs.Refusal(members, "lindley"), Does.Contain("is not valid with"));

        // The plain queue's formula gives 2. Any other must have been made for this part, and be right.
        var estimate = Runs.Run(members + ", 'run': {'customers': 100000, 'warmup': 500}").Results[0];
        estimate.AssertNear(estimate.Exact ?? estimate.Value);
    }
}
