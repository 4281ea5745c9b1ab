using System.CommandLine;
using QueueSim.Cli.Output;
using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Reporting.Charts;
using QueueSim.Reporting.Fitting;
using QueueSim.Reporting.Text;
using QueueSim.Scenarios;
using QueueSim.Scenarios.Csv;
using QueueSim.Studies.Fitting;

namespace QueueSim.Cli.Commands;

internal sealed class FitCommand : ToolCommand
{
    private const string ScenarioFile = "scenario.json";

    private static readonly Argument<string> Log = new("LOG")
    {
        Description = "A CSV file with a row for each customer.",
    };
    private static readonly Option<string> Arrival = Text(
        "--arrival",
        "COLUMN",
        "The arrival times: timestamps or numbers."
    );
    private static readonly Option<string> Service = Text(
        "--service",
        "COLUMN",
        "The service times: numbers or h:mm:ss."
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
        Description = "Take an empty --service cell for a customer who was never served.",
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
        .Checked(text => CsvOptions.ParseDateOrder(text) is not null, "dayFirst or monthFirst");

    private static readonly Option<string> Model = Text(
            "--model",
            "KIND",
            "poisson, renewal, markovModulated or trace; by default the tests decide."
        )
        .Checked(
            text => Enum.GetNames<ArrivalKind>().Contains(text, StringComparer.OrdinalIgnoreCase),
            "poisson, renewal, markovModulated or trace"
        );

    public FitCommand()
        : base(
            "fit",
            "Print a scenario fitted to a CSV log, and explain it on standard error.",
            "queuesim fit calls.csv --arrival time --service talk > calls.json",
            "queuesim fit arrivals.csv --service-file services.csv --start 07:30 --out fit"
        )
    {
        Add(Log);
        Option[] options =
        [
            Arrival,
            Service,
            ServiceStart,
            ServiceEnd,
            ServiceFile,
            SkipEmpty,
            TimeUnit,
            ServiceUnit,
            Start,
            Order,
            Interval,
            Servers,
            Model,
            Flags.Seed,
            Flags.Threads,
            Flags.Out,
        ];
        Array.ForEach(options, Add);
    }

    public override int Run(CommandContext context)
    {
        OutputFolder? folder = context.OutFolder;
        FitResult fit;
        ChartFile[] charts;
        using (var bar = new ProgressLine(context.Terminal, context.Log))
        {
            var run = new RunOptions
            {
                Threads = context.Threads,
                Cancellation = context.Cancellation,
                Progress = bar,
            };
            fit = LogFitter.Fit(context.Simulator, OptionsOf(context), run, new Reading(bar));
            charts = folder is null ? [] : [.. FitCharts.Of(fit.Evidence, WaitTails.Of(fit.Evidence))];
        }

        context.Out.Write(fit.Json);
        context.Out.Flush();
        var explanation = new Terminal(context.Error, context.Error);
        foreach (string line in new FitText(fit.Evidence).Lines())
        {
            (line.StartsWith(' ') ? explanation.Say : (Action<string>)explanation.Paragraph)(line);
        }

        if (folder is not null)
        {
            context.NoteInputs(context.Get(Log), context.Get(ServiceFile));
            folder.WriteScenario(ScenarioFile, fit.Json);
            Array.ForEach(charts, folder.Write);
            context.Terminal.Say($"Wrote {folder.PathOf(ScenarioFile)} and {Numbers.Count(charts.Length, "chart")}.");
        }

        return ExitCode.Done;
    }

    private static Option<string> Text(string name, string value, string description) =>
        new(name) { Description = description, HelpName = value };

    private static FitOptions OptionsOf(CommandContext context) =>
        new(context.Get(Log))
        {
            Arrival = context.Get(Arrival),
            Service = context.Get(Service),
            ServiceStart = context.Get(ServiceStart),
            ServiceEnd = context.Get(ServiceEnd),
            ServiceFile = context.Get(ServiceFile),
            SkipEmptyService = context.Get(SkipEmpty),
            TimeUnit = context.Get(TimeUnit),
            ServiceUnit = context.Get(ServiceUnit),
            Start = context.Get(Start) is { } start ? ClockText.Parse(start) : null,
            DateOrder = context.Get(Order) is { } order ? CsvOptions.ParseDateOrder(order) : null,
            Step = context.Get(Interval) is { } step ? StepOf(step) : null,
            Servers = (int?)context.GetWhole(Servers),
            Model = context.Get(Model) is { } kind ? Enum.Parse<ArrivalKind>(kind, ignoreCase: true) : null,
            Seed = context.GetWhole(Flags.Seed) ?? 1,
        };

    // The scenario's unit is not known until the log has been read, so a bare number would be a guess.
    private static TimeSpan StepOf(string text) =>
        !Units.TryParseNumber(text, out _) && ScenarioText.ParseTime(text, "s") is >= 0.001 and <= 86400 and var seconds
            ? TimeSpan.FromSeconds(seconds)
            : throw new InputException(
                $"--interval takes a time with its unit, from 1ms to 1d, as in 30min, not \"{Spelling.Excerpt(text)}\"."
            );

    private sealed class Reading(ProgressLine bar) : IProgress<double>
    {
        public void Report(double value) => bar.Report(value < 1 ? "Reading the log" : "Fitting", value);
    }
}
