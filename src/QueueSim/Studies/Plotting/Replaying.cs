using QueueSim.Model;
using QueueSim.Simulation;
using QueueSim.Simulation.Observing;

namespace QueueSim.Studies.Plotting;

/// <summary>The state of a station or a pool, from a time until its next one.</summary>
public sealed record Occupancy
{
    internal Occupancy(string place) => Place = place;

    /// <summary>When it begins.</summary>
    public double Time { get; internal init; }

    /// <summary>The station's or the pool's name.</summary>
    public string Place { get; }

    /// <summary>
    /// Those inside who are not being served. Under processor sharing, those beyond one for each server.
    /// </summary>
    public int Waiting { get; internal init; }

    /// <summary>The servers at work there, wrap-up and blocking included; of a pool, the units that are held.</summary>
    public int Busy { get; internal init; }

    /// <summary>How many have been lost or have abandoned there so far.</summary>
    public int Unserved { get; internal init; }
}

/// <summary>One replication as a sequence of states, for an animation.</summary>
public static class Replaying
{
    /// <summary>
    /// The path of <see cref="Simulator.Trace"/> as each change of a station or a pool, in order of time. All begin
    /// empty.
    /// </summary>
    /// <param name="simulator">Runs the path.</param>
    /// <param name="scenario">The scenario.</param>
    /// <param name="most">The path is cut short after so many changes.</param>
    /// <param name="policy">The policy's index.</param>
    /// <param name="replication">Which replication, from 0.</param>
    /// <exception cref="InputException">The scenario cannot be run.</exception>
    public static IReadOnlyList<Occupancy> Replay(
        this Simulator simulator,
        Scenario scenario,
        int most,
        int policy = 0,
        long replication = 0
    ) => simulator.Follow(scenario, policy, replication, (engine, model, path) =>
        {
            using var full = new CancellationTokenSource();
            var recorder = new Recorder(model, most, full);
            try
            {
                Tracer.Watch(engine, model, path, [recorder], full.Token);
            }
            catch (OperationCanceledException) when (full.IsCancellationRequested) { }

            return recorder.States;
        });

    private sealed class Recorder(QueueModel model, int most, CancellationTokenSource full) : Observer(0)
    {
        // By station, and then by pool. Shares of a server make some of them fractions.
        private readonly Occupancy[] latest = [.. model.Groups().Select(group => new Occupancy(group.Name))];
        private readonly double[] waiting = new double[model.Stations.Count + model.Pools.Count];
        private readonly double[] busy = new double[model.Stations.Count + model.Pools.Count];

        public List<Occupancy> States { get; } = [];

        public override bool ReadsVisits => false;

        public override bool ReadsChanges => true;

        public override void Read(ReadOnlySpan<Change> changes, PathGroup paths)
        {
            foreach (var change in changes)
            {
                if (States.Count >= most)
                {
                    full.Cancel();
                    return;
                }

                int place = change.IsOfPool ? model.Stations.Count + change.Pool : change.Station;
                waiting[place] += change.Step(ChangeKinds.Joined, ChangeKinds.Left) - change.ServingStep;
                busy[place] += change.Kind == ChangeKinds.PoolUnits ? change.Amount : change.BusyStep;
                var before = latest[place];
                var after = before with
                {
                    Waiting = (int)Math.Round(waiting[place]),
                    Busy = (int)Math.Round(busy[place]),
                    Unserved =
                        before.Unserved + change.Step(ChangeKinds.Lost | ChangeKinds.Abandoned, ChangeKinds.None),
                };
                if (after != before)
                {
                    Add(latest[place] = after with { Time = change.Time });
                }
            }
        }

        // One who is served at once has first joined the line, for no time.
        private void Add(Occupancy state)
        {
            if (States is [.., var last] && last.Time == state.Time && last.Place == state.Place)
            {
                States.RemoveAt(States.Count - 1);
            }

            States.Add(state);
        }
    }
}
