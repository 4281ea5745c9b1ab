using Microsoft.AspNetCore.Components;
using QueueSim.Workbench.Editing;
using QueueSim.Workbench.Running;

namespace QueueSim.Workbench.Common;

/// <summary>A component that is drawn again when the scenario changes, or its live run moves on.</summary>
public abstract class Follower : ComponentBase, IDisposable
{
    [Inject]
    protected Editor Editor { get; set; } = null!;

    [Inject]
    protected LiveRun Live { get; set; } = null!;

    [Inject]
    protected Tab Tab { get; set; } = null!;

    public virtual void Dispose()
    {
        Editor.Changed -= Follow;
        Live.Job.Changed -= Follow;
        GC.SuppressFinalize(this);
    }

    protected override void OnInitialized()
    {
        Editor.Changed += Follow;
        Live.Job.Changed += Follow;
    }

    protected virtual void Follow() => StateHasChanged();
}

/// <summary>A follower that shows the scenario and its faults, and so has no use for a run's progress.</summary>
public abstract class TextFollower : Follower
{
    private (PolicyView View, object Faults) shown;

    protected override void Follow()
    {
        if (shown != (Editor.View, Live.Job.Faults))
        {
            shown = (Editor.View, Live.Job.Faults);
            StateHasChanged();
        }
    }
}
