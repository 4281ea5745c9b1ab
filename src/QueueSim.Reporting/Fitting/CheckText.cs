using QueueSim.Studies.Fitting;
using static QueueSim.Reporting.Fitting.FitWords;
using static QueueSim.Reporting.Text.Numbers;

namespace QueueSim.Reporting.Fitting;

/// <summary>The fitted scenario beside what happened, and what may be the cause where they differ.</summary>
internal sealed class CheckText(FitEvidence fit, PastCheck past)
{
    // The table stays within a terminal. check.json and the charts have all the rows.
    private const int MostDaysListed = 35;
    private const int MostMeasuresListed = 3;

    // A habit of fewer customers than this is no likely cause.
    private const double NoticeableShare = 0.05;

    private readonly LogData log = fit.Log;

    public IEnumerable<string> Lines() =>
        [
            "Check: the scenario beside what happened.",
            .. Overall(past.Rows),
            .. HeldOut(),
            .. Stretches("Hour", past.Hours, Hour),
            .. Stretches("Day", [.. past.Days.Take(MostDaysListed)], fit.Day),
            "",
            Verdict(),
        ];

    private static string Names(IEnumerable<CheckedMeasure> rows) =>
        string.Join(" and ", rows.Where(row => !row.Agrees).Select(row => row.Measure.Name));

    private IEnumerable<string> Overall(IEnumerable<CheckedMeasure> rows) =>
        Table([
            ["Measure", "The log", "The model", ""],
            .. rows.Select(row =>
                new[]
                {
                    row.Measure.Name,
                    log.Value(row.Measure, row.Observed),
                    log.Value(row.Measure, row.Estimate),
                    row.IsClose ? "close"
                    : row.Agrees ? "within chance"
                    : "DISAGREES",
                }
            ),
        ]);

    private IEnumerable<string> HeldOut() =>
        fit.Tuning is { TunedOn: > 0 } tuning
            ?
            [
                $"The length of a break was tuned on {Count(tuning.TunedOn, "day")}. These are the other "
                    + $"{Count(tuning.CheckedOn)}, replayed with their own arrivals and agents:",
                .. Overall(tuning.HeldOut),
            ]
            : [];

    private IEnumerable<string> Stretches(string title, IReadOnlyList<CheckedStretch> stretches, Func<int, string> name)
    {
        IEnumerable<CheckedMeasure> Shown(IReadOnlyList<CheckedMeasure> rows) => rows.Take(MostMeasuresListed);
        string Pair(CheckedMeasure row) =>
            $"{log.Value(row.Measure, row.Observed)} / {log.Value(row.Measure, row.Estimate)}";
        return stretches.Count < 2
            ? []
            :
            [
                $"By {title.ToLowerInvariant()}, as the log / the model"
                    + (title == "Day" && !fit.IsTrace ? ", which knows only the usual day:" : ":"),
                .. Table([
                    [title, "Came", .. Shown(past.Rows).Select(row => row.Measure.Name)],
                    .. stretches.Select(each =>
                        (string[])[name(each.Number), Count(each.Customers), .. Shown(each.Rows).Select(Pair)]
                    ),
                ]),
            ];
    }

    private string Verdict()
    {
        if (!past.Agrees)
        {
            return $"warning: The model disagrees with the log on {Names(past.Rows)}. Do not staff on it as it stands. "
                + $"What may be the cause: {string.Join("; ", Causes())}.";
        }

        if (fit.Tuning is { } tuning && !tuning.HeldOut.All(row => row.Agrees))
        {
            return "warning: The model agrees with the whole log, but disagrees on "
                + $"{Names(tuning.HeldOut)} for the days "
                + $"that it was not tuned on. What may be the cause: {string.Join("; ", Causes())}.";
        }

        if (fit.Agents?.Overlap == true)
        {
            return "warning: The model agrees with the log, but its agents' services overlap, so the tuning may only "
                + "have hidden a fault. Settle that before you staff on it.";
        }

        var missed = past.MissedHours.ToList();
        string hours = string.Join(", ", missed.Select(hour => Hour(hour.Number)));
        if (2 * missed.Sum(hour => hour.Customers) > log.Customers)
        {
            return "warning: The model agrees with the log on average, but disagrees in most hours: "
                + $"those from {hours}. "
                + $"What may be the cause: {string.Join("; ", Causes())}.";
        }

        return (
                past.Rows.All(row => row.IsClose)
                    ? "The model agrees with the log."
                    : "The model agrees with the log as far as so short a log can show: what differs "
                        + "is within its chance."
            ) + (missed.Count > 0 ? $" Trust it less in the hours from {hours}, where it is well out." : "");
    }

    private IEnumerable<string> Causes()
    {
        bool waitsLess = past.Rows[0].Estimate < past.Rows[0].Observed;
        if (fit.Options.Servers is { } given)
        {
            yield return $"{(waitsLess ? "fewer" : "more")} servers were at work than the {given} of --servers, which "
                + "the log can tell if the flag is left out";
        }

        if (fit.Agents is null)
        {
            yield return "breaks and wrap-up, which show only if --agent names who served";
        }

        if (log.GaveUp is null)
        {
            yield return "customers who gave up, who can be named with --outcome and --abandoned";
        }

        int[] all = [.. Enumerable.Range(0, log.Times.Length)];
        double passing = (double)new WaitingLine(log, all).TimesPassedBy(all) / all.Length;
        if (passing > NoticeableShare && !fit.Classes.Any(each => each.Priority > 0))
        {
            yield return $"priorities or skills, since {Percent(Math.Round(passing, 2))} of the customers passed "
                + $"somebody in the line{(log.Classes is null ? " (try --class)" : "")}";
        }

        if (fit.Agents?.Unassigned > NoticeableShare * all.Length)
        {
            yield return "servers who are not counted, since many services have no agent";
        }

        if (fit.Agents?.Overlap == true)
        {
            yield return "agents who serve several at once, while the scenario's serve one";
        }

        if (!fit.IsTrace)
        {
            yield return "days and bursts that differ from the usual, which --model trace keeps";
        }

        if (fit.IsServiceLinked && !fit.ReplaysService)
        {
            yield return "service that is quicker or slower when it is busy";
        }

        yield return "columns that are not what they seem, such as arrivals that are stamped before a voice menu";
    }
}
