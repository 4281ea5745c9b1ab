using QueueSim.Model;
using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Processes;

namespace QueueSim.Theory.Checks;

/// <summary>A service can be correlated with a gap only if each is the quantile of one uniform of its own.</summary>
internal static class GapCorrelationCheck
{
    private static readonly ExponentialDistribution PoissonGap = new(1);

    public static void Check(QueueModel model, Findings findings)
    {
        int linked = ModelFeatures.Laws(model).Count(law => law.GapCorrelation != 0);
        if (linked == 0)
        {
            return;
        }

        var traffic = Traffic.Of(model);
        foreach (var (index, station) in model.Stations.Index())
        {
            foreach (
                var (served, treatment) in station.ByClass.Index().Where(each => each.Item.Service.GapCorrelation != 0)
            )
            {
                linked--;
                foreach (var (cls, customers) in model.Classes.Index())
                {
                    if (
                        traffic.Routes[cls].Stops.Any(stop => stop.Station == index && stop.Class == served)
                        && WhyNot(treatment.Service, customers.Arrivals) is { } reason
                    )
                    {
                        findings.Refuse(findings.StationKey(index, "service.gapCorrelation"), reason);
                    }
                }
            }
        }

        findings.RefuseIf(
            linked > 0,
            "gapCorrelation",
            "Only a service can be correlated with the gap before its customer. "
                + "Remove gapCorrelation from any other distribution, and from the stretches of byTime."
        );
    }

    private static string? WhyNot(Law service, Arrivals? arrivals)
    {
        var gap = arrivals switch
        {
            { Batch: not null } => null,
            PoissonArrivals { Method: PoissonMethod.Inversion } => PoissonGap,
            RenewalArrivals renewal when IsPlain(renewal.Gap) => renewal.Gap.Distribution,
            _ => null,
        };
        if (gap is null || !IsPlain(service))
        {
            return gap is null
                ? "gapCorrelation needs poisson or renewal arrivals whose gaps are random, with no batch, method or "
                    + "autocorrelation. Change the arrivals, or remove this key."
                : "gapCorrelation needs random service times, with no method or autocorrelation. "
                    + "Change the service, or remove this key.";
        }

        try
        {
            NormalCopula.ScoreCorrelation(gap, service.Distribution, service.GapCorrelation, "gapCorrelation");
            return null;
        }
        catch (ArgumentException refusal)
        {
            return refusal.Message;
        }
    }

    private static bool IsPlain(Law law) => law is { IsRandom: true, IsIndependent: true, Method: "inversion" };
}
