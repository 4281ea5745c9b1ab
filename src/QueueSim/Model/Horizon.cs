namespace QueueSim.Model;

/// <summary>How long a system is watched.</summary>
public abstract record Horizon
{
    private protected Horizon() { }

    /// <summary>The time of the close; infinite if there is none.</summary>
    internal double Close => (this as UntilClose)?.Time ?? double.PositiveInfinity;
}

/// <summary>The long run. With a periodic rate or shifts, the average over whole periods.</summary>
public sealed record SteadyState : Horizon;

/// <summary>Only the first customers arrive, the initial ones among them, and all are served.</summary>
public sealed record FirstCustomers(long Count) : Horizon;

/// <summary>Customers are counted from time 0 until the close. One who comes exactly then is too late.</summary>
public sealed record UntilClose(double Time, CloseRule AtClose = CloseRule.Drain) : Horizon;

/// <summary>Until the arrivals have run out and all have left.</summary>
public sealed record UntilAllLeave : Horizon;

/// <summary>What happens at the close.</summary>
public enum CloseRule
{
    /// <summary>The doors close, and those inside are served.</summary>
    Drain,

    /// <summary>Those inside are sent away, and count with their time so far.</summary>
    Stop,

    /// <summary>Arrivals go on, uncounted, until the system is first empty.</summary>
    Continue,
}
