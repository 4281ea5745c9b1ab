namespace QueueSim.Reporting;

/// <summary>
/// A part of a <see cref="Summary"/>: a <see cref="Paragraph"/> or a <see cref="Table"/>. Its text is never markup, and
/// may hold names from a user's files.
/// </summary>
public abstract class Passage
{
    private protected Passage() { }
}

/// <summary>Some sentences, or lines that are to be shown as they stand.</summary>
public sealed class Paragraph : Passage
{
    internal Paragraph(string text, ParagraphKind kind = ParagraphKind.Plain) => (Text, Kind) = (text, kind);

    /// <summary>The words.</summary>
    public string Text { get; }

    /// <summary>What they are for.</summary>
    public ParagraphKind Kind { get; }

    /// <summary>Whether it begins a new subject, so that a blank line goes before it.</summary>
    public bool IsSetApart { get; internal init; }
}

/// <summary>What a paragraph is for. A later release may add kinds; show those as plain.</summary>
public enum ParagraphKind
{
    /// <summary>An explanation.</summary>
    Plain,

    /// <summary>The verdict or the headline.</summary>
    Answer,

    /// <summary>A reason to doubt the answer.</summary>
    Warning,

    /// <summary>The scenario's name.</summary>
    Title,

    /// <summary>Lines, divided by \n, that need a font of fixed width and must not be wrapped.</summary>
    Preformatted,

    /// <summary>Part of the work was refused or left undone. The tool says this on standard error.</summary>
    Problem,
}
