using QueueSim.Reporting.Charts;

namespace QueueSim.Reporting;

/// <summary>
/// All that a command gives for one answer: what it prints, its charts and its files. Each part is made when it is
/// first asked for. Safe to share between threads.
/// </summary>
public sealed class Summary
{
    private readonly Content content;

    internal Summary(Content content) => this.content = content;

    /// <summary>What the terminal prints, in order.</summary>
    public IReadOnlyList<Passage> Passages => field ??= [.. content.Passages()];

    /// <summary>The charts. A run or a comparison has none here: see <see cref="Plots.Report"/>.</summary>
    public IReadOnlyList<Figure> Figures => field ??= [.. content.Charts().Select(chart => new Figure(chart))];

    /// <summary>What <c>--out</c> writes, in order. An <see cref="OutputFolder"/> saves them.</summary>
    public IReadOnlyList<OutputFile> Files => field ??= [.. content.Files(Figures.Select(OutputFile.Of))];

    /// <summary>Writes what <c>--format json</c> prints. Of a fit, that is the scenario.</summary>
    /// <param name="output">Where it goes.</param>
    /// <param name="tell">Given each line that the tool says beside it, on standard error.</param>
    public void WriteJson(TextWriter output, Action<string>? tell = null) => content.WriteJson(output, tell ?? Ignore);

    /// <summary>Writes what <c>--format csv</c> prints.</summary>
    /// <param name="output">Where it goes.</param>
    /// <param name="tell">Given each line that CSV has no place for, such as a warning or the verdict.</param>
    /// <exception cref="NotSupportedException">It is the summary of a fit, which has no CSV.</exception>
    public void WriteCsv(TextWriter output, Action<string>? tell = null) => content.WriteCsv(output, tell ?? Ignore);

    private static void Ignore(string line) { }

    /// <summary>What one kind of answer puts in its summary.</summary>
    internal abstract class Content
    {
        public abstract IEnumerable<Passage> Passages();

        public virtual IEnumerable<ChartFile> Charts() => [];

        public virtual IEnumerable<OutputFile> Files(IEnumerable<OutputFile> charts) => charts;

        public abstract void WriteJson(TextWriter output, Action<string> tell);

        public abstract void WriteCsv(TextWriter output, Action<string> tell);
    }
}
