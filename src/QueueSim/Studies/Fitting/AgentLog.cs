using QueueSim.Model;
using QueueSim.Scenarios.Csv;

namespace QueueSim.Studies.Fitting;

/// <summary>
/// Each agent's calls in turn. An agent is at work from one call to the next, unless the gap between them is a break.
/// </summary>
internal sealed class AgentLog
{
    // An agent who comes back to a waiting customer after longer than this, and than a wrap-up, was away.
    private const double SureBreakSeconds = 600;

    // Beyond a mean call, and so many times the median wrap-up, an agent who leaves somebody waiting is more likely
    // doing something else, or lacks the skill.
    private const double LongestWrapUpInMedians = 10;

    // A shorter wrap-up than this share of a call is no more than the log's rounding.
    private const double LeastWrapUp = 0.01;
    private const int MostWrapUpValues = 2000;
    private const double MostOverlapShare = 0.05;

    private readonly LogData log;
    private readonly Call[][] agents;
    private readonly WaitingLine line;
    private readonly double longestWrapUp;

    public AgentLog(LogData log, IReadOnlyList<string> nobody)
    {
        var labels = log.Agents!;
        Condition[] signs = [.. nobody.Append("").Select(value => new Condition("", IsEqual: true, value.Trim()))];
        bool[] isAgent = [.. labels.Values.Select(name => !Array.Exists(signs, sign => sign.Names(name)))];
        if (
            nobody.FirstOrDefault(value =>
                !labels.Values.Any(name => new Condition("", true, value.Trim()).Names(name))
            ) is
            { } unseen
        )
        {
            throw new InputException(
                $"No row has the agent {CsvText.Show(unseen)} that --no-agent names. The agents are "
                    + $"{CsvText.List(labels.Values)}."
            );
        }

        var served = Enumerable.Range(0, log.Times.Length).Where(log.WasServed).ToLookup(i => isAgent[labels.Codes[i]]);
        var byAgent = served[true].GroupBy(i => labels.Codes[i]).ToList();
        agents =
            byAgent.Count > 0
                ? [.. byAgent.Select(calls => calls.Select(i => Call.Of(log, i)).OrderBy(call => call.Start).ToArray())]
                : throw new InputException("No service has an agent. Check --agent and --no-agent.");
        (this.log, Unassigned) = (log, served[false].Count());
        line = new WaitingLine(log, [.. Enumerable.Range(0, log.Times.Length)]);
        double[] exact = [.. Gaps().Where(gap => gap.Least >= gap.Length).Select(gap => gap.Least).Order()];
        longestWrapUp = Math.Max(
            log.Services!.Average(),
            LongestWrapUpInMedians * exact.ElementAtOrDefault(exact.Length / 2)
        );
        OverlapShare = (double)Gaps().Count(gap => gap.Length < -log.Services!.Average() / 10) / served[true].Count();
        var withoutService = Enumerable.Range(0, log.Times.Length).Where(i => !log.WasServed(i)).ToList();
        Suspect = withoutService
            .CountBy(i => labels.Codes[i])
            .Where(each => isAgent[each.Key] && 2 * each.Value > withoutService.Count && byAgent.Count > 1)
            .Select(each => byAgent.Exists(calls => calls.Key == each.Key) ? labels.Values[each.Key] : null)
            .FirstOrDefault();
    }

    public int Count => agents.Length;

    /// <summary>The services that no agent gave.</summary>
    public int Unassigned { get; }

    /// <summary>The share of calls that began well before the same agent's last had ended.</summary>
    public double OverlapShare { get; }

    /// <summary>Whether that is more than slips of the clock explain.</summary>
    public bool Overlap => OverlapShare > MostOverlapShare;

    /// <summary>An agent who stands beside most of those who were never served, and so may be nobody.</summary>
    public string? Suspect { get; }

    /// <summary>The mean number at work in each slot, if any gap longer than a given one is a break.</summary>
    public ServerCounts AtWork(double longestGap)
    {
        var counts = new ServerCounts(log);
        foreach (var calls in agents)
        {
            int first = 0;
            double end = calls[0].End,
                idle = 0;
            for (int next = 1; next <= calls.Length; next++)
            {
                if (next < calls.Length && !IsBreak(GapBefore(calls[next], end), longestGap))
                {
                    (idle, end) = (idle + Math.Max(0, calls[next].Start - end), Math.Max(end, calls[next].End));
                    continue;
                }

                // The agent was ready for about one usual gap before the first call, unless somebody was waiting, and
                // stayed for about as long after the last.
                double usual = idle / Math.Max(1, next - first - 1);
                double before = first == 0 ? usual : Math.Min(usual, (calls[first].Start - calls[first - 1].End) / 2),
                    after = next == calls.Length ? usual : Math.Min(usual, (calls[next].Start - end) / 2);
                counts.Add(calls[first].Start - (calls[first].HasWaited ? 0 : before), end + after);
                (first, end, idle) = (next, next < calls.Length ? calls[next].End : 0, 0);
            }
        }

        return counts;
    }

    /// <summary>
    /// Equally likely wrap-up times, and how many were seen to their end; none if they are negligible.
    /// </summary>
    public double[] WrapUps(double longestGap, out int seen)
    {
        var gaps = Gaps()
            .Where(gap => gap.Length <= longestGap && gap.Least <= longestWrapUp)
            .Select(gap => (gap.Least, Most: Math.Max(0, gap.Length)))
            .ToList();
        seen = gaps.Count(gap => gap.Least == gap.Most);
        double[] values = seen > 0 ? Turnbull.Values(gaps, Math.Min(seen, MostWrapUpValues)) : [];
        return seen > 0 && values.Average() >= LeastWrapUp * log.Services!.Average()
            ? Array.ConvertAll(values, value => Rounding.Tidy(value, 6))
            : [];
    }

    private bool IsBreak((double Least, double Length) gap, double longestGap) =>
        gap.Length > longestGap
        || (gap.Least == gap.Length && gap.Length > Math.Max(longestWrapUp, SureBreakSeconds * log.Second));

    /// <summary>
    /// A gap, and the least of it in which the agent was not ready: nobody waits beside a ready agent. If the next
    /// customer had waited, that is all of it.
    /// </summary>
    private (double Least, double Length) GapBefore(Call next, double end) =>
        (Math.Max(0, (next.HasWaited ? next.Start : line.LastWait(next.Start)) - end), next.Start - end);

    private IEnumerable<(double Least, double Length)> Gaps() =>
        agents.SelectMany(calls => calls.Zip(calls.Skip(1), (last, next) => GapBefore(next, last.End)));
}
