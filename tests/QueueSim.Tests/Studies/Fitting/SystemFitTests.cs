using MathNet.Numerics.Distributions;
using QueueSim.Model;
using QueueSim.Studies.Fitting;
using QueueSim.Tests.Scenarios;
using QueueSim.Tests.Scenarios.Csv;
using static System.FormattableString;
using static QueueSim.Tests.Studies.Fitting.CallCentre;

namespace QueueSim.Tests.Studies.Fitting;

/// <summary>Logs with waits, outcomes, classes and agents, and reports that have only counts.</summary>
public class SystemFitTests : LogFiles
{
    private Random random;

    [SetUp]
    public void Seed() => random = new Random(1);

    [Test]
    public void A_call_centre_gives_back_its_agents_its_wrap_up_and_its_patience()
    {
        var fit = Fit(new(random) { WrapUp = () => Exponential.Sample(random, 1 / 40.0) });
        var station = ModelOf(fit).Stations[0];
        var (service, patience) = (station.ByClass[0].Service, station.ByClass[0].Patience);

        Assert.That(station.Servers.Counts, Is.EqualTo(new[] { 5 }));
        Assert.That(service.Distribution.Mean, Is.EqualTo(180).Within(4 * 127 / Math.Sqrt(service.FittedTo.Value)));
        Assert.That(patience.Distribution.Mean, Is.EqualTo(200).Within(4 * 200 / Math.Sqrt(patience.FittedTo.Value)));
        Assert.That(
            station.WrapUp.Distribution.Mean,
            Is.EqualTo(40).Within(4 * 40 / Math.Sqrt(station.WrapUp.FittedTo.Value))
        );
        Assert.That(
            (fit.ArrivalKind, fit.AgreesWithLog, service.ByTime),
            Is.EqualTo((ArrivalKind.Poisson, (bool?)true, (LawSchedule)null))
        );
        Assert.That(fit.Evidence.Past.MissedHours, Is.Empty);
        Assert.That((fit.Evidence.Past.Hours.Count, fit.Evidence.Past.Days.Count), Is.EqualTo((8, 10)));
    }

    [Test]
    public void Breaks_take_agents_off_the_shifts_and_the_other_days_bear_that_out()
    {
        var fit = Fit(new(random) { HasBreaks = true });
        var (servers, tuning) = (ModelOf(fit).Stations[0].Servers, fit.Evidence.Tuning);
        int At(double hour) => servers.Counts[servers.Times.Count(time => time <= (hour - 8) * Hour) - 1];

        Assert.That(new[] { At(9), At(12), At(13), At(15) }, Is.EqualTo(new[] { 5, 4, 4, 5 }));
        Assert.That((tuning.TunedOn, tuning.CheckedOn), Is.EqualTo((5, 5)));
        Assert.That(tuning.HeldOut.Select(row => row.Agrees), Has.All.True);
        Assert.That(ModelOf(fit).Stations[0].WrapUp, Is.Null);
    }

    [Test]
    public void Waits_alone_show_the_servers_and_a_wrong_count_disagrees()
    {
        var options = OptionsFor(new(random)) with { Agent = null, NoAgent = [] };

        Assert.That(ModelOf(Runs.Simulator.Fit(options)).Stations[0].Servers.Counts, Is.EqualTo(new[] { 5 }));
        Assert.That(Runs.Simulator.Fit(options with { Servers = 6 }).AgreesWithLog, Is.False);
    }

    [Test]
    public void Talk_times_of_zero_can_name_those_who_hung_up()
    {
        var options = OptionsFor(new(random) { Days = 2, Talk = (_, _) => 1 + Exponential.Sample(random, 1 / 200.0) });
        Assert.That(
            Runs.Simulator.Fit(options with { Outcome = "talk", Abandoned = ["0"] }).Evidence.Log.GaveUp,
            Is.EqualTo(new LogData(options, new()).GaveUp)
        );
    }

    [Test]
    public void A_count_that_is_right_only_on_average_misses_its_hours()
    {
        var fit = Runs.Simulator.Fit(
            OptionsFor(new(random) { Days = 30, HasBreaks = true }) with
            {
                Agent = null,
                NoAgent = [],
                Servers = 5,
            }
        );
        Assert.That(
            fit.Evidence.Past.MissedHours.Select(hour => hour.Number),
            Is.SupersetOf(new[] { 12, 13 }).And.No.Member(9)
        );
    }

    // Nearly all who wait are served, so the waits of those who hang up say little by themselves.
    [Test]
    public void Patience_that_is_not_exponential_is_found_behind_the_censoring()
    {
        var fit = Fit(
            new(random)
            {
                Days = 30,
                Agents = 4,
                Patience = _ => Weibull.Sample(random, 2, 200),
            }
        );
        var law = ModelOf(fit).Stations[0].ByClass[0].Patience.Distribution;

        foreach (double wait in new[] { 50, 100, 200 })
        {
            double hazard = Math.Pow(wait / 200, 2),
                seen = fit.Evidence.Patience.Steps.Where(step => step.From < wait).Sum(step => step.GaveUp);
            Assert.That(-Math.Log(law.Survival(wait)), Is.EqualTo(hazard).Within(6 * hazard / Math.Sqrt(seen)));
            Assert.That(
                -Math.Log(fit.Evidence.Patience.Survival(wait)),
                Is.EqualTo(hazard).Within(6 * hazard / Math.Sqrt(seen))
            );
        }
    }

    [TestCase(true, null)]
    [TestCase(false, ArrivalKind.Trace)]
    public void Classes_get_their_own_arrivals_service_patience_and_priority(bool membersGoFirst, ArrivalKind? kind)
    {
        var centre = new CallCentre(random)
        {
            Agents = 4,
            MembersGoFirst = membersGoFirst,
            Talk = (isMember, _) => Exponential.Sample(random, isMember ? 1 / 300.0 : 1 / 120.0),
            Patience = isMember => Exponential.Sample(random, isMember ? 1 / 100.0 : 1 / 400.0),
        };
        var fit = Runs.Simulator.Fit(
            OptionsFor(centre) with
            {
                Class = "kind",
                Model = kind,
                Measures = ["meanWait[member]"],
            }
        );
        var model = ModelOf(fit);
        int member = model.Classes[0].Name == "member" ? 0 : 1;
        var own = model.Stations[0].ByClass[member];
        double perDay = model.Classes[member].Arrivals switch
        {
            PoissonArrivals poisson => poisson.Rate.Integral(8 * Hour),
            var trace => ((TraceArrivals)trace).Times.Count / 10.0,
        };

        Assert.That(perDay, Is.EqualTo(168).Within(4 * Math.Sqrt(16.8)));
        Assert.That(
            own.Service.Distribution.Mean,
            Is.EqualTo(300).Within(4 * 300 / Math.Sqrt(own.Service.FittedTo.Value))
        );
        Assert.That(
            own.Patience.Distribution.Mean,
            Is.EqualTo(100).Within(4 * 100 / Math.Sqrt(own.Patience.FittedTo.Value))
        );
        Assert.That(model.Classes[member].Priority < model.Classes[1 - member].Priority, Is.EqualTo(membersGoFirst));
        Assert.That(fit.AgreesWithLog, Is.True);
    }

    [Test]
    public void Slower_afternoons_get_a_law_of_their_own()
    {
        var fit = Fit(
            new(random) { Talk = (_, hour) => Exponential.Sample(random, hour < 13 ? 1 / 150.0 : 1 / 240.0) }
        );
        var schedule = ModelOf(fit).Service().ByTime;
        var afternoon = schedule.Values[1];

        Assert.That(schedule.Times, Is.EqualTo(new[] { 0, 5 * Hour }));
        Assert.That(afternoon.Distribution.Mean, Is.EqualTo(240).Within(4 * 240 / Math.Sqrt(afternoon.FittedTo.Value)));
    }

    [Test]
    public void Those_who_gave_up_with_no_wait_are_left_out_of_the_fit_and_of_its_trace()
    {
        string log = Save(
            "at,wait,talk,result\n0,0,10,ok\n1,0,0,hang\n2,3,N/A,HANG\n3,,0,left\n4,6,10,ok\n5,2,0,left\n"
        );
        var fit = Runs.Simulator.Fit(
            new(log)
            {
                Arrival = "at",
                Service = "talk",
                Wait = "wait",
                Outcome = "result",
                Abandoned = ["hang", "left"],
            }
        );

        Assert.That(((TraceArrivals)ModelOf(fit).Classes[0].Arrivals).Times, Is.EqualTo(new[] { 0, 2, 4, 5 }));
        Assert.That(fit.Evidence.Log.Services, Is.EqualTo(new[] { 10, 10 }));
        Assert.That(fit.Evidence.Past.Rows.Select(row => row.Observed), Is.EqualTo(new[] { 2.75, 0.5 }));
        Assert.That(fit.Evidence.Log.Notes, Has.One.StartWith("2 who gave up with no wait"));
    }

    // Short jobs come in the busy minutes, so the work is level, though the arrivals are not.
    [Test]
    public void Service_times_stay_with_their_arrivals_where_that_matters()
    {
        double now = 0;
        string rows = string.Concat(
            Enumerable
                .Range(0, 6000)
                .Select(_ =>
                {
                    double rate = now % 1200 < 600 ? 1.5 : 0.5;
                    return Invariant(
                        $"{now += Exponential.Sample(random, rate):F3},{random.Next(1, 200) / rate:F0},1\n"
                    );
                })
        );
        var fit = Runs.Simulator.Fit(
            new(Save("at,tokens,images\n" + rows))
            {
                Arrival = "at",
                Service = "1e-1*tokens + images*2 - 1",
                Servers = 14,
            }
        );
        double[] tokens = [.. rows.Split('\n')[..^1].Select(row => double.Parse(row.Split(',')[1], null))];

        Assert.That(fit.ArrivalKind, Is.EqualTo(ArrivalKind.Trace));
        Assert.That(ModelOf(fit).Service().Sequence, Is.EqualTo(tokens.Select(count => count / 10 + 1)).Within(1e-9));
    }

    [Test]
    public void A_report_is_refused_as_a_log_and_fitted_with_its_counts()
    {
        double[] truth = [20, 60, 100, 120, 90, 50, 30, 10];
        string rows = string.Concat(
            from day in Enumerable.Range(16, 5)
            from slot in Enumerable.Range(0, truth.Length)
            let start = new DateTime(2026, 3, day, 9, 15, 0).AddMinutes(30 * slot)
            select Invariant($"{start:s},{Poisson.Sample(random, truth[slot])},200\n")
        );
        var options = new FitOptions(Save($"start,Offered,aht\n{rows}Total,1,1\n"))
        {
            Arrival = "start",
            Service = "aht",
        };
        var scenario = Runs.Simulator.Fit(options with { Count = "offered" }).ToScenario();
        var model = scenario.Policies[0].Model;
        var rate = ((PoissonArrivals)model.Classes[0].Arrivals).Rate;

        Assert.That(
            ProblemOf(() => Runs.Simulator.Fit(options with { File = Save($"start,Offered,aht\n{rows}") })).Message,
            Does.Contain("--count")
        );
        Assert.That(
            (scenario.Start.Time, model.Horizon),
            Is.EqualTo((new TimeOnly(9, 15), (Horizon)new UntilClose(4 * Hour)))
        );
        Assert.That(model.Service().Distribution.Mean, Is.EqualTo(200));
        foreach (var (slot, count) in truth.Index())
        {
            Assert.That(1800 * rate.At(1800 * slot + 1), Is.EqualTo(count).Within(4 * Math.Sqrt(count / 5)));
        }
    }

    [Test]
    public void A_book_of_appointments_still_fits()
    {
        string rows = string.Concat(
            Enumerable
                .Range(0, 40)
                .Select(i =>
                    Invariant($"{new TimeOnly(8, 0).AddMinutes(15 * i):HH:mm},{1000 + i},")
                    + $"{random.Next(18, 90)},{random.Next(1, 4)},{random.Next(300, 900)}\n"
                )
        );
        var fit = Runs.Simulator.Fit(
            new(Save("at,patient,age,room,took\n" + rows)) { Arrival = "at", Service = "took" }
        );

        Assert.That(((RenewalArrivals)ModelOf(fit).Classes[0].Arrivals).Gap.Distribution.Mean, Is.EqualTo(900));
    }

    [TestCase("at,talk\n46093.3125,200\n46093.5,100", "d", "--service-unit")]
    [TestCase("at,talk\n1,0\n2,0\n4,0\n8,100", null, "--abandoned")]
    public void Service_times_that_may_be_something_else_get_a_warning(string text, string? unit, string cure) =>
        Assert.That(
            Runs.Simulator.Fit(
                new(Save(text))
                {
                    Arrival = "at",
                    Service = "talk",
                    TimeUnit = unit,
                }
            ).Evidence.Log.Warnings,
            Has.One.Contain(cure)
        );

    private static QueueModel ModelOf(FitResult fit) => fit.ToScenario().Policies[0].Model;

    private FitResult Fit(CallCentre centre) => Runs.Simulator.Fit(OptionsFor(centre));

    private FitOptions OptionsFor(CallCentre centre) =>
        new(Save(centre.Log()))
        {
            Arrival = "time",
            Service = "talk",
            Wait = "wait",
            Outcome = "result",
            Abandoned = ["HANG"],
            Agent = "agent",
            NoAgent = ["nobody"],
        };
}
