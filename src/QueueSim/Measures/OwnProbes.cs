using QueueSim.Model;
using QueueSim.Simulation;
using QueueSim.Simulation.Observing;

namespace QueueSim.Measures;

/// <summary>Reads a measure of the user's own.</summary>
internal sealed record OwnProbe(Measure Measure, Narrowing Narrowing, Windows? Windows) : Probe
{
    public int Columns => 2 * (Windows?.Count ?? 1);

    public override Observer CreateObserver(QueueModel model) =>
        Measure.Definition is OwnLevelArea area
            ? new OwnLevelObserver(this, area.Level, model)
            : new OwnVisitObserver(this, ((OwnVisitSum)Measure.Definition!).Value, model);
}

internal sealed record OwnVisitSum(Func<Stay, double?> Value) : MeasureDefinition;

internal sealed record OwnLevelArea(Func<SystemState, double> Level) : MeasureDefinition
{
    public override bool IsOfState => true;
}

internal sealed class OwnVisitObserver(OwnProbe probe, Func<Stay, double?> valueOf, QueueModel model)
    : Observer(probe.Columns)
{
    private readonly string[] classes = [.. model.Classes.Select(customers => customers.Name)];
    private readonly ClockUse clock = ClockUse.Of(probe.Measure.Definition!);
    private readonly bool isTotal = probe.Measure.Kind == MeasureKind.OwnTotal;

    public override int? Station => probe.Narrowing.Station;

    public override void Read(VisitBlock visits, PathGroup paths)
    {
        for (int i = 0; i < visits.Count; i++)
        {
            if (
                visits.OutcomeOf(i) != Outcome.None
                && visits.NumberOf(i) >= paths.Inherited
                && visits.ClassOf(i) == (probe.Narrowing.Class ?? visits.ClassOf(i))
                && (probe.Windows?.OfArrival(visits.Arrivals[i] + paths.Tolerance) ?? 0) is >= 0 and int window
                && valueOf(StayOf(visits, i)) is { } value
            )
            {
                Add(2 * window, i, OwnMeasure.Checked(probe.Measure, value));
                Add(2 * window + 1, i, isTotal ? 0 : 1);
            }
        }
    }

    public override void Finish(PathGroup paths)
    {
        for (int path = 0; isTotal && path < paths.Count; path++)
        {
            for (int column = 1; column < Columns; column += 2)
            {
                Add(column, path, 1);
            }
        }
    }

    private Stay StayOf(VisitBlock visits, int i) =>
        new()
        {
            Class = classes[visits.ClassOf(i)],
            Arrival = visits.Arrivals[i],
            Wait = visits.Waits[i],
            Sojourn = visits.Sojourns[i],
            Service = visits.Services[i],
            Outcome = visits.OutcomeOf(i),
            Clock = clock,
        };
}

internal sealed class OwnLevelObserver(OwnProbe probe, Func<SystemState, double> levelOf, QueueModel model)
    : Observer(probe.Columns)
{
    private readonly SystemState state = new(model);
    private readonly double close = model.Horizon.Close;
    private readonly bool endsAtLastDeparture =
        model.Horizon is FirstCustomers or UntilAllLeave && probe.Windows is null;
    private double now;

    // Where the horizon ends at the last departure, time counts only once a departure has followed it.
    private double area,
        length;

    public override bool ReadsVisits => false;

    public override bool ReadsChanges => true;

    public override void Begin(PathGroup paths)
    {
        state.Clear();
        (now, area, length) = (0, 0, 0);
    }

    public override void Read(ReadOnlySpan<Change> changes, PathGroup paths)
    {
        foreach (ref readonly var change in changes)
        {
            AdvanceTo(change.Time);
            state.Apply(change);
            if (endsAtLastDeparture && (change.Kind & ChangeKinds.Left) != 0)
            {
                Commit();
            }
        }
    }

    public override void Finish(PathGroup paths)
    {
        if (!endsAtLastDeparture || now <= paths[0].To)
        {
            AdvanceTo(Math.Max(paths[0].To, probe.Windows is { Repeats: false } windows ? windows.Span : 0));
            Commit();
        }
    }

    // The function is asked only about states that last, never about those in the middle of an instant.
    private void AdvanceTo(double time)
    {
        time = Math.Min(time, close);
        if (time <= now)
        {
            return;
        }

        double level = OwnMeasure.Checked(probe.Measure, levelOf(state));
        if (probe.Windows is { } windows)
        {
            windows.Spread(now, time, level, Sums, 2 * Lanes);
            windows.Spread(now, time, 1, Sums.AsSpan(Lanes), 2 * Lanes);
        }
        else
        {
            (area, length) = (area + level * (time - now), length + time - now);
        }

        now = time;
    }

    private void Commit()
    {
        Add(0, 0, area);
        Add(1, 0, length);
        (area, length) = (0, 0);
    }
}
