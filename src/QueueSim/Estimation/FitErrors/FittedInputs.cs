using QueueSim.Model;
using QueueSim.Theory;
using static System.FormattableString;
using static QueueSim.Estimation.FitErrors.ModelChanges;
using static QueueSim.Estimation.FitErrors.StandardErrors;

namespace QueueSim.Estimation.FitErrors;

/// <summary>Lists what a model's records of its data leave in doubt.</summary>
internal sealed class FittedInputs
{
    // The states are hidden, so the rate of switching is known as from a quarter as many seen switches.
    private const double HiddenSwitches = 4;

    private readonly QueueModel model;
    private readonly Traffic traffic;
    private readonly List<FittedInput> inputs = [];
    private readonly HashSet<Law> covered = new(ReferenceEqualityComparer.Instance);
    private readonly double totalWork;

    public FittedInputs(QueueModel model)
    {
        (this.model, traffic) = (model, Traffic.Of(model));
        totalWork = Work((cls, station) => station.MeanWork(cls));
        for (int cls = 0; cls < model.Classes.Count; cls++)
        {
            AddArrivals(cls);
        }

        AddLaws("service time", (station, cls) => station.ByClass[cls].Service, isWork: true);
        AddLaws("wrap-up", (station, _) => station.WrapUp, isWork: true);
        AddLaws("patience", (station, cls) => station.ByClass[cls].Patience, isWork: false);
    }

    public IReadOnlyList<FittedInput> All => inputs;

    /// <summary>Whether a law has a record that no input here stands for.</summary>
    public bool IsIncomplete =>
        ModelFeatures.Laws(model).Exists(law => law.FittedTo is not null && !covered.Contains(law));

    public static bool AnyIn(QueueModel model) =>
        model.Classes.Any(each => each.Arrivals?.FittedTo is not null)
        || ModelFeatures.Laws(model).Exists(law => law.FittedTo is not null);

    private static IReadOnlyList<Law> PartsOf(Law law) => law.ByTime?.Values ?? [law];

    private static long CountOf(Law law) =>
        PartsOf(law)
            .Where(part => part.IsRandom)
            .DistinctBy(part => part.Distribution.Mean)
            .Sum(part => part.FittedTo ?? 0);

    private string Whose(IEnumerable<int> classes) =>
        model.Classes.Count > 1 && classes.Distinct().ToList() is [var only]
            ? $" of \"{model.Classes[only].Name}\""
            : "";

    private double Work(Func<int, Station, double> perVisit) =>
        model
            .Classes.Select(
                (each, cls) =>
                    (
                        model.Horizon is SteadyState
                            ? traffic.ClassRate(cls)
                            : each.Arrivals.ExpectedBefore(traffic.ExpectedDuration)
                    )
                    * traffic
                        .Routes[cls]
                        .Stations.Sum(index => traffic.Visits(cls, index) * perVisit(cls, model.Stations[index]))
            )
            .Sum();

    private double ShareOf(Func<int, Station, double> perVisit) =>
        Work(perVisit) / totalWork is > 0 and var share ? share : 0;

    private void AddArrivals(int cls)
    {
        var arrivals = model.Classes[cls].Arrivals;
        var (gap, factor) = ((arrivals as RenewalArrivals)?.Gap, (arrivals as PoissonArrivals)?.RateFactor);
        long? count = arrivals?.FittedTo ?? gap?.FittedTo,
            days = factor?.FittedTo;
        if (arrivals is null or TraceArrivals or PopulationArrivals || (count ?? days) is null)
        {
            return;
        }

        covered.UnionWith(new[] { gap, factor }.OfType<Law>());
        string whose = Whose([cls]);
        double ofCount = Dispersion(arrivals) / count ?? 0,
            ofDays = days is null ? 0 : Math.Pow(Variation(factor!.Distribution), 2) / days.Value;
        string data = ofDays > ofCount ? Invariant($"({days:N0} days)") : Invariant($"({count:N0} arrivals)");
        Func<QueueModel, double, QueueModel> Changing(Func<double, Arrivals> change) =>
            (each, times) => WithArrivals(each, cls, _ => change(times));
        var spread = arrivals switch
        {
            RenewalArrivals renewal when gap!.IsRandom => SpreadOf(
                $"the spread of the gaps{whose} {data}",
                gap.Distribution,
                count!.Value,
                Changing(times => renewal with { Gap = Narrowed(gap, times) })
            ),
            PoissonArrivals poisson when days is not null => SpreadOf(
                Invariant($"how days differ{whose} ({days:N0} days)"),
                factor!.Distribution,
                days.Value,
                Changing(times => poisson with { RateFactor = Narrowed(factor, times) })
            ),
            _ => null,
        };
        inputs.Add(
            new(
                $"the rate of arrivals{whose} {data}",
                Capped(Math.Sqrt(ofCount + ofDays)),
                Changing(arrivals.WithVolume)
            )
            {
                LoadShare = ShareOf((other, station) => other == cls ? station.MeanWork(cls) : 0),

                // A longer mean gap is a lower rate.
                Spread = gap is not null && spread is not null ? spread with { Slope = -spread.Slope } : spread,
            }
        );
        if (arrivals is MarkovModulatedArrivals modulated && modulated.SwitchRate() > 0)
        {
            double switches = count!.Value / arrivals.OpenRate() * modulated.SwitchRate();
            inputs.Add(
                new(
                    $"the length of the bursts{whose} {data}",
                    Capped(Math.Sqrt(HiddenSwitches / switches)),
                    Changing(times =>
                        modulated with
                        {
                            Switching =
                            [
                                .. modulated.Switching.Select(row => row.Select(rate => rate / times).ToArray()),
                            ],
                        }
                    )
                )
            );
        }
    }

    /// <summary>
    /// A patience is recorded by the number who gave up, each of whom is worth one exponential value.
    /// </summary>
    private void AddLaws(string what, Func<Station, int, Law?> lawOf, bool isWork)
    {
        var uses = model
            .Stations.SelectMany(station =>
                model.Classes.Select((_, cls) => (Station: station, Class: cls, Law: lawOf(station, cls)))
            )
            .Where(use => use.Law is not null)
            .GroupBy(use => KeyOf(use.Law!), ReferenceEqualityComparer.Instance);
        foreach (var use in uses)
        {
            var law = use.First().Law!;
            covered.UnionWith(PartsOf(law));
            if (CountOf(law) is not (> 0 and long count))
            {
                continue;
            }

            string where =
                model.Stations.Count > 1 && use.DistinctBy(each => each.Station.Name).Count() == 1
                    ? $" at \"{use.First().Station.Name}\""
                    : "";
            string name =
                $"{what}{Whose(use.Select(each => each.Class))}{where} "
                + Invariant($"({count:N0} {(isWork ? "values" : "who gave up")})");
            var largest = PartsOf(law).MaxBy(part => part.FittedTo ?? 0)!.Distribution;
            inputs.Add(
                new($"the mean {name}", Capped((isWork ? Variation(largest) : 1) / Math.Sqrt(count)), (each, times) =>
                    WithLaw(each, law, (part, _) => part.Scaled(times))
                )
                {
                    LoadShare = isWork
                        ? ShareOf(
                            (cls, station) =>
                                lawOf(station, cls) is { } own && KeyOf(own) == KeyOf(law) ? own.Distribution.Mean : 0
                        )
                        : 0,
                    Spread = isWork
                        ? SpreadOf($"the spread of the {name}", largest, count, (each, times) =>
                            WithLaw(each, law, (part, _) => Narrowed(part, times))
                        )
                        : null,
                }
            );
        }
    }
}
