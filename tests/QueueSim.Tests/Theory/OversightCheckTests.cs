using QueueSim.Model;
using QueueSim.Tests.Scenarios;

namespace QueueSim.Tests.Theory;

public class OversightCheckTests
{
    private const string Arrivals = "'arrivals': {'type': 'poisson', 'rate': 0.1}";
    private const string Ranked =
        "'service': 1, 'classes': {'a': {" + Arrivals + ", 'priority': 1}, 'b': {" + Arrivals + ", 'priority': 2}}";
    private const string Apart = Arrivals + ", 'service': 1, 'stations': {'a': {}, 'b': {}}";
    private const string Day = "'timeUnit': 'min', 'start': '08:00', 'horizon': {'time': '18:00'}, 'service': 1, ";

    [TestCase(Ranked, "unused-priority", "discipline")]
    [TestCase(Apart, "unreached-station", "\"b\"")]
    [TestCase(
        Day + Arrivals + ", 'servers': {'times': ['08:00', '4:00'], 'counts': [2, 1]}",
        "after-close",
        "meant 16:00"
    )]
    [TestCase(
        Day + Arrivals + ", 'servers': {'times': ['08:00', '19:00'], 'counts': [2, 1]}",
        "after-close",
        "19:00, after the close at 18:00. Check"
    )]
    [TestCase(
        Day
            + "'arrivals': {'type': 'poisson', 'rate': {'type': 'steps', 'times': ['08:00', '1:30'], 'values': "
            + "[0.1, 0.2]}}",
        "after-close",
        "meant 13:30"
    )]
    public void A_part_that_does_nothing_gets_a_warning(string members, string code, string words)
    {
        Warning warning = new Simulator().Validate(Samples.Read(members)).Single();

        Assert.That(warning.Code, Is.EqualTo(code));
        Assert.That(warning.Message, Does.Contain(words));
    }

    [TestCase(Ranked + ", 'policies': [{'name': 'in turn'}, {'name': 'ranked', 'discipline': 'priority'}]")]
    [TestCase(Apart + ", 'policies': [{'name': 'one'}, {'name': 'both', 'stations': {'a': {'next': 'b'}}}]")]
    [TestCase(Day + Arrivals + ", 'servers': {'times': ['08:00', '18:00'], 'counts': [2, 1]}")]
    public void A_part_that_is_used_gets_none(string members) =>
        Assert.That(new Simulator().Validate(Samples.Read(members)), Is.Empty);

    [TestCase(Day + Arrivals + ", 'servers': {'times': ['08:00', '2pm'], 'counts': [2, 1]}", "write \"14:00\"")]
    [TestCase(Day + Arrivals + ", 'measures': ['walkouts']", "did you mean `abandonProbability`")]
    public void An_everyday_word_gets_its_cure(string members, string words) =>
        Assert.That(Samples.Problems(() => Samples.Read(members)).Single().Message, Does.Contain(words));

    [TestCase("{'type': 'markovModulated', 'rates': [0.1, 0.2], 'switching': [[0, 1], [1, 0]]}", "auto", true)]
    [TestCase("{'type': 'poisson', 'rate': 0.1}", "raw", false)]
    public void A_run_with_no_events_says_if_no_rare_event_method_fits(string arrivals, string estimator, bool says)
    {
        var result = new Simulator().Run(
            Samples.Read(
                $"'arrivals': {arrivals}, 'service': 1, 'capacity': 50, 'measures': "
                    + $"['lossProbability'], 'estimator': '{estimator}', 'run': {{'customers': 1e4}}"
            )
        );
        Assert.That(
            result
                .Warnings.Single(warning => warning.Code == "no-events")
                .Message.Contains("No rare-event method", StringComparison.Ordinal),
            Is.EqualTo(says)
        );
    }
}
