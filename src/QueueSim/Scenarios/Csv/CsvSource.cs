using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using QueueSim.Model;

namespace QueueSim.Scenarios.Csv;

/// <summary>
/// A log's text, which can be read from its beginning any number of times without being held in memory. A gzip file is
/// unpacked on the way, and a workbook's sheet is turned into text.
/// </summary>
internal sealed class CsvSource
{
    // Small enough that the lines can be counted in a few seconds, so that a file with too many is refused before it is
    // parsed.
    public const long MaxBytes = 2L << 30;
    public const int MaxLines = 100_000_000;

    private const int HeadBytes = 1 << 20;
    private const int HeadLines = 300;
    private const int BufferLength = 1 << 16;

    private readonly Func<string, bool>? mayRead;
    private readonly byte[]? held;
    private readonly bool isPacked;
    private readonly Encoding encoding;
    private readonly int mark;

    public CsvSource(
        string path,
        string? sheet = null,
        int maxLines = MaxLines,
        long maxBytes = MaxBytes,
        Func<string, bool>? mayRead = null
    )
    {
        (Name, this.mayRead) = (path, mayRead);
        long length;
        using (var file = OpenStored())
        {
            held =
                file.CanSeek && file.Length > 0 ? null : TextDecoding.ReadAllBytes(file, path, TextDecoding.MaxBytes);
            length = held?.Length ?? file.Length;
        }

        IsOnDisk = held is null && !path.StartsWith("/dev/", StringComparison.Ordinal);
        CheckSize(length, maxBytes);
        byte[] head = ReadHead();
        if (head is [0x1F, 0x8B, ..])
        {
            isPacked = true;
            length = UnpackedLength(maxBytes);
            head = ReadHead();
        }

        if (Workbook.Begins(head))
        {
            using var stream = isPacked ? throw Refusal("This is a packed workbook. Unpack it first.") : OpenStored();
            held = Workbook.ToCsv(stream, sheet, this);
            (length, head) = (held.Length, ReadHead());
        }
        else if (sheet is not null)
        {
            throw Refusal("This file is not a workbook, so it has no sheets. Leave out the sheet's name.");
        }

        RefuseOtherFormats(head);
        (encoding, mark) = TextDecoding.Detect(head, head.Length == length);
        using var text = new StringReader(encoding.GetString(head.AsSpan(mark)));
        Head = [.. Enumerable.Range(0, HeadLines).Select(_ => text.ReadLine()).OfType<string>()];
        if (length > maxLines && HasMoreLinesThan(maxLines))
        {
            throw Refusal($"The file has more than the limit of {maxLines:N0} lines. Export a shorter stretch.");
        }
    }

    /// <summary>The path as the user gave it.</summary>
    public string Name { get; }

    public bool IsOnDisk { get; }

    /// <summary>The first lines, from which the layout is told.</summary>
    public IReadOnlyList<string> Head { get; }

    /// <summary>The share of the file that a reader from <see cref="OpenText"/> has taken in.</summary>
    public static double ShareRead(StreamReader text)
    {
        var stored = (text.BaseStream as GZipStream)?.BaseStream ?? text.BaseStream;
        return Math.Min(1, (double)stored.Position / stored.Length);
    }

    public StreamReader OpenText()
    {
        var stream = OpenBytes();
        stream.ReadExactly(new byte[mark]);
        return new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: false, BufferLength);
    }

    public InputException Refusal(string message, long? line = null) =>
        new([new InputProblem(message) { File = Name, Line = line }]);

    private Stream OpenStored() =>
        held is null ? TextDecoding.Open(Name, mayRead) : new MemoryStream(held, writable: false);

    private Stream OpenBytes() => isPacked ? new GZipStream(OpenStored(), CompressionMode.Decompress) : OpenStored();

    private byte[] ReadHead()
    {
        using var stream = OpenBytes();
        var head = new byte[stream.CanSeek ? Math.Min(stream.Length, HeadBytes) : HeadBytes];
        return head[..stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
    }

    private void CheckSize(long length, long most)
    {
        if (length > most)
        {
            throw Refusal(
                $"The file{(isPacked ? ", once unpacked," : "")} is larger than the limit of {MaxBytes >> 30} GB. "
                    + "Export a shorter stretch, or fewer columns."
            );
        }
    }

    private long UnpackedLength(long most)
    {
        const string Damaged = "This gzip file is damaged or cut short. Copy it again.";
        var buffer = new byte[BufferLength];
        long length = 0;
        try
        {
            using var stream = OpenBytes();
            while (stream.Read(buffer) is > 0 and int read)
            {
                CheckSize(length += read, most);
            }
        }
        catch (InvalidDataException)
        {
            throw Refusal(Damaged);
        }

        // The framework may take a file that was cut short for a whole one. A whole one ends with its last part's size.
        using var stored = OpenStored();
        stored.Position = Math.Max(0, stored.Length - sizeof(uint));
        stored.ReadAtLeast(buffer, sizeof(uint), throwOnEndOfStream: false);
        return BinaryPrimitives.ReadUInt32LittleEndian(buffer) <= length ? length : throw Refusal(Damaged);
    }

    private bool HasMoreLinesThan(int most)
    {
        using var text = OpenText();
        var buffer = new char[BufferLength];
        long feeds = 0,
            returns = 0;
        while (Math.Max(feeds, returns) <= most && text.Read(buffer) is > 0 and int read)
        {
            feeds += buffer.AsSpan(0, read).Count('\n');
            returns += buffer.AsSpan(0, read).Count('\r');
        }

        return Math.Max(feeds, returns) > most;
    }

    private void RefuseOtherFormats(ReadOnlySpan<byte> head)
    {
        const int PlaceOfTarMark = 257;
        if (
            head is [0x1F, 0x8B, ..] or [0x28, 0xB5, 0x2F, 0xFD, ..] or [0xFD, 0x37, 0x7A, 0x58, ..]
            || head is [0x42, 0x5A, 0x68, _, 0x31, 0x41, ..] or [0x37, 0x7A, 0xBC, 0xAF, ..]
            || (head.Length > PlaceOfTarMark && head[PlaceOfTarMark..].StartsWith("ustar"u8))
        )
        {
            throw Refusal("This file is an archive, or is packed by another method than gzip. Unpack it first.");
        }
    }
}
