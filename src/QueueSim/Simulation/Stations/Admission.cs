using QueueSim.Model;
using QueueSim.Simulation.Inputs;

namespace QueueSim.Simulation.Stations;

/// <summary>Decides who gets into a station that has a capacity, a limited waiting room or balking.</summary>
internal sealed class Admission(Floor floor, QueueModel model, int station, PathInputs inputs)
{
    private readonly int capacity = model.Stations[station].Capacity ?? int.MaxValue;
    private readonly int waitingRoom = model.Stations[station].WaitingRoom ?? int.MaxValue;
    private readonly double[] balking = [.. model.Stations[station].Balking];
    private readonly CustomerDraws[] chances = CustomerDraws.UniformsByClass(inputs, Purpose.Balking, model, station);

    public static Admission? For(Floor floor, QueueModel model, int station, PathInputs inputs) =>
        model.Stations[station] is { Capacity: null, WaitingRoom: null, Balking.Count: 0 }
            ? null
            : new(floor, model, station, inputs);

    public bool HasRoom(int inside, ServerPool pool, SeparateLines? lines) =>
        inside < capacity
        && (waitingRoom == int.MaxValue || pool.Overflow < 0 || (lines?.Waiting ?? pool.Overflow) < waitingRoom);

    /// <summary>Those whom a stationary start puts inside have already chosen to join.</summary>
    public bool Admits(in Customer customer, int visit, int inside, ServerPool pool, SeparateLines? lines) =>
        HasRoom(inside, pool, lines)
        && (
            balking.Length == 0
            || customer.Number < floor.Inherited
            || chances[customer.Class].For(customer, visit) >= balking[Math.Min(inside, balking.Length - 1)]
        );
}
