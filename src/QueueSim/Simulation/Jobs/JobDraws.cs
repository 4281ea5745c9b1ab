using System.Runtime.CompilerServices;
using QueueSim.Model;
using QueueSim.Simulation.Inputs;
using QueueSim.Simulation.Tailoring;

namespace QueueSim.Simulation.Jobs;

/// <summary>
/// One kind of value at one station for one class, such as its service times. A customer's value depends only on who it
/// is and which visit this is.
/// </summary>
internal sealed class JobDraws
{
    // Later visits than this are rare enough to share a stream, each in a far range of it.
    public const int OwnStreams = 64;

    private readonly Func<int, int, Draws> open;
    private readonly Draws first;
    private readonly int classes;
    private readonly bool goesByNumber;
    private readonly bool hasOneStream;

    // The stretches read the same uniforms, so a customer's value keeps its rank whenever it comes.
    private readonly (LawSchedule Schedule, JobDraws[] Stretches)? byTime;

    // By the class that a job arrived as, and then by visit.
    private Draws?[]?[]? others;

    public JobDraws(PathInputs inputs, Purpose purpose, QueueModel model, int station, int customerClass, Law? law)
    {
        open = (firstClass, visit) =>
        {
            var source = new Source(purpose, model.Classes[customerClass].Name, model.Stations[station].Name, visit);
            source = firstClass == customerClass ? source : new(source, model.Classes[firstClass].Name);
            var draws = inputs.Open(source, law);
            draws.Link = GapLink.For(model, firstClass, law);
            return draws;
        };
        (first, classes) = (open(customerClass, 0), model.Classes.Count);
        hasOneStream = law is { IsIndependent: false };
        if (law?.ByTime is { } schedule)
        {
            byTime = (
                schedule,
                [.. schedule.Values.Select(each => new JobDraws(inputs, purpose, model, station, customerClass, each))]
            );
        }

        // A sequence that several classes share is dealt out over all their arrivals.
        goesByNumber =
            law?.Sequence is not null
            && (
                purpose is not (Purpose.Service or Purpose.Patience)
                || model
                    .Stations[station]
                    .ByClass.Count(other => ReferenceEquals(other.Service, law) || ReferenceEquals(other.Patience, law))
                    > 1
            );
    }

    public Parts Uses => Parts.DependentDraws.When(hasOneStream);

    /// <summary>The draws of each class, with null for one that has no such law; null if none has.</summary>
    public static JobDraws?[]? ByClass(
        PathInputs inputs,
        Purpose purpose,
        QueueModel model,
        int station,
        Func<Treatment, Law?> lawOf
    ) =>
        model.Stations[station].ByClass.All(treatment => lawOf(treatment) is null)
            ? null
            :
            [
                .. model
                    .Stations[station]
                    .ByClass.Select(
                        (treatment, index) =>
                            lawOf(treatment) is { } law
                                ? new JobDraws(inputs, purpose, model, station, index, law)
                                : null
                    ),
            ];

    /// <summary>Plain uniforms for each class.</summary>
    public static JobDraws[] UniformsByClass(PathInputs inputs, Purpose purpose, QueueModel model, int station) =>
        [.. model.Classes.Select((_, index) => new JobDraws(inputs, purpose, model, station, index, law: null))];

    public double For(in Job job, int visit) => For<AnyParts>(job, visit);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double For<TParts>(in Job job, int visit)
        where TParts : struct, IParts =>
        May<TParts>.DependentDraws && hasOneStream ? Dependent(job, visit)
        : (May<TParts>.Loops && visit > 0) || (May<TParts>.OtherSteps && job.Class != job.FirstClass)
            ? FromOtherStream(job, visit)
        : first.Read(job.Index);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double Dependent(in Job job, int visit) =>
        byTime is var (schedule, stretches)
            ? stretches[schedule.StretchAt(job.Arrival)].For(job, visit)
            : first[goesByNumber ? job.Number : job.Index];

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double FromOtherStream(in Job job, int visit)
    {
        var streams = (others ??= new Draws?[classes][])[job.FirstClass] ??= new Draws?[OwnStreams + 1];
        int stream = Math.Min(visit, OwnStreams);
        return (streams[stream] ??= open(job.FirstClass, stream)).Read(job.Index + ((long)(visit - stream) << 32));
    }
}
