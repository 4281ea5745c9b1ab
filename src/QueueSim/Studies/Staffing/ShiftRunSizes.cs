using QueueSim.Estimation.Replications;
using QueueSim.Theory;

namespace QueueSim.Studies.Staffing;

/// <summary>How many customers each run of a search for shifts has.</summary>
/// <param name="trials">The search's runs.</param>
/// <param name="intervals">The intervals.</param>
/// <param name="effort">Scales the longest run.</param>
/// <param name="isOnCalendar">Whether the runs are plain averages on the calendar, which only a run can show.</param>
internal sealed class ShiftRunSizes(Trials trials, Intervals intervals, double effort, Func<bool> isOnCalendar)
{
    private const double FirstCustomers = 1e5;
    private const double Growth = 4;

    // A window's controls are used once 32 replications have seen a failure in it, and they need some more to fit on.
    private const int LeastUnitsForControls = 2 * SampleSizes.LeastUnits;

    // The longest run, at the usual precision: a finer one buys more, by the square. A large centre's counts are harder
    // to tell apart, so it grows with a power of a day's customers.
    private const double UsualPrecision = 0.01;
    private const double LongestPower = 0.75;

    // A longer run than this is made once, and anchors the plans that follow.
    private const double DearRun = 5e6;

    /// <summary>The shortest run that says anything.</summary>
    public double Shortest => Math.Max(FirstCustomers, SampleSizes.LeastUnits * intervals.Customers);

    /// <summary>The first run that settles single servers.</summary>
    public double First =>
        Math.Clamp(isOnCalendar() ? 0 : LeastUnitsForControls * intervals.Customers, Shortest, Longest);

    /// <summary>The longest run, unless a target needs more to be shown at all.</summary>
    public double Longest =>
        Math.Max(
            Shortest,
            effort
                * Math.Pow(UsualPrecision / trials.Precision, 2)
                * Math.Max(Scale.LeastLongest, Scale.LongestFactor * Math.Pow(intervals.Customers, LongestPower))
        );

    /// <summary>
    /// What a small centre's longest run has, and the factor for a large one; and the share of a run's customers on
    /// which effects are measured. Controls sharpen a level but not an effect.
    /// </summary>
    private (double LeastLongest, double LongestFactor, double ShareForEffects) Scale =>
        isOnCalendar() ? (4e6, 5000, 0.25) : (2e6, 9000, 0.5);

    // A short last step would hardly be worth its passes, least of all if an anchor makes the last ones cheap.
    public double After(double size) =>
        size >= Longest || (MayAnchor(Longest) ? Growth : 2) * Growth * size <= Longest ? Growth * size : Longest;

    public double ForEffects(double size) => Math.Max(Shortest, Scale.ShareForEffects * size);

    // Chains of the steady state are laid out afresh for each run, so two runs would not pair up.
    public bool MayAnchor(double size) =>
        size > DearRun && intervals.Period is null && !Certainty.NothingIsRandom(trials.Model);
}
