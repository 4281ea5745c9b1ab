using QueueSim.Model;

namespace QueueSim.Theory.Checks;

/// <summary>Runs that are too large to finish a single replication, and windows too many to read.</summary>
internal static class SizeCheck
{
    public const double MostEvents = 1e9;

    public const int MostWindows = 2000;

    /// <summary>No steady-state chain can be shorter than about this many customers.</summary>
    private const double ShortestChain = 1000;

    public static void Check(QueueModel model, double? window, Findings findings)
    {
        var traffic = Traffic.Of(model);
        bool isSteady = model.Horizon is SteadyState;
        double duration = isSteady
            ? traffic.SettlesAt + (traffic.Period ?? 0) + ShortestChain / traffic.ArrivalRate
            : traffic.ExpectedDuration;
        double customers = isSteady
            ? model.Initial + model.Classes.Select((_, cls) => Customers(cls)).Sum()
            : traffic.ExpectedCustomers;
        string run = isSteady ? "The shortest useful run" : "One replication";
        var (key, count, what, cure) = Counts().FirstOrDefault(size => size.Count > MostEvents);
        findings.RefuseIf(
            key is not null,
            key!,
            $"{run} would have about {Findings.Number(count)} {what}, and the limit is "
                + $"{Findings.Number(MostEvents)}. {cure}"
        );
        if (window is { } length)
        {
            CheckWindows(length, isSteady ? traffic.Period : duration, findings);
        }

        double Customers(int cls) =>
            Math.Max(model.Classes[cls].Arrivals.ExpectedBefore(duration), traffic.ClassRate(cls) * duration)
            + (model.Classes[cls].Arrivals?.MeanBatch() ?? 0);

        // However many go round a ring, its servers finish no more than this before the close stops them.
        double MostServices(int cls, int station) =>
            model.Horizon is UntilClose { AtClose: CloseRule.Stop } close
                ? close.Time * model.MostServers(model.Stations[station]) / model.Stations[station].MeanWork(cls)
                : double.PositiveInfinity;

        IEnumerable<(string? Key, double Count, string What, string Cure)> Counts()
        {
            yield return (
                isSteady ? findings.ClassKey(0, "arrivals") : "horizon",
                customers,
                "customers",
                "Lower the rate, or shorten the horizon or period; check that they are in the same unit."
            );
            double work = 0;
            foreach (var (cls, arrivals) in model.Classes.Select(kind => kind.Arrivals).Index())
            {
                double share = Math.Min(customers, Customers(cls) + (cls == 0 ? model.Initial : 0));
                var stations = traffic.Routes[cls].Stations;
                yield return (
                    findings.StationKey(model.Classes[cls].Entry, "next"),
                    stations.Sum(station =>
                        Math.Min(share * traffic.Visits(cls, station), share + MostServices(cls, station))
                    ),
                    "visits",
                    "Let customers leave sooner, or shorten the horizon."
                );
                work +=
                    share
                    * stations.Sum(station =>
                        traffic.Visits(cls, station)
                        * model.Stations[station].MeanWork(cls)
                        / Math.Max(1e-9, model.Stations[station].Servers.LongRunCount())
                    );
                if (arrivals is MarkovModulatedArrivals modulated)
                {
                    yield return (
                        findings.ClassKey(cls, "arrivals.switching"),
                        modulated.SwitchRate() * duration,
                        "changes of rate",
                        "Switch more slowly, or use Poisson arrivals at the mean rate."
                    );
                }
                else if (arrivals is PoissonArrivals { Method: PoissonMethod.Thinning, Rate.Period: { } cycle })
                {
                    yield return (
                        findings.ClassKey(cls, "arrivals.method"),
                        duration / cycle,
                        "periods to thin",
                        "Use inversion, or a longer period."
                    );
                }

                if (arrivals?.Batch?.Distribution.Mean is > 0 and < 1)
                {
                    yield return (
                        findings.ClassKey(cls, "arrivals.batch"),
                        share / arrivals.MeanBatch(),
                        "batches, most of them empty",
                        "Lower the rate, and leave the empty batches out."
                    );
                }
            }

            foreach (var (index, station) in model.Stations.Index().Where(each => each.Item.Quantum is not null))
            {
                double service = traffic
                    .Visitors(index)
                    .Select(cls => station.ByClass[cls].Service.Distribution.Mean)
                    .Where(double.IsFinite)
                    .Append(0)
                    .Max();
                yield return (
                    findings.StationKey(index, "quantum"),
                    customers * service / station.Quantum!.Value,
                    "turns",
                    "Lengthen the quantum, or use the discipline \"ps\"."
                );
            }

            foreach (var (index, group) in model.Groups().Index())
            {
                double failures = group.Breakdowns is { Clock: UptimeClock.Always } each
                    ? group.Servers.Most / (each.Uptime.Distribution.Mean + each.Repair.Distribution.Mean)
                    : 0;
                double decisions = 1 / (group.Servers.Scaling as ScalingByLoad)?.Every ?? 0;
                yield return (
                    findings.ServersKey(index),
                    (failures + decisions) * duration,
                    "failures or decisions to scale",
                    "Lengthen the uptime or every; check the unit."
                );
            }

            double drain =
                isSteady || model.Horizon is UntilClose { AtClose: CloseRule.Stop } || !double.IsFinite(work)
                    ? 0
                    : work;
            foreach (var (index, servers) in model.AllServers().Index().Where(pair => pair.Item.Period is not null))
            {
                yield return (
                    findings.ServersKey(index),
                    Math.Max(duration, drain) / servers.Period!.Value * servers.Counts.Count,
                    "changes of shift",
                    "Lengthen the period; check its unit."
                );
            }
        }
    }

    private static void CheckWindows(double length, double? span, Findings findings)
    {
        if (!(length > 0 && double.IsFinite(length)))
        {
            findings.Refuse("window", "A window must be a finite time above 0.");
        }
        else if (span is not { } total)
        {
            findings.Refuse(
                "window",
                "Nothing repeats in this steady state, so every window would be the same. "
                    + "Give a finite horizon, or a period to the rate or the shifts, or remove window."
            );
        }
        else
        {
            findings.RefuseIf(
                total / length > MostWindows * (1 + 1e-9),
                "window",
                $"That makes about {Findings.Number(Math.Ceiling(total / length))} windows, and the limit is "
                    + $"{MostWindows}. Use a window of {Findings.Number(1.001 * total / MostWindows)} or more."
            );
        }
    }
}
