using QueueSim.Model;
using QueueSim.Numerics.Random;

namespace QueueSim.Simulation.Inputs;

/// <summary>The uniforms of one path at a time. Every engine draws through it.</summary>
internal sealed class PathInputs(Sampling? sampling)
{
    private readonly IUniformShaper? shaper = sampling?.CreateShaper();
    private readonly List<Draws> readers = [];

    public StreamKey Key { get; private set; }

    public bool IsPlain => shaper is null;

    /// <summary>Moves to another path, and takes all its readers back to their starts.</summary>
    public void Begin(StreamKey unit, int member)
    {
        Key = member == 0 || sampling!.SharesUniforms ? unit : unit.Child(member);
        shaper?.Begin(Key, member);
        foreach (var reader in readers)
        {
            reader.Rewind();
        }
    }

    /// <summary>A reader of a law's values, or with no law of the uniforms themselves.</summary>
    public Draws Open(Source source, Law? law = null)
    {
        var reader = new Draws(this, source, law);
        readers.Add(reader);
        return reader;
    }

    public void Fill(Source source, long first, Span<double> uniforms)
    {
        Key.Child(source.Id).Fill(first, uniforms);
        shaper?.Shape(source, first, uniforms);
    }
}
