using System.Text;
using QueueSim.Model;

namespace QueueSim.Scenarios.Csv;

/// <summary>
/// A log's text, which can be read from its beginning any number of times without being held in memory.
/// </summary>
internal sealed class CsvSource
{
    // Small enough that the lines can be counted in a few seconds, so that a file with too many is refused before it is
    // parsed.
    public const long MaxBytes = 2L << 30;
    public const int MaxLines = 100_000_000;

    private const int HeadBytes = 1 << 20;
    private const int HeadLines = 300;

    private readonly byte[]? piped;
    private readonly Encoding encoding;
    private readonly int mark;

    public CsvSource(string path, int maxLines = MaxLines)
    {
        Name = path;
        using (var file = TextDecoding.Open(path))
        {
            piped =
                file.CanSeek && file.Length > 0 ? null : TextDecoding.ReadAllBytes(file, path, TextDecoding.MaxBytes);
            Length = piped?.Length ?? file.Length;
        }

        if (Length > MaxBytes)
        {
            throw Refusal(
                $"The file is larger than the limit of {MaxBytes >> 30} GB. Export a shorter stretch, or fewer columns."
            );
        }

        using var stream = OpenBytes();
        var head = new byte[Math.Min(Length, HeadBytes)];
        stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        RefuseOtherFormats(head);
        (encoding, mark) = TextDecoding.Detect(head, head.Length == Length);
        using var text = new StringReader(encoding.GetString(head.AsSpan(mark)));
        Head = [.. Enumerable.Range(0, HeadLines).Select(_ => text.ReadLine()).OfType<string>()];
        if (Length > maxLines && HasMoreLinesThan(maxLines))
        {
            throw Refusal($"The file has more than the limit of {maxLines:N0} lines. Export a shorter stretch.");
        }
    }

    /// <summary>The path as the user gave it.</summary>
    public string Name { get; }

    public long Length { get; }

    public bool IsOnDisk => piped is null && !Name.StartsWith("/dev/", StringComparison.Ordinal);

    /// <summary>The first lines, from which the layout is told.</summary>
    public IReadOnlyList<string> Head { get; }

    public StreamReader OpenText()
    {
        var stream = OpenBytes();
        stream.Position = mark;
        return new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: false, 1 << 16);
    }

    public InputException Refusal(string message, long? line = null) =>
        new([new InputProblem(message) { File = Name, Line = line }]);

    private Stream OpenBytes() => piped is null ? TextDecoding.Open(Name) : new MemoryStream(piped, writable: false);

    private bool HasMoreLinesThan(int most)
    {
        using var text = OpenText();
        var buffer = new char[1 << 16];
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
        string? message = head switch
        {
            [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] =>
                "This is a workbook or an archive. Save the sheet as CSV.",
            [0x1F, 0x8B, ..] => "This file is compressed. Unpack it first.",
            _ => null,
        };
        if (message is not null)
        {
            throw Refusal(message);
        }
    }
}
