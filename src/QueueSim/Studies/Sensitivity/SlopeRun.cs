using System.Diagnostics;
using QueueSim.Estimation;
using QueueSim.Estimation.Analysis;
using QueueSim.Model;
using QueueSim.Studies.Staffing;
using static System.FormattableString;

namespace QueueSim.Studies.Sensitivity;

/// <summary>How closely slopes are wanted.</summary>
/// <param name="Precision">The half-width over the slope.</param>
/// <param name="SmallElasticity">A smaller slope counts as one of this elasticity.</param>
/// <param name="HasNamedMeasures">If not, a measure that is nearly zero holds nothing up.</param>
internal sealed record SlopeGoal(double Precision, double SmallElasticity, bool HasNamedMeasures);

/// <summary>Runs one policy beside copies with other values of one number, on common random numbers.</summary>
internal sealed class SlopeRun(
    Simulator simulator,
    Scenario scenario,
    Parameter parameter,
    Estimate[] levels,
    SlopeGoal goal,
    RunOptions options,
    SearchProgress progress
)
{
    // Of the number's value. Noise falls as the step grows, so the step starts large, and halves while it shows a bias.
    private const double FirstStep = 0.1;
    private const int MostHalvings = 10;

    // A measure may grow without bound where the model ends, as at a load of 1. So many steps away, the bias is 2%.
    private const int StepsOfRoom = 8;

    // The share of the wanted half-width that a bias may take.
    private const double ShareForBias = 1.0 / 3;

    // Some policies never part, and then only the size of the run can vouch for it.
    private const long PatientCustomers = 2_000_000;

    private readonly Stopwatch clock = Stopwatch.StartNew();

    public List<Warning> Warnings { get; } = [];

    public StopReason StoppedBy { get; private set; }

    public long Customers { get; private set; }

    private double Confidence => scenario.Run.Confidence;

    public List<Slope> Find(double seconds) => parameter.IsWhole ? Effects(seconds) : Derivatives(seconds);

    private List<Slope> Effects(double seconds)
    {
        int[] changes = [1, -1];
        List<int> possible = [.. changes.Where(change => Objection(change) is null)];
        Warnings.AddRange(
            changes
                .Except(possible)
                .Select(change => new Warning(
                    "not-varied",
                    $"{parameter.Path} cannot be one {(change > 0 ? "more" : "fewer")}. {Objection(change)}"
                ))
        );
        Dictionary<(int Measure, int Change), Statistic> effects = [];
        bool IsDone(IInterimAnalysis analysis)
        {
            for (int measure = 0; measure < levels.Length; measure++)
            {
                possible.ForEach(change =>
                    effects[(measure, change)] = analysis.Subtract(1 + possible.IndexOf(change), 0, measure)
                );
            }

            return effects.All(each => IsPrecise(analysis, each.Key.Measure, each.Value));
        }

        if (possible.Count > 0)
        {
            Run([0, .. possible], IsDone, seconds);
        }

        return
        [
            .. from level in levels.Index()
            from change in changes
            select Describe(level.Item, effects.GetValueOrDefault((level.Index, change))) with
            {
                Change = change,
            },
        ];
    }

    private List<Slope> Derivatives(double seconds)
    {
        var derivatives = new Statistic?[levels.Length];
        var stencil = FirstStencil();
        for (int halvings = 0; stencil is not null; halvings++)
        {
            bool isBiased = false;
            bool IsDone(IInterimAnalysis analysis)
            {
                var read = levels.Select((_, measure) => stencil.Read(analysis, measure)).ToList();
                isBiased = read.Index().Any(each => IsTooLarge(each.Item.SureBias, each.Index, each.Item.Derivative));
                if (read.Exists(each => double.IsFinite(each.Derivative.Value)))
                {
                    derivatives = [.. read.Select(each => each.Derivative)];
                }

                return isBiased || read.Index().All(each => IsPrecise(analysis, each.Index, each.Item.Derivative));
            }

            Run(stencil.Changes, IsDone, seconds);
            if (!isBiased)
            {
                break;
            }

            if (halvings == MostHalvings || StoppedBy is StopReason.Time or StopReason.Interrupt)
            {
                Warnings.Add(
                    new(
                        "not-smooth",
                        Invariant(
                            $"The slopes in {parameter.Path} still change at a step of {Math.Abs(stencil.Step):G2}. "
                        ) + "A measure may have a corner or a jump here, and then has no derivative."
                    )
                );
                break;
            }

            stencil = stencil with { Step = stencil.Step / 2 };
        }

        return
        [
            .. levels.Select(
                (level, measure) =>
                    Describe(level, derivatives[measure]) with
                    {
                        Step = stencil is null ? null : Math.Abs(stencil.Step),
                    }
            ),
        ];
    }

    /// <summary>The largest step that leaves room on both sides; or else on one, as for a chance of 1.</summary>
    private Stencil? FirstStencil()
    {
        double[] steps =
        [
            .. Enumerable.Range(0, MostHalvings).Select(n => Math.ScaleB(FirstStep * parameter.Scale, -n)),
        ];
        bool HasRoom(Stencil stencil) =>
            Objection(StepsOfRoom * stencil.Step) is null
            && (!stencil.IsCentral || Objection(-StepsOfRoom * stencil.Step) is null)
            && Array.TrueForAll(stencil.Changes, change => Objection(change) is null);
        var found = steps
            .Select(step => new Stencil(step, IsCentral: true))
            .Concat(steps.SelectMany(step => new Stencil[] { new(step, false), new(-step, false) }))
            .FirstOrDefault(HasRoom);
        if (found is null)
        {
            Warnings.Add(new("not-varied", $"{parameter.Path} cannot move. {Objection(steps[^1])}"));
        }

        return found;
    }

    private string? Objection(double change)
    {
        try
        {
            simulator.Validate(scenario with { Policies = [new("default", parameter.Read(change))] });
            return null;
        }
        catch (InputException refusal)
        {
            return refusal.Problems[0].Message;
        }
    }

    private void Run(double[] changes, Func<IInterimAnalysis, bool> isDone, double seconds)
    {
        if (options.Cancellation.IsCancellationRequested)
        {
            StoppedBy = StopReason.Interrupt;
            return;
        }

        var result = simulator.Run(
            scenario with
            {
                Policies =
                [
                    .. changes.Select(change =>
                        change == 0
                            ? scenario.Policies[0]
                            : new(Invariant($"{parameter.Path} {change:+0.###E0;-0.###E0}"), parameter.Read(change))
                    ),
                ],
                Run = scenario.Run with { MaxSeconds = Math.Max(seconds - clock.Elapsed.TotalSeconds, seconds / 10) },
            },
            options with
            {
                SkipsFitError = true,
                IsDone = isDone,
                Progress = progress,
            }
        );
        progress.Add(result);
        StoppedBy = result.StoppedBy;
        Customers += result.Customers;
        Warnings.AddRange(result.Warnings.Where(warning => warning.Code is "unsettled" or "short-warm-up"));
        if (StoppedBy == StopReason.Time)
        {
            Warnings.Add(
                new(
                    "time-limit",
                    $"The time limit came before the slopes in {parameter.Path} reached the precision. "
                        + "Raise run.maxSeconds, or name fewer numbers with --by."
                )
            );
        }
    }

    private bool IsLetOff(int measure) =>
        levels[measure] is var level
        && (
            !(level.Value > 0)
            || (!goal.HasNamedMeasures && (level.Upper - level.Lower) / 2 > scenario.Run.Precision * level.Value)
        );

    /// <summary>The half-width that will do.</summary>
    private double Wanted(int measure, Statistic slope) =>
        goal.Precision
        * Math.Max(Math.Abs(slope.Value), goal.SmallElasticity * levels[measure].Value / parameter.Scale);

    private bool IsPrecise(IInterimAnalysis analysis, int measure, Statistic slope) =>
        slope.IsCertain
        || IsLetOff(measure)
        || slope.Error.MarginForDecisions(Confidence).HalfWidth <= Wanted(measure, slope)
        || (
            analysis.Estimate(0, measure, Confidence).Customers >= PatientCustomers
            && slope.Error.MarginAt(Confidence).HalfWidth <= Wanted(measure, slope)
        );

    private bool IsTooLarge(double bias, int measure, Statistic slope) =>
        !IsLetOff(measure) && bias > ShareForBias * Wanted(measure, slope);

    private Slope Describe(Estimate level, Statistic? statistic)
    {
        statistic ??= Statistic.Missing;
        var (lower, upper) = double.IsNaN(statistic.Value)
            ? (double.NaN, double.NaN)
            : statistic.Within(statistic.Error.MarginAt(Confidence));
        return new(level, parameter, statistic.Value + 0.0, statistic.Error.StandardError, lower, upper);
    }
}
