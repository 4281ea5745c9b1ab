using QueueSim.Numerics.Calculus;
using QueueSim.Numerics.Distributions;

namespace QueueSim.Estimators.HeavyTails;

/// <summary>
/// Ways to draw the terms of the geometric sum other than its largest. The first is nearly their own law. Each of the
/// others leans towards long terms, as they do when the largest is only a half, a quarter, ... of the threshold and
/// many others make up the rest.
/// </summary>
/// <remarks>A term is a cell and a uniform place in it. The last cell holds all terms beyond the threshold.</remarks>
internal sealed class ResidualProposal
{
    private const double Negligible = 1e-3;

    private readonly Distribution service;
    private readonly double[] edges,
        masses;
    private readonly List<double[]> boosts = [],
        cumulative = [];

    public ResidualProposal(Distribution service, double load, double threshold)
    {
        this.service = service;
        List<double> cuts = [0];
        for (
            double edge = Math.Min(service.Mean, threshold) / 50;
            edge < threshold;
            edge += Math.Min(0.07 * edge, threshold / 200)
        )
        {
            cuts.Add(edge);
        }

        edges = [.. cuts, threshold];
        double[] rough =
        [
            .. cuts.Select(
                (from, cell) =>
                    (service.Survival(from) + service.Survival(edges[cell + 1])) / 2 * (edges[cell + 1] - from)
            ),
            service.ExpectedExcess(threshold),
        ];
        double total = rough.Sum();
        masses = Array.ConvertAll(rough, mass => mass / total);
        AddWay(load, 0, threshold);

        // Leaning far makes long paths, so the ways that can matter little are left to the others.
        var leanings = Leanings(load, threshold).ToList();
        foreach (
            var (theta, largest, _) in leanings.Where(way =>
                way.LogWorth > leanings.Max(other => other.LogWorth) + Math.Log(Negligible)
            )
        )
        {
            AddWay(load, theta, largest);
        }
    }

    public int Ways => boosts.Count;

    /// <summary>The cell of the next term under one way, or -1 if there are no more terms.</summary>
    public int NextCell(int way, double uniform) =>
        uniform < cumulative[way][^1] ? Sorted.CountUpTo(cumulative[way], uniform) : -1;

    /// <summary>A cell's chance under one way, over its chance under the first.</summary>
    public double Boost(int way, int cell) => boosts[way][cell];

    /// <summary>
    /// A term in a cell, and its true density over that under the first way. Beyond the threshold the term is infinite.
    /// </summary>
    public (double Term, double Ratio) Place(int cell, double uniform)
    {
        if (cell == edges.Length - 1)
        {
            return (double.PositiveInfinity, service.ExpectedExcess(edges[^1]) / (service.Mean * masses[cell]));
        }

        double width = edges[cell + 1] - edges[cell],
            term = edges[cell] + uniform * width;
        return (term, service.Survival(term) * width / (service.Mean * masses[cell]));
    }

    /// <summary>
    /// The tilt for each size of the largest term, and Chernoff's bound on the chance that the wait comes about in that
    /// way.
    /// </summary>
    private IEnumerable<(double Theta, double Largest, double LogWorth)> Leanings(double load, double threshold)
    {
        for (double largest = threshold; largest > service.Mean; largest /= 2)
        {
            // A longer rest shortens the largest term, which gains at its hazard rate. More than fills the threshold is
            // no use.
            double excess = service.ExpectedExcess(largest),
                hazard = service.Survival(largest) / excess;
            double theta = Roots.Least(tilt => Overfill(load, tilt, largest, threshold), 0, hazard);
            double goesOn = Math.Min(
                1 - 1e-12,
                load * masses.Select((mass, cell) => mass * BoostOf(cell, theta, largest)).Sum()
            );
            double logWorth =
                Math.Log(excess / service.Mean * (1 - load) / Math.Pow(1 - goesOn, 2)) - theta * (threshold - largest);
            yield return (
                theta * (1 - 1e-9),
                largest,
                theta < hazard ? Math.Max(logWorth, -theta * threshold) : logWorth
            );
            if (theta < hazard && largest < threshold)
            {
                yield break;
            }
        }
    }

    private double Middle(int cell) => (edges[cell] + edges[Math.Min(cell + 1, edges.Length - 1)]) / 2;

    private double BoostOf(int cell, double theta, double largest) =>
        Math.Exp(Math.Min(700, theta * Math.Min(Middle(cell), largest)));

    /// <summary>Positive where the terms' expected sum, r/(1 − r) times their mean, passes the threshold.</summary>
    private double Overfill(double load, double theta, double largest, double threshold) =>
        load
            * masses.Select((mass, cell) => mass * BoostOf(cell, theta, largest) * (1 + Middle(cell) / threshold)).Sum()
        - 1;

    private void AddWay(double load, double theta, double largest)
    {
        double sum = 0;
        double[] boost = [.. masses.Select((_, cell) => BoostOf(cell, theta, largest))];
        boosts.Add(boost);
        cumulative.Add([.. masses.Select((mass, cell) => sum += load * mass * boost[cell])]);
    }
}
