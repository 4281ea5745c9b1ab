using QueueSim.Model;
using QueueSim.Numerics.Distributions;
using QueueSim.Tests.Estimators.RareEvents;
using static QueueSim.Model.MeasureKind;
using static QueueSim.Tests.Theory.Queues;

namespace QueueSim.Tests.Estimators.HeavyTails;

/// <summary>
/// The values come from solving the wait's renewal equation on a grid, with Richardson's extrapolation, to four digits
/// or more.
/// </summary>
public class LargestTermEstimatorTests
{
    [TestCaseSource(nameof(Tails))]
    public void Tails_are_right_whether_one_term_or_many_make_the_wait(
        Law service,
        double load,
        double threshold,
        double wait,
        double sojourn
    )
    {
        var model = MG(load / service.Distribution.Mean, service);
        Ask(model, new(WaitExceeds, threshold), 0.04).Matches(wait);
        Ask(model, new(SojournExceeds, threshold), 0.04).Matches(sojourn);
    }

    [Test]
    public void A_far_quantile_inverts_the_tail() =>
        Ask(MG(0.5, Pareto(2.5, 0.6)), new(WaitQuantile, 1 - 3.61022e-05), 0.02).Matches(300);

    [Test]
    public void Intervals_cover()
    {
        Ask(MG(0.5, Pareto(2.5, 0.6)), new(WaitExceeds, 300), 0.05).Covers(3.61022e-05, 100);
        Ask(MG(0.9, Lognormal(1, 1)), new(WaitExceeds, 150), 0.1).Covers(5.6085e-07, 30);
    }

    private static Scenario Ask(QueueModel model, Measure measure, double precision) =>
        RareRuns.Ask("conditioning", measure, precision, model);

    private static IEnumerable<TestCaseData> Tails()
    {
        (string Name, Law Law, double Load, double Threshold, double Wait, double Sojourn)[] cases =
        [
            ("Pareto", Pareto(2.5, 0.6), 0.5, 300, 3.61022e-05, 3.64654e-05),
            ("Weibull 0.5", new(new WeibullDistribution(0.5, 1)), 0.5, 600, 8.29375e-10, 8.95941e-10),
            ("Weibull 0.5, busy", new(new WeibullDistribution(0.5, 1)), 0.9, 1000, 1.66033e-07, 1.71716e-07),
            ("Weibull 0.8", new(new WeibullDistribution(0.8, 1)), 0.5, 80, 1.17249e-11, 1.97597e-11),
            ("Weibull 0.8, busy", new(new WeibullDistribution(0.8, 1)), 0.9, 300, 1.55655e-09, 1.68823e-09),
            ("lognormal", Lognormal(1, 1), 0.5, 150, 1.45348e-09, 1.59299e-09),
            ("lognormal, busy", Lognormal(1, 1), 0.9, 250, 6.09841e-10, 6.36239e-10),
            ("lognormal, narrow", Lognormal(1, 0.3), 0.7, 40, 2.28286e-11, 4.26041e-11),
            ("lognormal, idle", Lognormal(1, 2), 0.05, 300, 6.82117e-07, 8.35014e-07),
            ("lognormal, not rare", Lognormal(1, 1), 0.7, 3, 0.270654, 0.382811),
        ];
        return cases.Select(each =>
            new TestCaseData(each.Law, each.Load, each.Threshold, each.Wait, each.Sojourn).SetArgDisplayNames(each.Name)
        );
    }
}
