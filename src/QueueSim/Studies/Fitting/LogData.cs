using QueueSim.Model;
using QueueSim.Scenarios;
using QueueSim.Scenarios.Csv;

namespace QueueSim.Studies.Fitting;

/// <summary>The values that a fit works on, in the scenario's unit and in order of arrival.</summary>
internal sealed class LogData
{
    // With more, a column is hardly one of classes, and each would have too few customers to be fitted.
    private const int MostClasses = 30;
    private const int MostAgents = 100_000;

    // Few queues are so slow, and waits in milliseconds beside services in seconds nearly always look it.
    private const int SuspectWaitInServices = 30;

    private readonly CsvLog log,
        serviceLog;

    public LogData(FitOptions options, CsvOptions csv)
    {
        options.Check();
        log = CsvLog.Open(options.File, csv with { Date = options.Date, Sheet = options.Sheet, Where = options.Where });
        serviceLog = options.ServiceFile is null ? log : CsvLog.Open(options.ServiceFile, csv);
        if (options.Count is not null)
        {
            TimeUnit = DurationReader.Unit(options.TimeUnit) ?? DurationReader.ServiceUnit(options, log) ?? "s";
            Report = new IntervalCounts(log, options, TimeUnit);
            (Times, Start) = (Report.Markers(), Report.Start);
            return;
        }

        var outcomes = new LogOutcomes(log, options);
        var customers = outcomes.Customers;
        TimeUnit = ChooseUnit(customers, options);
        var arrivals = customers.Arrivals(options.Arrival, Units.SecondsIn(TimeUnit), options.Start);
        (Times, Start) = (arrivals.Times as double[] ?? [.. arrivals.Times], arrivals.Start);
        ArrivalSource = ColumnSource
            .Of(
                log.With(log.Options with { DateOrder = customers.Times.Order }),
                (options.Arrival ?? log.NameOf(null), 1)
            )
            ?.Where(outcomes.OfCustomers);
        if (options.Model is null)
        {
            IntervalCounts.RefuseIfLikeOne(customers, options, Times, Second);
        }

        var durations = new DurationReader(options, TimeUnit);
        GaveUp = outcomes.GaveUp is { } gaveUp ? arrivals.InTimeOrder(gaveUp) : null;
        if (options.ServiceFile is not null)
        {
            Services = Array.FindAll(durations.Services(serviceLog, null, []), double.IsFinite);
        }
        else if (options.HasServices)
        {
            bool[]? isServed = outcomes.GaveUp is null ? null : Array.ConvertAll(outcomes.GaveUp, each => !each);
            ServiceOf = arrivals.InTimeOrder(durations.Services(customers, isServed, outcomes.OfServed));
            Services = Array.Exists(ServiceOf, double.IsNaN) ? Array.FindAll(ServiceOf, double.IsFinite) : ServiceOf;
            NoteTheUnserved();
        }

        ServiceSource = durations.Source;
        Waits =
            options.Wait is { } wait ? arrivals.InTimeOrder(durations.Waits(customers, wait))
            : options.Agent is not null ? arrivals.InTimeOrder(WaitsUntilStart(customers, options))
            : null;
        if (Waits is not null && Waits.Average() > SuspectWaitInServices * Services!.Average())
        {
            log.Warn(
                $"The mean wait is over {SuspectWaitInServices} times the mean service. If the waits "
                    + "are in another unit, "
                    + "put it in their column's name, as in wait_ms."
            );
        }

        Labels InTimeOrder(Labels labels) => labels with { Codes = arrivals.InTimeOrder(labels.Codes) };
        if (options.Class is { } column)
        {
            Classes = InTimeOrder(Labels.Read(customers, column, MostClasses, "classes"));
            ClassColumn = ColumnSource.NameFor(log, column);
        }

        Agents = options.Agent is { } agent ? InTimeOrder(Labels.Read(customers, agent, MostAgents, "agents")) : null;
        if (new[] { Times, Services ?? [], Waits ?? [] }.Any(values => values.Any(value => value > Limits.Magnitude)))
        {
            throw log.Source.Refusal($"A time is past the limit of {Spelling.Show(Limits.Magnitude)}. Correct it.");
        }
    }

    /// <summary>The arrival times. For a report they only mark the intervals in which somebody came.</summary>
    public double[] Times { get; }

    /// <summary>Null unless the log has a row for each interval.</summary>
    public IntervalCounts? Report { get; }

    public long Customers => Report?.Total ?? Times.Length;

    /// <summary>The clock at time 0, if it is known.</summary>
    public ClockStart? Start { get; }

    /// <summary>Those of the customers who were served.</summary>
    public double[]? Services { get; }

    /// <summary>Each arrival's own service time, or NaN. Null if the log itself has none.</summary>
    public double[]? ServiceOf { get; }

    /// <summary>Whether every arrival has its own service time.</summary>
    public bool ArePaired => ServiceOf is not null && Services!.Length == Times.Length;

    public double[]? Waits { get; }

    public bool[]? GaveUp { get; }

    public Labels? Classes { get; }

    /// <summary>The column of classes, as a condition names it.</summary>
    public string? ClassColumn { get; }

    public Labels? Agents { get; }

    public string TimeUnit { get; }

    /// <summary>One second, in the scenario's unit.</summary>
    public double Second => 1 / Units.SecondsIn(TimeUnit);

    public double Hour => TimeSpan.SecondsPerHour * Second;

    public double Day => TimeSpan.SecondsPerDay * Second;

    /// <summary>The last midnight before time 0, or at it. With no clock it is time 0.</summary>
    public double Midnight => -(Start?.Time.ToTimeSpan().TotalSeconds ?? 0) * Second;

    /// <summary>Null unless a scenario would read the same arrivals from the file.</summary>
    public ColumnSource? ArrivalSource { get; }

    /// <summary>Likewise for the service times.</summary>
    public ColumnSource? ServiceSource { get; }

    public IEnumerable<string> Notes => log.Notes.Union(serviceLog.Notes);

    public IEnumerable<string> Warnings => log.Warnings.Union(serviceLog.Warnings);

    public int ClassOf(int arrival) => Classes?.Codes[arrival] ?? 0;

    public bool WasServed(int arrival) => GaveUp?[arrival] != true && !double.IsNaN(ServiceOf?[arrival] ?? 0);

    /// <summary>The hour of the clock, from 0 to 23.</summary>
    public int HourOf(double time) => (int)((Math.Floor((time - Midnight) / Hour + 1e-9) % 24 + 24) % 24);

    // Timestamps suit any unit. In that of the service times, the scenario shows the log's own numbers.
    private string ChooseUnit(CsvLog customers, FitOptions options)
    {
        if (DurationReader.Unit(options.TimeUnit) is { } given)
        {
            return given;
        }

        if (!customers.HoldsNumbers(options.Arrival) || !customers.HoldsPlainTimes(options.Arrival))
        {
            return DurationReader.ServiceUnit(options, serviceLog) ?? "s";
        }

        string? named = customers.UnitOf(options.Arrival);
        log.Note(
            $"The arrival times are plain numbers, taken to be in {named ?? "s"}"
                + $"{(named is null ? "" : " from the column's name")}; --time-unit says otherwise."
        );
        return named ?? "s";
    }

    private void NoteTheUnserved()
    {
        if (ServiceOf!.Length - Services!.Length - (GaveUp?.Count(each => each) ?? 0) is > 0 and int unserved)
        {
            log.Note(
                $"{unserved:N0} rows have no service time. "
                    + "They count as arrivals, and the scenario serves them like the rest."
            );
        }
    }

    private double[] WaitsUntilStart(CsvLog customers, FitOptions options) =>
        Array.TrueForAll(ServiceOf!, double.IsFinite)
            ? customers.Between(options.Arrival!, options.ServiceStart!, Units.SecondsIn(TimeUnit))
            : throw new InputException("Some were not served, so their waits have no end. Name the waits with --wait.");
}
