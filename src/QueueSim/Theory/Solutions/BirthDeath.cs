using QueueSim.Model;

namespace QueueSim.Theory.Solutions;

/// <summary>
/// The number inside one station with one class, as a birth-and-death chain: exact if every law is exponential with the
/// model's mean.
/// </summary>
internal sealed class BirthDeath(QueueModel model)
{
    private const int MostStates = 200_000;

    /// <summary>A state this far below the likeliest, on the log scale, has a probability that underflows.</summary>
    private const double Underflow = 745;

    private readonly Station station = model.Stations[0];
    private readonly PopulationArrivals? members = model.Classes[0].Arrivals as PopulationArrivals;
    private readonly double openRate = model.Classes[0].Arrivals.OpenRate();

    /// <summary>The most who can be inside, or infinity.</summary>
    public double Places { get; } =
        Math.Min(
            model.Stations[0].Places(),
            (model.Classes[0].Arrivals as PopulationArrivals)?.Size ?? double.PositiveInfinity
        );

    public int Servers { get; } = model.Stations[0].Servers.Counts[^1];

    public double ServiceRate { get; } = 1 / model.Stations[0].MeanWork(0);

    /// <summary>The rate at which one who waits abandons.</summary>
    public double PatienceRate { get; } = 1 / model.Stations[0].ByClass[0].Patience?.Distribution.Mean ?? 0;

    /// <summary>The rate of arrivals, the lost ones included.</summary>
    public double ArrivalRate(int inside) =>
        members is null ? openRate : (members.Size - inside) / members.Think.Distribution.Mean;

    public double ChanceOfLoss(int inside) => inside < Places ? station.BalkingAt(inside) : 1;

    public double BirthRate(int inside) => ArrivalRate(inside) * (1 - ChanceOfLoss(inside));

    public double DeathRate(int inside) =>
        Math.Min(inside, Servers) * ServiceRate + (inside > Servers ? (inside - Servers) * PatienceRate : 0);

    /// <summary>The steady-state chance of 0, 1, ... inside; null if too many states matter.</summary>
    public double[]? Probabilities()
    {
        var logWeights = new List<double> { 0 };
        double top = 0;
        for (
            int inside = 0;
            inside < Places && (logWeights[inside] > top - Underflow || inside < station.Balking.Count);
            inside++
        )
        {
            logWeights.Add(logWeights[inside] + Math.Log(BirthRate(inside) / DeathRate(inside + 1)));
            top = Math.Max(top, logWeights[^1]);
            if (inside == MostStates || !double.IsFinite(top))
            {
                return null;
            }
        }

        double[] weights = [.. logWeights.Select(log => Math.Exp(log - top))];
        double total = weights.Sum();
        return Array.ConvertAll(weights, weight => weight / total);
    }
}
