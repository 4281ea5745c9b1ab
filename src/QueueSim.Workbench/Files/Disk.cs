namespace QueueSim.Workbench.Files;

internal static class Disk
{
    /// <summary>Turns the system's refusal into one that the page can show.</summary>
    public static T Try<T>(string name, string verb, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Folder.Refusal(name, $"It cannot be {verb}: {error.Message}");
        }
    }
}

/// <summary>A file that takes its name only once it is whole, and is otherwise deleted.</summary>
internal sealed class TemporaryFile : IDisposable
{
    private readonly string path;

    // In the same folder, since only a rename within one file system is atomic.
    public TemporaryFile(string beside)
    {
        path = Path.Combine(Path.GetDirectoryName(beside)!, $".{Guid.NewGuid():N}.draft");
        Stream = new(path, FileMode.CreateNew, FileAccess.Write);
    }

    public FileStream Stream { get; }

    public void Close()
    {
        Stream.Flush(flushToDisk: true);
        Stream.Dispose();
    }

    public void MoveTo(string target, bool overwrite)
    {
        if (overwrite && !OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(path, File.GetUnixFileMode(target));
        }

        File.Move(path, target, overwrite);
    }

    public void Dispose()
    {
        Stream.Dispose();
        File.Delete(path);
    }
}
