using System.Runtime.InteropServices;
using QueueSim.Model;
using QueueSim.Numerics.Random;

namespace QueueSim.Simulation.Inputs;

/// <summary>The uniforms of one path at a time. Every engine draws through it.</summary>
internal sealed class PathInputs(Sampling? sampling)
{
    private readonly IUniformShaper? shaper = sampling?.CreateShaper();
    private readonly List<Draws> readers = [];
    private readonly List<ForcedDraw> forced = [];
    private Oversampling[] oversampled = [];
    private Dictionary<(string Class, int Rows), Func<long, int>>? rowsOfTraces;

    public StreamKey Key { get; private set; }

    public bool IsPlain => shaper is null;

    /// <summary>Whether oversampling has moved any of the path's uniforms.</summary>
    public bool HasForcedDraws => forced.Count > 0;

    /// <summary>Moves to another path, and takes all its readers back to their starts.</summary>
    public void Begin(StreamKey unit, int member)
    {
        Key = member == 0 || sampling!.SharesUniforms ? unit : unit.Child(member);
        shaper?.Begin(Key, member);
        forced.Clear();
        oversampled = [];
        foreach (var reader in readers)
        {
            reader.Rewind();
        }
    }

    /// <summary>
    /// Makes the path's rare draws likelier, before it starts, and gives the weight that undoes that.
    /// </summary>
    public double Oversample(Oversampling[] inputs, StreamKey unit, CancellationToken cancellation)
    {
        oversampled = inputs;
        double weight = 1;
        foreach (var input in inputs)
        {
            if (input.Choose(unit) is { } draw)
            {
                forced.Add(draw);
            }

            weight *= input.LikelihoodRatio(this, cancellation);
        }

        return weight;
    }

    public bool IsOversampled(Source source)
    {
        foreach (var input in oversampled)
        {
            if (input.Covers(source))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Says from which row of its trace each of a class's arrivals is taken, on the current path.</summary>
    public void FollowRows(string customerClass, int rows, Func<long, int> rowOf) =>
        (rowsOfTraces ??= [])[(customerClass, rows)] = rowOf;

    /// <summary>
    /// For a sequence with a value for each row of such a trace, the row of each arrival; otherwise null.
    /// </summary>
    public Func<long, int>? RowsFor(Source source, int values) =>
        source.Purpose is Purpose.WrapUp
            ? null
            : rowsOfTraces?.GetValueOrDefault((source.ArrivedAs ?? source.Class, values));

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
        Force(source, first, uniforms, stride: 1);
    }

    /// <summary>Puts in the uniforms that oversampling has moved, where the path's lie a stride apart.</summary>
    public void Force(Source source, long first, Span<double> uniforms, int stride)
    {
        foreach (var draw in CollectionsMarshal.AsSpan(forced))
        {
            if (
                draw.Source == source.Id
                && draw.Position >= first
                && (draw.Position - first) * stride < uniforms.Length
            )
            {
                uniforms[(int)(draw.Position - first) * stride] = draw.Uniform;
            }
        }
    }
}
