using QueueSim.Model;
using QueueSim.Simulation.Activities;
using QueueSim.Simulation.Inputs;
using QueueSim.Simulation.Jobs;

namespace QueueSim.Simulation.Stations;

/// <summary>Decides who gets into a station that has a capacity, a limited waiting room or balking.</summary>
internal sealed class Admission(PathContext context, QueueModel model, int station, PathInputs inputs)
{
    private readonly int capacity = model.Stations[station].Capacity ?? int.MaxValue;
    private readonly double[] balking = [.. model.Stations[station].Balking];
    private readonly JobDraws[] chances = JobDraws.UniformsByClass(inputs, Purpose.Balking, model, station);

    public int WaitingRoom { get; } = model.Stations[station].WaitingRoom ?? int.MaxValue;

    public static Admission? For(PathContext context, QueueModel model, int station, PathInputs inputs) =>
        model.Stations[station] is { Capacity: null, WaitingRoom: null, Balking.Count: 0 }
            ? null
            : new(context, model, station, inputs);

    public bool HasRoom(int inside, Activity activity, SeparateLines? lines) =>
        inside < capacity
        && (
            WaitingRoom == int.MaxValue
            || (activity.Overflow is var overflow && (overflow < 0 || (lines?.Waiting ?? overflow) < WaitingRoom))
        );

    /// <summary>Those whom a stationary start puts inside have already chosen to join.</summary>
    public bool Balks(in Job job, int visit, int inside) =>
        balking.Length > 0
        && job.Number >= context.Inherited
        && chances[job.Class].For(job, visit) < balking[Math.Min(inside, balking.Length - 1)];
}
