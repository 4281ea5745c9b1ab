namespace QueueSim.Tests.Estimation;

/// <summary>
/// One server that starts empty, with arrivals in one or two states, and exponential service of mean 1 or, with a given
/// chance, of a longer mean. It is solved by uniformisation.
/// </summary>
internal sealed class TransientQueue(double[] rates, double[][] switching, double longChance, double longMean)
{
    private const int Room = 500;

    /// <summary>The time average of the number inside up to a time.</summary>
    public double MeanInSystem(double time)
    {
        double clock = 1 + rates.Max() + switching.Max(row => row.Sum()),
            area = 0;
        double[,,] chances = new double[rates.Length, Room + 1, 2];
        for (int state = 0; state < rates.Length; state++)
        {
            chances[state, 0, 0] =
                rates.Length == 1 ? 1 : switching[1 - state][state] / switching.Sum(row => row.Sum());
        }

        for (int step = 0; step < 2 * clock * time; step++)
        {
            double stay = (1 - MathNet.Numerics.Distributions.Poisson.CDF(clock * time, step)) / clock;
            double[,,] next = new double[rates.Length, Room + 1, 2];
            for (int state = 0; state < rates.Length; state++)
            {
                for (int inside = 0; inside < Room; inside++)
                {
                    for (int phase = 0; phase < 2; phase++)
                    {
                        area += stay * inside * chances[state, inside, phase];
                        Spread(next, state, inside, phase, chances[state, inside, phase], clock);
                    }
                }
            }

            chances = next;
        }

        return area / time;
    }

    private void Spread(double[,,] next, int state, int inside, int phase, double chance, double clock)
    {
        double arrives = chance * rates[state] / clock,
            leaves = inside == 0 ? 0 : chance / (phase == 0 ? 1 : longMean) / clock,
            switches = chance * switching[state].Sum() / clock;
        void Start(int count, double share)
        {
            next[state, count, 0] += share * (count == 0 ? 1 : 1 - longChance);
            next[state, count, 1] += share * (count == 0 ? 0 : longChance);
        }

        if (inside == 0)
        {
            Start(1, arrives);
        }
        else
        {
            next[state, inside + 1, phase] += arrives;
            Start(inside - 1, leaves);
        }

        next[rates.Length - 1 - state, inside, phase] += switches;
        next[state, inside, phase] += chance - arrives - leaves - switches;
    }
}
