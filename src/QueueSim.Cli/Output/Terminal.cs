using System.Runtime.InteropServices;
using System.Text;
using QueueSim.Model;
using QueueSim.Reporting;

namespace QueueSim.Cli.Output;

/// <summary>Standard output, for results, and standard error, for everything else.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error)
{
    private const int UsualWidth = 80;

    public TextWriter Out => output;

    public TextWriter Error => error;

    /// <summary>Whether a person watches standard error.</summary>
    public bool ShowsProgress => IsTheConsole && !Console.IsErrorRedirected;

    /// <summary>The window's width; null when the output goes to a file or a pipe.</summary>
    public int? Width =>
        IsTheConsole && !Console.IsOutputRedirected && Console.WindowWidth > 0 ? Console.WindowWidth : null;

    private bool IsTheConsole { get; init; }

    /// <summary>Always UTF-8, whatever the locale. The console's streams take a closed pipe quietly.</summary>
    public static Terminal Open()
    {
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        if (OperatingSystem.IsWindows() && !Console.IsOutputRedirected)
        {
            Console.OutputEncoding = utf8;
        }

        return new(
            new StreamWriter(new StandardStream(Console.OpenStandardOutput(), carriesResults: true), utf8, 1 << 14),
            new StreamWriter(new StandardStream(Console.OpenStandardError(), carriesResults: false), utf8)
            {
                AutoFlush = true,
            }
        )
        {
            IsTheConsole = true,
        };
    }

    /// <summary>A line on standard error, after the results so far.</summary>
    public void Say(string message)
    {
        try
        {
            output.Flush();
        }
        catch (InputException)
        {
            // The message may be about this very fault. If not, the last flush reports it.
        }

        error.WriteLine(Words.Printable(message));
    }

    /// <summary>A blank line goes on each side of a table, and before a paragraph that is set apart.</summary>
    public void Print(IReadOnlyList<Passage> passages)
    {
        bool hasGap = true;
        foreach (Passage passage in passages)
        {
            if (!hasGap && passage is Table or Paragraph { IsSetApart: true })
            {
                output.WriteLine();
            }

            hasGap = passage is Table;
            switch (passage)
            {
                case Table table:
                    new TextTable(table).Write(this);
                    output.WriteLine();
                    break;
                case Paragraph { Kind: ParagraphKind.Problem } problem:
                    Say(problem.Text);
                    break;
                case Paragraph { Kind: ParagraphKind.Preformatted } lines:
                    Array.ForEach(lines.Text.Split('\n'), line => output.WriteLine(Words.Printable(line)));
                    break;
                case Paragraph prose:
                    Wrap(prose.Text);
                    break;
            }
        }
    }

    /// <summary>Prose on standard output, broken between words.</summary>
    public void Wrap(string text)
    {
        int width = Math.Min(Width ?? UsualWidth, 100),
            column = 0;
        foreach (string word in Words.Printable(text).Split(' '))
        {
            if (column > 0)
            {
                bool fits = column + 1 + word.Length <= width;
                output.Write(fits ? " " : output.NewLine);
                column = fits ? column + 1 : 0;
            }

            output.Write(word);
            column += word.Length;
        }

        output.WriteLine();
    }

    /// <summary>Whether the output is a pipe that its reader, such as head, has closed. .NET does not tell.</summary>
    public bool ReaderHasLeft()
    {
        const short Writable = 0x4,
            Broken = 0x8,
            HungUp = 0x10;
        var request = new PollRequest
        {
            Descriptor = 1,
            Asked = Writable,
            Found = 0,
        };
        return IsTheConsole
            && !OperatingSystem.IsWindows()
            && Poll(ref request, 1, 0) > 0
            && (request.Found & (Broken | HungUp)) != 0;
    }

    [DllImport("libc", EntryPoint = "poll")]
    private static extern int Poll(ref PollRequest request, nuint count, int milliseconds);

    private struct PollRequest
    {
        public int Descriptor;
        public short Asked;
        public short Found;
    }
}
