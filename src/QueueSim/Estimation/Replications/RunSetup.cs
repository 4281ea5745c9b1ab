using QueueSim.Estimation.Analysis;
using QueueSim.Estimation.Planning;
using QueueSim.Measures;
using QueueSim.Model;
using QueueSim.Numerics.Random;
using QueueSim.Simulation;
using QueueSim.Simulation.Inputs;
using QueueSim.Simulation.Recursions;
using QueueSim.Theory;

namespace QueueSim.Estimation.Replications;

/// <summary>Sets up the collectors that a run's plans need, sharing all that they can, and runs its pilots.</summary>
internal sealed class RunSetup(Scenario scenario, CalendarEngine calendar, LindleyEngine lindley, RunControl control)
{
    private readonly Dictionary<QueueModel, TimeScales> known = new(ReferenceEqualityComparer.Instance);
    private readonly StreamKey root = StreamKey.FromSeed(scenario.Run.Seed);

    /// <summary>Whether time ran out before some warm-up was shown to be enough.</summary>
    public bool IsUnsettled => known.Values.Any(scales => !scales.IsSettled);

    public IEnumerable<TimeScales> Scales => known.Values;

    /// <summary>The storm that a model's pilot has found, if it has had one.</summary>
    public Storm? StormOf(QueueModel model) => known.GetValueOrDefault(model)?.Storm;

    /// <summary>An estimand for each plan, in order, each with its place in a sample's sizes.</summary>
    public List<Estimand> SetUp(IReadOnlyList<(int Policy, Plan Plan)> plans) => SetUp(plans, root, scenario.Window);

    public Estimate? Pilot(int policy, Plan plan, long customers)
    {
        try
        {
            control.Cancellation.ThrowIfCancellationRequested();
            var estimand = SetUp([(policy, plan)], root.Child("pilot"), window: null)[0];

            // Controls are fitted on other folds than they correct, and a fold takes eight chains.
            estimand.Sizes.Sample.Run(
                estimand.Sizes.Pilot(
                    customers,
                    plan.Controls.Count > 0 ? SampleSizes.LeastUnits : Collector.GroupsInARow
                ),
                control
            );
            var statistic = estimand.Read();
            var margin = statistic.Error.MarginAt(scenario.Run.Confidence);
            return estimand.Describe(statistic, margin, control.CustomersOf(policy));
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

        bool mixesEngines = entries
            .GroupBy(entry => entry.Plan.Measure, entry => entry.Plan.Engine)
            .Any(engines => engines.Distinct().Count() > 1);
        foreach (var alike in entries.GroupBy(entry => Kind.Of(entry.Plan, mixesEngines)))
        {
            var kind = alike.Key;
            double size = alike.Max(entry =>
                kind.Sampler?.CustomersPerUnit
                ?? (
                    kind.IsSteady
                        ? WarmUpPilot.CustomersPerStep(entry.Plan.Model)
                        : Traffic.Of(entry.Plan.Model).ExpectedCustomers
                )
            );
            var sample = new PairedSample(key, size);
            var collectors = alike.Select(entry => Share(sample, entry.Policy, entry.Plan)).ToList();
            var sizes = new SampleSizes(sample, kind.IsSteady ? SlowestScales(sample) : null, kind.IsRandom);
            foreach (var ((index, policy, plan), collector) in alike.Zip(collectors))
            {
                var windows =
                    window is { } width && plan.Sampler is null && !plan.Measure.Kind.IsFinal()
                        ? Windows.Of(plan.Model, width)
                        : null;
                estimands[index] = new(scenario, policy, plan, collector, sizes, windows);
            }
        }

        return [.. estimands];
    }

    private static Collector Share(PairedSample sample, int policy, Plan plan)
    {
        var engine = plan.Sampler is null ? plan.Engine : UnitSampler.IdleEngine.Instance;
        if (
            sample.Collectors.Find(other => ReferenceEquals(other.Model, plan.Model) && other.Engine == engine)
            is not { } collector
        )
        {
            sample.Collectors.Add(
                collector = new(plan.Model, engine, plan.Sampler is null ? plan.Sampling : null, policy)
            );
        }

        return collector;
    }

    private TimeScales SlowestScales(PairedSample sample)
    {
        var all = sample.Collectors.ConvertAll(collector => ScalesOf(collector.Model, collector.Policy));
        return all[0] with
        {
            Stretch = all.Max(scales => scales.Stretch),
            WarmUp = all.Max(scales => scales.WarmUp),
            IsSettled = all.TrueForAll(scales => scales.IsSettled),
        };
    }

    private TimeScales ScalesOf(QueueModel model, int policy)
    {
        if (!known.TryGetValue(model, out var scales))
        {
            IEngine engine = LindleyEngine.IsFasterFor(model) && Traffic.Of(model).Period is null ? lindley : calendar;
            try
            {
                control.Cancellation.ThrowIfCancellationRequested();
                scales = new WarmUpPilot(model, policy, engine, root.Child("warm-up"), control).Find(scenario.Run);
            }
            catch (OperationCanceledException) when (control.Cancellation.IsCancellationRequested)
            {
                scales = new(1, 1, IsSettled: false, IsGiven: false);
            }

            known[model] = scales;
        }

        return scales;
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
        public static Kind Of(Plan plan, bool mixesEngines) =>
            plan.Sampler is not null
                ? new(null, plan.Sampler, false, null, true, null)
                : new(
                    plan.Sampling,
                    null,
                    plan.Model.Horizon is SteadyState,
                    plan.Model.Horizon is SteadyState ? Traffic.Of(plan.Model).Period : null,
                    !Certainty.NothingIsRandom(plan.Model),
                    mixesEngines ? null : plan.Engine
                );
    }
}
