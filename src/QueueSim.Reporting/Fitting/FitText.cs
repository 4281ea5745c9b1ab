using QueueSim.Reporting.Text;
using QueueSim.Studies.Fitting;
using static QueueSim.Reporting.Fitting.FitWords;
using static QueueSim.Reporting.Text.Numbers;

namespace QueueSim.Reporting.Fitting;

/// <summary>
/// Why a fit chose what it did: a paragraph to an item, and rows of a table where an item is indented.
/// </summary>
internal sealed class FitText(FitEvidence fit)
{
    private readonly LogData log = fit.Log;

    public IEnumerable<string> Lines()
    {
        var customers = new ServiceText(fit);
        string read =
            $"Read {Count(log.Customers, "arrival")} "
            + (
                log.Report is { } report
                    ? $"in {Count(report.Counts.Length, "interval")} of {Length(report.Step)}."
                    : $"over {Length(log.Times[^1] - log.Times[0])}."
            );
        IEnumerable<string>[] sections =
        [
            [string.Join(' ', [read, .. log.Notes]), .. log.Warnings.Select(warning => "warning: " + warning)],
            customers.Service(),
            customers.Patience(),
            customers.Classes(),
            Arrivals(),
            Servers(),
            fit.Past is { } past ? new CheckText(fit, past).Lines() : [],
        ];
        return sections.Where(section => section.Any()).SelectMany(section => section.Prepend("")).Skip(1);
    }

    private string Length(double time) => log.Length(time);

    private string Time(double time) => log.Time(time);

    private IEnumerable<string> Arrivals()
    {
        if (fit.Poisson is not { } poisson)
        {
            yield return $"Arrivals: with fewer than {LogFitter.FewestArrivals} different times "
                + "no model can be fitted, so the scenario replays the log as a trace.";
            yield break;
        }

        yield return "Arrivals: " + string.Join(' ', Pattern(poisson));
        if (log.Report is not null)
        {
            yield return "A report does not show bursts within an interval, so there they are taken to be Poisson."
                + (
                    fit.Chosen.PassesTests ? "" : " The counts vary more than that allows, so waits may be understated."
                );
            yield break;
        }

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

        const string OneLog = "A trace speaks for this one log, and not for other days.";
        if (fit.Rejected?.Rows.FirstOrDefault(row => !row.Agrees) is { } missed)
        {
            return $"A model of the usual day gives {log.Value(missed.Measure, missed.Estimate)} for "
                + $"{missed.Measure.Name}, "
                + $"and the log {log.Value(missed.Measure, missed.Observed)}, so the scenario replays "
                + "the log as a trace; "
                + $"--model poisson writes that model all the same. {OneLog}";
        }

        if (fit.Link is { Matters: true })
        {
            return "No model of arrivals keeps them with their service times, so the scenario replays the log as a "
                + $"trace; --model poisson writes one all the same. {OneLog}";
        }

        string miss =
            poisson.Replay > 2 * poisson.Model && poisson.Model > 0
                ? $"understate its waits {Plain(poisson.Replay / poisson.Model, 2)} times over"
            : poisson.Replay > poisson.Model ? "understate its waits"
            : "overstate its waits";
        return $"No model {(poisson.Replay > poisson.Model ? "keeps the log's burstiness" : "fits the log")}, "
            + "so the scenario replays it as a trace. "
            + $"A Poisson fit would {miss}; --model poisson writes one all the same. "
            + OneLog;
    }

    private IEnumerable<string> Servers()
    {
        var shifts = fit.Shifts;
        string counts = shifts.IsFixed
            ? $"{shifts.Counts[0]}"
            : $"{shifts.Fewest} to {shifts.Most}, "
                + $"{(shifts.Period is null ? "as they were" : "as they usually were")} in "
                + "each quarter of an hour";
        yield return fit.Options.Servers is not null ? $"Servers: {fit.Servers}, as given."
        : fit.AtWork is null
            ? "Servers: the log does not say how many there were. "
                + $"The scenario has {fit.Servers}, just above the busiest load; "
                + "--servers sets another count, and staff finds the one you need."
        : fit.Agents is null
            ? $"Servers: {counts}. That is how many were serving whenever somebody had to wait, so it leaves out any "
                + "who were on a break or wrapping up; --agent finds those."
        : $"Servers: {counts}, from the calls of {Count(fit.Agents.Count, "agent")}.";
        if (fit is not { Agents: { } agents, Tuning: { } tuning })
        {
            yield break;
        }

        yield return $"An agent is at work between two calls unless the gap is over {Length(tuning.LongestGap)}. "
            + (
                tuning.TunedOn > 0
                    ? "That length was tuned to match the waits of every other day. "
                    : "That length is a guess: it takes two days to tune it and to check it. "
            )
            + (
                fit.WrapUp is var (law, seen)
                    ? $"Wrap-up takes {Time(law.Sample.Mean)} on average, from {Count(seen, "gap")} "
                        + "after which an agent "
                        + "took a waiting customer."
                    : "The gaps show no wrap-up."
            )
            + (agents.Unassigned > 0 ? $" {Count(agents.Unassigned, "service")} had no agent." : "");
        if (agents.Overlap)
        {
            yield return $"warning: {Percent(Math.Round(agents.OverlapShare, 2))} of the services "
                + "begin before the same agent's last has ended. "
                + "Either agents serve several at once, which the scenario's servers do not, or a "
                + "column or its unit is not what it seems.";
        }

        if (agents.Suspect is { } suspect)
        {
            yield return $"warning: Most of those who were never served have the agent \"{suspect}\". "
                + "If that stands for nobody, name it with --no-agent.";
        }
    }
}
