using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Unicode;
using QueueSim.Model;

namespace QueueSim.Scenarios.Csv;

/// <summary>Turns a file's bytes into text, whichever way an editor or a spreadsheet saved it.</summary>
internal static class TextDecoding
{
    /// <summary>
    /// The most that is ever held in memory as bytes: a whole text, or a log that comes through a pipe.
    /// </summary>
    public const int MaxBytes = 128 << 20;

    public static string ReadAllText(string path, int maxBytes = MaxBytes)
    {
        using var file = Open(path);
        return Decode(ReadAllBytes(file, path, maxBytes));
    }

    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        var (encoding, mark) = Detect(bytes, isWhole: true);
        return encoding.GetString(bytes[mark..]);
    }

    /// <summary>The encoding of a text that begins with these bytes, and the length of its byte order mark.</summary>
    public static (Encoding Encoding, int Mark) Detect(ReadOnlySpan<byte> bytes, bool isWhole) =>
        bytes switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (Encoding.UTF8, 3),
            [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            _ when IsMostlyZero(bytes, parity: 1) => (Encoding.Unicode, 0),
            _ when IsMostlyZero(bytes, parity: 0) => (Encoding.BigEndianUnicode, 0),
            _ when IsUtf8(bytes, isWhole) => (Encoding.UTF8, 0),
            _ => (Windows1252(), 0),
        };

    /// <summary>Opens a file for reading, even while a spreadsheet or a logger has it open.</summary>
    public static FileStream Open(string path, Func<string, bool>? mayRead = null)
    {
        if (mayRead?.Invoke(path) == false)
        {
            throw Refusal(
                path,
                "This file is outside the folders that may be read. Copy it into one, and name the copy."
            );
        }

        try
        {
            return new FileStream(
                path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete,
                1 << 16,
                FileOptions.SequentialScan
            );
        }
        catch (Exception e) when (e is FileNotFoundException or DirectoryNotFoundException)
        {
            throw Refusal(path, "There is no such file. Check its name and folder.");
        }
        catch (Exception e)
            when (e is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException)
        {
            throw Refusal(
                path,
                Directory.Exists(path) ? "This is a folder. Name a file." : $"The file cannot be read: {e.Message}"
            );
        }
    }

    public static byte[] ReadAllBytes(Stream stream, string path, int maxBytes)
    {
        using var bytes = new MemoryStream();
        var block = new byte[1 << 16];
        try
        {
            // Pipes and devices do not know their length, so the limit is also checked on the way.
            bool fits = !stream.CanSeek || stream.Length <= maxBytes;
            for (int read; fits && (read = stream.Read(block)) > 0; fits = bytes.Length <= maxBytes)
            {
                bytes.Write(block, 0, read);
            }

            return fits
                ? bytes.ToArray()
                : throw Refusal(
                    path,
                    $"This is larger than the limit of {maxBytes >> 20} MB. "
                        + "Keep long lists of values in a CSV file on disk."
                );
        }
        catch (IOException e)
        {
            throw Refusal(path, $"The file cannot be read: {e.Message}");
        }
    }

    // Kept apart, so that the code pages are loaded only for a file that needs them.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Encoding Windows1252() => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    private static InputException Refusal(string path, string message) =>
        new([new InputProblem(message) { File = path }]);

    // UTF-16 with no mark: digits and Latin letters leave every other byte zero.
    private static bool IsMostlyZero(ReadOnlySpan<byte> bytes, int parity)
    {
        int pairs = Math.Min(bytes.Length, 1024) / 2,
            zeros = 0;
        for (int pair = 0; pair < pairs; pair++)
        {
            zeros += bytes[2 * pair + parity] == 0 ? 1 : 0;
        }

        return 2 * zeros > pairs;
    }

    private static bool IsUtf8(ReadOnlySpan<byte> bytes, bool isWhole) =>
        isWhole
            ? Utf8.IsValid(bytes)
            : Utf8.ToUtf16(
                bytes,
                new char[bytes.Length],
                out _,
                out _,
                replaceInvalidSequences: false,
                isFinalBlock: false
            ) != OperationStatus.InvalidData;
}
