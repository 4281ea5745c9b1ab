using QueueSim.Estimation.Planning;
using QueueSim.Estimation.Reading;
using QueueSim.Measures;
using QueueSim.Model;
using QueueSim.Numerics.Random;
using QueueSim.Simulation;
using QueueSim.Simulation.Inputs;
using QueueSim.Simulation.Recursions;
using QueueSim.Theory;

namespace QueueSim.Estimation.Running;

/// <summary>Sets up the rigs that a run's plans need, sharing all that they can, and runs its pilots.</summary>
internal sealed class Laboratory(Scenario scenario, CalendarEngine calendar, LindleyEngine lindley, RunControl control)
{
    private readonly Dictionary<QueueModel, Pace> paces = new(ReferenceEqualityComparer.Instance);
    private readonly StreamKey root = StreamKey.FromSeed(scenario.Run.Seed);

    /// <summary>Whether time ran out before some warm-up was shown to be enough.</summary>
    public bool IsUnsettled => paces.Values.Any(pace => !pace.IsSettled);

    public IEnumerable<Pace> Paces => paces.Values;

    /// <summary>An estimand for each plan, in order, each with its place in a cohort's schedule.</summary>
    public List<Estimand> SetUp(IReadOnlyList<(int Policy, Plan Plan)> plans) => SetUp(plans, root, scenario.Window);

    public Estimate? Pilot(int policy, Plan plan, long customers)
    {
        try
        {
            var estimand = SetUp([(policy, plan)], root.Child("pilot"), window: null)[0];

            // Controls are fitted on other folds than they correct, and a fold takes eight chains.
            estimand.Schedule.Cohort.Run(
                estimand.Schedule.Pilot(customers, plan.Controls.Count > 0 ? Schedule.LeastUnits : Rig.GroupsInARow),
                control
            );
            return estimand.Describe(estimand.Read(), scenario.Run.Confidence, control.CustomersOf(policy));
        }
        catch (OperationCanceledException) when (control.Cancellation.IsCancellationRequested)
        {
            return null;
        }
    }

    private List<Estimand> SetUp(IReadOnlyList<(int Policy, Plan Plan)> plans, StreamKey key, double? window)
    {
        var estimands = new Estimand[plans.Count];
        var entries = new Entry[plans.Count];
        for (int index = 0; index < entries.Length; index++)
        {
            entries[index] = new(index, plans[index].Policy, plans[index].Plan);
        }

        foreach (var alike in entries.GroupBy(entry => Kind.Of(entry.Plan, isPaired: scenario.Policies.Count > 1)))
        {
            var kind = alike.Key;
            double size = alike.Max(entry =>
                kind.Sampler?.CustomersPerUnit
                ?? (
                    kind.IsSteady
                        ? WarmUp.CustomersPerStep(entry.Plan.Model)
                        : Traffic.Of(entry.Plan.Model).ExpectedCustomers
                )
            );
            var cohort = new Cohort(key, size);
            var rigs = alike.Select(entry => Share(cohort, entry.Policy, entry.Plan)).ToList();
            var schedule = new Schedule(cohort, kind.IsSteady ? SlowestPace(cohort) : null, kind.IsRandom);
            foreach (var ((index, policy, plan), rig) in alike.Zip(rigs))
            {
                var windows =
                    window is { } width && plan.Sampler is null && !plan.Measure.Kind.IsFinal()
                        ? Windows.Of(plan.Model, width)
                        : null;
                estimands[index] = new(scenario, policy, plan, rig, schedule, windows);
            }
        }

        return [.. estimands];
    }

    private static Rig Share(Cohort cohort, int policy, Plan plan)
    {
        var engine = plan.Sampler is null ? plan.Engine : UnitSampler.IdleEngine.Instance;
        if (
            cohort.Rigs.Find(other => ReferenceEquals(other.Model, plan.Model) && other.Engine == engine) is not { } rig
        )
        {
            cohort.Rigs.Add(rig = new(plan.Model, engine, plan.Sampler is null ? plan.Sampling : null, policy));
        }

        return rig;
    }

    private Pace SlowestPace(Cohort cohort)
    {
        var all = cohort.Rigs.ConvertAll(rig => PaceOf(rig.Model, rig.Policy));
        return all[0] with
        {
            Stretch = all.Max(pace => pace.Stretch),
            WarmUp = all.Max(pace => pace.WarmUp),
            IsSettled = all.TrueForAll(pace => pace.IsSettled),
        };
    }

    private Pace PaceOf(QueueModel model, int policy)
    {
        if (!paces.TryGetValue(model, out var pace))
        {
            IEngine engine = LindleyEngine.IsFasterFor(model) && Traffic.Of(model).Period is null ? lindley : calendar;
            try
            {
                pace = new WarmUp(model, policy, engine, root.Child("warm-up"), control).Find(scenario.Run.WarmUp);
            }
            catch (OperationCanceledException) when (control.Cancellation.IsCancellationRequested)
            {
                pace = new(1, 1, IsSettled: false, IsGiven: false);
            }

            paces[model] = pace;
        }

        return pace;
    }

    private sealed record Entry(int Index, int Policy, Plan Plan);

    /// <summary>
    /// Plans of one kind run the same units. Only for the sake of differences must a slow engine keep up with a fast
    /// one.
    /// </summary>
    private sealed record Kind(
        Sampling? Sampling,
        UnitSampler? Sampler,
        bool IsSteady,
        double? Period,
        bool IsRandom,
        IEngine? Engine
    )
    {
        public static Kind Of(Plan plan, bool isPaired) =>
            plan.Sampler is not null
                ? new(null, plan.Sampler, false, null, true, null)
                : new(
                    plan.Sampling,
                    null,
                    plan.Model.Horizon is SteadyState,
                    plan.Model.Horizon is SteadyState ? Traffic.Of(plan.Model).Period : null,
                    !Certainty.NothingIsRandom(plan.Model),
                    isPaired ? null : plan.Engine
                );
    }
}
