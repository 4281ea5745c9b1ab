using QueueSim.Model;
using QueueSim.Scenarios;
using static QueueSim.Tests.Scenarios.Samples;

namespace QueueSim.Tests.Scenarios.Format;

public class RefusalTests
{
    [TestCase("'servers': 2, 'Servers': 3", "Servers", "twice")]
    [TestCase("'stations': {'a': {}, 'A': {}}", "stations.A", "twice")]
    [TestCase("'agents': 2", "agents", "did you mean `servers`?")]
    [TestCase("'servers': 0", "servers", "at least 1")]
    [TestCase("'servers': 2.5", "servers", "whole number or \"infinite\"")]
    [TestCase("'servers': {'times': [1, 2], 'counts': [1, 2]}", "servers.times.0", "must be 0")]
    [TestCase("'servers': {'times': [0, 2, 2], 'counts': [1, 2, 3]}", "servers.times.2", "rise")]
    [TestCase("'servers': {'times': [0, 2], 'counts': [1]}", "servers.counts", "one for each")]
    [TestCase("'servers': {'times': [0, 2], 'counts': [1, 2], 'period': 2}", "servers.period", "longer")]
    [TestCase("'servers': 3, 'capacity': 2", "capacity", "waitingRoom")]
    [TestCase("'capacity': 2, 'waitingRoom': 1", "waitingRoom", "not both")]
    [TestCase("'patience': '90s'", "patience", "timeUnit")]
    [TestCase("'timeUnit': 's', 'patience': '2m'", "patience", "`min`")]
    [TestCase("'timeUnit': 's', 'patience': '1,5min'", "patience", "decimal point")]
    [TestCase("'timeUnit': 's', 'patience': '3/h'", "patience", "not a time")]
    [TestCase("'timeUnit': 's', 'patience': '3:00'", "patience", "with units")]
    [TestCase("'timeUnit': 's', 'horizon': {'time': '6:00'}", "horizon.time", "a length with units")]
    [TestCase(
        "'timeUnit': 's', 'start': '08:00', 'horizon': {'time': '6:00'}",
        "horizon.time",
        "\"6h\", or on the 24-hour clock \"06:00\" or \"18:00\""
    )]
    [TestCase("'timeUnit': 's', 'start': '08:00', 'horizon': {'time': '9:05:00'}", "horizon.time", "\"9h 5min\"")]
    [TestCase("'timeUnit': 'weeks', 'patience': '90s'", "timeUnit", "`d`")]
    [TestCase("'patience': 1e999", "patience", "limit")]
    [TestCase("'patience': -1", "patience", "negative")]
    [TestCase("'patience': {'type': 'normal', 'mean': 9, 'sd': 1}", "patience", "truncated")]
    [TestCase("'patience': {'type': 'lognormal', 'mean': 9}", "patience", "`sd` is missing")]
    [TestCase("'patience': {'type': 'exp', 'mean': 9}", "patience.type", "did you mean `exponential`?")]
    [TestCase("'patience': {'type': 'uniform', 'min': 2, 'max': 1}", "patience", "min")]
    [TestCase(
        "'patience': {'type': 'discrete', 'values': [1, 2], 'probabilities': [0.5, 0.4]}",
        "patience.probabilities",
        "sum to 0.9"
    )]
    [TestCase(
        "'patience': {'type': 'mixture', 'components': [1, 2], 'weights': [0.5, 0.4]}",
        "patience.weights",
        "sum to 0.9"
    )]
    [TestCase("'patience': {'type': 'exponential', 'mean': 1, 'method': 'polar'}", "patience.method", "`ziggurat`")]
    [TestCase(
        "'patience': {'type': 'exponential', 'mean': 1, 'method': 'ziggurat', 'autocorrelation': 0.5}",
        "patience.autocorrelation",
        "inversion"
    )]
    [TestCase(
        "'patience': {'type': 'exponential', 'mean': 1, 'autocorrelation': -0.9}",
        "patience.autocorrelation",
        "-0.64"
    )]
    [TestCase(
        "'patience': {'type': 'sequence', 'values': [1, 2], 'autocorrelation': 0.5}",
        "patience.autocorrelation",
        "not random"
    )]
    [TestCase(
        "'patience': {'type': 'sum', 'terms': [{'type': 'sequence', 'values': [1, 2]}]}",
        "patience.terms.0",
        "empirical"
    )]
    [TestCase(
        "'patience': {'type': 'truncated', 'of': {'type': 'exponential', 'mean': 1, 'method': 'ziggurat'}}",
        "patience.of",
        "method"
    )]
    [TestCase(
        "'patience': {'type': 'truncated', 'of': {'type': 'exponential', 'mean': 1, 'autocorrelation': 0.5}}",
        "patience.of",
        "outermost"
    )]
    [TestCase("'patience': {'type': 'empirical', 'values': [1], 'column': 'x'}", "patience", "goes with `file`")]
    [TestCase("'patience': {'type': 'empirical', 'file': 'absent.csv'}", "patience", "no such file")]
    [TestCase("'horizon': 480", "horizon", "`time`")]
    [TestCase("'horizon': {'customers': 5, 'atClose': 'stop'}", "horizon.atClose", "remove")]
    [TestCase("'timeUnit': 'h', 'horizon': {'time': '17:00'}", "horizon.time", "`start`")]
    [TestCase("'timeUnit': 'h', 'start': '25:00', 'horizon': {'time': '17:00'}", "start", "07:30")]
    [TestCase(
        "'timeUnit': 'h', 'start': '12/03/2026 07:30', 'servers': {'times': ['07:30'], 'counts': [1]}",
        "start",
        "year first"
    )]
    [TestCase("'start': '2026-02-30'", "start", "not a clock time")]
    [TestCase("'stations': {'desk': {'next': 'dsek'}}", "stations.desk.next", "did you mean `desk`?")]
    [TestCase("'stations': {'a': {'next': {'a': 0.6, 'b': 0.6}}, 'b': {}}", "stations.a.next", "at most 1")]
    [TestCase(
        "'stations': {'a': {'service': {'byClass': {'default': 1, 'vip': 1}}}}",
        "stations.a.service.byClass.vip",
        "no such class"
    )]
    [TestCase(
        "'stations': {'desk': {}}, 'policies': [{'name': 'p', 'stations': {'dsek': {'servers': 2}}}]",
        "stations.dsek",
        "did you mean `desk`?"
    )]
    [TestCase(
        "'stations': {'desk': {'servers': 1}}, 'policies': [{'name': 'p', 'servers': 2}]",
        "servers",
        "no effect"
    )]
    [TestCase("'classes': {'a': {" + Poisson + "}}", "arrivals", "no effect")]
    [TestCase("'classes': {'a': {}, 'b': {'arrivals': {'type': 'trace', 'times': [1]}}}", "classes", "horizon")]
    [TestCase("'policies': [{'name': 'a'}, {'name': 'A'}]", "name", "two policies")]
    [TestCase("'policies': [{'name': 'a\\nb'}]", "name", "line break")]
    [TestCase("'measures': ['meanWiat']", "measures.0", "did you mean `meanWait`?")]
    [TestCase("'measures': ['waitQuantile(95)']", "measures.0", "0.95")]
    [TestCase("'measures': ['meanWait(desk)']", "measures.0", "square")]
    [TestCase("'measures': ['serviceLevel']", "measures.0", "needs a time")]
    [TestCase("'measures': ['meanWait', 'meanWait']", "measures.1", "twice")]
    [TestCase("'run': {'confidence': 95}", "run.confidence", "write 0.95")]
    [TestCase("'formatVersion': 2", "formatVersion", "update")]
    public void One_fault_gives_one_problem_with_its_key_and_cure(string members, string key, string words) =>
        AssertRefused(Queue + ", " + members, key, words);

    [TestCase("{'type': 'poisson', 'rate': 1, 'batch': 1.5}", "arrivals.batch", "whole")]
    [TestCase(
        "{'type': 'poisson', 'rate': 1, 'batch': {'type': 'mixture', 'weights': [1e6, 1], 'components': [1, 2.5]}}",
        "arrivals.batch",
        "whole"
    )]
    [TestCase("{'type': 'poisson', 'rate': 1, 'batch': '2s'}", "arrivals.batch", "a number")]
    [TestCase("{'type': 'poisson', 'rate': 1, 'batch': 0}", "arrivals.batch", "empty")]
    [TestCase(
        "{'type': 'poisson', 'rate': 1, 'rateFactor': {'type': 'sequence', 'values': [1, 2]}}",
        "arrivals.rateFactor",
        "empirical"
    )]
    [TestCase(
        "{'type': 'poisson', 'rate': {'type': 'sine', 'mean': 1, 'amplitude': 2, 'period': 5}}",
        "arrivals.rate",
        "negative"
    )]
    [TestCase("{'type': 'trace', 'times': [0, 2, 1]}", "arrivals.times.2", "in order")]
    [TestCase("{'type': 'markovModulated', 'rates': [1, 2], 'switching': [[0, 1]]}", "arrivals.switching", "2 rows")]
    [TestCase(
        "{'type': 'markovModulated', 'rates': [1, 2], 'switching': [[0.9, 0.1], [1, 0]]}",
        "arrivals.switching.0",
        "not probabilities"
    )]
    [TestCase(
        "{'type': 'markovModulated', 'rates': [1, 2], 'switching': [[0, 0], [0, 0]]}",
        "arrivals.switching",
        "state"
    )]
    [TestCase("{'type': 'population', 'size': 3, 'think': 1, 'batch': 2}", "arrivals.batch", "unknown key")]
    [TestCase("0.5", "arrivals", "\"type\": \"poisson\"")]
    public void Faulty_arrivals_are_refused(string arrivals, string key, string words) =>
        AssertRefused($"'service': 1, 'arrivals': {arrivals}", key, words);

    [TestCase("'service': 1", null, "`arrivals` is missing")]
    [TestCase(Poisson, null, "`service` is missing")]
    [TestCase(Poisson + ", 'sevrice': 1", "sevrice", "did you mean `service`?")]
    [TestCase(
        "'classes': {'a': {" + Poisson + "}}, 'stations': {'x': {'service': 1, 'next': 'y'}, 'y': {}}",
        "stations.y",
        "`service` is missing"
    )]
    public void What_is_missing_is_named(string members, string? key, string words) =>
        AssertRefused(members, key, words);

    [TestCaseSource(nameof(PastALimit))]
    public void Input_past_a_limit_is_refused_with_a_short_message(Func<string> members)
    {
        var error = Assert.Throws<InputException>(() => Read(Queue + ", " + members()));
        Assert.That(error.Message, Does.Contain("limit").Or.Contain($"first {Limits.ProblemsListed}"));
        Assert.That(error.Message, Has.Length.LessThan(50_000));
    }

    private static IEnumerable<TestCaseData> PastALimit()
    {
        static string Many(int count, Func<int, string> item) =>
            string.Join(',', Enumerable.Range(0, count).Select(item));
        static string Nested(int depth) =>
            "'patience': "
            + string.Concat(Enumerable.Repeat("{'type': 'truncated', 'of': ", depth))
            + "1"
            + new string('}', depth);
        (string Name, Func<string> Members)[] cases =
        [
            ("servers", () => "'servers': 1e15"),
            ("initial customers", () => "'initial': 1e300"),
            ("nested JSON", () => Nested(5_000)),
            ("nested distributions", () => Nested(Limits.LawDepth + 1)),
            ("values", () => $"'balking': [{Many(Limits.JsonValues, _ => "0")}]"),
            ("stations", () => $"'stations': {{{Many(Limits.Stations + 1, i => $"'s{i}': {{}}")}}}"),
            ("policies", () => $"'policies': [{Many(Limits.Policies + 1, i => $"{{'name': 'p{i}'}}")}]"),
            ("policies times classes times stations", () =>
                $"'stations': {{{Many(1_000, i => $"'s{i}': {{}}")}}}, 'classes': "
                + $"{{{Many(100, i => $"'c{i}': {{}}")}}}, 'policies': [{Many(11, i => $"{{'name': 'p{i}'}}")}]"
            ),
            ("a name", () => $"'stations': {{'{new string('x', 100_000)}': {{}}}}"),
            ("problems", () => Many(50_000, i => $"'key{i}': 1")),
        ];
        return cases.Select(each => new TestCaseData(each.Members).SetArgDisplayNames(each.Name));
    }

    private static void AssertRefused(string members, string? key, string words)
    {
        var problems = Problems(() => Read(members));
        Assert.That(problems.Select(problem => problem.Key), Is.EqualTo(new[] { key }), string.Join('\n', problems));
        Assert.That(problems[0].Message, Does.Contain(words));
    }

    [Test]
    public void A_clock_time_is_a_whole_number_of_microseconds()
    {
        var minutes = Enumerable.Range(1, 59);
        double CloseAt(int minute) =>
            (
                (UntilClose)
                    ModelOf(
                        $"{Queue}, 'timeUnit': 'us', 'start': '08:00', 'horizon': {{'time': '08:{minute:00}'}}"
                    ).Horizon
            ).Time;
        Assert.That(minutes.Select(CloseAt), Is.EqualTo(minutes.Select(minute => minute * 6e7)));
    }

    [TestCase("22:00", "06:00", 8)]
    [TestCase("08:00", "6:00 PM", 10)]
    [TestCase("00:00", "6:00", 6)]
    public void A_close_that_has_only_one_meaning_is_taken(string start, string close, double hours) =>
        Assert.That(
            (
                (UntilClose)
                    ModelOf($"{Queue}, 'timeUnit': 'h', 'start': '{start}', 'horizon': {{'time': '{close}'}}").Horizon
            ).Time,
            Is.EqualTo(hours)
        );
}
