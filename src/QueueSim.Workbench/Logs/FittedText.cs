using QueueSim.Workbench.Editing;
using QueueSim.Workbench.Files;

namespace QueueSim.Workbench.Logs;

public static class FittedText
{
    /// <summary>A fitted scenario that names its log from the folder, so that the two can be moved together.</summary>
    public static string Portable(string json, Folder folder)
    {
        var text = new JsonText(json.ReplaceLineEndings("\n"));
        return text
            .Root.Descendants(JsonPath.Root)
            .Where(each => each.Path.Last == "file" && Path.IsPathRooted(each.Part.Text))
            .Aggregate(text, (all, each) =>
                all.Set(
                    each.Path,
                    JsonText.Quote(
                        Path.GetRelativePath(folder.Root, each.Part.Text).Replace(Path.DirectorySeparatorChar, '/')
                    )
                )
            )
            .Text;
    }
}
