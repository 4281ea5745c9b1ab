using QueueSim.Model;
using QueueSim.Numerics.Distributions;
using QueueSim.Theory;

namespace QueueSim.Estimation.Replications;

/// <summary>
/// A first guess, from a model's laws, at how many customers it takes to forget its state. It covers slow changes that
/// a short pilot could miss.
/// </summary>
internal static class RelaxationTime
{
    private const double Least = 64;

    public static double Guess(QueueModel model)
    {
        var traffic = Traffic.Of(model);
        double rate = traffic.ArrivalRate,
            burstiness = 0,
            customers = Least;
        foreach (var arrivals in model.Classes.Select(customerClass => customerClass.Arrivals))
        {
            double batch = arrivals?.Batch?.Distribution is { } sizes ? sizes.Mean * (1 + Variation(sizes)) : 1;
            burstiness = Math.Max(
                burstiness,
                batch * (arrivals is RenewalArrivals renewal ? Math.Max(Variation(renewal.Gap.Distribution), 0.1) : 1)
            );
            customers = Math.Max(
                customers,
                4 * batch
                    + arrivals switch
                    {
                        MarkovModulatedArrivals modulated => 2 * rate * LongestStay(modulated),
                        PopulationArrivals population => 2.0
                            * population.Size
                            * (1 + Variation(population.Think.Distribution)),
                        _ => 0,
                    }
            );
        }

        for (int index = 0; index < model.Stations.Count; index++)
        {
            foreach (int visitor in traffic.Visitors(index))
            {
                customers = Math.Max(
                    customers,
                    rate
                        * TimeAt(
                            model.Stations[index],
                            visitor,
                            traffic.Load(index),
                            traffic.VisitRate(index),
                            burstiness
                        )
                );
            }
        }

        double correlation = ModelFeatures.Laws(model).Max(law => Math.Abs(law.Autocorrelation));
        return double.IsFinite(customers) ? Math.Max(customers, 8 / (1 - correlation)) : Least;
    }

    /// <summary>
    /// The time that a station needs to fill its servers, to work off a long service, and in heavy traffic to relax
    /// (Whitt 1989).
    /// </summary>
    private static double TimeAt(Station station, int visitor, double load, double visitRate, double burstiness)
    {
        var service = station.ByClass[visitor].Service.Distribution;
        double time = Math.Max(service.Mean * (1 + Variation(service)), service.SurvivalQuantile(1e-4) / 8);

        // Waits are owed to services in proportion to their squares, and those may be far longer than any that a pilot
        // meets.
        time =
            service.TailIndex > 4 && service.Mean > 0
                ? Math.Max(time, service.Moment(3) / service.Moment(2) / 2)
                : time;
        if (load is > 0 and < 1 && station.ByClass[visitor].Patience is null && station.Balking.Count == 0)
        {
            double room = station.Capacity ?? station.WaitingRoom ?? double.PositiveInfinity;
            time +=
                Math.Min(2 * (burstiness + Variation(service)) * Math.Pow(load / (1 - load), 2), room * room)
                / visitRate;
        }

        return time;
    }

    private static double LongestStay(MarkovModulatedArrivals arrivals) =>
        arrivals
            .Switching.Select((rates, state) => rates.Where((_, other) => other != state).Sum())
            .Where(leaving => leaving > 0)
            .Select(leaving => 1 / leaving)
            .Append(0)
            .Max();

    /// <summary>The squared coefficient of variation, within reason.</summary>
    private static double Variation(Distribution law) =>
        law.Mean > 0
            ? law.Variance / (law.Mean * law.Mean) is var ratio && ratio < 100
                ? ratio
                : 100
            : 0;
}
