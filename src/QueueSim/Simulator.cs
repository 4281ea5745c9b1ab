using Microsoft.Extensions.DependencyInjection;
using QueueSim.Estimation;
using QueueSim.Estimation.Analysis;
using QueueSim.Estimation.FitErrors;
using QueueSim.Estimation.Planning;
using QueueSim.Estimation.Replications;
using QueueSim.Estimators.HeavyTails;
using QueueSim.Estimators.Importance;
using QueueSim.Model;
using QueueSim.Numerics.Random;
using QueueSim.Simulation;
using QueueSim.Simulation.Recursions;
using QueueSim.Theory;
using QueueSim.Theory.Checks;

namespace QueueSim;

/// <summary>Runs scenarios. Safe to share between threads.</summary>
public sealed class Simulator
{
    private const long TracedCustomers = 1000;
    private const double MostTracedCustomers = 2e7;

    private readonly ServiceRules rules;
    private readonly CalendarEngine calendar;
    private readonly LindleyEngine lindley;
    private readonly Planner planner;

    /// <summary>
    /// A simulator with the built-in plug-ins. To add others, take one from a container: see
    /// <see cref="ServiceRegistration"/>.
    /// </summary>
    public Simulator()
        : this(new ServiceCollection().AddQueueSim().BuildServiceProvider()) { }

    internal Simulator(IServiceProvider services)
    {
        (rules, calendar, lindley) = (
            services.GetRequiredService<ServiceRules>(),
            services.GetRequiredService<CalendarEngine>(),
            services.GetRequiredService<LindleyEngine>()
        );
        planner = new(services.GetServices<IEstimator>(), calendar);
    }

    /// <summary>The names of the estimators, "auto" and "raw" among them.</summary>
    public IReadOnlyList<string> EstimatorNames => planner.Names;

    /// <summary>The names of the orders of service.</summary>
    public IReadOnlyList<string> DisciplineNames => rules.DisciplineNames;

    /// <summary>The names of the dispatch rules, "shared" among them.</summary>
    public IReadOnlyList<string> DispatchNames => rules.DispatchNames;

    /// <summary>Checks a scenario without running it, and gives its warnings.</summary>
    /// <exception cref="InputException">The scenario cannot be run.</exception>
    public IReadOnlyList<Warning> Validate(Scenario scenario)
    {
        var (ready, warnings) = Prepare(scenario);
        MakePlans(ready, (_, _, _) => null);
        return warnings;
    }

    /// <summary>Estimates the measures of every policy, and their differences from the first.</summary>
    /// <exception cref="InputException">
    /// The scenario cannot be run, or an estimator that it names does not apply.
    /// </exception>
    public RunResult Run(Scenario scenario, RunOptions? options = null)
    {
        var result = Simulate(scenario, options ??= new());
        return options.SkipsFitError ? result : WithFitError(result, scenario, options);
    }

    /// <summary>Adds to a scenario's results the intervals that allow for its fit, if it records one.</summary>
    internal RunResult WithFitError(RunResult result, Scenario scenario, RunOptions options)
    {
        if (
            result.StoppedBy == StopReason.Interrupt
            || !scenario.Policies.Any(policy => FittedInputs.AnyIn(policy.Model))
        )
        {
            return result;
        }

        bool Accepts(Scenario trial) => Objection(trial) is null;
        options.Interim?.Report(result with { StoppedBy = StopReason.Interrupt });
        options = options with { IsDone = null, Interim = null };
        return new FitError(Prepare(scenario).Ready, trial => Simulate(trial, options), Accepts).AddTo(result);
    }

    /// <summary>Why a scenario cannot be run; null if it can.</summary>
    internal InputException? Objection(Scenario scenario)
    {
        try
        {
            Validate(scenario);
            return null;
        }
        catch (InputException refusal)
        {
            return refusal;
        }
    }

    private RunResult Simulate(Scenario scenario, RunOptions options)
    {
        var (ready, warnings) = Prepare(scenario);
        using var control = new RunControl(ready, options);
        var setup = new RunSetup(ready, calendar, lindley, control);
        var rule = new StoppingRule(ready, hasDefaultMeasures: scenario.Measures.Count == 0);
        var loop = new RunLoop(ready, setup.SetUp(MakePlans(ready, setup.Pilot, control)), rule, control, options)
        {
            GoesOn = interim =>
                options.Interim?.Report(interim.ToResult(StopReason.Interrupt) with { Warnings = warnings }),
        };
        var (analysis, reason) = loop.Run();
        reason = setup.IsUnsettled && reason != StopReason.Interrupt ? StopReason.Time : reason;
        var result = analysis.ToResult(reason);
        return result with
        {
            Warnings =
            [
                .. warnings,
                .. RunWarnings.Of(ready, analysis, result.Results, rule, setup, reason, HasRareMethod),
                .. OwnClockWarnings.Of(ready, rules),
            ],
        };
    }

    /// <summary>
    /// One replication of a policy, a row for each visit, by customer. A steady state gives its first run.customers, or
    /// 1,000.
    /// </summary>
    /// <exception cref="InputException">The scenario cannot be run.</exception>
    public IReadOnlyList<TraceRow> Trace(Scenario scenario, int policy = 0, long replication = 0) =>
        Follow(scenario, policy, replication, Tracer.Run);

    /// <summary>What a tracer makes of the path that <see cref="Trace"/> follows.</summary>
    internal T Follow<T>(
        Scenario scenario,
        int policy,
        long replication,
        Func<IEngine, QueueModel, StreamKey, T> tracer
    )
    {
        ArgumentNullException.ThrowIfNull(scenario);
        var model = scenario.Policies[policy].Model;
        try
        {
            bool isSteady = model.Horizon is SteadyState;
            model = isSteady
                ? model with
                {
                    Horizon = new FirstCustomers(scenario.Run.Customers ?? TracedCustomers),
                }
                : model;
            ModelCheck.Check(model, [new(MeasureKind.Arrivals)], new(), window: null);
            return Traffic.Of(model).ExpectedCustomers <= MostTracedCustomers
                ? tracer(calendar, model, StreamKey.FromSeed(scenario.Run.Seed).Child(replication))
                : throw new InputException(
                    FormattableString.Invariant(
                        $"A trace holds at most {MostTracedCustomers:N0} customers. Ask for fewer."
                    ),
                    isSteady ? "run.customers" : "horizon"
                );
        }
        catch (InputException refusal)
        {
            throw RunControl.InPolicy(scenario, policy, refusal);
        }
    }

    /// <summary>
    /// Each measure on each of as many independent paths as a result had: policy by policy, and path by path. They are
    /// simulated as they are read, on the event calendar and with no estimator.
    /// </summary>
    /// <exception cref="InputException">The scenario cannot be run, or the result is not its own.</exception>
    /// <exception cref="OperationCanceledException">The options' token was cancelled.</exception>
    public IEnumerable<ReplicationValue> Replications(Scenario scenario, RunResult result, RunOptions? options = null)
    {
        var ready = Prepare(scenario).Ready;
        foreach (var policy in ready.Policies)
        {
            Crowd.Check(policy.Model);
        }

        return new PlainPaths(ready, result, calendar, options ?? new()).Values();
    }

    private static bool HasRareMethod(QueueModel model, Measure measure) =>
        LargestTermEstimator.Fits(model, measure) || ImportanceEstimator.Fits(model, measure);

    /// <summary>Checks every policy, and gives the scenario as it will be run.</summary>
    private (Scenario Ready, List<Warning> Warnings) Prepare(Scenario scenario)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        if (scenario.Policies.Count == 0)
        {
            throw new InputException("There is nothing to simulate. Give at least one policy.", "policies");
        }

        scenario = scenario with
        {
            Policies =
            [
                .. scenario.Policies.Select(policy => policy with { Model = LawSchedule.Weighed(policy.Model) }),
            ],
        };
        var measures =
            scenario.Measures.Count > 0
                ? scenario.Measures
                : DefaultMeasures.For([.. scenario.Policies.Select(policy => policy.Model)]);
        List<Warning> warnings = [];
        List<InputProblem> problems = [];
        foreach (var (index, policy) in scenario.Policies.Index())
        {
            try
            {
                warnings.AddRange(ModelCheck.Check(policy.Model, measures, scenario.Run, scenario.Window));
                rules.Check(policy.Model);
            }
            catch (InputException refusal)
            {
                problems.AddRange(RunControl.InPolicy(scenario, index, refusal).Problems);
            }
        }

        if (problems.Count == 0)
        {
            OversightCheck.Check(scenario, warnings);
        }

        return problems.Count > 0
            ? throw new InputException([.. problems.DistinctBy(problem => (problem.Key, problem.Message))])
            : (
                scenario with
                {
                    Measures = measures,
                    Policies =
                    [
                        .. scenario.Policies.Select(policy => policy with { Model = SteadyForm.Of(policy.Model) }),
                    ],
                },
                [.. warnings.Distinct()]
            );
    }

    private List<(int Policy, Plan Plan)> MakePlans(
        Scenario scenario,
        Func<int, Plan, long, Estimate?> pilot,
        RunControl? control = null
    )
    {
        string[] names = planner.Parse(scenario.Estimator);
        List<(int, Plan)> plans = [];
        List<InputProblem> problems = [];
        foreach (var (index, policy) in scenario.Policies.Index())
        {
            Estimate? Pilot(Plan plan, long customers) => problems.Count > 0 ? null : pilot(index, plan, customers);
            var context = new PlanningContext(planner, scenario, index, Pilot) { Control = control };
            foreach (var measure in scenario.Measures)
            {
                if (planner.Plan(names, policy.Model, measure, context, out string? refusal) is { } plan)
                {
                    if (plan.UsesCalendar)
                    {
                        Crowd.Check(policy.Model);
                    }

                    plans.Add((index, plan));
                }
                else
                {
                    problems.AddRange(RunControl.InPolicy(scenario, index, new(refusal!, "estimator")).Problems);
                }
            }
        }

        return problems.Count > 0 ? throw new InputException(problems) : plans;
    }
}
