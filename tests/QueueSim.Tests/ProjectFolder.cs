namespace QueueSim.Tests;

/// <summary>Finds the project's own files, for the tests that read them.</summary>
internal static class ProjectFolder
{
    public static string Of(string relativePath)
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "QueueSim.sln")))
        {
            folder = folder.Parent;
        }

        return Path.GetFullPath(relativePath, folder.FullName);
    }
}
