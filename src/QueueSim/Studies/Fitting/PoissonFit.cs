using System.Text.Json.Nodes;
using QueueSim.Model;
using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Processes;
using QueueSim.Numerics.Random;
using QueueSim.Scenarios.Writing;

namespace QueueSim.Studies.Fitting;

/// <summary>
/// The Poisson process that is nearest to a log: its pattern, its batches, its variation between days, and how well it
/// holds.
/// </summary>
internal sealed class PoissonFit
{
    public PoissonFit(LogData log, double? step, RandomStream random)
    {
        Calendar = new LogCalendar(log.Times, log.Start, log.Second, step);
        Tick = Rounding.TickOf(log.Times, log.Second);
        Batches = BatchFit.Find(log.Times, Calendar.Cells, Tick);
        Spread = Rounding.Spread(log.Times, Tick, random);
        Unrounded = Batches is null ? Spread : log.Times;
        Pattern = RatePattern.Find(Calendar, Dispersion, step is not null);
        DaySd = VariationBetweenDays();
        Fit = Build(Pattern, 1, DaySd, [.. TestWithinSteps(random), .. TestCounts()]);
    }

    /// <summary>A report shows only the counts, so only they are tested.</summary>
    public PoissonFit(LogData log, IntervalCounts report, bool isStepGiven)
    {
        Calendar = new LogCalendar(log.Times, log.Start, log.Second, report.Step, report);
        Spread = Unrounded = log.Times;
        Pattern = RatePattern.Find(Calendar, 1, isStepGiven);
        DaySd = VariationBetweenDays();
        Fit = Build(Pattern, 1, DaySd, TestCounts());
    }

    public LogCalendar Calendar { get; }

    /// <summary>What the timestamps are rounded to, or 0.</summary>
    public double Tick { get; }

    public BatchFit? Batches { get; }

    /// <summary>The log's times, each at a random place in its tick.</summary>
    public double[] Spread { get; }

    /// <summary>The same, unless that would break up batches.</summary>
    public double[] Unrounded { get; }

    public RatePattern Pattern { get; }

    /// <summary>
    /// The standard deviation of the factor by which a day is busier than usual; 0 if chance explains the days.
    /// </summary>
    public double DaySd { get; }

    public ArrivalFit Fit { get; }

    private double Dispersion => Batches?.Dispersion ?? 1;

    /// <summary>
    /// The arrivals of one class. Classes draw their days' factors independently, so each gets a wider one, with which
    /// their total varies as the log's does.
    /// </summary>
    public JsonObject OfClass(int[] members, IEnumerable<int> sizesOfAll)
    {
        int Before(int arrival) => Array.BinarySearch(members, arrival) is var place && place < 0 ? ~place : place;
        var own = Pattern.OfPart(cell => Before(cell.First + cell.Count) - Before(cell.First));
        double total = Unrounded.Length,
            sd = Rounding.Tidy(DaySd / Math.Sqrt(sizesOfAll.Sum(size => Math.Pow(size / total, 2))), 3);
        return ServiceFit.Recorded(
            Build(own ?? Pattern, own is null ? members.Length / total : 1, sd, []).Json,
            members.Length
        );
    }

    // Given its count, a Poisson process at a constant rate scatters uniformly. Durbin's transformation of the sorted
    // gaps gives uniforms again, and is the keener test of their law (Lewis 1965; Kim and Whitt 2014).
    private static void Durbin(double[] uniforms, List<double> transformed)
    {
        double[] gaps = [.. uniforms.Append(1).Zip(uniforms.Prepend(0), (next, last) => next - last).Order()];
        double sum = 0;
        for (int i = 0; i < uniforms.Length; i++)
        {
            sum += (gaps.Length - i) * (gaps[i] - (i > 0 ? gaps[i - 1] : 0));
            transformed.Add(sum);
        }
    }

    // By the method of moments: Pearson's statistic, less what Poisson counts would give.
    private double VariationBetweenDays()
    {
        var days = Pattern.Days();
        int degrees = days.Count - (Pattern.IsWeekly ? days.DistinctBy(day => day.Day % 7).Count() : 1);
        double statistic = days.Sum(day => Math.Pow(day.Count - day.Expected, 2) / day.Expected);
        return degrees >= 2 && Significance.ChiSquared(statistic / Dispersion, degrees) < Significance.Level
            ? Rounding.Tidy(Math.Sqrt((statistic / degrees - Dispersion) / days.Average(day => day.Expected)), 3)
            : 0;
    }

    private FitTest[] TestWithinSteps(RandomStream random)
    {
        Cell[] steps =
        [
            .. Cell.Join(Calendar.Cells, cell => (cell.Day, Pattern.StepOf(cell))).Where(step => step.Count > 0),
        ];
        int most = Math.Max(20, Significance.MostValues / steps.Length);
        List<double> places = [],
            gaps = [];
        foreach (var step in steps)
        {
            double[] times = Batches is null
                ? Unrounded[step.First..(step.First + Math.Min(step.Count, most + 1))]
                : BatchFit.Epochs(Unrounded, step, Tick, random);

            // Those before any one arrival are uniform too, so a long step may be cut short there.
            double end = times.Length > most ? times[most] : step.To;
            double[] uniforms =
            [
                .. times
                    .Take(most)
                    .Select(time => end > step.From ? Math.Clamp((time - step.From) / (end - step.From), 0, 1) : 0),
            ];
            places.AddRange(uniforms);
            Durbin(uniforms, gaps);
        }

        return
        [
            new("uniform within steps", Significance.Uniformity(places)),
            new("exponential gaps", Significance.Uniformity(gaps)),
        ];
    }

    // Swells that last as long as a step or longer show only in the counts.
    private FitTest[] TestCounts()
    {
        var busyness = Pattern.Days().ToDictionary(day => day.Day, day => day.Count / day.Expected);
        var cells = (
            Pattern.HasSteps ? Cell.Join(Calendar.Cells, cell => (cell.Day, Pattern.StepOf(cell))) : Calendar.Cells
        )
            .Select(cell => (cell.Count, Expected: Pattern.Expected(cell) * busyness.GetValueOrDefault(cell.Day)))
            .Where(cell => cell.Expected > 0)
            .ToList();
        int degrees = cells.Count - Pattern.Parameters - busyness.Count + (Pattern.IsWeekly ? 7 : 1);
        if (degrees < 2)
        {
            return [];
        }

        // Small counts make Pearson's statistic vary more than a chi-squared, which is rescaled to match.
        double kurtosis = Batches is null
            ? 1
            : Batches.Law.Moment(4) * Batches.Law.Mean / Math.Pow(Batches.Law.Moment(2), 2);
        double scale = 1 + kurtosis * cells.Average(cell => 1 / cell.Expected) / 2;
        double statistic = cells.Sum(cell => Math.Pow(cell.Count - cell.Expected, 2) / cell.Expected) / Dispersion;
        return [new("spread of counts", Significance.ChiSquared(statistic / scale, degrees / scale))];
    }

    private ArrivalFit Build(RatePattern pattern, double share, double daySd, FitTest[] tests)
    {
        var changes = pattern.Changes();
        double[] times = [.. changes.Select(change => Rounding.Tidy(change.Time, 10))];
        double[] rates = [.. changes.Select(change => Rounding.Tidy(share * change.Rate / (Batches?.Law.Mean ?? 1)))];
        var json = new JsonObject { ["type"] = "poisson", ["rate"] = rates[0] };
        var arrivals = new PoissonArrivals(new ConstantRate(rates[0]));
        double? period = Pattern.Period is { } length ? Rounding.Tidy(length, 10) : null;
        if (rates.Length > 1)
        {
            arrivals = new PoissonArrivals(new StepRate(times, rates, period));
            json["rate"] = new JsonObject
            {
                ["type"] = "steps",
                ["times"] = ScenarioWriter.List(times),
                ["values"] = ScenarioWriter.List(rates),
                ["period"] = period,
            };
        }

        if (Batches is not null)
        {
            arrivals = arrivals with { Batch = new Law(Batches.Law) };
            json["batch"] = new JsonObject
            {
                ["type"] = "discrete",
                ["values"] = ScenarioWriter.List(Batches.Sizes),
                ["probabilities"] = ScenarioWriter.List(Batches.Chances),
            };
        }

        if (daySd > 0)
        {
            arrivals = arrivals with { RateFactor = new Law(GammaDistribution.FromMoments(1, daySd)) };
            json["rateFactor"] = new JsonObject
            {
                ["type"] = "gamma",
                ["mean"] = 1,
                ["sd"] = daySd,
                ["fittedTo"] = Pattern.Days().Count,
            };
        }

        bool isSteady = DaySd == 0 && (Calendar.HasDays ? !Calendar.ClosesAtNight : rates.Length == 1);
        double close = Calendar.Open + (Pattern.IsWeekly ? 6 * Calendar.Day : 0);
        return new ArrivalFit(ArrivalKind.Poisson, arrivals, json, isSteady ? null : Rounding.Tidy(close, 10), tests);
    }
}
