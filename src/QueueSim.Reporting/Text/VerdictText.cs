using QueueSim.Estimation;
using QueueSim.Studies.Comparison;
using QueueSim.Studies.Plotting;

namespace QueueSim.Reporting.Text;

/// <summary>A verdict in sentences.</summary>
internal static class VerdictText
{
    private const int MostNamed = 5;

    /// <summary>
    /// The verdict itself, then where the best policy loses, then how sure all that is. Measures go by their names, or
    /// in plain words.
    /// </summary>
    public static IReadOnlyList<string> Sentences(Verdict verdict, RunResult result, bool inPlainWords = false)
    {
        string Name(string measure, string article = "") =>
            inPlainWords ? article + MeasureWords.Of(measure, result.TimeUnit) : measure;
        Estimate best = result.Results.First(row => row.Policy == verdict.Best && row.Measure == verdict.Measure);
        string value = Amount(best.Value, (best.Upper - best.Lower) / 2, verdict.Measure, result);
        Difference? next = verdict.Gaps.FirstOrDefault(gap => !verdict.TiedWith.Contains(gap.Policy));
        Difference? baseline = verdict.Gaps.FirstOrDefault(gap =>
            gap.Policy == result.Results[0].Policy && gap != next && !verdict.TiedWith.Contains(gap.Policy)
        );
        string cure = result.StoppedBy switch
        {
            StopReason.Size => " Give the run more customers or replications, or a precision.",
            StopReason.Time => " Raise run.maxSeconds, or ask for less precision.",
            _ => "",
        };
        string leader = Quoted(verdict.Best),
            ahead = next is null ? "" : $" {leader} is {Lead(next)}.";
        List<string> sentences =
        [
            double.IsNaN(best.Value) ? $"Undecided: the run has no estimate of {Name(verdict.Measure, "the ")}.{cure}"
            : !verdict.Decided
                ? $"Undecided: {leader} leads on {Name(verdict.Measure, "the ")}, with {value}, "
                    + $"but the run ended before it could be told from {List(verdict.TiedWith)}.{cure}"
            : verdict.TiedWith.Count > 0
                ? $"A tie: {List([verdict.Best, .. verdict.TiedWith])} are within {Numbers.Percent(verdict.Precision)} "
                    + $"of the best {Name(verdict.Measure)}, {value}.{ahead}"
            : $"{leader} is best: its {Name(verdict.Measure)} is {value}, which is {Lead(next!)}.",
        ];
        sentences.AddRange(baseline is null ? [] : [$"It is {Lead(baseline)}, the baseline."]);
        sentences.AddRange(
            verdict.TradeOffs.Select(loss =>
                $"But {leader} loses on {Name(loss.Measure, "the ")}: there it is {Lead(loss)}."
            )
        );
        sentences.Add($"Confidence: {Numbers.Percent(result.Confidence)}, for all these comparisons together.");
        return sentences;

        // The gap is the other policy less the best.
        string Lead(Difference gap)
        {
            double other = result.Results.First(row => row.Policy == gap.Policy && row.Measure == gap.Measure).Value,
                size = Math.Abs(gap.Value);
            string share =
                other > 0 && size / other < 10
                    ? $", or {Numbers.Plain(100 * size / other, size < other && size > 0.99 * other ? 4 : 2)}%,"
                    : "";
            string margin =
                gap.Value > 0
                    ? Numbers.Margin(size, gap.Lower, gap.Upper)
                    : Numbers.Margin(size, -gap.Upper, -gap.Lower);
            string amount =
                Amount(size, (gap.Upper - gap.Lower) / 2, gap.Measure, result)
                + (margin == "± 0" ? "" : $" ({margin.Replace("± ", "±", StringComparison.Ordinal)})");
            return $"{amount}{share} {(gap.Value > 0 ? "below" : "above")} {Quoted(gap.Policy)}";
        }
    }

    /// <summary>The policies from best to worst, with the words for each one's place.</summary>
    public static IEnumerable<(string Place, Estimate Estimate, Difference? Gap)> Ranking(
        Verdict verdict,
        RunResult result
    )
    {
        Dictionary<string, Estimate> estimates = result
            .Results.Where(row => row.Measure == verdict.Measure)
            .ToDictionary(row => row.Policy);
        string leading =
            !verdict.Decided ? "may be best"
            : verdict.TiedWith.Count > 0 ? "tied"
            : "best";
        return verdict
            .Gaps.Select(gap =>
                (verdict.TiedWith.Contains(gap.Policy) ? leading : "beaten", gap.Policy, (Difference?)gap)
            )
            .Prepend((leading, verdict.Best, null))
            .Select(row => (row.Item1, estimates[row.Item2], row.Item3));
    }

    /// <summary>A sentence for each station or pool that is the bottleneck under some policy.</summary>
    public static IEnumerable<string> Bottlenecks(PlotData data) =>
        from policy in data.Policies
        let found = policy.Breakdown.Bottleneck
        where found is not null
        group (policy.Name, Found: found) by found.Name into same
        let opening = same.Count() == data.Policies.Count
            ? "The"
            : $"Under {List([.. same.Select(one => one.Name)])}, the"
        let shares = new[] { same.Min(one => one.Found.WorkingShare), same.Max(one => one.Found.WorkingShare) }
            .Select(share => Numbers.Plain(100 * share, 2) + "%")
            .Distinct()
        let rivals = same.SelectMany(one => one.Found.Rivals).Distinct().ToList()
        let isPool = same.First().Found.IsPool
        let serving = same.Select(one => one.Found.BusiestServing).OfType<string>().Distinct().ToList()
        select $"{opening} bottleneck is {(isPool ? "the pool " : "")}{Quoted(same.Key)}, "
            + $"whose {(isPool ? "units are held" : "servers work")} {string.Join(" to ", shares)} "
            + (same.Any(one => one.Found.BreaksDown) ? "of the time that they are not broken." : "of their time.")
            + (
                serving.Count > 0
                    ? $" Customers keep them while they wait elsewhere, so look at {List(serving)} too."
                    : ""
            )
            + (rivals.Count > 0 ? $" About as busy: {List(rivals)}." : "");

    private static string Amount(double value, double halfWidth, string measure, RunResult result) =>
        Numbers.Within(value, halfWidth) + ResultText.UnitAfter(measure, result.TimeUnit);

    private static string Quoted(string name) => $"\"{name}\"";

    private static string List(IReadOnlyList<string> names)
    {
        string[] parts =
            names.Count > MostNamed
                ? [.. names.Take(MostNamed - 1).Select(Quoted), $"{names.Count - MostNamed + 1} more"]
                : [.. names.Select(Quoted)];
        return parts.Length == 1 ? parts[0] : $"{string.Join(", ", parts[..^1])} and {parts[^1]}";
    }
}
