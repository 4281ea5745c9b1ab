namespace QueueSim.Numerics.Processes;

/// <summary>
/// Candidates at a piecewise bound on a rate, each kept with the chance of rate over bound (Lewis and Shedler 1979).
/// The caller draws.
/// </summary>
internal struct Thinning(RateFunction rate, double start, double end)
{
    private double time = start,
        bound,
        until = start;

    /// <summary>The candidate's time; infinite once the end is reached.</summary>
    public readonly double Time => time < end ? time : double.PositiveInfinity;

    /// <summary>Moves on by an exponential area under the bound. False if the end comes first.</summary>
    public bool TryMove(double area)
    {
        while (time < end)
        {
            double room = bound > 0 ? bound * (until - time) : 0;
            if (area < room)
            {
                time += area / bound;
                break;
            }

            (area, time) = (area - room, until);
            if (time < end)
            {
                (bound, until) = rate.BoundFrom(time);
            }
        }

        return time < end;
    }

    public readonly bool Keeps(double uniform) => uniform * bound <= rate.At(time);
}
