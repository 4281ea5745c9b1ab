using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Theory;

namespace QueueSim.Studies.Staffing;

/// <summary>Finds one count: short runs close in on it, and a long one then tries it beside one fewer.</summary>
internal sealed class CountSearch(Trials trials)
{
    private const long GlanceCustomers = 200_000;

    private readonly Measure[] measures = [.. trials.Targets.Select(target => target.Measure)];
    private readonly Dictionary<int, RunResult> glances = [];
    private bool hasMetAtAGlance;

    public StaffingPlan Find()
    {
        Feasibility.RefuseUnreachable(trials);
        int fewest = Least(count => trials.Objection(trials.With(Servers.Fixed(count)), measures) is null, 1, 1);
        int count = Guess(fewest);
        if (trials.SecondsLeft <= 0 && glances.Count > 0)
        {
            count = glances.ContainsKey(count) ? count : glances.Keys.Max();
            return trials.Conclude([Servers.Fixed(count)], glances[count], decided: false);
        }

        for (int direction = 0; ; )
        {
            int[] counts = count > fewest ? [count - 1, count] : [count];
            var (result, verdicts) = Try(counts, thorough: true);
            int move =
                verdicts[^1] != Verdict.Met ? 1
                : verdicts is [Verdict.Met, _] ? -1
                : 0;
            if (move == 1 && count == trials.Most && verdicts[^1] == Verdict.Missed)
            {
                throw Feasibility.Refusal(
                    trials.Targets[0],
                    $"{count} servers, the most there can be, do not meet all the targets"
                );
            }

            // One server more than a close call is enough, unless the measure has levelled off at its bound.
            bool staysUnsure = verdicts is [Verdict.Unsure, Verdict.Unsure];
            bool isOutOfTime =
                trials.SecondsLeft <= 0 || (Trials.WasCutShort(result) && verdicts[^1] == Verdict.Unsure);
            if (move == 0 || move == -direction || staysUnsure || count + move > trials.Most || isOutOfTime)
            {
                bool decided = verdicts is [Verdict.Met] or [Verdict.Missed, Verdict.Met];
                return trials.Conclude([Servers.Fixed(count)], result, decided);
            }

            (count, direction) = (count + move, move);
        }
    }

    /// <summary>
    /// The least count that passes a test, by steps that double from a guess and then by halving. The most is taken to
    /// pass. A test that cannot tell ends the search, at the least that has passed or else where it stands.
    /// </summary>
    private int Least(Func<int, bool?> passes, int fewest, int guess)
    {
        int fails = fewest - 1,
            meets = trials.Most;
        for (
            long count = Math.Min(guess, meets - 1), step = 1;
            meets - fails > 1;
            step = Math.Min(2 * step, trials.Most)
        )
        {
            if (passes((int)count) is not { } passed)
            {
                return meets < trials.Most ? meets : (int)count;
            }

            (fails, meets) = passed ? (fails, (int)count) : ((int)count, meets);
            count += passed ? -step : step;
            count = count > fails && count < meets ? count : (fails + meets) / 2;
        }

        return meets;
    }

    // From the formulas if they cover every target, and otherwise from short runs that begin at the square-root rule.
    private int Guess(int fewest)
    {
        double work = trials.Workforce.MeanLoad;
        int guess = double.IsFinite(work)
            ? (int)Math.Clamp(Math.Ceiling(work + Math.Sqrt(work)), fewest, trials.Most)
            : fewest;
        bool? MeetsByFormula(int count)
        {
            var model = trials.With(Servers.Fixed(count));
            double?[] values = [.. measures.Select(measure => Formulas.Exact(model, measure))];
            return values.Contains(null)
                ? null
                : values.Zip(trials.Targets).All(pair => pair.Second.Accepts(pair.First!.Value));
        }

        return Least(count => MeetsByFormula(count) ?? MeetsAtAGlance(count), fewest, guess);
    }

    private bool? MeetsAtAGlance(int count)
    {
        if (trials.SecondsLeft <= 0)
        {
            return null;
        }

        var result = glances[count] = Try([count], thorough: false).Result;
        var verdict = result.Results.Zip(trials.Targets).Max(pair => pair.Second.Judge(pair.First, 0));
        if (verdict != Verdict.Missed && Trials.ProvesNothing(result))
        {
            // A run that is cut short leans towards its empty start, so it may not lower the count. Nor is it a reason
            // to climb.
            return hasMetAtAGlance ? false : null;
        }

        hasMetAtAGlance |= verdict == Verdict.Met;
        return verdict == Verdict.Met;
    }

    private (RunResult Result, Verdict[] Verdicts) Try(int[] counts, bool thorough)
    {
        var verdicts = new Verdict[counts.Length];
        Array.Fill(verdicts, Verdict.Unsure);
        bool IsDone(IInterimAnalysis analysis)
        {
            bool isDone = true;
            for (int policy = 0; policy < counts.Length; policy++)
            {
                (verdicts[policy], bool isSettled) = trials.Judge(analysis, policy);
                isDone &= isSettled;
            }

            // If the larger count fails, or the smaller one will do, the other no longer matters.
            return isDone
                || verdicts[^1] == Verdict.Missed
                || verdicts is [Verdict.Met, _]
                || (!thorough && analysis.Estimate(0, 0, trials.Confidence).Customers >= GlanceCustomers);
        }

        Policy[] policies =
        [
            .. counts.Select(count => new Policy(
                count == 1 ? "1 server" : $"{count} servers",
                trials.With(Servers.Fixed(count))
            )),
        ];
        var result = trials.Run(policies, measures, IsDone, thorough ? 0.9 : 0.1);
        if (Trials.ProvesNothing(result))
        {
            Array.Fill(verdicts, Verdict.Unsure);
        }

        return (result, verdicts);
    }
}
