using QueueSim.Model;
using QueueSim.Reporting.Html;
using QueueSim.Reporting.Text;
using QueueSim.Studies.Rosters;

namespace QueueSim.Reporting.Rosters;

/// <summary>
/// The page that gets forwarded: the answer and its cost first, in everyday words, and the method last.
/// </summary>
internal sealed class RosterReport(RosterPlan plan, string? command)
{
    // Past these, the workbook is the better place.
    private const int MostRowsOfADay = 40;
    private const int MostDays = 14;

    private readonly RosterText text = new(plan);
    private readonly RosterCharts charts = new(plan);

    public string ToHtml()
    {
        var page = new HtmlPage(
            string.IsNullOrWhiteSpace(plan.Result.Scenario) ? "The roster" : $"Roster: {plan.Result.Scenario}"
        );
        page.Paragraph(text.Answer(), "verdict");
        page.Paragraph(string.Join(' ', text.Findings()));
        foreach (string caution in plan.Result.Warnings.Select(Caution).OfType<string>().Distinct())
        {
            page.Paragraph(caution, "warning");
        }

        var (headers, rows) = text.Kinds();
        page.Table("The shifts, and what they come to", headers, rows);
        if (plan.Grid.Clock.Days > 1)
        {
            (headers, rows) = text.Days();
            page.Table("Shifts that start on each day", headers, rows);
        }

        AddVariations(page);
        page.Figure(charts.Whole());
        AddDays(page);
        AddMethod(page);
        return page.ToString();
    }

    private static string? Caution(Warning warning) =>
        warning.Code switch
        {
            "fit-error" =>
                "The figures rest on a limited record of past customers. If the true demand is a little higher "
                    + "than that record shows, the target will be missed at times.",
            "one-trace" =>
                "The roster is cut to the very customers of one past record. Other days will have their rushes "
                    + "at other times.",
            "shedding" => "Some customers give up or are turned away, and the target does not count that against the "
                + "roster. The notes at the end say how many.",
            "needs-start" or "needs-span" => warning.Message,
            "rare-input" or "unsettled" or "heavy-tail" =>
                "The simulation could not be as sure as usual. The notes at the end say why.",
            _ => null,
        };

    private void AddVariations(HtmlPage page)
    {
        if (plan.Variations.Count < 2)
        {
            return;
        }

        var (headers, rows) = text.Variations();
        page.Table("What one person more or fewer would change", headers, rows);
        page.Paragraph(
            string.Join(
                ' ',
                plan.Variations.Where(each => each.Change != 0)
                    .Select(each =>
                        each.Change < 0
                            ? $"One fewer is taken from {text.Changed(each)}, where it should hurt least."
                            : $"One more is added to {text.Changed(each)}, where it should help most."
                    )
            ),
            "note"
        );
    }

    private void AddDays(HtmlPage page)
    {
        bool isOneDay = plan.Grid.Clock.Days == 1;
        page.Heading(isOneDay ? "Who works when" : "Day by day");
        foreach (int day in charts.Days.Take(MostDays))
        {
            if (!isOneDay)
            {
                page.Figure(charts.Day(day));
            }

            var (headers, rows) = text.Shifts(
                plan.Roster.Rows.Where(row => plan.Roster.Table.DayOf(row.Placement.Start) == day)
            );
            if (rows.Count is > 0 and <= MostRowsOfADay)
            {
                page.Table(null, headers, rows);
            }
        }

        page.Paragraph("The workbook that comes with this report lists every shift and break.", "note");
    }

    private void AddMethod(HtmlPage page)
    {
        page.Heading("How this was worked out");
        string solver = "A solver (CP-SAT, from Google OR-Tools) chose the shifts and the times of their breaks.";
        if (plan.Staffing is null)
        {
            page.Paragraph(
                $"The number needed in each {text.Stretch} was given. {solver} Nothing was simulated, so this "
                    + "report does not say what service those numbers give."
            );
        }
        else
        {
            var row = plan.Result.Results[0];
            page.Paragraph(
                $"The {text.Whole} was played through many times on a computer, customer by customer, so that a "
                    + "line which "
                    + $"builds up in one {text.Stretch} is still there in the next. That gave the number needed "
                    + $"in each. {solver} "
                    + "It then proposed cheaper rosters, and one was kept only if it met the target in the simulation. "
                    + (
                        plan.IsOverall
                            ? $"The target is for the {text.Whole} as a whole, so good times make up for poor ones."
                            : $"So one {text.Stretch} may have fewer than its own need, where its neighbours have "
                                + "people to spare."
                    )
            );
            page.Paragraph(
                row.Customers == 0
                    ? "The search ended before the roster could be checked, so there are no figures."
                    : $"The figures come from a last check on {Numbers.Count(row.Customers, "simulated customer")}"
                        + (plan.IsFresh ? " that the search had not seen" : "")
                        + $". They are averages: a single {text.Whole} will be better or worse. The bands are "
                        + $"{Numbers.Percent(plan.Result.Confidence)} confidence intervals, which allow for the "
                        + "simulation's error and "
                        + "not for a wrong forecast."
            );
            page.Paragraph(
                "Could it be cheaper? "
                    + (
                        plan.LowerBound >= plan.Roster.Cost
                            ? "No cheaper set of these shifts covers the need as well as this one. "
                            : $"No set of these shifts below {text.Cost(plan.LowerBound)} covers the need as well as "
                                + "this one. "
                    )
                    + "Some quite different roster might still meet the target for less."
            );
        }

        foreach (var warning in plan.Result.Warnings)
        {
            page.Paragraph("Note: " + warning.Message, "note");
        }

        if (command is null)
        {
            page.Paragraph($"Made with QueueSim {plan.Result.Version} and the seed {plan.Result.Seed}.", "note");
            return;
        }

        page.Paragraph($"To repeat it, with QueueSim {plan.Result.Version} and the seed {plan.Result.Seed}:", "note");
        page.Code(command);
    }
}
