using QueueSim.Numerics.Random;

namespace QueueSim.Simulation.Disciplines;

internal sealed class ProcessorSharing : Discipline
{
    public override string Name => "ps";

    internal override bool SharesServers => true;

    public override IWaitingLine CreateLine(IUniformSource random) =>
        throw new NotSupportedException("Processor sharing has no line.");
}
