using QueueSim.Model;
using QueueSim.Simulation.Inputs;

namespace QueueSim.Simulation.Resources;

/// <summary>
/// One kind of value for each server of a group. A server's k-th value is the same under every policy.
/// </summary>
internal sealed class UnitDraws(PathInputs inputs, Purpose purpose, string group, Law law)
{
    /// <summary>Servers past this number share a stream, each in a far range of it.</summary>
    public const int OwnStreams = 64;

    private readonly Draws?[] streams = new Draws?[OwnStreams + 1];

    public static Source SourceOf(Purpose purpose, string group, int server) =>
        new(purpose, station: group, visit: server);

    public double For(int server, long count)
    {
        int stream = Math.Min(server, OwnStreams);
        var draws = streams[stream] ??= inputs.Open(SourceOf(purpose, group, stream), law);
        return draws[count + (law.Sequence is null ? (long)(server - stream) << 32 : 0)];
    }
}
