using QueueSim.Reporting.Text;
using QueueSim.Studies.Fitting;
using static QueueSim.Reporting.Text.Numbers;

namespace QueueSim.Reporting.Fitting;

/// <summary>
/// Why a fit chose what it did: a paragraph to an item, and rows of a table where an item is indented.
/// </summary>
internal sealed class FitText(FitEvidence fit)
{
    private readonly LogData log = fit.Log;

    public static string Name(ArrivalKind kind) =>
        kind switch
        {
            ArrivalKind.Poisson => "Poisson",
            ArrivalKind.Renewal => "renewal",
            ArrivalKind.MarkovModulated => "Markov-modulated",
            _ => "trace",
        };

    public IEnumerable<string> Lines() =>
        [
            string.Join(
                ' ',
                [
                    $"Read {Count(log.Times.Length, "arrival")} over {Length(log.Times[^1] - log.Times[0])}.",
                    .. log.Notes,
                ]
            ),
            "",
            .. Service(),
            "",
            .. Arrivals(),
            "",
            Servers(),
        ];

    private static string Chance(double p) =>
        double.IsNaN(p) ? "untested"
        : p < 0.001 ? "p < 0.001"
        : $"p = {Plain(p, 2)}";

    private static string Parameters(LawFit law) =>
        string.Join(", ", law.Json.Skip(1).Select(field => $"{field.Key} {field.Value!.ToJsonString()}"));

    private string Length(double time) =>
        (time / log.Second) switch
        {
            >= 2 * 86400 and var seconds => $"{Plain(seconds / 86400, 3)} days",
            >= 3599.5 and var seconds => $"{Plain(seconds / 3600, 3)} h",
            >= 59.95 and var seconds => $"{Plain(seconds / 60, 3)} min",
            > 0 and < 0.9995e-3 and var seconds => $"{Plain(seconds * 1e6, 3)} us",
            > 0 and < 0.1 and var seconds => $"{Plain(seconds * 1e3, 3)} ms",
            var seconds => $"{Plain(seconds, 3)} s",
        };

    private string Time(double time) => $"{Plain(time, 3)} {log.TimeUnit}";

    private IEnumerable<string> Service()
    {
        if (fit.Service is not { } service)
        {
            yield return "Service: the log gives none, so the scenario has a placeholder, "
                + $"exponential with a mean of {Time(fit.ServiceLaw.Distribution.Mean)}. "
                + "Replace it, or fit again with --service, --service-start and --service-end, or --service-file.";
            yield break;
        }

        var (sample, chosen) = (service.Sample, service.Chosen);
        string choice = chosen is null
            ? service.Type == "deterministic"
                ? "They are all the same."
                : (sample.HasFewValues ? "They take too few different values for a law to be fitted" : "No law fits")
                    + ", so the scenario resamples them (empirical)."
            : chosen == service.Ranking[0]
                ? $"The {chosen.Family} law has the lowest AIC, and fits."
                : service.Ranking[0].PValue < Significance.Level
                    ? $"The {chosen.Family} law is the best of those that fit."
                    : $"The {chosen.Family} law fits, and is simpler than the best, with an AIC within "
                        + $"{LawChoice.AicMargin} of it.";
        yield return $"Service: {Count(sample.Values.Length, "time")} with a mean of {Time(sample.Mean)} "
            + $"and an sd of {Time(sample.Sd)}. {choice}";
        foreach (var law in service.Ranking)
        {
            yield return $"  {(law == chosen ? '*' : ' ')} {law.Family, -16}  "
                + $"AIC {"+" + Plain(Math.Round(law.Aic - service.Ranking[0].Aic, 1), 3), -8}  "
                + $"{Chance(law.PValue), -10}  "
                + Parameters(law);
        }

        if (sample.Sd / Math.Sqrt(sample.Values.Length) / sample.Mean is > 0.01 and var error)
        {
            yield return $"So few times give the mean only to about ±{Percent(Rounding.Tidy(2 * error, 2))}. "
                + "A simulation's intervals take the fitted law as true, and leave this out.";
        }

        if (fit.ServiceCorrelation != 0)
        {
            yield return $"Successive service times are correlated ({Plain(fit.ServiceCorrelation, 2)}). "
                + (
                    fit.ReplaysService
                        ? "The scenario therefore gives each arrival its own from the log (sequence), in place "
                            + "of that law."
                        : "The scenario draws them independently, which may misjudge the waits; "
                            + "add \"autocorrelation\" to service to see by how much."
                );
        }
    }

    private IEnumerable<string> Arrivals()
    {
        if (fit.Poisson is not { } poisson)
        {
            yield return $"Arrivals: with fewer than {LogFitter.FewestArrivals} different times "
                + "no model can be fitted, so the scenario replays the log as a trace.";
            yield break;
        }

        yield return "Arrivals: " + string.Join(' ', Pattern(poisson));
        foreach (var tried in fit.Tried)
        {
            yield return $"  {(tried == fit.Chosen ? '*' : ' ')} {Name(tried.Kind), -16}  "
                + $"mean wait {Time(tried.Waits!.Model)}";
            foreach (var test in tried.Tests)
            {
                yield return $"      {test.Name, -22} {Chance(test.PValue)}";
            }
        }

        var waits = fit.Tried[0].Waits!;
        yield return $"  {(fit.Chosen.Kind == ArrivalKind.Trace ? '*' : ' ')} {"the log replayed", -16}  "
            + $"mean wait {Time(waits.Replay)}";
        yield return $"Those waits are with {Count(waits.Servers, "server")} and the same law of service. "
            + Conclusion(waits);
    }

    private IEnumerable<string> Pattern(PoissonFit poisson)
    {
        var (calendar, pattern) = (poisson.Calendar, poisson.Pattern);
        string Rate(double rate) =>
            rate * log.Second >= 2
                ? $"{Plain(rate * log.Second, 3)} a second"
                : $"{Plain(rate * log.Second * 3600, 3)} an hour";
        string Clock(double time) =>
            calendar.Start is null
                ? Time(time + calendar.Origin)
                : ResultText.Clock(calendar.Start, log.TimeUnit, time);
        int days = pattern.Days().Count;
        string steps = pattern.HasSteps
            ? $"in steps of {Length(pattern.Width)}, up to {Rate(pattern.Peak)}"
            : $"with one rate for each day, up to {Rate(pattern.Peak)}";
        yield return pattern.IsWeekly ? $"a weekly pattern over {days} days, {steps}."
        : !pattern.HasSteps ? $"the rate shows no pattern, at {Rate(pattern.Peak)}."
        : calendar.HasDays ? $"a daily pattern over {days} days, {steps}."
        : $"the rate changes, {steps}. One stretch cannot tell what is usual from what was chance that day.";
        if (calendar.ClosesAtNight)
        {
            yield return $"Customers come from {Clock(0)} to {Clock(calendar.Open)}.";
        }

        if (calendar.ClosedDays > 0)
        {
            yield return $"{Count(calendar.ClosedDays, "day")} with no arrivals "
                + $"{(calendar.ClosedDays == 1 ? "is" : "are")} taken as closed.";
        }

        if (poisson.DaySd > 0)
        {
            yield return $"Days differ by more than chance, with an sd of {Percent(poisson.DaySd)} (rateFactor).";
        }

        if (poisson.Batches is { } batches)
        {
            yield return $"Customers come in batches, of {Plain(batches.Law.Mean, 3)} on average: "
                + $"{Count(batches.Ties)} have the timestamp of the one before, "
                + $"and rounding explains {Count((long)Math.Round(batches.TiesByChance))}.";
        }

        if (poisson.Tick > 0 && poisson.Tick * pattern.Peak > 1e-3)
        {
            yield return $"The tests allow for times rounded to {Length(poisson.Tick)}.";
        }

        if (calendar.Start is null && pattern.HasSteps)
        {
            yield return "The log has no clock; --start gives it one."
                + (calendar.Origin != 0 ? $" The scenario's time 0 is the log's {Time(calendar.Origin)}." : "");
        }
    }

    private string Conclusion(WaitComparison poisson)
    {
        var chosen = fit.Chosen;
        if (fit.Options.Model is not null)
        {
            return $"The scenario has {Name(chosen.Kind)} arrivals, as --model asks"
                + $"{(chosen.PassesTests ? "" : ", although the log fails their tests")}.";
        }

        if (chosen.Kind != ArrivalKind.Trace)
        {
            return !chosen.PassesTests
                ? "The log is not quite Poisson, but the model's mean wait is within "
                    + $"{Percent(WaitComparison.Tolerance)} of the log's, so the scenario keeps it. "
                    + "--model trace replays the log instead."
                : $"The {Name(chosen.Kind)} model passes its tests, and the scenario uses it."
                    + (
                        chosen.Waits is { AreClose: false, Replay: > 0 } waits
                            ? " The mean wait of a log this long varies by chance, with an sd of about "
                                + $"{Time(waits.Scatter)}."
                            : ""
                    );
        }

        string miss =
            poisson.Replay > 2 * poisson.Model && poisson.Model > 0
                ? $"understate its waits {Plain(poisson.Replay / poisson.Model, 2)} times over"
            : poisson.Replay > poisson.Model ? "understate its waits"
            : "overstate its waits";
        return $"No model {(poisson.Replay > poisson.Model ? "keeps the log's burstiness" : "fits the log")}, "
            + "so the scenario replays it as a trace. "
            + $"A Poisson fit would {miss}; --model poisson writes one all the same. "
            + "A trace speaks for this one log, and not for other days.";
    }

    private string Servers() =>
        fit.Options.Servers is not null
            ? $"Servers: {fit.Servers}, as given."
            : "Servers: the log does not say how many there were. "
                + $"The scenario has {fit.Servers}, just above the busiest load; "
                + "--servers sets another count, and staff finds the one you need.";
}
