using System.CommandLine;
using System.Globalization;
using QueueSim.Model;
using QueueSim.Scenarios;
using QueueSim.Scenarios.Csv;
using QueueSim.Studies.Fitting;

namespace QueueSim.Cli.Commands;

/// <summary>The flags that tell fit what a log holds.</summary>
internal static class FitFlags
{
    public static readonly Argument<string> Log = new("LOG")
    {
        Description = "A CSV, gzip or Excel file with a row for each customer.",
    };
    private static readonly Option<string> Arrival = Text(
        "--arrival",
        "COLUMN",
        "The arrival times: timestamps or numbers."
    );
    private static readonly Option<string> Service = Text(
        "--service",
        "COLUMN",
        "The service times: numbers or h:mm:ss, or a sum of columns such as \"0.2*A+3*B\"."
    );
    private static readonly Option<string> ServiceStart = Text(
        "--service-start",
        "COLUMN",
        "When services start; with --service-end, in place of --service."
    );
    private static readonly Option<string> ServiceEnd = Text("--service-end", "COLUMN", "When services end.");
    private static readonly Option<string> ServiceFile = Text(
        "--service-file",
        "FILE",
        "A second CSV file that holds the service times."
    );
    private static readonly Option<bool> SkipEmpty = new("--skip-empty")
    {
        Description = "Take an empty service time for a customer who was never served.",
    };
    private static readonly Option<string> TimeUnit = Text(
        "--time-unit",
        "UNIT",
        "ns, us, ms, s, min, h or d: the unit of the scenario and of plain numbers."
    );
    private static readonly Option<string> ServiceUnit = Text(
        "--service-unit",
        "UNIT",
        "The unit of plain service times, if it is another."
    );
    private static readonly Option<string> Start = Text(
        "--start",
        "CLOCK",
        "The clock at time 0 of plain numbers, as in 07:30."
    );
    private static readonly Option<string> Interval = Text(
        "--interval",
        "TIME",
        "The length of the rate's steps, as in 30min; by default the log decides."
    );
    private static readonly Option<string> Servers = Flags.Whole("--servers", "How many served.", 1, Limits.Servers);

    private static readonly Option<string> Order = Text(
            "--date-order",
            "dayFirst|monthFirst",
            "How to read a date such as 03/04/2026."
        )
        .Checked(text => OrderOf(text) is not null, "dayFirst or monthFirst");

    private static readonly Option<string> Model = Text(
            "--model",
            "KIND",
            "poisson, renewal, markovModulated or trace; by default the tests decide."
        )
        .Checked(
            text => Enum.GetNames<ArrivalKind>().Contains(text, StringComparer.OrdinalIgnoreCase),
            "poisson, renewal, markovModulated or trace"
        );

    private static readonly Option<string> Date = Text(
        "--date",
        "COLUMN",
        "The day, where the times have none; or none."
    );
    private static readonly Option<string> Sheet = Text("--sheet", "NAME", "The sheet of a workbook that has several.");
    private static readonly Option<string[]> Where = Texts(
        "--where",
        "COLUMN=VALUE",
        "Keep only such rows, or with != leave them out. May be repeated."
    );
    private static readonly Option<string> Count = Text(
        "--count",
        "COLUMN",
        "The log has a row for each interval, with so many arrivals; --arrival is its start, --service its mean."
    );
    private static readonly Option<string> Outcome = Text(
        "--outcome",
        "COLUMN",
        "How each stay ended; with --abandoned."
    );
    private static readonly Option<string[]> Abandoned = Texts(
        "--abandoned",
        "VALUE...",
        "The outcomes of those who gave up."
    );
    private static readonly Option<string> Wait = Text(
        "--wait",
        "COLUMN",
        "How long each waited. It gives the patience, and the check against what happened."
    );
    private static readonly Option<string[]> Measure = Texts(
        "--measure",
        "MEASURE",
        "One more measure to check, such as \"serviceLevel(20s)\". May be repeated."
    );
    private static readonly Option<string> Class = Text("--class", "COLUMN", "Make a class for each of its values.");
    private static readonly Option<string> Agent = Text(
        "--agent",
        "COLUMN",
        "Who served. It gives the servers that were at work, and their wrap-up."
    );
    private static readonly Option<string[]> NoAgent = Texts(
        "--no-agent",
        "VALUE",
        "What stands for nobody in that column. May be repeated."
    );

    public static Option[] All =>
        [
            Arrival,
            Date,
            Where,
            Sheet,
            Count,
            Service,
            ServiceStart,
            ServiceEnd,
            ServiceFile,
            SkipEmpty,
            Outcome,
            Abandoned,
            Wait,
            Measure,
            Class,
            Agent,
            NoAgent,
            TimeUnit,
            ServiceUnit,
            Start,
            Order,
            Interval,
            Servers,
            Model,
        ];

    public static FitOptions OptionsOf(CommandContext context) =>
        new(context.Get(Log))
        {
            Arrival = context.Get(Arrival),
            Date = context.Get(Date),
            Sheet = context.Get(Sheet),
            Where = context.Get(Where) ?? [],
            Count = context.Get(Count),
            Outcome = context.Get(Outcome),
            Abandoned = context.Get(Abandoned) ?? [],
            Wait = context.Get(Wait),
            Measures = context.Get(Measure) ?? [],
            Class = context.Get(Class),
            Agent = context.Get(Agent),
            NoAgent = context.Get(NoAgent) ?? [],
            Service = context.Get(Service),
            ServiceStart = context.Get(ServiceStart),
            ServiceEnd = context.Get(ServiceEnd),
            ServiceFile = context.Get(ServiceFile),
            SkipEmptyService = context.Get(SkipEmpty),
            TimeUnit = context.Get(TimeUnit),
            ServiceUnit = context.Get(ServiceUnit),
            Start = context.Get(Start) is { } start ? ScenarioText.ParseClock(start) : null,
            DateOrder = context.Get(Order) is { } order ? OrderOf(order) : null,
            Step = context.Get(Interval) is { } step ? StepOf(step) : null,
            Servers = (int?)context.GetWhole(Servers),
            Model = context.Get(Model) is { } kind ? Enum.Parse<ArrivalKind>(kind, ignoreCase: true) : null,
            Seed = context.GetWhole(Flags.Seed) ?? 1,
        };

    private static DateOrder? OrderOf(string text) =>
        string.Concat(text.Where(char.IsLetterOrDigit)).ToLowerInvariant() switch
        {
            "dayfirst" => DateOrder.DayFirst,
            "monthfirst" => DateOrder.MonthFirst,
            _ => null,
        };

    // The scenario's unit is not known until the log has been read, so a bare number would be a guess.
    private static TimeSpan StepOf(string text) =>
        !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _)
        && ScenarioText.ParseTime(text, "s") is >= 0.001 and <= 86400 and var seconds
            ? TimeSpan.FromSeconds(seconds)
            : throw new InputException(
                $"--interval takes a time with its unit, from 1ms to 1d, as in 30min, not \"{Spelling.Excerpt(text)}\"."
            );

    private static Option<string> Text(string name, string value, string description) =>
        new(name) { Description = description, HelpName = value };

    private static Option<string[]> Texts(string name, string value, string description) =>
        new(name) { Description = description, HelpName = value };
}
