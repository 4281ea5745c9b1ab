using QueueSim.Model;

namespace QueueSim.Cli.Output;

/// <summary>
/// Standard output or standard error, which may lead to a full disk. A lost result is a failure, reported at every
/// later flush so that it cannot be overlooked. A lost message is not, since there is nowhere left to report it.
/// </summary>
internal sealed class StandardStream(Stream stream, bool carriesResults) : Stream
{
    private string? failure;

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            stream.Write(buffer);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            failure = error.GetBaseException().Message.TrimEnd('.');
        }

        Flush();
    }

    public override void Flush()
    {
        if (carriesResults && failure is not null)
        {
            throw new InputException(
                $"standard output cannot be written ({failure}). Free some space, or send it elsewhere."
            );
        }
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();
}
