using System.Text;
using QueueSim.Model;

namespace QueueSim.Studies;

/// <summary>Writes a file so that a reader, even after a crash or a full disk, finds all of it or none of it.</summary>
internal static class AtomicFile
{
    /// <summary>Matches the drafts that a killed process leaves behind.</summary>
    public const string DraftPattern = ".*.draft";

    // Windows' codes for a file that another program has open, or has locked a part of.
    private const int SharingViolation = unchecked((int)0x80070020);
    private const int LockViolation = unchecked((int)0x80070021);

    // Pauses that double from 1 ms, about 2 s in all: long enough for another shard or a virus scanner to let go.
    private const int MostPauses = 11;

    public static void Write(string path, string text) =>
        Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    /// <summary>Makes the folder if need be, and replaces any file of that name.</summary>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public static void Write(string path, Action<Stream> write) => Publish(path, draft =>
        {
            using var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write);
            write(stream);
            stream.Flush(flushToDisk: true);
        });

    /// <summary>The same for a copy of another file, which keeps its permissions.</summary>
    public static void Copy(string source, string path) => Publish(path, draft => File.Copy(source, draft));

    /// <summary>
    /// Tries a rename until it works. Windows renames nothing over a file that is open, even if only to be read.
    /// </summary>
    /// <exception cref="InputException">The file stays out of reach.</exception>
    public static void Replace(string path, Action rename, Action<int> pause)
    {
        for (int pauses = 0; ; pauses++)
        {
            try
            {
                rename();
                return;
            }
            catch (Exception error)
                when (error is UnauthorizedAccessException or IOException { HResult: SharingViolation or LockViolation }
                )
            {
                if (pauses == MostPauses)
                {
                    throw Refusal(
                        path,
                        "cannot be replaced: it is open in another program, or is protected. "
                            + "Close it there, or choose another folder."
                    );
                }

                pause(1 << pauses);
            }
        }
    }

    /// <summary>Deletes a draft if it can. One that stays does no harm, since nothing reads it.</summary>
    public static void Discard(string draft)
    {
        try
        {
            File.Delete(draft);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException) { }
    }

    private static void Publish(string path, Action<string> writeDraft)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!;

        // Beside the file, since only a rename within one file system is atomic.
        string draft = Path.Combine(
            folder,
            DraftPattern.Replace("*", Guid.NewGuid().ToString("N"), StringComparison.Ordinal)
        );
        try
        {
            Directory.CreateDirectory(folder);
            writeDraft(draft);
            Replace(path, () => File.Move(draft, path, overwrite: true), Thread.Sleep);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string cause = error.Message.Replace(draft, path, StringComparison.Ordinal).TrimEnd('.');
            throw Refusal(
                path,
                $"cannot be written ({cause}). Free some space, or choose a folder that you can write to."
            );
        }
        finally
        {
            Discard(draft);
        }
    }

    private static InputException Refusal(string path, string message) =>
        new([new InputProblem(message) { File = path }]);
}
