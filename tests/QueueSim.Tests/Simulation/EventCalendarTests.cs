using QueueSim.Numerics.Random;
using QueueSim.Simulation.Calendar;

namespace QueueSim.Tests.Simulation;

public class EventCalendarTests
{
    [Test]
    public void Events_come_out_in_order_of_time_whatever_is_cancelled([Values(3, 40, 700)] int handles)
    {
        var (calendar, pending, random) = (
            new EventCalendar(),
            new Dictionary<int, double>(),
            new RandomStream(handles)
        );
        calendar.Reserve(handles);
        for (int step = 0; step < 20_000; step++)
        {
            int handle = (int)(random.NextUniform() * handles);
            if (!pending.ContainsKey(handle))
            {
                calendar.Schedule(handle, pending[handle] = random.NextUniform(), 0);
            }
            else if (random.NextUniform() < 0.5)
            {
                calendar.Cancel(handle);
                pending.Remove(handle);
            }
            else
            {
                var first = pending.MinBy(entry => entry.Value);
                pending.Remove(first.Key);
                double second = pending.Values.Append(double.MaxValue).Min();
                Assert.That(
                    (
                        calendar.NextTime,
                        calendar.HasSecondBy(Math.BitDecrement(second)),
                        calendar.HasSecondBy(second),
                        calendar.Take()
                    ),
                    Is.EqualTo((first.Value, false, pending.Count > 0, first.Key))
                );
            }
        }
    }

    [Test]
    public void One_instant_goes_by_phase_and_then_by_scheduling_and_honours_a_late_cancellation()
    {
        var calendar = new EventCalendar();
        calendar.Reserve(5);
        calendar.Schedule(0, 0.3, phase: 1);
        calendar.Schedule(1, 0.1 + 0.2, phase: 0);
        calendar.Schedule(2, 0.3, phase: 0);
        calendar.Schedule(3, 0.3, phase: 1);
        calendar.Schedule(4, 0.4, phase: 0);

        int taken = calendar.TakeAll(0.3 + 1e-12);
        calendar.Cancel(0);

        Assert.That(
            Enumerable.Range(0, taken).Select(index => calendar.TryGetTaken(index, out int handle) ? handle : -1),
            Is.EqualTo(new[] { 1, 2, -1, 3 })
        );
        Assert.That(calendar.NextTime, Is.EqualTo(0.4));
    }
}
