using System.Globalization;
using QueueSim.Model;

namespace QueueSim.Scenarios.Csv;

/// <summary>
/// Collects a column's numbers. Whether 1,234 has a decimal or a thousands mark is told from the column's other cells,
/// so such cells are read as decimals and mended at the end if need be.
/// </summary>
internal sealed class NumberCells(CsvCursor cursor)
{
    private const int LongestNumber = 128;

    // So many cells with three decimals, among whole numbers and with no other length, are no accident.
    private const int SuspectCount = 8;

    private readonly Spool<double> values = new();
    private readonly Spool<(int Row, char Mark)> doubtful = new();
    private (long Line, string Cell) firstDoubt;
    private char decimalMark;
    private bool hasWholeNumbers;

    public static bool IsNumber(ReadOnlySpan<char> cell) => TryRead(cell, out _, out _, out _);

    /// <summary>Adds a value that was read some other way.</summary>
    public void Add(double value) => values.Add(value);

    /// <summary>Adds the cursor's cell, if it is a number.</summary>
    public bool TryAdd(out double value)
    {
        var cell = cursor.Cell;
        if (!TryRead(cell, out value, out char mark, out bool isDoubtful))
        {
            return false;
        }

        if (mark == default)
        {
            hasWholeNumbers = true;
        }
        else if (!isDoubtful)
        {
            decimalMark =
                decimalMark == default || decimalMark == mark
                    ? mark
                    : throw cursor.Bad(
                        $"does not have the decimal mark '{decimalMark}' of the cells above it. "
                            + "Use one mark throughout."
                    );
        }
        else if (mark != decimalMark)
        {
            firstDoubt = doubtful.Count == 0 ? (cursor.Line, cell.ToString()) : firstDoubt;
            doubtful.Add((values.Count, mark));
        }

        values.Add(value);
        return true;
    }

    public Spool<double> Finish()
    {
        if (decimalMark == default && doubtful.Count > 0)
        {
            decimalMark = MarkByCustom();
        }

        if (doubtful.All(cell => cell.Mark == decimalMark))
        {
            return values;
        }

        var mended = new Spool<double>();
        int next = 0;
        foreach (double value in values)
        {
            bool isDoubtful = next < doubtful.Count && doubtful[next].Row == mended.Count;
            mended.Add(isDoubtful && doubtful[next++].Mark != decimalMark ? Math.Round(value * 1000) : value);
        }

        return mended;
    }

    // Every marked cell has three digits after its mark.
    private char MarkByCustom()
    {
        char mark = doubtful[0].Mark,
            separator = cursor.Layout.Separator;
        bool isDecimal =
            mark == '.'
                ? !hasWholeNumbers
                    || (
                        separator != ';'
                        && (doubtful.Count < SuspectCount || (separator == ',' && cursor.Layout.Names.Length > 1))
                    )
                : !hasWholeNumbers && separator != ',';
        return isDecimal && doubtful.All(cell => cell.Mark == mark)
            ? mark
            : throw cursor.Bad(
                firstDoubt.Line,
                firstDoubt.Cell,
                "could have a decimal or a thousands mark, and no other cell settles it. "
                    + $"Save the column without thousands marks, or write {firstDoubt.Cell}0 if that is a decimal."
            );
    }

    /// <summary>
    /// Reads a cell, and says which decimal mark it implies, if any, and whether that mark could also group thousands.
    /// </summary>
    private static bool TryRead(ReadOnlySpan<char> cell, out double value, out char mark, out bool isDoubtful)
    {
        (value, mark, isDoubtful) = (0, default, false);
        if (cell.IsEmpty || cell.Length > LongestNumber)
        {
            return false;
        }

        bool negative = cell[0] is '-' or '\u2212';
        cell = negative || cell[0] == '+' ? cell[1..] : cell;
        int last = cell.LastIndexOfAny('.', ',');
        if (last >= 0 && cell[..last].Contains(cell[last]))
        {
            (mark, last) = (cell[last] == '.' ? ',' : '.', -1);
        }
        else if (last >= 0)
        {
            mark = cell[last];
            isDoubtful =
                last is >= 1 and <= 3 && cell[0] != '0' && cell.Length == last + 4 && IsDigits(cell[(last + 1)..]);
        }

        int exponent = last < 0 ? cell.IndexOfAny('e', 'E') : -1;
        int wholeLength =
            last >= 0 ? last
            : exponent >= 0 ? exponent
            : cell.Length;
        Span<char> plain = stackalloc char[LongestNumber];
        int length = Ungroup(cell[..wholeLength], plain);
        if (length < 0)
        {
            return false;
        }

        cell[wholeLength..].CopyTo(plain[length..]);
        plain = plain[..(length + cell.Length - wholeLength)];
        if (last >= 0)
        {
            plain[length] = '.';
        }

        bool isRead = double.TryParse(
            plain,
            NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent,
            CultureInfo.InvariantCulture,
            out value
        );
        value = negative && value != 0 ? -value : value;
        return isRead && double.IsFinite(value);
    }

    /// <summary>
    /// Copies the digits of a whole number, and gives their count; -1 unless any marks group them by three.
    /// </summary>
    private static int Ungroup(ReadOnlySpan<char> whole, Span<char> digits)
    {
        int first = whole.IndexOfAnyExceptInRange('0', '9');
        if (first < 0)
        {
            whole.CopyTo(digits);
            return whole.Length;
        }

        if (
            first is 0 or > 3
            || whole[0] == '0'
            || (whole.Length - first) % 4 != 0
            || !".,' \u00A0\u202F\u2009\u2019".Contains(whole[first])
        )
        {
            return -1;
        }

        int length = 0;
        for (int i = 0; i < whole.Length; i++)
        {
            bool isMark = i >= first && (i - first) % 4 == 0;
            if (isMark ? whole[i] != whole[first] : !char.IsAsciiDigit(whole[i]))
            {
                return -1;
            }

            digits[length] = whole[i];
            length += isMark ? 0 : 1;
        }

        return length;
    }

    private static bool IsDigits(ReadOnlySpan<char> text) => !text.ContainsAnyExceptInRange('0', '9');
}
