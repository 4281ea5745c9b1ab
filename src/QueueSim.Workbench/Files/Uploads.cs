using Microsoft.AspNetCore.Components.Forms;
using QueueSim.Model;

namespace QueueSim.Workbench.Files;

/// <summary>
/// Logs that come from the browser. They are kept in the folder, since a fitted scenario may name them.
/// </summary>
public static class Uploads
{
    public const int MostMegabytes = 100;

    public static IReadOnlyList<string> Endings { get; } = [".csv", ".tsv", ".txt", ".log", ".gz", ".xlsx", ".xls"];

    /// <summary>Gives the name under which it was kept, which replaces no file.</summary>
    /// <exception cref="InputException">It is too large, or cannot be written.</exception>
    public static async Task<string> Keep(Folder folder, IBrowserFile file, CancellationToken cancellation)
    {
        const long MostBytes = MostMegabytes * 1_000_000L;
        if (file.Size > MostBytes)
        {
            throw Folder.Refusal(
                file.Name,
                $"An upload may have up to {MostMegabytes} MB. Copy a larger log into the folder, and pick it there."
            );
        }

        string ending = Path.GetExtension(file.Name).ToLowerInvariant();
        string name = FileNames.Safe(file.Name, Endings.Contains(ending) ? ending : ".csv");
        try
        {
            using var temporary = new TemporaryFile(Path.Combine(folder.Root, name));
            await using Stream upload = file.OpenReadStream(MostBytes, cancellation);
            await upload.CopyToAsync(temporary.Stream, cancellation);
            temporary.Close();
            name = FileNames.Free(folder, name);
            temporary.MoveTo(folder.Resolve(name), overwrite: false);
            return name;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or TimeoutException)
        {
            throw Folder.Refusal(name, $"It cannot be kept: {error.Message}");
        }
    }
}
