using QueueSim.Model;

namespace QueueSim.Theory.Checks;

/// <summary>Arrivals that do not suit the horizon.</summary>
internal static class HorizonCheck
{
    private const string UseFiniteHorizon = "give a finite horizon, such as {\"time\": 100}";

    public static void Check(QueueModel model, Findings findings)
    {
        var traffic = Traffic.Of(model);
        int before = findings.ProblemCount;
        foreach (var (cls, customers) in model.Classes.Index())
        {
            CheckClass(model.Horizon, customers.Arrivals, findings.ClassKey(cls, "arrivals"), findings);
        }

        if (findings.ProblemCount > before)
        {
            return;
        }

        string key = findings.ClassKey(0, "arrivals");
        bool isEndless = model.Classes.Any(customers => customers.Arrivals.IsEndless());
        switch (model.Horizon)
        {
            case SteadyState:
                findings.RefuseIf(
                    !isEndless,
                    key,
                    "In the long run nobody arrives, so there is no steady state. "
                        + $"Give a rate that stays above 0 or has a period, or {UseFiniteHorizon}."
                );
                findings.RefuseIf(
                    traffic is { Periods.Count: > 0, Period: null },
                    "horizon",
                    "A steady state averages over whole periods, but the periods "
                        + $"{string.Join(", ", traffic.Periods.Select(Findings.Number))} have no common multiple "
                        + $"within {Traffic.MostRepeats} repeats. Make them multiples of each other, or "
                        + $"{UseFiniteHorizon}."
                );
                break;
            case FirstCustomers first when !isEndless:
                CheckSupply(model, first.Count, findings);
                break;
            case UntilClose or UntilAllLeave:
                findings.RefuseIf(
                    traffic.ExpectedCustomers == 0 || AllComeTooLate(model),
                    key,
                    "Nobody arrives within the horizon. Raise the rate, close later, or give initial customers."
                );
                break;
        }
    }

    private static void CheckClass(Horizon horizon, Arrivals? arrivals, string key, Findings findings)
    {
        findings.RefuseIf(
            arrivals?.Batch?.Distribution.TailIndex <= 1,
            key + ".batch",
            "The mean batch is infinite. Use a law with a mean, or a truncated one."
        );
        findings.RefuseIf(
            arrivals is PoissonArrivals { RateFactor.Distribution.TailIndex: <= 1 },
            key + ".rateFactor",
            "The mean rateFactor is infinite, and so is the expected number of arrivals. "
                + "Use a law with a mean, or a truncated one."
        );
        if (horizon is UntilAllLeave)
        {
            findings.RefuseIf(
                arrivals.IsEndless() || arrivals.OpenRate() > 0,
                "horizon",
                $"The arrivals never run out, so not all will ever have left. Use \"steady\", or {UseFiniteHorizon}."
            );
        }
        else if (horizon is SteadyState)
        {
            findings.RefuseIf(
                arrivals is TraceArrivals,
                key,
                $"A trace ends, so it has no steady state. Remove the horizon to replay it all, or {UseFiniteHorizon}."
            );
            findings.RefuseIf(
                arrivals is PoissonArrivals { RateFactor: not null },
                key + ".rateFactor",
                "A rateFactor is drawn once for each replication, and a steady state has no replications. "
                    + $"Remove it, or {UseFiniteHorizon}."
            );
            findings.RefuseIf(
                arrivals
                    is RenewalArrivals { Gap.Distribution.TailIndex: <= 1 }
                        or PopulationArrivals { Think.Distribution.TailIndex: <= 1 },
                key,
                "The mean time to the next arrival is infinite, so there is no steady state. "
                    + $"Use a law with a mean, or {UseFiniteHorizon}."
            );
        }
    }

    private static void CheckSupply(QueueModel model, long wanted, Findings findings)
    {
        double sure =
            model.Initial
            + model
                .Classes.Select(customers => customers.Arrivals)
                .OfType<TraceArrivals>()
                .Sum(trace =>
                    trace.Batch?.Sequence is { } sizes
                        ? Enumerable.Range(0, trace.Times.Count * (int)trace.Volume).Sum(k => sizes[k % sizes.Count])
                        : trace.Times.Count * (int)trace.Volume * (trace.Batch?.Distribution.Minimum ?? 1)
                );
        string cause = model.Classes.Any(customers => customers.Arrivals is not (null or TraceArrivals))
            ? "the arrival rate can end at zero, so they may never come. "
                + "Keep the rate above 0, give it a period, or use the horizon {\"time\": T}"
            : $"only {Findings.Number(sure)} are sure to come. "
                + "Ask for no more than that, or remove the horizon to serve them all";
        findings.RefuseIf(
            sure < wanted,
            "horizon.customers",
            $"The horizon asks for {Findings.Number(wanted)} customers, but {cause}."
        );
    }

    private static bool AllComeTooLate(QueueModel model) =>
        model is { Initial: 0, Horizon: UntilClose close }
        && model.Classes.All(customers =>
            customers.Arrivals switch
            {
                RenewalArrivals renewal => (renewal.Gap.Sequence?[0] ?? renewal.Gap.Distribution.Minimum) >= close.Time,
                PopulationArrivals members => members.Think.Distribution.Minimum >= close.Time,
                var arrivals => arrivals.ExpectedBefore(close.Time) == 0,
            }
        );
}
