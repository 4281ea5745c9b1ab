using QueueSim.Studies.Fitting;
using static QueueSim.Reporting.Fitting.FitWords;
using static QueueSim.Reporting.Text.Numbers;

namespace QueueSim.Reporting.Fitting;

/// <summary>What a fit made of the customers: their service, their patience and their classes.</summary>
internal sealed class ServiceText(FitEvidence fit)
{
    private readonly LogData log = fit.Log;

    public IEnumerable<string> Service()
    {
        if (fit.Service is not { } service)
        {
            return
            [
                "Service: the log gives none, so the scenario has a placeholder, "
                    + $"exponential with a mean of {log.Time(fit.ServiceLaw.Distribution.Mean)}. "
                    + "Replace it, or fit again with --service, --service-start and --service-end, or --service-file.",
            ];
        }

        IEnumerable<string> laws = service.Choice is { } choice
            ? Laws(choice)
            :
            [
                $"Service: a mean of {log.Time(service.Law.Distribution.Mean)}. A report does not show how the times "
                    + "vary about it, so they are taken to be exponential.",
            ];
        string[] byTime =
            service.Stretches.Count > 0 && !fit.ReplaysService
                ? [$"Service differs by the time of day (byTime): {Stretches(service)}."]
                : [];
        return [.. laws, .. byTime, .. Link()];
    }

    public IEnumerable<string> Patience()
    {
        if (fit.Patience is not { } patience)
        {
            return log.GaveUp is { } gaveUp && log.Waits is null
                ?
                [
                    $"Patience: {Count(gaveUp.Count(each => each))} gave up. They count as arrivals, but the scenario "
                        + "serves them all. Name the waits with --wait to fit how long they were willing to wait.",
                ]
                : [];
        }

        var (first, last) = (patience.Steps[0], patience.Steps[^1]);
        string Rate(PatienceFit.Step step) => $"once in {log.Length(1 / step.Rate)}";
        return
        [
            $"Patience: of {Count(patience.Waited)} who waited, {Count(patience.GaveUp)} gave up, one for each "
                + $"{log.Time(patience.Mean)} that anybody waited. "
                + (
                    patience.IsExponential
                        ? $"The scenario has an exponential law with that mean ({Chance(patience.PValue)})."
                        : $"The rate changes with the time waited, from {Rate(first)} at first to {Rate(last)} after "
                            + $"{log.Length(last.From)}, so the scenario has it in steps (hazard)."
                ),
        ];
    }

    public IEnumerable<string> Classes()
    {
        if (log.Classes is null)
        {
            return [];
        }

        bool hasPriorities = fit.Classes.Any(each => each.Priority > 0);
        string[] Row(ClassFit each) =>
            [
                each.Name,
                Count(each.Members.Length),
                each.Service is { } service ? log.Time(service.Law.Distribution.Mean) : "-",
                each.Service?.Stretches.Count > 0 ? "byTime" : each.Service?.Choice?.Type ?? "-",
                (each.Patience ?? fit.Patience) is { } patience ? log.Time(patience.Mean) : "-",
                hasPriorities ? Count(each.Priority) : "-",
            ];
        return
        [
            $"Classes: {Count(fit.Classes.Count)}, each with its own arrivals"
                + (log.ServiceOf is null ? "." : " and service.")
                + (hasPriorities ? " Some pass others in the line, so the discipline is priority." : "")
                + (
                    fit is { IsTrace: false, Poisson.DaySd: > 0 } && fit.Classes.Count > 1
                        ? " Each draws its own rateFactor, which is widened so that their total "
                            + "varies as the log's does."
                        : ""
                ),
            .. Table([
                ["Class", "Arrivals", "Service", "Law", "Patience", "Priority"],
                .. fit.Classes.Select(Row),
            ]),
        ];
    }

    private static string Parameters(LawFit law) =>
        string.Join(", ", law.Json.Skip(1).Select(field => $"{field.Key} {field.Value!.ToJsonString()}"));

    private string Stretches(ServiceFit service) =>
        string.Join(", ", service.Stretches.Select(each => $"{log.Time(each.Mean)} from {Hour(each.Hour)}"));

    private IEnumerable<string> Laws(LawChoice service)
    {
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
        bool isUsed = log.Classes is null && fit.Service!.Stretches.Count == 0 && !fit.ReplaysService;
        yield return $"Service: {Count(sample.Values.Length, "time")} with a mean of {log.Time(sample.Mean)} "
            + $"and an sd of {log.Time(sample.Sd)}. {(isUsed ? choice : "")}".TrimEnd();
        foreach (var law in isUsed ? service.Ranking : [])
        {
            yield return $"  {(law == chosen ? '*' : ' ')} {law.Family, -16}  "
                + $"AIC {"+" + Plain(Math.Round(law.Aic - service.Ranking[0].Aic, 1), 3), -8}  "
                + $"{Chance(law.PValue), -10}  "
                + Parameters(law);
        }

        if (!fit.ReplaysService && sample.Sd / Math.Sqrt(sample.Values.Length) / sample.Mean is > 0.01 and var error)
        {
            yield return $"So few times give the mean only to about ±{Percent(Rounding.Tidy(2 * error, 2))}. "
                + "The scenario records this (fittedTo), and its results allow for it.";
        }
    }

    private string[] Link()
    {
        const string Related = "Service times go with each other, or with the pace of the arrivals.";
        string waits = fit.Link is { } link
            ? $" With {Count(link.Servers, "server")} the mean wait is {log.Time(link.Own)} in the log's order, and "
                + $"{log.Time(link.Shuffled)} if they are shuffled."
            : "";
        return !fit.IsServiceLinked ? []
            : fit.ReplaysService
                ? [$"{Related}{waits} The scenario therefore gives each arrival its own from the log (sequence)."]
            : fit.Link is { Matters: false } ? [$"{Related}{waits} That is near enough to draw them independently."]
            : [$"{Related}{waits} The scenario draws them independently, which may misjudge the waits."];
    }
}
