using System.Text.Json.Nodes;
using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Random;
using QueueSim.Scenarios;
using QueueSim.Scenarios.Csv;

namespace QueueSim.Studies.Fitting;

/// <summary>Fits a scenario to a log of arrivals and service times.</summary>
public static class LogFitter
{
    /// <summary>With fewer, no model can be told from another.</summary>
    internal const int FewestArrivals = 20;

    private const double PlaceholderLoad = 4;

    /// <summary>
    /// Reads the log, fits its service times and its arrivals, and checks the model's waits against the log's own.
    /// </summary>
    /// <exception cref="InputException">The log cannot be read.</exception>
    /// <exception cref="OperationCanceledException">The fit was cancelled.</exception>
    public static FitResult Fit(this Simulator simulator, FitOptions options, RunOptions? run = null) =>
        Fit(simulator, options, run ?? new RunOptions(), null);

    internal static FitResult Fit(Simulator simulator, FitOptions options, RunOptions run, IProgress<double>? reading)
    {
        ArgumentNullException.ThrowIfNull(simulator);
        ArgumentNullException.ThrowIfNull(options);
        var log = new LogData(
            options,
            new CsvOptions
            {
                DateOrder = options.DateOrder,
                Progress = reading,
                Cancellation = run.Cancellation,
            }
        );
        var poisson =
            Rounding.Ties(log.Times).Take(FewestArrivals).Count() == FewestArrivals
                ? new PoissonFit(log, options.Step?.TotalSeconds * log.Second, new RandomStream(options.Seed))
                : null;
        run.Cancellation.ThrowIfCancellationRequested();
        var service = log.Services is null ? null : new LawChoice(log.Services, log.Second, log.ServiceSource);
        double span = poisson?.Calendar.Cells.Sum(cell => cell.Length) ?? log.Times[^1] - log.Times[0];
        var law = new Law(
            service?.Distribution
                ?? new ExponentialDistribution(
                    span > 0 ? Rounding.Tidy(PlaceholderLoad * span / log.Times.Length, 1) : 1
                )
        );

        // So few servers that there are waits to compare, and enough that the line comes down again.
        double load =
            law.Distribution.Mean
            * (poisson is null ? (span > 0 ? log.Times.Length / span : 0) : poisson.Pattern.Peak * (1 + poisson.DaySd));
        int servers = (int)Math.Clamp(Math.Ceiling(load + 0.3 * Math.Sqrt(load)), 1, Limits.Servers);
        var check = new WaitCheck(simulator, run, options.Seed, poisson?.Unrounded ?? log.Times, law);
        List<ArrivalFit> tried = [];
        var chosen = Choose(
            Candidates(log, poisson, options.Model).Select(fit => fit with { Waits = check.Compare(fit, servers) }),
            options.Model,
            law,
            tried
        );
        var evidence = new FitEvidence
        {
            Log = log,
            Service = service,
            ServiceLaw = law,
            ServiceCorrelation = Correlation(log.Services),
            Poisson = poisson,
            Tried = tried,
            Chosen = chosen ?? Trace(log, options),
            Servers = options.Servers ?? servers,
            Options = options,
            Check = check,
        };
        return new FitResult(Write(evidence), evidence);
    }

    private static IEnumerable<ArrivalFit> Candidates(LogData log, PoissonFit? poisson, ArrivalKind? wanted)
    {
        if (poisson is null)
        {
            yield break;
        }

        yield return poisson.Fit;
        if (wanted is null or ArrivalKind.Renewal && GapFits.Renewal(log, poisson.Calendar) is { } renewal)
        {
            yield return renewal;
        }

        if (
            wanted is null or ArrivalKind.MarkovModulated
            && GapFits.Modulated(poisson.Spread, poisson.Calendar) is { } modulated
        )
        {
            yield return modulated;
        }
    }

    /// <summary>The first model that the log does not contradict; null for a trace.</summary>
    private static ArrivalFit? Choose(
        IEnumerable<ArrivalFit> candidates,
        ArrivalKind? wanted,
        Law service,
        List<ArrivalFit> tried
    )
    {
        foreach (var fit in candidates)
        {
            tried.Add(fit);
            if (wanted is null ? fit.PassesTests && !fit.Waits!.Clash(service.Distribution.Mean) : fit.Kind == wanted)
            {
                return fit;
            }
        }

        // A long log fails any test, over faults that need not matter to a queue.
        return wanted switch
        {
            null => tried is [{ Waits.AreClose: true } poisson, ..] ? poisson : null,
            ArrivalKind.Trace => null,
            _ => throw new InputException(
                "The log has too few different times for that model, or too many equal ones; "
                    + $"a model needs {FewestArrivals}. Leave out --model."
            ),
        };
    }

    private static double Correlation(double[]? services)
    {
        double[] first = [.. services?.Take(Significance.MostValues) ?? []];
        return
            first.Length >= FewestArrivals
            && Significance.LagOne(first) is var lagOne
            && Math.Abs(lagOne) >= 0.05
            && Significance.Independence(first) < Significance.Level / 10
            ? lagOne
            : 0;
    }

    private static ArrivalFit Trace(LogData log, FitOptions options)
    {
        string? order =
            options.DateOrder is null ? null
            : options.DateOrder == DateOrder.DayFirst ? "dayFirst"
            : "monthFirst";
        var json = log.ArrivalSource switch
        {
            { IsOnDisk: true } source => new JsonObject
            {
                ["type"] = "trace",
                ["file"] = source.File,
                ["column"] = source.Column,
                ["dateOrder"] = order,
            },
            _ when log.Times.Length < Limits.JsonValues / 2 => new JsonObject
            {
                ["type"] = "trace",
                ["times"] = ScenarioWriter.List(log.Times),
            },
            _ => throw new InputException(
                "The log has to be replayed as a trace, and is too long to be written into the scenario. "
                    + "Save it as a file, and fit that."
            ),
        };
        return new ArrivalFit(ArrivalKind.Trace, new TraceArrivals(log.Times), json, null, []);
    }

    private static string Write(FitEvidence fit)
    {
        var (log, arrivals) = (fit.Log, fit.Chosen);
        var service = fit.Service?.Json
            ?? new JsonObject { ["type"] = "exponential", ["mean"] = fit.ServiceLaw.Distribution.Mean };
        if (fit.ReplaysService)
        {
            service = new JsonObject
            {
                ["type"] = "sequence",
                ["file"] = log.ServiceSource!.File,
                ["column"] = log.ServiceSource.Column,
                ["dateOrder"] = arrivals.Json["dateOrder"]?.DeepClone(),
            };
        }

        string name = Path.GetFileNameWithoutExtension(fit.Options.File);
        return ScenarioWriter.Write(
            new JsonObject
            {
                ["formatVersion"] = 1,
                ["name"] =
                    "Fitted to "
                    + string.Concat(name.Where(letter => !char.IsControl(letter)).Take(Limits.NameLength / 2)),
                ["description"] = fit.Service is null
                    ? "The log has no service times: service is a placeholder, to be replaced."
                    : null,
                ["timeUnit"] = log.TimeUnit,
                ["start"] = ScenarioWriter.Clock(
                    arrivals.Kind == ArrivalKind.Trace ? log.Start : fit.Poisson!.Calendar.Start
                ),
                ["arrivals"] = arrivals.Json,
                ["service"] = service,
                ["servers"] = fit.Servers,
                ["horizon"] = arrivals.Close is { } close ? new JsonObject { ["time"] = close } : null,
            }
        );
    }
}
