using QueueSim.Numerics.Calculus;

namespace QueueSim.Theory.Solutions;

/// <summary>The M/M/c queue, with a load below 1.</summary>
internal sealed class ErlangC
{
    private readonly double serviceRate;

    /// <summary>
    /// The rate at which a line shrinks, which is also that of the exponential wait of those who wait.
    /// </summary>
    private readonly double drain;

    public ErlangC(double arrivalRate, double meanService, int servers)
    {
        double work = arrivalRate * meanService;
        (serviceRate, drain) = (1 / meanService, (servers - work) / meanService);

        // One over Erlang's B, summed from the full state down, so that no factorial is formed and only the terms that
        // matter are.
        double inverseLoss = 1,
            term = 1;
        for (int busy = servers; busy > 0 && term > 1e-18 * inverseLoss; busy--)
        {
            term *= busy / work;
            inverseLoss += term;
        }

        ChanceOfWaiting = servers / ((servers - work) * inverseLoss + work);
    }

    public double ChanceOfWaiting { get; }

    public double MeanWait => ChanceOfWaiting / drain;

    /// <summary>First come, first served.</summary>
    public double WaitTail(double time) => ChanceOfWaiting * Math.Exp(-drain * time);

    /// <summary>First come, first served: the wait plus an independent service.</summary>
    public double SojournTail(double time)
    {
        double apart = Math.Abs(drain - serviceRate);
        double overlap = apart > 0 ? -Special.ExpM1(-apart * time) / apart : time;
        return Math.Exp(-serviceRate * time)
            + ChanceOfWaiting * serviceRate * Math.Exp(-Math.Min(drain, serviceRate) * time) * overlap;
    }
}
