using System.Runtime.CompilerServices;

namespace QueueSim.Model;

/// <summary>Whether a rule or a measure of the user's own has been seen to read the clock.</summary>
internal sealed class ClockUse
{
    private static readonly ConditionalWeakTable<object, ClockUse> ByOwner = [];

    public bool IsRead { get; private set; }

    public static ClockUse Of(object owner) => ByOwner.GetValue(owner, _ => new());

    public void Note()
    {
        // Many threads read, and a write each time would pass the cache line among them.
        if (!IsRead)
        {
            IsRead = true;
        }
    }
}
