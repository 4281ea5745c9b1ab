using QueueSim.Model;
using QueueSim.Scenarios;
using QueueSim.Scenarios.Csv;

namespace QueueSim.Studies.Fitting;

/// <summary>Which log to fit, and where its values are. A column goes by its name, or by its number from 1.</summary>
/// <param name="File">A CSV, gzip or Excel file with a row for each customer, or see <see cref="Count"/>.</param>
public sealed record FitOptions(string File)
{
    /// <summary>The column of arrival times. It may be left out if the file has no other.</summary>
    public string? Arrival { get; init; }

    /// <summary>The column that gives times of day their dates, or "none". By default it is looked for.</summary>
    public string? Date { get; init; }

    /// <summary>The sheet of a workbook that has several.</summary>
    public string? Sheet { get; init; }

    /// <summary>Conditions that a row must meet, each as COLUMN=VALUE or COLUMN!=VALUE.</summary>
    public IReadOnlyList<string> Where { get; init; } = [];

    /// <summary>
    /// The column of counts, if the log has a row for each interval. <see cref="Arrival"/> is then its beginning, and
    /// <see cref="Service"/> its mean.
    /// </summary>
    public string? Count { get; init; }

    /// <summary>The column that says how each stay ended.</summary>
    public string? Outcome { get; init; }

    /// <summary>The outcomes of those who gave up.</summary>
    public IReadOnlyList<string> Abandoned { get; init; } = [];

    /// <summary>The column of waits. With it, the scenario is checked against them.</summary>
    public string? Wait { get; init; }

    /// <summary>Measures to check besides the mean wait and the share who give up.</summary>
    public IReadOnlyList<string> Measures { get; init; } = [];

    /// <summary>The column of classes.</summary>
    public string? Class { get; init; }

    /// <summary>The column that says who served.</summary>
    public string? Agent { get; init; }

    /// <summary>What stands in that column for nobody.</summary>
    public IReadOnlyList<string> NoAgent { get; init; } = [];

    /// <summary>
    /// The column of service times, in the log or in <see cref="ServiceFile"/>; or a sum of columns, as in 0.2*A+3*B.
    /// </summary>
    public string? Service { get; init; }

    /// <summary>
    /// The column in which services start; with <see cref="ServiceEnd"/>, in place of <see cref="Service"/>.
    /// </summary>
    public string? ServiceStart { get; init; }

    /// <summary>The column in which services end.</summary>
    public string? ServiceEnd { get; init; }

    /// <summary>A second file that holds the service times.</summary>
    public string? ServiceFile { get; init; }

    /// <summary>
    /// Whether an empty service time is a customer who was never served. Otherwise it is refused.
    /// </summary>
    public bool SkipEmptyService { get; init; }

    /// <summary>
    /// The unit of the scenario, and of plain numbers in the log. By default what the column's name says, or seconds.
    /// </summary>
    public string? TimeUnit { get; init; }

    /// <summary>
    /// The unit of service times that are plain numbers. By default what the column's name says, or
    /// <see cref="TimeUnit"/>.
    /// </summary>
    public string? ServiceUnit { get; init; }

    /// <summary>The clock at time 0 of arrivals that are plain numbers.</summary>
    public ClockStart? Start { get; init; }

    /// <summary>Needed only where the dates could be read both ways.</summary>
    public DateOrder? DateOrder { get; init; }

    /// <summary>The length of the rate's steps. By default it is chosen by AIC.</summary>
    public TimeSpan? Step { get; init; }

    /// <summary>
    /// The scenario's servers. By default those that the log shows, or a few more than are kept busy.
    /// </summary>
    public int? Servers { get; init; }

    /// <summary>The kind of arrivals to write, whatever the tests say. By default they decide.</summary>
    public ArrivalKind? Model { get; init; }

    /// <summary>The seed of the checks, and of the spreading of rounded timestamps.</summary>
    public long Seed { get; init; } = 1;

    internal bool HasServices => this is not { Service: null, ServiceStart: null, ServiceFile: null };

    /// <summary>The log's columns that have a part in the fit, besides the arrivals.</summary>
    internal IEnumerable<string> Columns =>
        new[]
        {
            Date,
            Outcome,
            Wait,
            Class,
            Agent,
            ServiceFile is null ? Service : null,
            ServiceStart,
            ServiceEnd,
        }.OfType<string>();

    internal IEnumerable<string> CheckedMeasures =>
        Measures
            .Select(measure => measure.Trim())
            .Prepend("abandonProbability")
            .Prepend("meanWait")
            .Distinct(Spelling.Comparer);

    internal void Check()
    {
        string? problem = this switch
        {
            { ServiceStart: null, ServiceEnd: not null } or { ServiceStart: not null, ServiceEnd: null } =>
                "--service-start and --service-end go together. Give both.",
            { Service: not null, ServiceStart: not null } =>
                "Give either --service, or --service-start and --service-end.",
            { Outcome: null, Abandoned.Count: > 0 } or { Outcome: not null, Abandoned.Count: 0 } =>
                "--outcome and --abandoned go together. Give the column, and its values for those who gave up.",
            { Count: not null }
                when new[] { Outcome, Wait, Class, Agent, ServiceStart, ServiceFile }.Any(given => given is not null) =>
                "A report has no row for each customer, so --count goes with none of --outcome, --wait, --class, "
                    + "--agent, --service-start and --service-file. To pick one queue, use --where.",
            { Count: not null, Model: not (null or ArrivalKind.Poisson) } =>
                "A report does not show the gaps between arrivals, so they are taken to be Poisson. Leave out --model.",
            { Class: not null, Model: ArrivalKind.Renewal or ArrivalKind.MarkovModulated } =>
                "With --class, the arrivals are Poisson or a trace. Give one of those as --model, or none.",
            { Agent: null, NoAgent.Count: > 0 } => "--no-agent goes with --agent. Name the column of agents.",
            { Agent: not null, Wait: null, ServiceStart: null } =>
                "--agent needs to know when each service began. Add --wait, or --service-start and --service-end.",
            { Wait: not null } or { Agent: not null } when !HasServices || ServiceFile is not null =>
                "--wait and --agent need each customer's own service time. Name its column in the log with --service.",
            { Wait: null, Agent: null, Measures.Count: > 0 } =>
                "--measure is checked against the log's waits. Name their column with --wait.",
            { Step.Ticks: <= 0 } => "--interval must be longer than 0.",
            { Servers: < 1 or > Limits.Servers } => $"--servers must be from 1 to {Limits.Servers:N0}.",
            _ => null,
        };
        if (problem is not null)
        {
            throw new InputException(problem);
        }
    }
}

/// <summary>The kinds of arrivals that a fit chooses from, in order of preference.</summary>
public enum ArrivalKind
{
    /// <summary>A Poisson process, perhaps with steps in its rate, batches, and variation between days.</summary>
    Poisson,

    /// <summary>Independent gaps from one law.</summary>
    Renewal,

    /// <summary>A Poisson process that switches at random between two rates.</summary>
    MarkovModulated,

    /// <summary>The log's own times.</summary>
    Trace,
}
