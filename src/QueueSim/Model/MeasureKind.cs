namespace QueueSim.Model;

/// <summary>The quantities that can be estimated.</summary>
public enum MeasureKind
{
    /// <summary>The mean time inside and not being served, over those who entered.</summary>
    MeanWait,

    /// <summary>The mean time inside, over those who entered.</summary>
    MeanSojourn,

    /// <summary>The mean wait of those whose service started.</summary>
    MeanServedWait,

    /// <summary>Of those whose service started, the share for whom it started within the threshold.</summary>
    ServedWithin,

    /// <summary>The share of those who entered whose wait is above the threshold.</summary>
    WaitExceeds,

    /// <summary>The share of those who entered whose sojourn is above the threshold.</summary>
    SojournExceeds,

    /// <summary>A quantile of the waits of those who entered.</summary>
    WaitQuantile,

    /// <summary>A quantile of the sojourns of those who entered.</summary>
    SojournQuantile,

    /// <summary>The share of all arrivals whose service starts within the threshold.</summary>
    ServiceLevel,

    /// <summary>The share of all arrivals who find no room or balk.</summary>
    LossProbability,

    /// <summary>The share of all arrivals who run out of patience.</summary>
    AbandonProbability,

    /// <summary>The time average of the number inside and not being served.</summary>
    MeanQueueLength,

    /// <summary>The time average of the number inside.</summary>
    MeanInSystem,

    /// <summary>Completed customers per unit of time.</summary>
    Throughput,

    /// <summary>Busy server time over on-duty server time.</summary>
    Utilization,

    /// <summary>The expected number of arrivals on a finite horizon.</summary>
    Arrivals,

    /// <summary>The expected number lost on a finite horizon.</summary>
    Lost,

    /// <summary>The expected number who abandon on a finite horizon.</summary>
    Abandoned,

    /// <summary>The expected sum of the waits on a finite horizon.</summary>
    TotalWait,

    /// <summary>The expected sum of the sojourns on a finite horizon.</summary>
    TotalSojourn,

    /// <summary>The expected wait of the last of a fixed number of customers.</summary>
    LastWait,

    /// <summary>The chance that the last of a fixed number of customers waits above the threshold.</summary>
    LastWaitExceeds,

    /// <summary>The expected time of the last departure.</summary>
    Makespan,

    /// <summary>The expected number inside at the close.</summary>
    InSystemAtClose,

    /// <summary>The expected time from the close until the system is empty.</summary>
    Overtime,

    /// <summary>What servers and customers cost: per unit of time in the steady state, and otherwise in all.</summary>
    Cost,

    /// <summary>The time average of the servers on duty.</summary>
    MeanServers,

    /// <summary>The share of on-duty time in which servers are not broken.</summary>
    Availability,

    /// <summary>The tries of an arrival: one, and one for each retry.</summary>
    MeanAttempts,

    /// <summary>The standard deviation of the waits of those who entered.</summary>
    WaitSd,

    /// <summary>The standard deviation of the sojourns of those who entered.</summary>
    SojournSd,

    /// <summary>The expected longest wait of a replication.</summary>
    MaxWait,

    /// <summary>A mean or a time average that <c>OwnMeasure</c> has made.</summary>
    OwnMean,

    /// <summary>A share that <c>OwnMeasure</c> has made.</summary>
    OwnShare,

    /// <summary>A total that <c>OwnMeasure</c> has made.</summary>
    OwnTotal,
}
