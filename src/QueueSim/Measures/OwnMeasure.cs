using QueueSim.Model;
using QueueSim.Simulation;

namespace QueueSim.Measures;

/// <summary>
/// Measures of your own. Their functions are called from several threads, so each must depend on its argument alone.
/// A value must be finite and not negative.
/// </summary>
public static class OwnMeasure
{
    /// <summary>The mean of a value over customers' stays, or over visits if you set a station.</summary>
    /// <param name="name">The name that results give it.</param>
    /// <param name="value">A stay's value, or null to leave it out. Those who were lost are asked about too.</param>
    /// <param name="moreIsBetter">Whether the highest value wins a comparison.</param>
    public static Measure Mean(string name, Func<Stay, double?> value, bool moreIsBetter = false) =>
        Of(MeasureKind.OwnMean, name, new OwnVisitSum(NotNull(value)) { MoreIsBetter = moreIsBetter });

    /// <summary>The share of stays, or of visits, of which something holds.</summary>
    /// <param name="name">The name that results give it.</param>
    /// <param name="holds">Whether it holds of a stay, or null to leave that one out.</param>
    /// <param name="moreIsBetter">Whether the highest value wins a comparison.</param>
    public static Measure Share(string name, Func<Stay, bool?> holds, bool moreIsBetter = false)
    {
        ArgumentNullException.ThrowIfNull(holds);
        return Of(
            MeasureKind.OwnShare,
            name,
            new OwnVisitSum(stay => holds(stay) is { } yes ? (yes ? 1 : 0) : null) { MoreIsBetter = moreIsBetter }
        );
    }

    /// <summary>The expected sum of a value over a replication's stays or visits. It needs a finite horizon.</summary>
    /// <param name="name">The name that results give it.</param>
    /// <param name="value">A stay's value.</param>
    /// <param name="moreIsBetter">Whether the highest value wins a comparison.</param>
    public static Measure Total(string name, Func<Stay, double> value, bool moreIsBetter = false)
    {
        ArgumentNullException.ThrowIfNull(value);
        return Of(MeasureKind.OwnTotal, name, new OwnVisitSum(stay => value(stay)) { MoreIsBetter = moreIsBetter });
    }

    /// <summary>The time average of a function of the state, up to the close or the last departure.</summary>
    /// <param name="name">The name that results give it.</param>
    /// <param name="level">The value while the system is in a state.</param>
    /// <param name="moreIsBetter">Whether the highest value wins a comparison.</param>
    public static Measure TimeAverage(string name, Func<SystemState, double> level, bool moreIsBetter = false) =>
        Of(MeasureKind.OwnMean, name, new OwnLevelArea(NotNull(level)) { MoreIsBetter = moreIsBetter });

    internal static double Checked(Measure measure, double value) =>
        value >= 0 && double.IsFinite(value)
            ? value
            : throw new InputException(
                FormattableString.Invariant($"{measure.Name} gave the value {value}, but a measure's values must be ")
                    + "finite and not negative. Measure the parts above and below zero apart.",
                "measures"
            );

    private static T NotNull<T>(T function) => function ?? throw new ArgumentNullException(nameof(function));

    private static Measure Of(MeasureKind kind, string name, MeasureDefinition definition)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        return new(kind) { Definition = definition with { Name = name } };
    }
}

/// <summary>A customer's whole stay, or one visit to a station, once it has ended.</summary>
public readonly record struct Stay
{
    /// <summary>The name of its class: for a whole stay, the one that it arrived as.</summary>
    public string Class { get; init; }

    /// <summary>When it came, from 0 at the start of the replication or chain.</summary>
    public double Arrival
    {
        get
        {
            Clock?.Note();
            return field;
        }
        init;
    }

    /// <summary>Its time inside and not being served.</summary>
    public double Wait { get; init; }

    /// <summary>Its time inside.</summary>
    public double Sojourn { get; init; }

    /// <summary>The service that it asked for.</summary>
    public double Service { get; init; }

    /// <summary>How it ended.</summary>
    public Outcome Outcome { get; init; }

    internal ClockUse? Clock { get; init; }
}
