using QueueSim.Model;
using QueueSim.Numerics.Distributions;
using QueueSim.Simulation.Inputs;

namespace QueueSim.Estimators.Reweighting;

/// <summary>The laws in which one model differs from another, and anything else that does.</summary>
internal sealed class ModelDifference
{
    private readonly List<LawChange> changes = [];

    public ModelDifference(QueueModel simulated, QueueModel wanted)
    {
        Same(
            "its horizon, initial customers, classes or stations",
            simulated with { Classes = wanted.Classes, Stations = wanted.Stations } == wanted
                && simulated.Classes.Count == wanted.Classes.Count
                && simulated.Stations.Count == wanted.Stations.Count
        );
        for (int cls = 0; cls < simulated.Classes.Count && Other is null; cls++)
        {
            var (a, b) = (simulated.Classes[cls], wanted.Classes[cls]);
            Same("its classes", a with { Arrivals = b.Arrivals } == b);
            CompareArrivals(cls, a.Entry, a.Arrivals, b.Arrivals);
            foreach (var (index, (here, there)) in simulated.Stations.Zip(wanted.Stations).Index())
            {
                Same(
                    "its servers",
                    here.Servers with { Times = there.Servers.Times, Counts = there.Servers.Counts } == there.Servers
                        && here.Servers.Times.SequenceEqual(there.Servers.Times)
                        && here.Servers.Counts.SequenceEqual(there.Servers.Counts)
                );
                Same(
                    "a station's rules",
                    here with
                    {
                        ByClass = there.ByClass,
                        Servers = there.Servers,
                        WrapUp = there.WrapUp,
                        Balking = there.Balking,
                    } == there
                        && here.Balking.SequenceEqual(there.Balking)
                );
                Same("its routes", here.ByClass[cls].Next.SequenceEqual(there.ByClass[cls].Next));
                Compare(Purpose.Service, cls, index, here.ByClass[cls].Service, there.ByClass[cls].Service);
                Compare(Purpose.Patience, cls, index, here.ByClass[cls].Patience, there.ByClass[cls].Patience);
                Compare(Purpose.WrapUp, cls, index, here.WrapUp, there.WrapUp);
            }
        }
    }

    public IReadOnlyList<LawChange> Changes => changes;

    /// <summary>The first difference that is not one of law, to end the words "it differs in".</summary>
    public string? Other { get; private set; }

    public static string NameOf(Purpose purpose) =>
        purpose switch
        {
            Purpose.Gap => "gaps",
            Purpose.WrapUp => "wrapUp",
            Purpose.RateFactor => "rateFactor",
            _ => purpose.ToString().ToLowerInvariant(),
        };

    private static Law? GapOf(Arrivals? arrivals) =>
        arrivals switch
        {
            RenewalArrivals renewal => renewal.Gap,
            PoissonArrivals { Rate: { SettlesAt: 0, LongRunRate: > 0 and var rate }, RateFactor: null } => new(
                new ExponentialDistribution(1 / rate)
            ),
            _ => null,
        };

    private static bool AreSame(Law a, Law b) =>
        (a.IsConstant && b.IsConstant && a.Distribution.Minimum == b.Distribution.Minimum)
        || a with { Method = b.Method } == b;

    private void CompareArrivals(int cls, int entry, Arrivals? a, Arrivals? b)
    {
        int before = changes.Count;
        Compare(Purpose.Batch, cls, entry, a?.Batch, b?.Batch);
        switch (a, b)
        {
            case (PoissonArrivals first, PoissonArrivals second) when first.Rate == second.Rate:
                Compare(Purpose.RateFactor, cls, entry, first.RateFactor, second.RateFactor);
                break;
            case (PopulationArrivals first, PopulationArrivals second) when first.Size == second.Size:
                Compare(Purpose.Think, cls, entry, first.Think, second.Think);
                break;
            case (RenewalArrivals or PoissonArrivals { Method: PoissonMethod.Inversion }, _)
                when (GapOf(a), GapOf(b)) is ({ } first, { } second):
                Compare(Purpose.Gap, cls, entry, first, second, a is PoissonArrivals ? first.Distribution.Mean : 1);
                break;
            case (TraceArrivals first, TraceArrivals second):
                Same("its trace", first.Times.SequenceEqual(second.Times));
                break;
            default:
                Same(
                    "its arrivals, which must be renewal, or Poisson by inversion at a constant rate",
                    a is null ? b is null : a with { Batch = b?.Batch } == b
                );
                break;
        }

        Same("arrivals whose batches can be empty", changes.Count == before || !(a!.Batch?.Distribution.Minimum < 1));
    }

    private void Compare(Purpose purpose, int cls, int station, Law? a, Law? b, double scale = 1)
    {
        Same($"whether it has {NameOf(purpose)}", a is null == b is null);
        if (a is not null && b is not null && !AreSame(a, b))
        {
            changes.Add(new(purpose, cls, station, a, b) { Scale = scale });
        }
    }

    private void Same(string what, bool isSame) => Other ??= isSame ? null : what;
}
