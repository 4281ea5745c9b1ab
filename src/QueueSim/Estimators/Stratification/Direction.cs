using System.Runtime.CompilerServices;
using QueueSim.Model;
using QueueSim.Numerics.Distributions;
using QueueSim.Simulation.Feeds;
using QueueSim.Simulation.Inputs;
using QueueSim.Theory;

namespace QueueSim.Estimators.Stratification;

/// <summary>
/// What makes a replication light or heavy: a weighted sum of the normal scores of some of its uniforms, scaled to be
/// standard normal. Its law is known whatever the laws of the draws, so it can always be cut into strata.
/// </summary>
/// <param name="Model">The model to simulate, in which those uniforms mean what they should.</param>
/// <param name="Parts">The sources, and the weights of their first uniforms.</param>
internal sealed record Direction(QueueModel Model, (Source Source, double[] Weights)[] Parts)
{
    private const int MostCustomers = 4096;

    private static readonly ConditionalWeakTable<QueueModel, Direction?> Known = [];

    /// <summary>
    /// The rate factor if there is one; else the count of a Poisson day; else the work, with early customers counting
    /// most. Null if none is random.
    /// </summary>
    public static Direction? Of(QueueModel model) => Known.GetValue(model, Choose);

    /// <summary>The weighted sum, after turning each part's uniforms into scores in place.</summary>
    public double Project(double[][] uniforms)
    {
        double sum = 0;
        for (int part = 0; part < Parts.Length; part++)
        {
            NormalScore.Quantile(uniforms[part]);
            for (int i = 0; i < uniforms[part].Length; i++)
            {
                sum += Parts[part].Weights[i] * uniforms[part][i];
            }
        }

        return sum;
    }

    public double[][] CreateBuffers() => [.. Parts.Select(part => new double[part.Weights.Length])];

    /// <summary>
    /// Policies that stratify the same uniforms can share their units, and so keep their common random numbers.
    /// </summary>
    public bool HasPartsOf(Direction other) =>
        Parts
            .Select(part => (part.Source.Id, part.Weights.Length))
            .SequenceEqual(other.Parts.Select(part => (part.Source.Id, part.Weights.Length)));

    private static Direction? Choose(QueueModel model)
    {
        if (
            model.Classes.FirstOrDefault(customers =>
                customers.Arrivals is PoissonArrivals { RateFactor.IsRandom: true }
            ) is
            { } varied
        )
        {
            return new(model, [(new(Purpose.RateFactor, varied.Name), [1])]);
        }

        var first = model.Classes[0];
        if (
            model.Horizon is UntilClose { AtClose: not CloseRule.Continue }
            && first.Arrivals is PoissonArrivals poisson
        )
        {
            var counted = first with { Arrivals = poisson with { Method = PoissonMethod.OrderStatistics } };
            return new(
                model with
                {
                    Classes = [counted, .. model.Classes.Skip(1)],
                },
                [(new(Purpose.Count, first.Name), [1])]
            );
        }

        int customers = (int)Math.Clamp(Traffic.Of(model).ExpectedCustomers, 1, MostCustomers);
        var station = model.Stations[first.Entry];
        double meanGap = first.Arrivals is PoissonArrivals { Rate.Peak: > 0 } steady ? 1 / steady.Rate.Peak : 1;
        double service = Spread(station.ByClass[0].Service),
            gap = Spread(Epochs.GapLaw(first.Arrivals)) * meanGap;

        // A service delays all who follow, and a gap relieves them. The first gap only shifts everything.
        double[] services = [.. Enumerable.Range(0, customers).Select(k => service * (customers - k))];
        double[] gaps =
        [
            .. Enumerable.Range(0, customers).Select(k => k == 0 && model.Initial == 0 ? 0 : -gap * (customers - k)),
        ];
        double norm = Math.Sqrt(services.Concat(gaps).Sum(weight => weight * weight));
        return norm > 0
            ? new(
                model,
                [
                    (new(Purpose.Service, first.Name, station.Name), Scaled(services, norm)),
                    (new(Purpose.Gap, first.Name), Scaled(gaps, norm)),
                ]
            )
            : null;
    }

    private static double Spread(Law? law) =>
        law is { IsRandom: true } ? law.Distribution.Quantile(0.99) - law.Distribution.Quantile(0.01) : 0;

    private static double[] Scaled(double[] weights, double norm) => Array.ConvertAll(weights, weight => weight / norm);
}
