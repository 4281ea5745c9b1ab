using QueueSim.Model;
using QueueSim.Scenarios;
using static QueueSim.Tests.Scenarios.Samples;

namespace QueueSim.Tests.Scenarios.Format;

public class ModelFormatTests
{
    [Test]
    public void The_least_scenario_is_one_class_at_one_station_in_the_steady_state()
    {
        Scenario scenario = Read(Queue);
        (string policy, QueueModel model) = scenario.Policies.Single();
        Station station = model.Stations.Single();

        Assert.That(new[] { policy, model.Classes.Single().Name, station.Name }, Is.All.EqualTo("default"));
        Assert.That(
            (station.Servers.Counts.Single(), station.Discipline, station.Dispatch, model.Horizon),
            Is.EqualTo((1, "fifo", "shared", (Horizon)new SteadyState()))
        );
        Assert.That(
            (scenario.Measures.Count, scenario.Estimator, scenario.Run),
            Is.EqualTo((0, "auto", new RunSettings()))
        );
    }

    [TestCase("'arrivals': {'type': 'trace', 'times': [1]}")]
    [TestCase("'initial': 3")]
    public void Arrivals_that_run_out_are_watched_until_all_have_left(string arrivals) =>
        Assert.That(ModelOf("'service': 1, " + arrivals).Horizon, Is.TypeOf<UntilAllLeave>());

    [Test]
    public void Service_comes_from_the_most_specific_place()
    {
        QueueModel model = ModelOf(
            Poisson
                + """
                , 'service': 1, 'classes': {'plain': {}, 'own': {'service': 3}},
                'stations': {'bare': {}, 'set': {'service': 2}, 'split': {'service': {'byClass': {'own': 4}}}}
                """
        );

        Assert.That(
            model.Stations.Select(station => station.ByClass.Select(each => each.Service.Distribution.Mean)),
            Is.EqualTo(new double[][] { [1, 3], [2, 3], [1, 4] })
        );
    }

    [Test]
    public void A_class_needs_no_service_where_it_never_comes()
    {
        QueueModel model = ModelOf(
            Poisson
                + """
                , 'classes': {'a': {}, 'b': {'entry': 'y'}},
                'stations': {'x': {'service': {'byClass': {'a': 1}}, 'next': {'byClass': {'a': {'y': 0.25}}}}, 'y': {'service': 2}}
                """
        );

        Assert.That(model.Classes.Select(each => each.Entry), Is.EqualTo(new[] { 0, 1 }));
        Assert.That(
            model.Stations[0].ByClass.Select(each => each.Next),
            Is.EqualTo(new Route[][] { [new Route(1, 0.25)], [] })
        );
    }

    [Test]
    public void A_policy_replaces_keys_whole_but_stations_key_by_key_and_shares_the_rest()
    {
        QueueModel[] models =
        [
            .. Read(
                Queue
                    + """
                    , 'patience': 5, 'stations': {'x': {'servers': 2, 'capacity': 9, 'next': 'y'}, 'y': {}},
                    'policies': [{'name': 'a'}, {'name': 'b', 'patience': null, 'discipline': 'lifo', 'stations': {'X': {'waitingRoom': 1}}}]
                    """
            )
                .Policies.Select(policy => policy.Model),
        ];

        Station changed = models[1].Stations[0];
        Assert.That(
            (changed.Name, changed.Servers.Counts[0], changed.Capacity, changed.WaitingRoom),
            Is.EqualTo(("x", 2, (int?)null, (int?)1))
        );
        Assert.That(
            models[1].Stations.Select(station => (station.Discipline, station.ByClass[0].Patience)),
            Is.All.EqualTo(("lifo", (Law)null))
        );
        Assert.That(models[0].Stations[1].ByClass[0].Patience.Distribution.Mean, Is.EqualTo(5));
        Assert.That(models[1].Classes[0].Arrivals, Is.SameAs(models[0].Classes[0].Arrivals));
        Assert.That(models[1].Service(1), Is.SameAs(models[0].Service(0)));
    }

    [Test]
    public void Keys_and_names_may_be_in_any_letter_case()
    {
        Scenario scenario = Read(
            """
            'TIMEUNIT': 'MIN', 'Arrivals': {'TYPE': 'Poisson', 'Rate': '30/H', 'method': 'THINNING'}, 'Service': '90S',
            'Stations': {'Desk': {'Next': 'LAB', 'Discipline': 'PREEMPTIVEPRIORITY'}, 'Lab': {'servers': 'Infinite'}},
            'Measures': ['SERVICELEVEL(30s)[desk]']
            """
        );
        QueueModel model = scenario.Policies[0].Model;
        var arrivals = (PoissonArrivals)model.Classes[0].Arrivals;

        Assert.That((arrivals.Method, arrivals.Rate.Peak), Is.EqualTo((PoissonMethod.Thinning, 0.5)));
        Assert.That(
            (
                model.Stations[0].Discipline,
                model.Stations[0].ByClass[0].Next[0].Station,
                model.Stations[1].Servers.IsInfinite
            ),
            Is.EqualTo(("preemptivePriority", 1, true))
        );
        Assert.That(
            scenario.Measures[0],
            Is.EqualTo(
                new Measure(MeasureKind.ServiceLevel, 0.5) { Station = "Desk", Spelling = "SERVICELEVEL(30s)[desk]" }
            )
        );
    }

    [TestCase("meanWait[vip]", "vip", null)]
    [TestCase("meanWait[a,b]", null, "a,b")]
    [TestCase("meanWait[vip, a,b]", "vip", "a,b")]
    [TestCase("meanWait[a,b,vip]", "vip", "a,b")]
    public void A_measure_is_narrowed_by_class_or_station(string text, string? customerClass, string? station)
    {
        Measure measure = ScenarioText.ParseMeasure(
            text,
            Read(Queue + ", 'classes': {'vip': {}}, 'stations': {'a,b': {}}")
        );
        Assert.That((measure.Class, measure.Station), Is.EqualTo((customerClass, station)));
    }

    [TestCase("90s", 1.5)]
    [TestCase("1h 30min", 90)]
    [TestCase("1e3 ms", 1 / 60.0)]
    [TestCase("2 days", 2880)]
    [TestCase("0.25", 0.25)]
    public void Times_are_turned_into_the_scenarios_unit(string text, double minutes) =>
        Assert.That(ScenarioText.ParseTime(text, "min"), Is.EqualTo(minutes));

    [TestCase("120/h", 2)]
    [TestCase("30 / 15min", 2)]
    [TestCase("1 per second", 60)]
    public void So_are_rates(string text, double perMinute) =>
        Assert.That(Units.ParseRate(text, "min"), Is.EqualTo(perMinute));

    [Test]
    public void Clock_times_count_from_the_start_and_run_on_past_midnight()
    {
        QueueModel model = ModelOf(
            Queue
                + """
                , 'timeUnit': 'h', 'start': '2026-03-12 22:00', 'horizon': {'time': '2026-03-14T06:30'},
                'servers': {'times': ['22:00', '24:00', '2:30 AM', '9h'], 'counts': [1, 2, 3, 4]}
                """
        );

        Assert.That(model.Stations[0].Servers.Times, Is.EqualTo(new[] { 0, 2, 4.5, 9 }));
        Assert.That(model.Horizon, Is.EqualTo(new UntilClose(32.5)));
    }

    [Test]
    public void The_start_may_be_spelt_as_in_a_log(
        [Values("2026/03/25 19:30", "25.03.2026 19:30:00", "3/25/2026 7:30 PM", "25 Mar 2026 19:30")] string text
    ) =>
        Assert.That(
            Read($"{Queue}, 'start': '{text}'").Start,
            Is.EqualTo(new ClockStart(new TimeOnly(19, 30), new DateOnly(2026, 3, 25)))
        );

    [TestCase("{'type': 'exponential', 'rate': '2/min'}", 30, 900)]
    [TestCase("{'type': 'deterministic', 'value': '1min'}", 60, 0)]
    [TestCase("{'type': 'uniform', 'min': -1, 'max': 5}", 2, 3)]
    [TestCase("{'type': 'triangular', 'min': 0, 'mode': 3, 'max': 6}", 3, 1.5)]
    [TestCase("{'type': 'erlang', 'phases': 4, 'mean': 2}", 2, 1)]
    [TestCase("{'type': 'gamma', 'shape': 3, 'scale': 2}", 6, 12)]
    [TestCase("{'type': 'gamma', 'mean': 3, 'sd': 0}", 3, 0)]
    [TestCase("{'type': 'weibull', 'shape': 0.5, 'scale': 3}", 6, 180)]
    [TestCase("{'type': 'weibull', 'mean': 3, 'sd': 2}", 3, 4)]
    [TestCase("{'type': 'lognormal', 'mu': 0, 'sigma': 1}", 1.6487212707, 4.6707742705)]
    [TestCase("{'type': 'normal', 'mean': -3, 'sd': 2}", -3, 4)]
    [TestCase("{'type': 'beta', 'alpha': 1, 'beta': 3, 'max': 4}", 1, 0.6)]
    [TestCase("{'type': 'pareto', 'shape': 3, 'min': 2}", 3, 3)]
    [TestCase("{'type': 'hyperexponential', 'probabilities': [0.75, 0.25], 'means': [1, 5]}", 2, 10)]
    [TestCase("{'type': 'chiSquared', 'df': 5}", 5, 10)]
    [TestCase("{'type': 'studentT', 'df': 4}", 0, 2)]
    [TestCase("{'type': 'fisherF', 'df1': 2, 'df2': 6}", 1.5, 6.75)]
    [TestCase("{'type': 'johnsonSL', 'gamma': 0, 'delta': 1, 'location': 5, 'scale': 2}", 8.2974425414, 18.683097082)]
    [TestCase("{'type': 'johnsonSU', 'gamma': 0, 'delta': 1, 'location': 5, 'scale': 2}", 5, 12.778112198)]
    [TestCase("{'type': 'bezier', 'values': [0, 6], 'cumulative': [0, 1]}", 3, 3)]
    [TestCase("{'type': 'interpolated', 'values': [6, 0, 3]}", 3, 3)]
    [TestCase("{'type': 'interpolated', 'values': [0, 6, 9], 'cumulative': [0, 1, 1]}", 3, 3)]
    [TestCase("{'type': 'hazard', 'rate': 0.5}", 2, 4)]
    [TestCase("{'type': 'discrete', 'values': [0, 3, 6], 'probabilities': [0.3333333, 0.3333333, 0.3333333]}", 3, 6)]
    [TestCase("{'type': 'sequence', 'values': [1, 1, 4]}", 2, 2)]
    [TestCase("{'type': 'geometric', 'p': 0.25}", 4, 12)]
    [TestCase("{'type': 'poisson', 'mean': 3}", 3, 3)]
    [TestCase("{'type': 'binomial', 'trials': 8, 'p': 0.25}", 2, 1.5)]
    [TestCase("{'type': 'negativeBinomial', 'successes': 2, 'p': 0.25}", 8, 24)]
    [TestCase("{'type': 'discreteUniform', 'min': 1, 'max': 5}", 3, 2)]
    [TestCase("{'type': 'hypergeometric', 'population': 5, 'marked': 2, 'draws': 3}", 1.2, 0.36)]
    [TestCase("{'type': 'mixture', 'weights': [3, 1], 'components': [0, 4]}", 1, 3)]
    [TestCase("{'type': 'sum', 'terms': [1, {'type': 'exponential', 'mean': 2}]}", 3, 4)]
    [TestCase("{'type': 'truncated', 'min': 1, 'of': {'type': 'exponential', 'mean': 2}}", 3, 4)]
    [TestCase("{'type': 'orderStatistic', 'rank': 1, 'count': 4, 'of': {'type': 'exponential', 'mean': 2}}", 0.5, 0.25)]
    public void Each_key_of_a_distribution_means_what_it_says(string json, double mean, double variance)
    {
        var distribution = ScenarioText.ReadLaw(Quoted(json)).Distribution;
        Assert.That(
            new[] { distribution.Mean, distribution.Variance },
            Is.EqualTo(new[] { mean, variance }).Within(1e-7)
        );
    }
}
