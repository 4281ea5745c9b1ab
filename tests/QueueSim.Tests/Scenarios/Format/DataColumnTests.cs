using QueueSim.Model;
using QueueSim.Scenarios;
using static QueueSim.Tests.Scenarios.Samples;

namespace QueueSim.Tests.Scenarios.Format;

public class DataColumnTests
{
    private const string Replay = """
        'timeUnit': 'min', 'arrivals': {'type': 'trace', 'file': 'log.csv', 'column': 'came'},
        'service': {'type': 'sequence', 'file': '.\\log.csv', 'column': 'took'}
        """;

    private string folder;

    [SetUp]
    public void MakeFolder()
    {
        folder = Directory.CreateTempSubdirectory().FullName;
        Write("log.csv", "came,took\n2026-03-12 09:10,0:01:30\n2026-03-12 09:00,0:02:00\n2026-03-12 09:05,0:03:00");
    }

    [TearDown]
    public void RemoveFolder() => Directory.Delete(folder, recursive: true);

    [Test]
    public void A_log_is_sorted_with_its_other_columns_and_sets_the_clock()
    {
        ScenarioDocument document = Beside(Replay + ", 'horizon': {'time': '10:00'}");
        Scenario scenario = document.Read();
        QueueModel model = scenario.Policies[0].Model;

        Assert.That(Times(model), Is.EqualTo(new[] { 0, 5, 10 }));
        Assert.That(model.Service().Sequence, Is.EqualTo(new[] { 2, 3, 1.5 }));
        Assert.That(
            (scenario.Start, model.Horizon),
            Is.EqualTo((new ClockStart(new TimeOnly(9, 0), new DateOnly(2026, 3, 12)), (Horizon)new UntilClose(60)))
        );
        Assert.That(document.DataFiles, Is.EqualTo(new[] { Path.Combine(folder, "log.csv") }));
    }

    [Test]
    public void Timestamps_count_from_a_given_start() =>
        Assert.That(
            Times(Beside(Replay + ", 'start': '08:30'").Read().Policies[0].Model),
            Is.EqualTo(new[] { 30, 35, 40 })
        );

    [Test]
    public void Several_logs_share_one_clock()
    {
        Write("early.csv", "came\n2026-03-12 08:58");
        QueueModel model = Beside(
                Replay + ", 'classes': {'a': {}, 'b': {'arrivals': {'type': 'trace', 'file': 'early.csv'}}}"
            )
            .Read()
            .Policies[0]
            .Model;
        Assert.That(new[] { Times(model, 0), Times(model, 1) }, Is.EqualTo(new double[][] { [2, 7, 12], [0] }));
    }

    [Test]
    public void A_file_is_read_once_for_all_derived_documents()
    {
        ScenarioDocument document = Beside(Replay);
        QueueModel first = document.Read().Policies[0].Model;
        File.Delete(Path.Combine(folder, "log.csv"));
        Assert.That(document.With("servers", "2").Read().Policies[0].Model.Service(), Is.SameAs(first.Service()));
    }

    [Test]
    public void Dates_that_could_be_read_both_ways_need_a_date_order()
    {
        Write("log.csv", "came,took\n01/02/2026 09:00,1\n02/02/2026 09:00,1");
        ScenarioDocument document = Beside(Replay).With("timeUnit", "d");

        Assert.That(Problems(() => document.Read()).Single().Message, Does.Contain("dateOrder"));
        Assert.That(
            Times(document.With("arrivals.dateOrder", "dayFirst").Read().Policies[0].Model),
            Is.EqualTo(new[] { 0, 1 })
        );
        Assert.That(
            Times(document.With("arrivals.dateOrder", "monthFirst").Read().Policies[0].Model),
            Is.EqualTo(new[] { 0, 31 })
        );
    }

    [Test]
    public void A_bad_cell_is_reported_with_both_files_lines()
    {
        Write("log.csv", "came,took\n0,1\n1,-2");
        InputProblem problem = Problems(() => Beside(Replay).Read()).Single();
        Assert.That((problem.Line, problem.Key), Is.EqualTo(((long?)2, "service")));
        Assert.That(problem.Message, Does.Contain("log.csv:3").And.Contain("-2"));
    }

    [TestCase("", new[] { 1.0, 2, 3, 6, 6 })]
    [TestCase(", 'period': '2h'", new[] { 1.0, 2, 3, 6, 1 })]
    [TestCase(", 'period': '1h'", new[] { 2.0, 4, 2, 4, 2 })]
    public void Counts_become_a_rate_in_steps_and_later_periods_are_averaged_in(string period, double[] perMinute)
    {
        Write("counts.csv", "calls\n30\n60\n90\n180");
        QueueModel model = Beside(
                $"'timeUnit': 'min', 'service': 1, 'arrivals': {{'type': 'poisson', 'rate': {{'type': "
                    + $"'counts', 'file': 'counts.csv', 'interval': 30{period}}}}}"
            )
            .Read()
            .Policies[0]
            .Model;
        Assert.That(
            new double[] { 15, 45, 75, 105, 135 }.Select(((PoissonArrivals)model.Classes[0].Arrivals).Rate.At),
            Is.EqualTo(perMinute)
        );
    }

    private static IReadOnlyList<double> Times(QueueModel model, int customerClass = 0) =>
        ((TraceArrivals)model.Classes[customerClass].Arrivals).Times;

    private void Write(string name, string text) => File.WriteAllText(Path.Combine(folder, name), text);

    private ScenarioDocument Beside(string members) => Document(members, Path.Combine(folder, "s.json"));
}
