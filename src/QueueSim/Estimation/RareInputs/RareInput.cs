using QueueSim.Simulation.Inputs;

namespace QueueSim.Estimation.RareInputs;

/// <summary>Something in a model that a run may meet too seldom, and that could move a measure.</summary>
/// <param name="Name">What a warning calls it.</param>
/// <param name="Streams">The streams that decide it.</param>
/// <param name="Slices">Its draws, by their size.</param>
/// <param name="UsualCost">The cost of a path's ordinary draws together; 0 if the input has no scale.</param>
internal sealed record RareInput(string Name, Source[] Streams, Slice[] Slices, double UsualCost = 0)
{
    public bool CanBeOversampled => Array.Exists(Slices, slice => slice.Range is not null);
}

/// <summary>Draws of about one size.</summary>
/// <param name="Count">How many are expected, on a path or in a run.</param>
/// <param name="Cost">What each may add to a measure, on a scale of the input's own.</param>
/// <param name="IsRare">Whether they lie beyond what the ordinary draws would lead one to expect.</param>
/// <param name="Range">The uniforms that give them, if they can be drawn on purpose.</param>
internal sealed record Slice(double Count, double Cost, bool IsRare, UniformRange? Range = null);
