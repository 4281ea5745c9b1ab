using System.Runtime.CompilerServices;
using QueueSim.Model;
using QueueSim.Simulation.Jobs;
using QueueSim.Simulation.Tailoring;

namespace QueueSim.Simulation.Steps;

/// <summary>Says where a job goes: when it arrives, or after an outcome at a station.</summary>
internal abstract class Step
{
    /// <summary>
    /// The destination that is the way out. Those above it are stations, and those below it picks and forks.
    /// </summary>
    public const int Exit = -1;

    /// <summary>The job's destination. It is asked once for each move.</summary>
    public abstract int Choose(in Job job, ref Journey journey);
}

/// <summary>Always the same destination.</summary>
internal sealed class FixedStep(int destination) : Step
{
    public override int Choose(in Job job, ref Journey journey) => destination;
}

/// <summary>A station by its chance, or with what is left the way out.</summary>
internal sealed class ChanceStep(IReadOnlyList<Route> routes, JobDraws uniforms) : Step
{
    private readonly (int Station, double Chance)[] routes =
    [
        .. routes.Select(route => (route.Station, route.Probability)),
    ];
    private readonly bool isCertain = routes is [] or [{ Probability: >= 1 }, ..];
    private readonly int first = routes is [var route, ..] ? route.Station : Exit;

    public override int Choose(in Job job, ref Journey journey) => Choose<AnyParts>(job, journey.Visit);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Choose<TParts>(in Job job, int visit)
        where TParts : struct, IParts
    {
        if (isCertain)
        {
            return first;
        }

        double left = uniforms.For<TParts>(job, visit);
        foreach (var (station, chance) in routes)
        {
            if ((left -= chance) < 0)
            {
                return station;
            }
        }

        return Exit;
    }
}

/// <summary>The next station of a class's route.</summary>
internal sealed class RouteStep(int[] route) : Step
{
    public override int Choose(in Job job, ref Journey journey) =>
        journey.Leg < route.Length ? route[journey.Leg++] : Exit;
}

/// <summary>Perhaps a change of class, and then the step of the class that the job has.</summary>
/// <param name="changes">The classes that it may become.</param>
/// <param name="uniforms">Its draws for that.</param>
/// <param name="onward">The step of each class from this station.</param>
internal sealed class ClassChangeStep(ClassChange[] changes, JobDraws uniforms, Step[] onward) : Step
{
    public override int Choose(in Job job, ref Journey journey)
    {
        double left = changes[0].Probability >= 1 ? 0 : uniforms.For(job, journey.Visit);
        foreach (var change in changes)
        {
            if ((left -= change.Probability) < 0)
            {
                (journey.NextClass, journey.Leg) = ((short)change.Class, 0);
                break;
            }
        }

        return onward[journey.NextClass].Choose(job with { Class = journey.NextClass }, ref journey);
    }
}
