using QueueSim.Model;
using QueueSim.Numerics.Processes;
using QueueSim.Simulation.Inputs;
using QueueSim.Theory;
using static System.FormattableString;

namespace QueueSim.Estimation.RareInputs;

/// <summary>
/// Lists the classes, routes, detours, breakdowns and states of the arrivals that most paths never meet. The model does
/// not say what they cost, so each counts as if it decided the measure.
/// </summary>
internal sealed class RareEventFinder(QueueModel model, PathExtent extent, List<RareInput> found)
{
    // What more customers than this meet is missing only from a run so short that its interval shows it.
    private const double MostShare = 0.05;

    // Detours that add less than this share of the service times are lost in any interval.
    private const double NegligibleDetours = 1e-4;

    // A stretch in which nobody can come keeps a far smaller share than this, for form's sake.
    private const double LeastCount = 1e-8;

    public void AddArrivals(int cls, string whose)
    {
        var (name, arrivals) = (model.Classes[cls].Name, model.Classes[cls].Arrivals);
        if (arrivals is MarkovModulatedArrivals modulated)
        {
            AddStates(modulated, name, whose);
            return;
        }

        // The first arrival comes in time if the first gap is short, or the count is above zero.
        var (purpose, chance, candidates) = arrivals switch
        {
            PoissonArrivals { Method: PoissonMethod.OrderStatistics } => (Purpose.Count, Poisson(), Poisson()),
            PoissonArrivals { Method: PoissonMethod.Thinning } poisson => (
                Purpose.Gap,
                Poisson(),
                AtLeastOne(poisson.Rate.Peak * extent.Duration)
            ),
            PoissonArrivals => (Purpose.Gap, Poisson(), Poisson()),
            RenewalArrivals { Gap: { IsRandom: true } gap } when gap.Distribution.Cdf(extent.Duration) is var soon => (
                Purpose.Gap,
                soon,
                soon
            ),
            _ => (Purpose.Gap, 0, 0),
        };
        if (IsRare(chance, extent.Customers) && chance < 0.5)
        {
            bool isCounted = purpose == Purpose.Count;
            var range = isCounted ? RangeOf(1 - candidates, 1, 1) : RangeOf(0, candidates, 1);
            Add($"arrivals{whose}", [new(purpose, name)], Event(chance, range));
        }

        double Poisson() => AtLeastOne(arrivals.ExpectedBefore(extent.Duration) / arrivals!.MeanBatch());
    }

    /// <summary>
    /// The outcomes of a choice that one uniform decides, in their order, with the number who make it.
    /// </summary>
    public void AddChoices(
        IEnumerable<(string Name, double Chance)> outcomes,
        double draws,
        long positions,
        Func<Source[]> streams
    )
    {
        double from = 0;
        foreach (var (name, chance) in outcomes)
        {
            if (chance < 1 && IsRare(draws * chance, extent.Customers))
            {
                Add(name, streams(), Event(draws * chance, RangeOf(from, from + chance, positions)));
            }

            from += chance;
        }
    }

    /// <summary>
    /// Failures that most paths are too short for. Each server has a chance that its first comes in time.
    /// </summary>
    public void AddBreakdowns(
        string name,
        Law uptime,
        double chance,
        double servers,
        Source[] streams,
        bool canBeForced
    )
    {
        if (uptime.IsRandom && chance < 0.5 && IsRare(servers * chance, Math.Max(extent.Customers, 1 / MostShare)))
        {
            Add(name, streams, Event(servers * chance, canBeForced ? RangeOf(0, chance, 1) : null));
        }
    }

    /// <summary>
    /// Retries and overflows of the few who fail at a station. No one uniform brings a failure about, so the run has to
    /// go on until it has met them.
    /// </summary>
    public void AddDetours(int index, double failures)
    {
        var station = model.Stations[index];
        double ServiceAt(int? at) =>
            at is { } other ? model.Stations[other].ByClass.Max(each => each.Service.Distribution.Mean) : 0;
        double detour = Math.Max(
            station.Retry?.Probability * station.Retry?.Delay.Distribution.Mean ?? 0,
            Math.Max(ServiceAt(station.IfLost), ServiceAt(station.IfAbandoned))
        );
        if (
            station.MayLeaveUnserved()
            && IsRare(failures, extent.Customers)
            && failures * detour > NegligibleDetours * extent.Customers * ServiceAt(index)
        )
        {
            Add(
                $"{(station.Retry is null ? "overflows" : "retries")} after a failure at \"{station.Name}\"",
                [new(Purpose.Order, "detours", station.Name)],
                Event(failures, null)
            );
        }
    }

    /// <summary>
    /// A stretch of the clock with longer times than the rest, in which few come. No one uniform decides that.
    /// </summary>
    public void AddStretch(string name, Law stretch, Law whole, Func<Source[]> streams, double count)
    {
        if (
            whole.ByTime is not null
            && stretch.Distribution.Mean > whole.Distribution.Mean
            && IsRare(count, extent.Customers)
            && count > LeastCount * extent.Customers
        )
        {
            Add($"{name} in a short stretch of byTime", streams(), Event(count, null));
        }
    }

    private static bool IsRare(double count, double among) => count is > 0 and < 1 && count < MostShare * among;

    private static double AtLeastOne(double mean) => -Numerics.Calculus.Special.ExpM1(-mean);

    /// <summary>Null where a uniform's last bits could not fill the range evenly.</summary>
    private static UniformRange? RangeOf(double from, double to, long positions) =>
        to - from >= LawTail.ChanceOf(LawTail.Slices) ? new(from, Math.Min(to, 1), positions) : null;

    /// <summary>
    /// The chain's stream gives its first state, and then a stay and a jump in turn. A state is reached by starting in
    /// it, by an unlikely jump, or by an early end to a stay that nearly always outlasts the path.
    /// </summary>
    private void AddStates(MarkovModulatedArrivals arrivals, string name, string whose)
    {
        var chain = new ContinuousMarkovChain(arrivals.Switching);
        long positions = 2 * PathExtent.Bound(arrivals.SwitchRate() * extent.Duration);
        double before = 0;
        foreach (var (state, share) in chain.Stationary.Index())
        {
            if (IsRare(share, 1) && share * (1 + chain.LeavingRate(state) * extent.Duration) < 1)
            {
                List<Slice> ways = [Event(share, RangeOf(before, before + share, 1))];
                foreach (var (from, rates) in arrivals.Switching.Index())
                {
                    double leaving = chain.LeavingRate(from),
                        count = chain.Stationary[from] * rates[state] * extent.Duration;
                    if (from != state && count > 0)
                    {
                        double lower = rates.Take(state).Where((_, to) => to != from).Sum() / leaving;
                        var range =
                            rates[state] < leaving * AtLeastOne(leaving * extent.Duration)
                                ? RangeOf(lower, lower + rates[state] / leaving, positions)
                                : RangeOf(Math.Exp(-leaving * extent.Duration), 1, positions);
                        ways.Add(Event(count, range));
                    }
                }

                Add(
                    Invariant($"spells of arrivals{whose} at the rate {arrivals.Rates[state]:g4} (state {state + 1})"),
                    [new(Purpose.Switching, name)],
                    [.. ways]
                );
            }

            before += share;
        }
    }

    private Slice Event(double count, UniformRange? range) => new(count * extent.CountedShare, 1, IsRare: true, range);

    private void Add(string name, Source[] streams, params Slice[] ways) => found.Add(new(name, streams, ways));
}
