using QueueSim.Model;
using QueueSim.Tests.Scenarios;
using QueueSim.Tests.Scenarios.Csv;
using static QueueSim.Tests.Runs;

namespace QueueSim.Tests.Simulation;

public class WhatIfTests : LogFiles
{
    private const string Exponential = "{'type': 'exponential', 'mean': 1}";
    private const string Slow = "{'type': 'exponential', 'mean': 3}";
    private const string Rush =
        "'arrivals': {'type': 'poisson', 'rate': {'type': 'steps', 'times': [0, 10], 'values': [3, 1], 'period': 20}}";
    private const string QuickThenSlow =
        $"{{'byTime': {{'times': [0, 10], 'values': [{Exponential}, {Slow}], 'period': 20}}}}";

    [TestCase("{'type': 'poisson', 'rate': 0.2, 'volume': 2}", 0.6)]
    [TestCase("{'type': 'poisson', 'rate': {'type': 'sine', 'mean': 0.2, 'amplitude': 0.1, 'period': 5}}", 0.3)]
    [TestCase("{'type': 'renewal', 'interarrival': {'type': 'uniform', 'min': 1, 'max': 9}, 'volume': 2}", 0.6)]
    [TestCase("{'type': 'markovModulated', 'rates': [0.1, 0.3], 'switching': [[0, 1], [1, 0]]}", 0.3)]
    [TestCase("{'type': 'population', 'size': 3, 'think': 9}", 0.5)]
    public void Volume_multiplies_every_kind_of_arrivals(string arrivals, double rate) =>
        Run($"'arrivals': {arrivals}, 'volume': 1.5, 'service': 1, 'servers': 'infinite', 'measures': ['throughput']")
            .Results[0]
            .AssertNear(rate);

    // Pollaczek and Khinchine's formula at a rate of 0.25, from each law's first two moments.
    [TestCase("{'type': 'exponential', 'mean': 1, 'multiplyBy': 2}", 2, 8)]
    [TestCase("{'type': 'lognormal', 'mean': 1, 'sd': 0.5, 'multiplyBy': 2, 'add': 0.5}", 2.5, 7.25)]
    [TestCase("{'type': 'uniform', 'min': 0, 'max': 4, 'add': -1}", 1.125, 2.25)]
    [TestCase("{'type': 'geometric', 'p': 0.5, 'multiplyBy': 0.7}", 1.4, 2.94)]
    [TestCase(
        "{'type': 'mixture', 'weights': [1, 1], 'components': [1, {'type': 'deterministic', 'value': 1, 'add': 2}]}",
        2,
        5
    )]
    public void A_scaled_law_gives_the_waits_of_its_moments(string law, double mean, double square)
    {
        double wait = 0.25 * square / (2 * (1 - 0.25 * mean));
        foreach (string estimator in new[] { "raw", "auto" })
        {
            var row = Run(
                $"'arrivals': {{'type': 'poisson', 'rate': 0.25}}, 'service': {law}, 'measures': ['meanWait']",
                estimator
            ).Results[0];
            row.AssertNear(wait);
            Assert.That(row.Exact, Is.EqualTo(wait).Within(1e-6));
        }
    }

    [TestCase(-0.02, false)]
    [TestCase(-1, true)]
    public void Times_that_would_be_negative_get_a_warning_if_they_are_many(double add, bool warns) =>
        Assert.That(
            Runs.Simulator.Validate(
                    Samples.Read(
                        FormattableString.Invariant(
                            $"{Samples.Poisson}, 'service': {{'type': 'uniform', 'min': 0, 'max': 4, 'add': {add}}}"
                        )
                    )
                )
                .Any(warning => warning.Code == "floored"),
            Is.EqualTo(warns)
        );

    // Three in four come in the quick half, so the mean service is 1.5, and the load 3.
    [Test]
    public void A_law_that_goes_by_time_is_weighed_by_the_arrivals([Values("raw", "auto")] string estimator)
    {
        var rows = Run(
            $"{Rush}, 'service': {QuickThenSlow}, 'servers': 'infinite', 'measures': ['meanSojourn', 'meanInSystem']",
            estimator
        ).Results;

        rows[0].AssertNear(1.5);
        rows[1].AssertNear(3);
        Assert.That(rows.Select(row => row.Exact), Has.All.Null);
        Assert.That(Refusal($"{Rush}, 'service': {QuickThenSlow}, 'servers': 3"), Does.Contain("load"));
        Assert.That(
            () => Runs.Simulator.Validate(Samples.Read($"{Rush}, 'service': {QuickThenSlow}, 'servers': 4")),
            Throws.Nothing
        );
    }

    [Test]
    public void A_patience_goes_by_the_arrival_at_the_station_and_the_long_run_by_the_last_law()
    {
        var rows = Trace(
            "'arrivals': {'type': 'trace', 'times': [0, 4, 5]}, 'service': 100, "
                + "'patience': {'byTime': {'times': [0, 5], 'values': [2, 7]}, 'multiplyBy': 2}"
        );

        Assert.That(rows.Select(row => row.Wait), Is.EqualTo(new[] { 0, 4, 14 }));
        Run(
            $"{Samples.Poisson}, 'service': "
                + $"{{'byTime': {{'times': [0, 5], 'values': [{Slow}, {Exponential}]}}}}, 'measures': ['meanWait']"
        )
            .Results[0]
            .AssertNear(1);
    }

    [TestCase($"{Rush}, 'service': {QuickThenSlow}, 'patience': {QuickThenSlow}")]
    [TestCase($"'arrivals': {{'type': 'trace', 'times': [0, 1, 2, 7, 8, 15], 'volume': 4.5}}, 'service': {Slow}")]
    public void Every_estimator_agrees_with_raw_or_refuses(string system)
    {
        string members =
            $"{system}, 'servers': 3, 'horizon': {{'time': 20}}, 'measures': ['meanWait'], 'run': "
            + $"{{'replications': 8192}}";
        var raw = Run(members.Replace("8192", "8192, 'seed': 2", StringComparison.Ordinal), "raw").Results[0];
        List<string> accepted = [];
        foreach (string estimator in Runs.Simulator.EstimatorNames)
        {
            try
            {
                Run(members, estimator).Results[0].AssertAgrees(raw);
                accepted.Add(estimator);
            }
            catch (InputException refusal)
            {
                Assert.That(refusal.Problems[0].Key, Is.EqualTo("estimator"));
            }
        }

        Assert.That(accepted, Does.Contain("antithetic").And.Not.Contain("lindley"));
    }

    [Test]
    public void A_heavy_tail_in_one_stretch_is_drawn_on_purpose()
    {
        const string Rare = "{'type': 'discrete', 'values': [1, 10001], 'probabilities': [0.99999, 0.00001]}";
        var row = Run(
            $"{Samples.Poisson}, 'service': "
                + $"{{'byTime': {{'times': [0, 10], 'values': [1, {Rare}]}}, 'multiplyBy': 2}}, "
                + "'servers': 'infinite', 'horizon': {'time': 20}, 'measures': ['meanSojourn']"
        ).Results[0];

        row.AssertNear(2.1);
        Assert.That(row.Oversampled, Is.Not.Empty);
    }

    [Test]
    public void A_copy_of_a_row_brings_its_own_service_time([Values(0.5, 2, 3.5)] double volume)
    {
        string path = Save(
            "at,a,b\n" + string.Concat(Enumerable.Range(0, 400).Select(row => $"{399 - row},{399 - row},1\n"))
        );
        string file = Path.GetFileName(path);
        var rows = Runs.Simulator.Trace(
            Samples
                .Document(
                    "'arrivals': "
                        + $"{{'type': 'trace', 'file': '{file}', 'column': 'at', 'speedUp': 2}}, "
                        + FormattableString.Invariant($"'volume': {volume}, 'servers': 'infinite', ")
                        + $"'service': {{'type': 'sequence', 'file': '{file}', 'columns': {{'a': 0.5, 'b': 3}}}}",
                    Path.Combine(Folder, "s.json")
                )
                .Read()
        );

        // A row's service tells its time, so each copy shows as one shift.
        var shifts = rows.CountBy(row => Math.Round((row.Arrival - (row.Service - 3) + 199.5) % 199.5, 6)).ToList();
        Assert.That(shifts, Has.Count.EqualTo(Math.Ceiling(volume)));
        Assert.That(rows, Has.Count.EqualTo(400 * volume).Within(double.IsInteger(volume) ? 0 : 45));
    }

    [TestCase(3, 1)]
    [TestCase(14, 7)]
    public void A_trace_of_several_days_is_shifted_by_whole_days_or_weeks(int days, int step)
    {
        double[] times =
        [
            .. Enumerable.Range(0, days).SelectMany(day => new[] { 24.0 * day + 9, 24.0 * day + 10 + day / 4.0 }),
        ];
        var model = QueueModel.Of(
            new TraceArrivals(times) { Day = 24 }.WithVolume(2),
            Samples.ModelOf(Samples.Queue).Service()
        );
        var scenario = new Scenario { Policies = [new("only", model with { Horizon = new UntilAllLeave() })] };
        IEnumerable<double> Phases(IEnumerable<double> all) => all.Select(time => time % (24 * step)).Order();
        double[] arrivals = [.. Runs.Simulator.Trace(scenario).Select(row => row.Arrival)];

        Assert.That(Phases(arrivals), Is.EqualTo(Phases([.. times, .. times])));
        Assert.That(arrivals, Is.Not.EquivalentTo((double[])[.. times, .. times]));
    }

    [TestCase("'arrivals': {'type': 'trace', 'times': [0, 1], 'volume': 2e7}, 'service': 1", "limit")]
    [TestCase("'arrivals': {'type': 'population', 'size': 2, 'think': 1}, 'volume': 0.1, 'service': 1", "no members")]
    [TestCase("'initial': 3, 'volume': 2, 'service': 1", "no arrivals")]
    [TestCase(
        $"{Samples.Poisson}, 'service': {{'type': 'uniform', 'min': 0, 'max': 1, 'multiplyBy': -1}}",
        "multiplyBy"
    )]
    [TestCase($"{Samples.Poisson}, 'service': {{'byTime': {{'times': [0, 1], 'values': [1]}}}}", "values")]
    [TestCase($"{Samples.Queue}, 'wrapUp': {QuickThenSlow}", "wrapUp")]
    [TestCase(
        "'arrivals': {'type': 'trace', 'times': [0, 1], 'volume': 2, 'batch': 2}, 'service': "
            + "{'type': 'sequence', 'values': [1, 2]}",
        "own row"
    )]
    [TestCase(
        "'arrivals': {'type': 'poisson', 'rate': 1, 'batch': {'type': 'geometric', 'p': 0.5, "
            + "'multiplyBy': 1.5}}, 'service': 0.1",
        "whole"
    )]
    public void What_has_no_meaning_is_refused(string members, string words) =>
        Assert.That(Refusal(members), Does.Contain(words));
}
