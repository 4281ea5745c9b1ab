using System.Text.Json.Nodes;
using QueueSim.Numerics.Calculus;
using QueueSim.Scenarios.Writing;

namespace QueueSim.Studies.Fitting;

/// <summary>
/// How long customers are willing to wait. One who was served shows only that its patience was longer than its wait, so
/// the rate of giving up is the number who did, over all the time waited.
/// </summary>
internal sealed class PatienceFit
{
    // With 25 in a step, its rate is known to a fifth.
    private const int FewestInAStep = 25;
    private const int MostSteps = 16;

    private readonly double[] waits,
        abandoned;

    /// <summary>At least one must have given up after a wait.</summary>
    public PatienceFit(IReadOnlyList<(double Wait, bool GaveUp)> customers, double second)
    {
        waits = [.. customers.Select(each => each.Wait).Where(wait => wait > 0).Order()];
        abandoned = [.. customers.Where(each => each.GaveUp).Select(each => each.Wait).Order()];
        Mean = Rounding.Tidy(waits.Sum() / abandoned.Length);
        double tick = Rounding.TickOf(waits, second);
        int steps = Math.Clamp(abandoned.Length / FewestInAStep, 1, MostSteps);
        double[] edges =
        [
            0,
            .. Enumerable
                .Range(1, steps - 1)
                .Select(step => Rounding.Tidy(abandoned[step * abandoned.Length / steps] + tick / 2, 6))
                .Distinct()
                .Where(edge => edge < abandoned[^1]),
            waits[^1],
        ];
        Steps = [.. edges.Zip(edges.Skip(1), StepBetween)];
        PValue = Significance.ChiSquared(
            2 * Steps.Sum(step => step.GaveUp > 0 ? step.GaveUp * Math.Log(step.Rate * Mean) : 0),
            Steps.Count - 1
        );
    }

    public int GaveUp => abandoned.Length;

    /// <summary>All who waited, served or not.</summary>
    public int Waited => waits.Length;

    /// <summary>The mean of the exponential law that fits best.</summary>
    public double Mean { get; }

    /// <summary>The rate of giving up, by the time waited so far.</summary>
    public IReadOnlyList<Step> Steps { get; }

    /// <summary>That of a likelihood-ratio test of one rate against the steps; NaN if there are too few.</summary>
    public double PValue { get; }

    public bool IsExponential => !(PValue < Significance.Level);

    /// <summary>The longest wait that a fair number of customers have seen.</summary>
    public double Reach =>
        waits[Math.Max(waits.Length / 2, waits.Length - Math.Max(FewestInAStep, waits.Length / 100))];

    public JsonObject ToJson() =>
        ServiceFit.Recorded(
            IsExponential
                ? new() { ["type"] = "exponential", ["mean"] = Mean }
                : new()
                {
                    ["type"] = "hazard",
                    ["rate"] = new JsonObject
                    {
                        ["type"] = "steps",
                        ["times"] = ScenarioWriter.List(Steps.Select(step => step.From)),
                        ["values"] = ScenarioWriter.List(Steps.Select(step => Rounding.Tidy(step.Rate, 4))),
                    },
                },
            GaveUp
        );

    /// <summary>The fitted law's integrated rate of giving up.</summary>
    public double Hazard(double wait) =>
        IsExponential
            ? wait / Mean
            : Steps.Sum(step =>
                step.Rate * Math.Max(0, (step == Steps[^1] ? wait : Math.Min(wait, step.To)) - step.From)
            );

    /// <summary>Kaplan and Meier's estimate of the share who are willing to wait longer than a time.</summary>
    public double Survival(double wait) =>
        Rounding
            .Ties(new ArraySegment<double>(abandoned, 0, Sorted.CountUpTo(abandoned, wait)))
            .Aggregate(1.0, (share, run) =>
                share * (1 - (double)run.Count / (waits.Length - Sorted.CountBelow(waits, abandoned[run.From])))
            );

    private Step StepBetween(double from, double to) =>
        new(
            from,
            to,
            Sorted.CountUpTo(abandoned, to) - Sorted.CountUpTo(abandoned, from),
            waits.Sum(wait => Math.Max(0, Math.Min(wait, to) - from))
        );

    /// <summary>A range of waits, those who gave up in it, and all the time that was waited in it.</summary>
    internal sealed record Step(double From, double To, int GaveUp, double Exposure)
    {
        public double Rate => GaveUp / Exposure;
    }
}
