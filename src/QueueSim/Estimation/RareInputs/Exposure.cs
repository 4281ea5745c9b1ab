using QueueSim.Simulation.Inputs;

namespace QueueSim.Estimation.RareInputs;

/// <summary>
/// How often some paths can be expected to have met an input's rare draws, and with what weights. It comes from the
/// model and the size of the run alone, since a run's own spread is smallest just when it has missed them.
/// </summary>
internal sealed class Exposure(string name)
{
    /// <summary>
    /// Up to this <see cref="Skewness"/> plain sampling will do. Cochran's rule gives it: 25 equal events.
    /// </summary>
    public const double MostUnaided = 0.2;

    // With 11 equal events or more, the sample's own skewness can be left to correct the interval.
    private const double MostToTrust = 0.3;

    // With fewer than 3, one run in twenty meets none.
    private const double MostUnwidened = 0.58;
    private const double EventsMissed = 3;

    private const int Iterations = 40;

    private readonly List<Slice> slices = [];
    private double usualCost;

    public string Name => name;

    /// <summary>
    /// How far the rare draws keep the total cost from being normal: 1/√k for k equal events. A draw that is small
    /// beside the spread adds its third moment, and a large one its mean, which the run is likely to miss (as in the
    /// Berry–Esseen bound with truncation; Katz 1963).
    /// </summary>
    public double Skewness { get; private set; }

    public bool IsEnough => Skewness <= MostToTrust;

    /// <summary>By what share of itself a measure may be out for want of the rare draws. It is rough.</summary>
    public double MissedShare { get; private set; }

    /// <summary>Counts some units of so many paths each.</summary>
    public Exposure Add(RareInput input, long units, int unitSize, Oversampling? oversampling)
    {
        double unchanged = oversampling?.Unchanged ?? 1,
            paths = (double)units * unitSize;
        foreach (var slice in input.Slices)
        {
            double boost = slice.Range is var (from, to, positions)
                ? oversampling?.Boost(positions - 1, (from + to) / 2) ?? 0
                : 0;
            double cost = slice.Cost / (unchanged + boost);
            slices.Add(new(paths * slice.Count * unchanged, cost, slice.IsRare));
            if (boost > 0)
            {
                // A unit's paths share the draw that was moved.
                slices.Add(new(units * slice.Count * boost, unitSize * cost, slice.IsRare));
            }
        }

        usualCost += paths * input.UsualCost;
        Assess();
        return this;
    }

    private void Assess()
    {
        double spread = Spread(),
            skewed = 0,
            rare = 0;
        foreach (var (count, cost, isRare, _) in slices)
        {
            if (isRare && cost > 0)
            {
                skewed += count * cost * Math.Pow(Math.Min(cost / spread, 1), 2);
                rare += count * cost;
            }
        }

        Skewness = skewed > 0 ? skewed / spread : 0;
        MissedShare = Skewness > MostUnwidened && usualCost > 0 ? Math.Min(rare, EventsMissed * skewed) / usualCost : 0;
    }

    /// <summary>The standard deviation of the total cost, with each draw cut off at that very figure.</summary>
    private double Spread()
    {
        double spread = double.PositiveInfinity;
        for (int step = 0; step < Iterations; step++)
        {
            double squares = 0;
            foreach (var slice in slices)
            {
                double cost = Math.Min(slice.Cost, spread);
                squares += slice.Count * cost * cost;
            }

            if (Math.Sqrt(squares) > 0.99 * spread)
            {
                break;
            }

            spread = Math.Sqrt(squares);
        }

        return spread;
    }
}
