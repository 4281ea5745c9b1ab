using QueueSim.Scenarios.Csv;
using QueueSim.Studies.Fitting;
using QueueSim.Workbench.Common;
using QueueSim.Workbench.Running;

namespace QueueSim.Workbench.Logs;

/// <summary>
/// What the user has said of a log. Each choice goes by the flag of `queuesim fit` that says the same.
/// </summary>
public sealed class LogChoices
{
    /// <summary>What a column can hold.</summary>
    public static IReadOnlyList<(string Flag, string Label)> Roles { get; } =
    [
        ("--arrival", "arrival time"),
        ("--date", "date"),
        ("--service", "service time"),
        ("--service-start", "service start"),
        ("--service-end", "service end"),
        ("--wait", "wait"),
        ("--outcome", "outcome"),
        ("--class", "class"),
        ("--agent", "who served"),
        ("--count", "arrivals in the interval"),
    ];

    /// <summary>The other choices, with the values to offer if there are only a few.</summary>
    public static IReadOnlyList<(string Flag, string Label, string[] Values)> Options { get; } =
    [
        ("--where", "Keep only rows where COLUMN=VALUE, or !=", []),
        ("--measure", "Also check, as in serviceLevel(20s)", []),
        ("--no-agent", "What stands for nobody serving", []),
        ("--sheet", "Sheet of a workbook", []),
        ("--servers", "Servers", []),
        ("--start", "Clock at time 0, as in 07:30", []),
        ("--time-unit", "Unit of plain numbers", ["ns", "us", "ms", "s", "min", "h", "d"]),
        ("--service-unit", "Unit of service times", ["ns", "us", "ms", "s", "min", "h", "d"]),
        ("--date-order", "A date such as 03/04", ["dayFirst", "monthFirst"]),
        ("--model", "Arrivals", ["poisson", "renewal", "markovModulated", "trace"]),
        ("--skip-empty", "An empty service time was never served", ["yes"]),
    ];

    /// <summary>The log's path from the folder.</summary>
    public string File { get; init; } = "";

    public Dictionary<string, string> Flags { get; init; } = [];

    /// <summary>The outcomes of those who gave up.</summary>
    public List<string> Abandoned { get; init; } = [];

    public string? this[string flag] => Flags.GetValueOrDefault(flag).OrNull();

    public string? RoleOf(string column) =>
        Roles.Select(role => role.Flag).FirstOrDefault(flag => this[flag] == column);

    /// <summary>A column has one role, and a role one column.</summary>
    public void Assign(string column, string? role)
    {
        string? outcome = this["--outcome"];
        Flags.Remove(RoleOf(column) ?? "");
        if (role is not null)
        {
            Flags[role] = column;
        }

        if (outcome != this["--outcome"])
        {
            Abandoned.Clear();
        }
    }

    public Command ToCommand() =>
        Roles
            .Select(role => role.Flag)
            .Concat(Options.Select(option => option.Flag))
            .Aggregate(new Command("fit"), (command, flag) =>
                flag == "--skip-empty"
                    ? command.WithSwitch(flag, this[flag] is not null)
                    : command.With(flag, this[flag])
            )
            .With("--abandoned", Abandoned);

    /// <exception cref="Model.InputException">A choice cannot be read.</exception>
    public FitOptions ToOptions(string path) =>
        new(path)
        {
            Arrival = this["--arrival"],
            Date = this["--date"],
            Service = this["--service"],
            ServiceStart = this["--service-start"],
            ServiceEnd = this["--service-end"],
            Wait = this["--wait"],
            Outcome = this["--outcome"],
            Abandoned = [.. Abandoned],
            Class = this["--class"],
            Agent = this["--agent"],
            Count = this["--count"],
            Where = ListOf("--where"),
            Measures = ListOf("--measure"),
            NoAgent = ListOf("--no-agent"),
            Sheet = this["--sheet"],

            // The fit refuses 0, and says what is allowed.
            Servers = this["--servers"] is { } servers ? (int.TryParse(servers, out int count) ? count : 0) : null,
            Start = this["--start"] is { } clock ? Scenarios.ScenarioText.ParseClock(clock) : null,
            TimeUnit = this["--time-unit"],
            ServiceUnit = this["--service-unit"],
            DateOrder = Enum.TryParse(this["--date-order"], ignoreCase: true, out DateOrder order) ? order : null,
            Model = Enum.TryParse(this["--model"], ignoreCase: true, out ArrivalKind kind) ? kind : null,
            SkipEmptyService = this["--skip-empty"] is not null,
        };

    private string[] ListOf(string flag) => this[flag] is { } value ? [value] : [];
}
