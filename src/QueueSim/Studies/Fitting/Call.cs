namespace QueueSim.Studies.Fitting;

/// <summary>A service in a log, and whether its customer had waited for it.</summary>
internal readonly record struct Call(double Start, double End, bool HasWaited)
{
    public static Call Of(LogData log, int customer)
    {
        double start = log.Times[customer] + log.Waits![customer];
        return new(start, start + log.ServiceOf![customer], log.Waits[customer] > 0);
    }
}
