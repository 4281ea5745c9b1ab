using System.Security.Cryptography;
using System.Text;
using QueueSim.Model;

namespace QueueSim.Workbench.Files;

/// <summary>A scenario as it stood on disk when it was last read or written.</summary>
/// <param name="Text">With plain line feeds, as a browser has them.</param>
/// <param name="Hash">Of its bytes, by which a later change is noticed.</param>
/// <param name="NewLine">What ends its lines on disk.</param>
public sealed record ScenarioFile(string Text, string Hash, string NewLine)
{
    /// <summary>A tab keeps the scenario in the browser's storage, which holds only a few times this.</summary>
    public const int MostBytes = 500_000;

    public const string TooLong =
        "The workbench takes scenarios of up to 500 kB. Put long lists in a CSV file, or use the tool queuesim.";

    // Two tabs must not both find a file unchanged, and then both write it.
    private static readonly Lock Writing = new();

    /// <exception cref="InputException">The file cannot be read.</exception>
    public static ScenarioFile Read(Folder folder, string name) => Disk.Try(name, "read", () =>
        {
            var file = new FileInfo(folder.Resolve(name));

            // A pipe or a device has no length, and might never end.
            return file.Length > MostBytes
                ? throw Folder.Refusal(name, TooLong)
                : Of(file.Length == 0 ? [] : File.ReadAllBytes(file.FullName));
        });

    /// <summary>Writes a scenario, unless the file is no longer as it was: it then gives null.</summary>
    /// <param name="folder">The folder.</param>
    /// <param name="name">The file.</param>
    /// <param name="bytes">The scenario.</param>
    /// <param name="last">What the file should be; null for one that should not exist.</param>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public static ScenarioFile? Write(Folder folder, string name, byte[] bytes, ScenarioFile? last) =>
        Disk.Try(name, "written", () =>
        {
            string path = folder.Resolve(name);
            if (bytes.Length > MostBytes)
            {
                throw Folder.Refusal(name, TooLong);
            }

            // A rename would pay no heed to that.
            if (last is not null && new FileInfo(path) is { Exists: true, IsReadOnly: true })
            {
                throw Folder.Refusal(name, "It is read-only.");
            }

            using var temporary = new TemporaryFile(path);
            temporary.Stream.Write(bytes);
            temporary.Close();
            lock (Writing)
            {
                bool exists = Path.Exists(path);
                if (exists && (last is null || Read(folder, name).Hash != last.Hash))
                {
                    return null;
                }

                temporary.MoveTo(path, overwrite: exists);
                return Of(bytes);
            }
        });

    private static ScenarioFile Of(byte[] bytes)
    {
        string text = Decode(bytes);
        return new(
            text.Replace("\r\n", "\n").Replace('\r', '\n').TrimEnd('\u001A', '\0'),
            Convert.ToHexString(SHA256.HashData(bytes)),
            text.Contains("\r\n") ? "\r\n"
                : text.Contains('\r') && !text.Contains('\n') ? "\r"
                : "\n"
        );
    }

    private static string Decode(byte[] bytes)
    {
        Encoding unmarked =
            bytes is [not 0, 0, ..] ? Encoding.Unicode
            : bytes is [0, not 0, ..] ? Encoding.BigEndianUnicode
            : System.Text.Unicode.Utf8.IsValid(bytes) ? Encoding.UTF8
            : CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
        using var reader = new StreamReader(new MemoryStream(bytes), unmarked, detectEncodingFromByteOrderMarks: true);
        return reader.ReadToEnd();
    }
}
