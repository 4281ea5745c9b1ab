using QueueSim.Model;
using QueueSim.Simulation.Inputs;

namespace QueueSim.Simulation.Stations;

/// <summary>Decides who gets into a station that has a capacity, a limited waiting room or balking.</summary>
internal sealed class Admission(QueueModel model, int station, PathInputs inputs)
{
    private readonly int capacity = model.Stations[station].Capacity ?? int.MaxValue;
    private readonly int waitingRoom = model.Stations[station].WaitingRoom ?? int.MaxValue;
    private readonly double[] balking = [.. model.Stations[station].Balking];
    private readonly CustomerDraws[] chances = CustomerDraws.UniformsByClass(inputs, Purpose.Balking, model, station);

    public static Admission? For(QueueModel model, int station, PathInputs inputs) =>
        model.Stations[station] is { Capacity: null, WaitingRoom: null, Balking.Count: 0 } ? null : new(model, station, inputs);

    public bool HasRoom(int inside, ServerPool pool, SeparateLines? lines) =>
        inside < capacity && (waitingRoom == int.MaxValue || pool.Overflow < 0 || (lines?.Waiting ?? pool.Overflow) < waitingRoom);

    public bool Balks(in Customer customer, int visit, int inside) =>
        balking.Length > 0 && chances[customer.Class].For(customer, visit) < balking[Math.Min(inside, balking.Length - 1)];
}
