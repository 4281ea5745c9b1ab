using QueueSim.Estimation;
using QueueSim.Measures;
using QueueSim.Model;
using QueueSim.Scenarios;
using QueueSim.Theory;

namespace QueueSim.Studies.Staffing;

/// <summary>A horizon or a period, cut into intervals as the simulator cuts it into windows.</summary>
internal sealed class Intervals
{
    // A week in quarter-hours fits.
    private const int MostIntervals = 700;
    private const long LoadCustomers = 100_000;

    // An interval's servers are felt for so many mean services, by when 95% of exponential ones have ended. Each
    // interval of reach costs a further copy of the plan.
    private const double ServicesInReach = 3;
    private const int MostReach = 12;
    private const double ShareInReach = 0.95;

    private readonly Trials trials;
    private readonly Windows windows;

    public Intervals(Trials trials, double length)
    {
        (this.trials, Length) = (trials, length);
        var traffic = Traffic.Of(trials.Workforce.Unlimited());
        string? problem = trials.Model.Horizon switch
        {
            _ when !(length > 0) => "--interval must be longer than 0.",
            FirstCustomers => "--interval needs a day with a fixed length. Give the horizon {\"time\": T}, "
                + "or use staff without --interval.",
            SteadyState when traffic.Period is null =>
                "Nothing in this scenario varies with time, so every interval needs the same count. "
                    + "Use staff without --interval, or give a horizon or a rate with a period.",
            _ when Math.Ceiling(
                    (trials.Model.Horizon is SteadyState ? traffic.Period!.Value : traffic.ExpectedDuration) / length
                )
                    is > MostIntervals
                        and < double.PositiveInfinity
                        and var count =>
                $"--interval makes {Spelling.Show(count)} intervals, and the most is {MostIntervals}. "
                    + "Give a longer one, with its unit, as in 30min: "
                    + "a bare number is in the scenario's unit of time."
                    + (trials.IsTrace ? $" These arrivals replay a whole log. {Trials.CureForTrace}" : ""),
            _ when !trials.Workforce.HasOneLine =>
                "--interval needs one shared line, since a server's own line would be left behind when it "
                    + "goes off duty. Set dispatch to \"shared\".",
            _ when trials.Targets.FirstOrDefault(target => target.Measure.Kind.IsFinal()) is { } final =>
                $"{final.Measure.Name} is read once, at the end, and not in each interval. "
                    + "Choose another target, or use staff without --interval.",
            _ => null,
        };
        Period = trials.Model.Horizon is SteadyState ? traffic.Period : null;
        if (problem is not null)
        {
            throw new InputException(problem);
        }

        if (trials.Objection(trials.With(Servers.Fixed(trials.Most)), trials.Measures, length) is { } objection)
        {
            throw new InputException([
                .. objection.Problems.Select(each =>
                    each.Key == "window" ? each with { Key = null, Message = "--interval: " + each.Message } : each
                ),
            ]);
        }

        Customers = Period * traffic.ArrivalRate ?? traffic.ExpectedCustomers;
        windows = Windows.Of(trials.Workforce.Unlimited(), length);
        var (before, after) = TimesFelt();
        int InIntervals(double time) => (int)Math.Clamp(Math.Ceiling(time / Length), 1, MostReach);
        (Lead, Reach) = (InIntervals(before), InIntervals(after));
        AreToldApart = Count <= MostReach + 1 || Math.Max(before, after) <= MostReach * Length;
        if (!AreToldApart)
        {
            trials.Warn(
                "long-reach",
                $"A server's work is felt for more than {MostReach} intervals, so the effects of one fewer cannot be "
                    + "told apart, and there may be servers to spare. Give a longer --interval."
            );
        }
    }

    public double Length { get; }

    public int Count => windows.Count;

    /// <summary>In a steady state, the time after which the intervals come round again.</summary>
    public double? Period { get; }

    /// <summary>How many later intervals feel an interval's servers.</summary>
    public int Reach { get; }

    /// <summary>How many earlier ones do, through customers who wait into it or come from other stations.</summary>
    public int Lead { get; }

    /// <summary>Whether those are all the intervals that do.</summary>
    public bool AreToldApart { get; }

    /// <summary>The customers of one horizon or period.</summary>
    public double Customers { get; }

    public double From(int interval) => windows.From(interval);

    public double To(int interval) => windows.To(interval);

    /// <summary>The interval in which a window begins.</summary>
    public int IndexOf(Estimate window) => (int)Math.Round(window.From!.Value / Length);

    public int Distance(int one, int other) =>
        Period is null ? Math.Abs(one - other) : Math.Min(Math.Abs(one - other), Count - Math.Abs(one - other));

    /// <summary>An interval with some before it and after it, in order.</summary>
    public IEnumerable<int> Around(int interval, int before, int after) =>
        Enumerable
            .Range(interval - before, before + after + 1)
            .Select(i => Period is null ? i : ((i % Count) + Count) % Count)
            .Where(i => i >= 0 && i < Count)
            .Distinct();

    /// <summary>A shift for each interval. What happens at a shift's end is as the scenario has it.</summary>
    public Servers Shifts(IReadOnlyList<int> counts, int group = 0) =>
        Count == 1
            ? Servers.Fixed(counts[0])
            : new([.. Enumerable.Range(0, Count).Select(From)], [.. counts])
            {
                Period = Period,
                Interrupts = trials.Workforce.Interrupts(group),
            };

    /// <summary>The model with a row of counts for each group.</summary>
    public QueueModel With(IEnumerable<IReadOnlyList<int>> counts) => trials.Workforce.With([.. counts.Select(Shifts)]);

    public InputException? Objection(QueueModel model) => trials.Objection(model, trials.Measures, Length);

    /// <summary>The intervals whose customers an interval's servers affect.</summary>
    public IEnumerable<int> Affected(int interval) => Around(interval, Lead, Reach);

    /// <summary>
    /// The servers that would be busy in each interval if nobody ever waited, and about how many arrive in it.
    /// </summary>
    public (double[] Load, double[] Arrivals) OfferedLoad()
    {
        Measure[] measures =
        [
            new(MeasureKind.MeanSojourn),
            new(MeasureKind.Throughput),
            .. trials.Workforce.Stations.Select(station => new Measure(MeasureKind.MeanInSystem)
            {
                Station = station.Name,
            }),
        ];
        var result = trials.Run(
            [new Policy("unlimited", trials.Workforce.Unlimited())],
            measures,
            analysis => analysis.Estimate(0, 0, trials.Confidence).Customers >= LoadCustomers,
            0.1,
            Length
        );
        var (load, arrivals, served) = (new double[Count], new bool[Count], new double[Count]);
        foreach (var window in result.Windows.Where(window => double.IsFinite(window.Value)))
        {
            int interval = IndexOf(window);
            arrivals[interval] |= window.Measure == measures[0].Name;
            served[interval] += window.Measure == measures[1].Name ? window.Value * (To(interval) - From(interval)) : 0;
            load[interval] += window.Measure.StartsWith("meanInSystem", StringComparison.Ordinal) ? window.Value : 0;
        }

        return (load, [.. served.Select((count, i) => arrivals[i] ? Math.Max(count, double.Epsilon) : 0)]);
    }

    /// <summary>For how long before and after its time a server has a say in the targets' measures.</summary>
    private (double Before, double After) TimesFelt()
    {
        var (model, workforce) = (trials.Model, trials.Workforce);
        double waiting = trials
                .Targets.Select(target =>
                    target.Measure.Kind.DimensionOf() == Dimension.Time
                        ? ServicesInReach * target.Bound
                        : target.Measure.Argument
                )
                .DefaultIfEmpty()
                .Max(),
            work = ServicesInReach * workforce.LongestWork;

        // With unlimited servers nobody would retry, so no run can show this: the time of two retries.
        double away = model.Stations.Sum(station =>
            station.Retry is { } retry
                ? retry.Delay.Distribution.Quantile(ShareInReach) * (retry.Attempts <= 2 ? 1 : 1 + retry.Backoff)
                : 0
        );
        (waiting, work) = (waiting + away, work + away);
        if (model.Stations.Count == 1)
        {
            return (waiting, work);
        }

        // A whole stay counts when it began, and a visit to a later station when that does.
        Measure[] longStays =
        [
            .. trials
                .Measures.Select(each => new Measure(MeasureKind.SojournQuantile, ShareInReach) { Class = each.Class })
                .Distinct(),
        ];
        double stay = (trials.Glance(workforce.Unlimited(), longStays, LoadCustomers / 10, window: null)?.Results ?? [])
            .Select(row => row.Value)
            .Where(double.IsFinite)
            .DefaultIfEmpty()
            .Max();
        string?[] measured = [.. trials.Measures.Select(measure => measure.Station)];
        bool IsStaffed(string? station) => workforce.Stations.Any(each => each.Name == station);
        return (
            waiting + (measured.All(IsStaffed) ? 0 : stay),
            measured.All(station => station is null || IsStaffed(station)) ? work : Math.Max(work, stay)
        );
    }
}
