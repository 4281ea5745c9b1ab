using QueueSim.Model;
using QueueSim.Numerics.Random;
using QueueSim.Simulation;
using QueueSim.Simulation.Dispatching;
using QueueSim.Simulation.Observing;
using QueueSim.Simulation.Tailoring;

namespace QueueSim.Tests.Simulation;

/// <summary>All that the calendar tells its observers of two paths in a row, as a list of numbers.</summary>
internal static class ObservedPath
{
    /// <summary>Empty if the model is refused.</summary>
    public static List<double> Of(Func<QueueModel> read, long instantsUntailored, bool readsChanges)
    {
        List<double> told = [];
        try
        {
            QueueModel model = read();
            var paths = new PathGroup(1, model.Classes.Count, sampling: null);
            Observer[] keepers =
            [
                new Keeper(null, readsChanges, told),
                .. model.Stations.Select((_, station) => new Keeper(station, false, told)),
            ];
            var engine = new CalendarEngine(
                new(ServiceRules.BuiltInDisciplines, DispatchRule.BuiltIn),
                new Tailor(instantsUntailored)
            );
            void Collect() => told.AddRange([paths[0].To, paths[0].LastDeparture, paths[0].Arrived, paths[0].Backlog]);
            var runner = engine.CreateRunner(model, new(paths, keepers, Collect));
            for (int seed = 1; seed <= 2; seed++)
            {
                paths[0].Inputs.Begin(StreamKey.FromSeed(seed), 0);
                runner.Run(model.Horizon is SteadyState ? new(20, 400, 2, null) : null, CancellationToken.None);
            }
        }
        catch (InputException)
        {
            told.Clear();
        }

        return told;
    }

    private sealed class Keeper(int? station, bool readsChanges, List<double> told) : Observer(0)
    {
        public override int? Station => station;

        public override bool ReadsChanges => readsChanges;

        public override void Read(ReadOnlySpan<Change> changes, PathGroup paths)
        {
            foreach (var change in changes)
            {
                // A server's release has no amount of its own.
                double amount = change.Kind == ChangeKinds.Released ? 0 : change.Amount;
                told.AddRange([change.Time, amount, (int)change.Kind, change.Station, change.Class]);
            }
        }

        public override void Read(VisitBlock visits, PathGroup paths)
        {
            foreach (int i in Enumerable.Range(0, visits.Count).Where(i => visits.OutcomeOf(i) != Outcome.None))
            {
                told.AddRange([station ?? -1, visits.NumberOf(i), visits.ClassOf(i), (int)visits.OutcomeOf(i)]);
                told.AddRange([
                    visits.Arrival[i],
                    visits.Wait[i],
                    visits.Delay[i],
                    visits.Sojourn[i],
                    visits.Service[i],
                ]);
            }
        }
    }
}
