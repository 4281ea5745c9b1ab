using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace QueueSim.Scenarios.Json;

/// <summary>
/// Writes nodes as plain JSON, laid out as people write it: what holds only scalars stays on one line.
/// </summary>
internal static class NodeWriter
{
    public static string Write(Node node)
    {
        var text = new StringBuilder();
        Write(node, text, depth: 0);
        return text.ToString();
    }

    private static void Write(Node node, StringBuilder text, int depth)
    {
        if (!node.IsObject && !node.IsArray)
        {
            text.Append(node.IsString ? Quoted(node.Text) : node.Text);
            return;
        }

        bool isFlat =
            (depth > 0 || !node.Children.Any()) && !node.Children.Any(child => child.IsObject || child.IsArray);
        string margin =
            !isFlat ? "\n" + new string(' ', 2 * depth)
            : node.Members.Count > 0 ? " "
            : "";
        string indent = isFlat ? margin : margin + "  ";
        text.Append(node.IsObject ? '{' : '[');
        foreach ((int index, Node child) in node.Children.Index())
        {
            text.Append(
                index == 0 ? indent
                : isFlat ? ", "
                : "," + indent
            );
            text.Append(node.IsObject ? Quoted(node.Members[index].Name) + ": " : "");
            Write(child, text, depth + 1);
        }

        text.Append(margin).Append(node.IsObject ? '}' : ']');
    }

    private static string Quoted(string text) =>
        $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";
}
