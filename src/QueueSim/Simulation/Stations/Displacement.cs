using QueueSim.Model;
using QueueSim.Simulation.Jobs;

namespace QueueSim.Simulation.Stations;

/// <summary>Finds the job that must give up its place in a full station: the newest of the lowest class.</summary>
internal sealed class Displacement
{
    // A level is swept once it has this many more entries than twice the jobs inside.
    private const int MostStale = 16;

    private readonly PathContext context;
    private readonly int[] levelOf;

    // For each priority, from the last to be served to the first: its jobs in order of arrival. Entries stay after
    // their visits end.
    private readonly List<(int Id, long Order)>[] levels;
    private readonly Predicate<(int Id, long Order)> isStale;

    public Displacement(PathContext context, QueueModel model)
    {
        List<double> priorities = [.. model.Classes.Select(each => each.Priority).Distinct().OrderDescending()];
        (this.context, levelOf) = (context, [.. model.Classes.Select(each => priorities.IndexOf(each.Priority))]);
        levels = [.. priorities.Select(_ => new List<(int, long)>())];
        isStale = entry =>
            context.Jobs[entry.Id] is var job
            && (job.Order != entry.Order || job.State is not (JobState.Waiting or JobState.InService));
    }

    public void Begin() => Array.ForEach(levels, level => level.Clear());

    public void Add(in Job job, int id, int inside)
    {
        var level = levels[levelOf[job.Class]];
        if (level.Count > 2 * inside + MostStale)
        {
            level.RemoveAll(isStale);
        }

        level.Add((id, job.Order));
    }

    public bool CanBeDisplaced(in Job job) => levelOf[job.Class] < levels.Length - 1;

    /// <summary>The job whom an arrival displaces, or -1.</summary>
    public int VictimOf(in Job arrival) => Newest(levelOf[arrival.Class], mustWait: false);

    /// <summary>The newest of the lowest class among those who wait.</summary>
    public int LastWaiting() => Newest(levels.Length, mustWait: true);

    private int Newest(int belowLevel, bool mustWait)
    {
        foreach (var level in levels.AsSpan(0, belowLevel))
        {
            for (int index = level.Count - 1; index >= 0; index--)
            {
                if (isStale(level[index]))
                {
                    level.RemoveAt(index);
                }
                else if (!mustWait || context.Jobs[level[index].Id].State == JobState.Waiting)
                {
                    return level[index].Id;
                }
            }
        }

        return -1;
    }
}
