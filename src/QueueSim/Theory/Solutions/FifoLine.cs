using QueueSim.Numerics.Calculus;

namespace QueueSim.Theory.Solutions;

/// <summary>
/// The wait of one who enters a first-come-first-served line with exponential service and patience. With j waiting
/// ahead, its turn comes after exponential stages of rates cμ + jθ, ..., cμ + θ, cμ.
/// </summary>
/// <param name="ahead">The chance of finding all servers busy and 0, 1, ... waiting.</param>
/// <param name="servers">c.</param>
/// <param name="serviceRate">μ.</param>
/// <param name="patienceRate">θ, which may be 0.</param>
internal sealed class FifoLine(double[] ahead, int servers, double serviceRate, double patienceRate)
{
    private readonly double fullRate = servers * serviceRate;
    private readonly double atOnce = 1 - ahead.Sum();

    public double WaitTail(double time) => Math.Exp(-patienceRate * time) * StillWaiting(time, fullRate, j => ahead[j]);

    /// <summary>Given that its patience lasts, each of its stages is faster by θ.</summary>
    public double StartedWithin(double time) =>
        atOnce + Enumerable.Range(0, ahead.Length).Sum(Served) - StillWaiting(time, fullRate + patienceRate, Served);

    /// <summary>The expected wait, counting that of one who abandons as 0.</summary>
    public double ServedWaitSum()
    {
        double wait = 0;
        return Enumerable
            .Range(0, ahead.Length)
            .Sum(j => Served(j) * (wait += 1 / (fullRate + (j + 1) * patienceRate)));
    }

    /// <summary>
    /// With no abandonment. At each tick of a clock of rate cμ the line moves up, or its own service ends with chance
    /// 1/c.
    /// </summary>
    public double SojournTail(double time)
    {
        double ticks = fullRate * time,
            goesOn = 1 - 1.0 / servers;
        double[] stillInLine = new double[ahead.Length + 1];
        for (int j = ahead.Length - 1; j >= 0; j--)
        {
            stillInLine[j] = stillInLine[j + 1] + ahead[j];
        }

        int last = ahead.Length + 40 + (int)(10 * Math.Sqrt(ahead.Length));
        double tail = 0,
            inService = atOnce,
            logChance = -ticks;
        for (int k = 0; k <= last; k++)
        {
            if (k == ahead.Length && ticks * goesOn > k)
            {
                // From here on only the service is left, and the sum has a closed form.
                double rest = k == 0 ? 1 : Special.IncompleteGamma(k, ticks * goesOn).Lower;
                return tail + rest * Math.Exp(Math.Log(inService) - k * Math.Log(goesOn) - serviceRate * time);
            }

            tail += Math.Exp(logChance) * (inService + (k < ahead.Length ? stillInLine[k] : 0));
            inService = inService * goesOn + (k < ahead.Length ? ahead[k] : 0);
            logChance += Math.Log(ticks / (k + 1));
        }

        return tail;
    }

    private double Served(int j) => ahead[j] * fullRate / (fullRate + (j + 1) * patienceRate);

    /// <summary>
    /// Σ weight(j) P(j + 1 stages take longer than the time). The stages done by then are negative binomial, or Poisson
    /// if θ = 0.
    /// </summary>
    private double StillWaiting(double time, double slowestRate, Func<int, double> weight)
    {
        double exposure = patienceRate > 0 ? -Special.ExpM1(-patienceRate * time) / patienceRate : time;
        double sum = 0,
            atMost = 0,
            logChance = -slowestRate * time;
        for (int j = 0; j < ahead.Length; j++)
        {
            atMost += Math.Exp(logChance);
            sum += weight(j) * atMost;
            logChance += Math.Log((slowestRate + j * patienceRate) * exposure / (j + 1));
        }

        return sum;
    }
}
