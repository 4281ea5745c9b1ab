using System.Runtime.CompilerServices;
using QueueSim.Model;
using QueueSim.Simulation.Inputs;
using QueueSim.Simulation.Tailoring;

namespace QueueSim.Simulation.Stations;

/// <summary>
/// One kind of value at one station for one class, such as its service times. A customer's value depends only on who it
/// is and which visit this is.
/// </summary>
internal sealed class CustomerDraws
{
    // Later visits than this are rare enough to share a stream, each in a far range of it.
    private const int OwnStreams = 64;

    private readonly Func<int, Draws> open;
    private readonly Draws first;
    private readonly bool goesByNumber;
    private readonly bool hasOneStream;
    private Draws?[]? later;

    public CustomerDraws(PathInputs inputs, Purpose purpose, QueueModel model, int station, int customerClass, Law? law)
    {
        open = visit =>
            inputs.Open(new(purpose, model.Classes[customerClass].Name, model.Stations[station].Name, visit), law);
        first = open(0);
        hasOneStream = law is { IsIndependent: false };

        // A sequence that several classes share is dealt out over all their arrivals.
        goesByNumber =
            law?.Sequence is not null
            && (
                purpose == Purpose.WrapUp
                || model
                    .Stations[station]
                    .ByClass.Count(other => ReferenceEquals(other.Service, law) || ReferenceEquals(other.Patience, law))
                    > 1
            );
    }

    public Parts Uses => Parts.DependentDraws.When(hasOneStream);

    /// <summary>The draws of each class, with null for one that has no such law; null if none has.</summary>
    public static CustomerDraws?[]? ByClass(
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
                                ? new CustomerDraws(inputs, purpose, model, station, index, law)
                                : null
                    ),
            ];

    /// <summary>Plain uniforms for each class.</summary>
    public static CustomerDraws[] UniformsByClass(PathInputs inputs, Purpose purpose, QueueModel model, int station) =>
        [.. model.Classes.Select((_, index) => new CustomerDraws(inputs, purpose, model, station, index, law: null))];

    public double For(in Customer customer, int visit) => For<AnyParts>(customer, visit);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double For<TParts>(in Customer customer, int visit)
        where TParts : struct, IParts =>
        TParts.MayUse(Parts.DependentDraws) && hasOneStream ? InTurn(customer)
        : visit == 0 ? first.Read(customer.Index)
        : ForLaterVisit(customer.Index, visit);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double InTurn(in Customer customer) => first[goesByNumber ? customer.Number : customer.Index];

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double ForLaterVisit(long index, int visit)
    {
        later ??= new Draws?[OwnStreams + 1];
        int stream = Math.Min(visit, OwnStreams);
        return (later[stream] ??= open(stream))[index + ((long)(visit - stream) << 32)];
    }
}
