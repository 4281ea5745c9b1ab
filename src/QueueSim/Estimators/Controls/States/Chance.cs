namespace QueueSim.Estimators.Controls.States;

/// <summary>
/// An event that may come, with a guess at its effect that stays fixed while its surprises are gathered. A wrong guess
/// costs only some of the gain.
/// </summary>
internal sealed class Chance(StateVector state)
{
    public Jump Jump { get; } = state.CreateJump();

    /// <summary>The sum of whether it came less its chance, and the same with each term times the state.</summary>
    public double Surprise { get; set; }

    public double[] Weights { get; } = state.CreateRow();

    /// <summary>The share of such events that make the jump.</summary>
    public double Share { get; set; }

    /// <summary>Where its unweighted surprises go, and the share of them that are of joining a line.</summary>
    public int Direct { get; set; }

    public double Waits { get; set; }

    public bool IsHangUp { get; set; }

    /// <summary>The version of its station's state on which the guess was made.</summary>
    public long Version { get; set; } = -1;
}
