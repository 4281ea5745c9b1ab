using System.Text;
using QueueSim.Model;

namespace QueueSim.Studies;

/// <summary>Writes a file so that a reader, even after a crash or a full disk, finds all of it or none of it.</summary>
internal static class AtomicFile
{
    /// <summary>Matches the drafts that a killed process leaves behind.</summary>
    public const string DraftPattern = ".*.draft";

    public static void Write(string path, string text) =>
        Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    /// <summary>Makes the folder if need be, and replaces any file of that name.</summary>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public static void Write(string path, Action<Stream> write)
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
            using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(draft, path, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string cause = error.Message.Replace(draft, path, StringComparison.Ordinal).TrimEnd('.');
            throw new InputException([
                new InputProblem(
                    $"cannot be written ({cause}). Free some space, or choose a folder that you can write to."
                )
                {
                    File = path,
                },
            ]);
        }
        finally
        {
            Discard(draft);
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
}
