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
    private const int WrapUpsWritten = 200;

    /// <summary>
    /// Reads the log, fits all that it shows of the system, and checks the model's waits against the log's own.
    /// </summary>
    /// <exception cref="InputException">The log cannot be read.</exception>
    /// <exception cref="OperationCanceledException">The fit was cancelled.</exception>
    public static FitResult Fit(this Simulator simulator, FitOptions options, RunOptions? run = null)
    {
        run ??= new();
        ArgumentNullException.ThrowIfNull(simulator);
        ArgumentNullException.ThrowIfNull(options);
        var log = new LogData(
            options,
            new CsvOptions
            {
                DateOrder = options.DateOrder,
                UsesFlags = true,
                Progress = run.Progress is { } shown ? new ReadingProgress(shown) : null,
                Cancellation = run.Cancellation,
            }
        );
        run = run with { SkipsFitError = true };
        var evidence = FitLaws(simulator, log, options, run);
        evidence = log.Waits is null ? evidence : Check(simulator, FitServers(simulator, evidence, run), run);
        return new FitResult(new FittedScenario(evidence).Text(), evidence);
    }

    private static FitEvidence FitLaws(Simulator simulator, LogData log, FitOptions options, RunOptions run)
    {
        var poisson =
            log.Report is not null ? new PoissonFit(log, log.Report, isStepGiven: options.Step is not null)
            : Rounding.Ties(log.Times).Take(FewestArrivals).Count() == FewestArrivals
                ? new PoissonFit(log, options.Step?.TotalSeconds * log.Second, new RandomStream(options.Seed))
            : null;
        run.Cancellation.ThrowIfCancellationRequested();

        // One day cannot tell the time of day from that day's luck.
        bool mayVary = poisson?.Calendar.HasDays == true;
        var service = ServiceOf(log, mayVary && log.Classes is null);
        var patience = ClassFit.PatienceOf(log, Enumerable.Range(0, log.Times.Length));
        var classes = ClassFit.Of(log, service, patience, mayVary);
        double span = poisson?.Calendar.Cells.Sum(cell => cell.Length) ?? log.Times[^1] - log.Times[0];
        var law = service?.Law
            ?? new Law(
                new ExponentialDistribution(span > 0 ? Rounding.Tidy(PlaceholderLoad * span / log.Customers, 1) : 1)
            );

        // So few servers that there are waits to compare, and enough that the line comes down again.
        double load =
            law.Distribution.Mean
            * (poisson is null ? (span > 0 ? log.Times.Length / span : 0) : poisson.Pattern.Peak * (1 + poisson.DaySd));
        int servers = (int)Math.Clamp(Math.Ceiling(load + 0.3 * Math.Sqrt(load)), 1, Limits.Servers);
        var check = new WaitCheck(simulator, run, options.Seed, poisson?.Unrounded ?? log.Times, law);
        List<ArrivalFit> tried = [];
        var chosen = log.Report is not null
            ? poisson!.Fit
            : Choose(
                Candidates(log, poisson, options.Model).Select(fit => fit with { Waits = check.Compare(fit, servers) }),
                options.Model,
                law,
                tried
            );
        bool isLinked = ServiceLink.Exists(log, classes);
        var link = isLinked && log.ArePaired ? ServiceLink.Measure(log, law, check, options.Servers ?? servers) : null;
        var fit = new FitEvidence
        {
            Options = options,
            Log = log,
            Service = service,
            ServiceLaw = law,
            IsServiceLinked = isLinked,
            Link = link,
            Patience = patience,
            Classes = classes,
            Poisson = poisson,
            Tried = tried,
            Chosen = chosen ?? Trace(log),
            Servers = options.Servers ?? servers,
            Check = check,
        };
        return link is { Matters: true } && MayReplay(fit) ? fit with { Chosen = Trace(log) } : fit;
    }

    private static ServiceFit? ServiceOf(LogData log, bool mayVary) =>
        log switch
        {
            { Report: { Means: not null } report } => new(log, report, mayVary),
            { Services: { } values } => new(
                log,
                values,
                mayVary && log.ServiceOf is not null ? [.. log.Times.Where((_, i) => log.WasServed(i))] : null,
                log.ServiceSource
            ),
            _ => null,
        };

    private static bool MayReplay(FitEvidence fit) => fit.Options.Model is null && new FittedScenario(fit).CanReplay;

    private static FitEvidence FitServers(Simulator simulator, FitEvidence fit, RunOptions run)
    {
        var log = fit.Log;
        var replay = ReplayOf(fit);
        if (log.Agents is null)
        {
            return fit with { AtWork = fit.Options.Servers is null ? ServerCounts.FromWaits(log) : null };
        }

        var agents = new AgentLog(log, fit.Options.NoAgent);
        var tuning = BreakTuning.Of(simulator, fit with { Agents = agents }, replay, run.Cancellation);
        double[] wrapUps = agents.WrapUps(tuning.LongestGap, out int seen);
        return fit with
        {
            Agents = agents,
            Tuning = tuning,
            AtWork = fit.Options.Servers is null ? agents.AtWork(tuning.LongestGap) : null,
            WrapUp =
                wrapUps.Length == 0 ? null : (new LawChoice(wrapUps, log.Second, mostWritten: WrapUpsWritten), seen),
        };
    }

    /// <summary>It is the first to read --measure, whose faults are therefore reported here.</summary>
    private static Scenario ReplayOf(FitEvidence fit)
    {
        var plain = fit with { Chosen = Trace(fit.Log), Options = fit.Options with { Measures = [] } };
        var replay = new FittedScenario(plain).Replay();
        Measure Read(string text)
        {
            try
            {
                return ScenarioText.ParseMeasure(text, replay) is var measure && Visit.Kinds.Contains(measure.Kind)
                    ? measure
                    : throw new InputException(
                        "a log does not show it; use "
                            + $"{Spelling.Choice([.. Visit.Kinds.Select(kind => kind.Keyword())])}."
                    );
            }
            catch (InputException fault)
            {
                throw new InputException($"--measure {CsvText.Show(text)}: {fault.Message}");
            }
        }

        return replay with
        {
            Measures = [.. fit.Options.CheckedMeasures.Select(Read)],
        };
    }

    /// <summary>
    /// If a model of the usual day misses the past, and the log's own arrivals come nearer, they are used.
    /// </summary>
    private static FitEvidence Check(Simulator simulator, FitEvidence fit, RunOptions run)
    {
        PastCheck Of(FitEvidence each) =>
            PastCheck.Of(simulator, each, ScenarioDocument.Parse(new FittedScenario(each).Text()).Read(), run);
        var past = Of(fit);
        if (past.Agrees || fit.IsTrace || !MayReplay(fit))
        {
            return fit with { Past = past };
        }

        var replayed = fit with { Chosen = Trace(fit.Log), Rejected = past };
        return Of(replayed) is { Agrees: true } better ? replayed with { Past = better } : fit with { Past = past };
    }

    private static IEnumerable<ArrivalFit> Candidates(LogData log, PoissonFit? poisson, ArrivalKind? wanted)
    {
        if (poisson is null)
        {
            yield break;
        }

        yield return poisson.Fit;
        if (log.Classes is not null)
        {
            // Only a Poisson process splits into independent ones.
            yield break;
        }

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

    private static ArrivalFit Trace(LogData log) => new(ArrivalKind.Trace, new TraceArrivals(log.Times), [], null, []);

    private sealed class ReadingProgress(IProgress<RunProgress> shown) : IProgress<double>
    {
        public void Report(double value) =>
            shown.Report(new(0, value) { Stage = value < 1 ? "Reading the log" : "Fitting" });
    }
}
