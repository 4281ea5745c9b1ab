using QueueSim.Model;
using QueueSim.Scenarios;
using QueueSim.Scenarios.Csv;

namespace QueueSim.Studies.Fitting;

/// <summary>The values that a fit works on, all in the scenario's unit.</summary>
internal sealed class LogData
{
    private readonly List<string> notes = [];

    public LogData(FitOptions options, CsvOptions csv)
    {
        Check(options);
        var log = CsvLog.Open(options.File, csv);
        ArrivalSource = new ColumnSource(log.Path, options.Arrival ?? log.NameOf(null), log.IsOnDisk);
        bool areNumbers = log.HoldsNumbers(options.Arrival);
        string? named = log.UnitOf(options.Arrival);
        var serviceLog = options.ServiceFile is null ? log : CsvLog.Open(options.ServiceFile, csv);

        // Timestamps suit any unit. In that of the service times, the scenario can name their column and need not copy
        // it.
        TimeUnit = Unit(options.TimeUnit) ?? (areNumbers ? named : ServiceUnit(options, serviceLog)) ?? "s";
        if (areNumbers && options.TimeUnit is null)
        {
            notes.Add(
                "The arrival times are plain numbers, taken to be in "
                    + $"{TimeUnit}{(named is null ? "" : " from the column's name")}; --time-unit says otherwise."
            );
        }

        Second = 1 / Units.SecondsIn(TimeUnit);
        var arrivals = log.Arrivals(options.Arrival, Units.SecondsIn(TimeUnit), options.Start);
        (Times, Start) = (arrivals.Times, arrivals.Start);
        notes.AddRange(log.Notes);
        if (
            !areNumbers
            && Times[^1] > Times[0]
            && Array.TrueForAll(Times, time => Math.Abs(Math.IEEERemainder((time - Times[0]) / Second, 86400)) < 1e-3)
        )
        {
            notes.Add(
                "They all have the same time of day. If the times are in another column, name that one, and "
                    + "it will take its dates from this."
            );
        }

        if (ReadServices(options, serviceLog) is { } services)
        {
            services = options.ServiceFile is null ? arrivals.InTimeOrder(services) : services;
            Services = Array.Exists(services, double.IsNaN) ? Array.FindAll(services, double.IsFinite) : services;
            ArePaired = options.ServiceFile is null && Services.Length == Times.Length;
            if (Services.Length < services.Length)
            {
                ServiceSource = null;
                notes.Add(
                    $"{services.Length - Services.Length:N0} rows have no service time. "
                        + "They count as arrivals, and the scenario serves them like the rest."
                );
            }
        }

        if (Math.Max(Times[^1], Services?.DefaultIfEmpty().Max() ?? 0) > Limits.Magnitude)
        {
            throw new InputException([
                new InputProblem($"A time is past the limit of {Spelling.Show(Limits.Magnitude)}. Correct it.")
                {
                    File = options.File,
                },
            ]);
        }

        if (Services?.Any(time => time > 0) == false)
        {
            throw new InputException([
                new InputProblem("No service time is above 0. Name another column, or leave it out.")
                {
                    File = options.ServiceFile ?? options.File,
                },
            ]);
        }
    }

    /// <summary>The arrival times, in order.</summary>
    public double[] Times { get; }

    /// <summary>The clock at time 0, if it is known.</summary>
    public ClockStart? Start { get; }

    public double[]? Services { get; }

    /// <summary>Whether the k-th service time is that of the k-th arrival.</summary>
    public bool ArePaired { get; }

    public string TimeUnit { get; }

    /// <summary>One second, in the scenario's unit.</summary>
    public double Second { get; }

    public ColumnSource ArrivalSource { get; }

    /// <summary>Null unless a scenario would read the same service times from the column.</summary>
    public ColumnSource? ServiceSource { get; private set; }

    public IReadOnlyList<string> Notes => notes;

    private static void Check(FitOptions options)
    {
        string? problem = options switch
        {
            { ServiceStart: null, ServiceEnd: not null } or { ServiceStart: not null, ServiceEnd: null } =>
                "--service-start and --service-end go together. Give both.",
            { Service: not null, ServiceStart: not null } =>
                "Give either --service, or --service-start and --service-end.",
            { SkipEmptyService: true, ServiceStart: not null } =>
                "--skip-empty goes with --service. Delete the rows that have no start or end, or add a "
                    + "column of durations.",
            { Step.Ticks: <= 0 } => "--interval must be longer than 0.",
            { Servers: < 1 or > Limits.Servers } => $"--servers must be from 1 to {Limits.Servers:N0}.",
            _ => null,
        };
        if (problem is not null)
        {
            throw new InputException(problem);
        }
    }

    private static string? Unit(string? word) =>
        word is null
            ? null
            : Units.Find(word)
                ?? throw new InputException(
                    $"\"{Spelling.Excerpt(word)}\" is not a unit of time; use {Spelling.Choice(Units.Names)}."
                );

    private static bool HasServices(FitOptions options) =>
        options is not { Service: null, ServiceStart: null, ServiceFile: null };

    private static string? ServiceUnit(FitOptions options, CsvLog log) =>
        HasServices(options) ? Unit(options.ServiceUnit) ?? log.UnitOf(options.ServiceStart ?? options.Service) : null;

    private double[]? ReadServices(FitOptions options, CsvLog log)
    {
        if (!HasServices(options))
        {
            return null;
        }

        string? column = options.ServiceStart ?? options.Service;
        string? named = CsvText.UnitIn(log.NameOf(column));
        string unit = Unit(options.ServiceUnit) ?? named ?? TimeUnit;
        double[] values = options is { ServiceStart: { } from, ServiceEnd: { } to }
            ? log.Between(from, to, Units.SecondsIn(unit))
            : log.Durations(column, Units.SecondsIn(unit), options.SkipEmptyService);
        if (unit == TimeUnit)
        {
            ServiceSource =
                options.ServiceStart is null && log.IsOnDisk
                    ? new ColumnSource(log.Path, column ?? log.NameOf(null), IsOnDisk: true)
                    : null;
        }
        else
        {
            double scale = Units.SecondsIn(unit) / Units.SecondsIn(TimeUnit);
            values = Array.ConvertAll(values, value => value * scale);
        }

        if (options.ServiceUnit is null && (unit != TimeUnit || options.TimeUnit is null) && log.HoldsNumbers(column))
        {
            notes.Add(
                "The service times are plain numbers, taken to be in "
                    + $"{unit}{(named is null ? "" : " from the column's name")}; --service-unit says otherwise."
            );
        }

        return values;
    }
}

/// <summary>A column that a scenario could name.</summary>
/// <param name="File">The full path.</param>
/// <param name="Column">The column.</param>
/// <param name="IsOnDisk">False for a pipe, which cannot be read again.</param>
internal sealed record ColumnSource(string File, string Column, bool IsOnDisk);
