using QueueSim.Numerics.Random;
using QueueSim.Simulation.Inputs;

namespace QueueSim.Simulation.Observing;

/// <summary>
/// The independent paths that an engine runs side by side: one on the calendar, eight in a recursion.
/// </summary>
public sealed class PathGroup
{
    private readonly PathState[] paths;

    internal PathGroup(int count, int classes, Sampling? sampling) =>
        paths = [.. Enumerable.Range(0, count).Select(_ => new PathState(new PathInputs(sampling), classes))];

    /// <summary>The number of paths.</summary>
    public int Count => paths.Length;

    /// <summary>Durations that differ by no more than this differ only by rounding.</summary>
    public double Tolerance { get; internal set; }

    /// <summary>The paths from this index on only fill a vector, and their sums are thrown away.</summary>
    internal int Used { get; set; }

    /// <summary>
    /// How many customers a stationary start put inside. They came before time 0, so they count only in what is
    /// measured over time.
    /// </summary>
    internal int Inherited { get; set; }

    /// <summary>For observers that keep more than sums: each path's weight in its unit.</summary>
    internal double[] Weights { get; } = new double[Observer.Lanes];

    /// <summary>Likewise, the independent group of the first path. The others follow it.</summary>
    internal int FirstGroup { get; set; }

    /// <summary>From a recursion: the times between which arrivals count.</summary>
    internal (double From, double To) Counted { get; set; }

    /// <summary>For an observer that draws paths of its own.</summary>
    internal CancellationToken Cancellation { get; set; }

    /// <summary>One of the paths.</summary>
    public PathState this[int path] => paths[path];
}

/// <summary>Where a path stands at the end of a replication or a stretch.</summary>
public sealed class PathState
{
    internal PathState(PathInputs inputs, int classes) => (Inputs, RateFactors) = (inputs, new double[classes]);

    /// <summary>When the stretch began.</summary>
    public double From { get; internal set; }

    /// <summary>
    /// When it ended: at the close if there is one, and on other finite horizons at the last departure.
    /// </summary>
    public double To { get; internal set; }

    /// <summary>On a finite horizon, when the last customer left, counted or not.</summary>
    public double LastDeparture { get; internal set; }

    /// <summary>How many customers have come since time 0.</summary>
    public long Arrived { get; internal set; }

    /// <summary>The key of the path's plain uniforms.</summary>
    public StreamKey Key => Inputs.Key;

    internal PathInputs Inputs { get; }

    internal double[] RateFactors { get; }

    /// <summary>What is still to be done: customers inside on the calendar, work in a recursion.</summary>
    internal double Backlog { get; set; }

    /// <summary>From a recursion: the wait of the next arrival.</summary>
    internal double NextWait { get; set; }

    /// <summary>From a recursion: the draw behind the gap before the first arrival, or NaN.</summary>
    internal double FirstGap { get; set; }

    /// <summary>From a recursion: the spells in which a server was still busy after its shift.</summary>
    internal List<(double From, double To)> Overstays { get; } = [];

    /// <summary>Writes the uniforms that the path takes from a source, from a position on.</summary>
    public void ReadUniforms(Source source, long first, Span<double> uniforms)
    {
        ArgumentNullException.ThrowIfNull(source);
        Inputs.Fill(source, first, uniforms);
    }
}
