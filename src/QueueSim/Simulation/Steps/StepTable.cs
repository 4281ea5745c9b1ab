using System.Runtime.CompilerServices;
using QueueSim.Model;
using QueueSim.Simulation.Inputs;
using QueueSim.Simulation.Jobs;
using QueueSim.Simulation.Stations;
using QueueSim.Simulation.Tailoring;

namespace QueueSim.Simulation.Steps;

/// <summary>A model's steps: one for each class's arrival, and one for each outcome at each station.</summary>
internal sealed class StepTable
{
    private readonly QueueModel model;
    private readonly StationNode[] stations;
    private readonly PathInputs inputs;

    // By destination, from the first below the way out. Each is one or the other.
    private readonly List<(Picker? Picker, ForkPlan? Fork)> targets = [];
    private readonly RetryRule?[] retries;
    private readonly Step[] entries;
    private readonly Step[] ifLost;
    private readonly Step[] ifAbandoned;

    // By station, and within it by class.
    private readonly Step[] ifServed;
    private readonly int classes;

    public StepTable(QueueModel model, StationNode[] stations, PathInputs inputs)
    {
        (this.model, this.stations, this.inputs, classes) = (model, stations, inputs, model.Classes.Count);
        Step?[] routes =
        [
            .. model.Classes.Select(each => each.Route.Count > 0 ? new RouteStep([.. each.Route]) : null),
        ];
        List<(Pick, Step)> atEntry = [];
        entries =
        [
            .. model.Classes.Select(
                (each, cls) =>
                    routes[cls]
                    ?? StepOf(each.EntryFork, cls)
                    ?? StepOf(each.EntryPick, atEntry)
                    ?? new FixedStep(each.Entry)
            ),
        ];
        ifLost = [.. model.Stations.Select(station => new FixedStep(station.IfLost ?? Step.Exit))];
        ifAbandoned = [.. model.Stations.Select(station => new FixedStep(station.IfAbandoned ?? Step.Exit))];
        retries =
        [
            .. model.Stations.Select(
                (station, index) => station.Retry is { } retry ? new RetryRule(model, index, retry, inputs) : null
            ),
        ];
        ifServed = [.. model.Stations.SelectMany((_, station) => AfterService(station, routes, inputs))];
        Uses = Parts.OtherSteps.When(
            !ModelFeatures.Of(model).IsWithin(ModelFeatures.Classic | ModelFeatures.AnyWhatIf | ModelFeatures.AnyPools)
        );

        // Where every step leads to a later station, nobody comes twice.
        Uses |= Parts.Loops.When(
            Uses != Parts.None
                || model
                    .Stations.Where(
                        (station, index) => station.ByClass.Any(each => each.Next.Any(route => route.Station <= index))
                    )
                    .Any()
        );
    }

    public Parts Uses { get; }

    public void Begin()
    {
        foreach (var (picker, _) in targets)
        {
            picker?.Begin();
        }
    }

    public int Entry(in Job job, ref Journey journey) => entries[job.Class].Choose(job, ref journey);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int IfServed<TParts>(in Job job, ref Journey journey)
        where TParts : struct, IParts
    {
        var step = ifServed.At(job.Station * classes + job.Class);
        return May<TParts>.OtherSteps
            ? step.Choose(job, ref journey)
            : Unsafe.As<ChanceStep>(step).Choose<TParts>(job, journey.Visit);
    }

    public int IfUnserved(in Job job, ref Journey journey, Outcome outcome) =>
        (outcome == Outcome.Lost ? ifLost : ifAbandoned)[job.Station].Choose(job, ref journey);

    public RetryRule? RetryAt(int station) => retries[station];

    /// <summary>For a destination below the way out: its picker, unless it is a fork.</summary>
    public Picker? PickerOf(int destination) => targets[Step.Exit - 1 - destination].Picker;

    public ForkPlan? ForkOf(int destination) => targets[Step.Exit - 1 - destination].Fork;

    /// <summary>Whether a destination is, or may turn out to be, a station of some kind.</summary>
    public bool MayLeadTo(int destination, Func<StationNode, bool> isOfKind) =>
        destination >= Step.Exit ? destination != Step.Exit && isOfKind(stations[destination])
        : ForkOf(destination) is { } plan ? plan.Fork.Branches.Any(branch => isOfKind(stations[branch.Station]))
        : PickerOf(destination)!.Among.Any(station => isOfKind(stations[station]));

    private FixedStep? StepOf(Fork? fork, int cls)
    {
        if (fork is null)
        {
            return null;
        }

        targets.Add((null, new(model, fork, cls)));
        return new(Step.Exit - targets.Count);
    }

    private Step[] AfterService(int station, Step?[] routes, PathInputs inputs)
    {
        JobDraws Uniforms(Purpose purpose, int cls) => new(inputs, purpose, model, station, cls, law: null);
        var byClass = model.Stations[station].ByClass;
        List<(Pick, Step)> here = [];
        Step[] onward =
        [
            .. byClass.Select(
                (each, cls) =>
                    routes[cls]
                    ?? StepOf(each.NextFork, cls)
                    ?? StepOf(each.NextPick, here)
                    ?? new ChanceStep(each.Next, Uniforms(Purpose.Routing, cls))
            ),
        ];
        return
        [
            .. byClass.Select(
                (each, cls) =>
                    each.Becomes.Count > 0
                        ? new ClassChangeStep([.. each.Becomes], Uniforms(Purpose.ClassChange, cls), onward)
                        : onward[cls]
            ),
        ];
    }

    /// <summary>Classes that pick alike in one place share a picker, and so take their turns together.</summary>
    private Step? StepOf(Pick? pick, List<(Pick Pick, Step Step)> known)
    {
        if (pick is not null && !known.Exists(each => ModelEquality.AreSame(each.Pick, pick)))
        {
            OwnRouting? own = pick.Own is null
                ? null
                : new(pick, model, stations, inputs.Open(new(Purpose.Pick, visit: targets.Count)));
            targets.Add((new(pick, stations, own), null));
            known.Add((pick, new FixedStep(Step.Exit - targets.Count)));
        }

        return pick is null ? null : known.Find(each => ModelEquality.AreSame(each.Pick, pick)).Step;
    }
}
