using static System.Globalization.CultureInfo;

namespace QueueSim.Reporting.Text;

/// <summary>Numbers as people read them, with no more digits than are known.</summary>
internal static class Numbers
{
    /// <summary>Stands for a number that the run could not give.</summary>
    public const string Unknown = "?";

    private const int DigitsOfACertainValue = 6;
    private const int MostDigits = 12;

    /// <summary>At most so many significant digits, without trailing zeros: 0.25, 1,234, 3.1e-9.</summary>
    public static string Plain(double value, int digits = 4)
    {
        if (!double.IsFinite(value) || value == 0)
        {
            return value == 0 ? "0" : Unknown;
        }

        int exponent = Exponent(value);
        return exponent is < -4 or > 11
            ? value.ToString("0." + new string('#', digits - 1) + "e0", InvariantCulture)
            : value.ToString("#,0." + new string('#', Math.Max(0, digits - 1 - exponent)), InvariantCulture);
    }

    /// <summary>A change, with its sign, to the digits of <see cref="Within"/>.</summary>
    public static string Signed(double value, double halfWidth) => (value > 0 ? "+" : "") + Within(value, halfWidth);

    /// <summary>A value, down to the second significant digit of its interval's half-width.</summary>
    public static string Within(double value, double halfWidth)
    {
        if (!double.IsFinite(value) || !double.IsFinite(halfWidth) || value == 0)
        {
            return Plain(value, 3);
        }

        if (IsCertain(value, halfWidth))
        {
            return Plain(value, DigitsOfACertainValue);
        }

        int last = Exponent(halfWidth) - 1;
        if (Exponent(Math.Max(Math.Abs(value), halfWidth)) is < -4 or > 11)
        {
            return value.ToString("0." + new string('0', Math.Max(0, Exponent(value) - last)) + "e0", InvariantCulture);
        }

        double step = Math.Pow(10, last);

        // Adding zero turns −0 into 0.
        return ((Math.Round(value / step) * step) + 0.0).ToString("N" + Math.Max(0, -last), InvariantCulture);
    }

    /// <summary>An interval by its ends: "2.629 to 2.673".</summary>
    public static string Range(double lower, double upper) =>
        $"{Within(lower, (upper - lower) / 2)} to {Within(upper, (upper - lower) / 2)}";

    /// <summary>An interval beside its estimate: "± 0.022", or by its ends where it is lopsided.</summary>
    public static string Margin(double value, double lower, double upper)
    {
        double wider = Math.Max(value - lower, upper - value),
            narrower = Math.Min(value - lower, upper - value);
        if (!double.IsFinite(lower) && !double.IsFinite(upper))
        {
            return Unknown;
        }

        if (IsCertain(value, wider))
        {
            return "± 0";
        }

        return narrower >= 0.75 * wider ? "± " + Within(wider, wider) : Range(lower, upper);
    }

    /// <summary>0.95 as "95%".</summary>
    public static string Percent(double share) => Plain(100 * share, DigitsOfACertainValue) + "%";

    public static string Count(long count) => count.ToString("N0", InvariantCulture);

    /// <summary>A count and its noun: "1 point", "1,200 points".</summary>
    public static string Count(long count, string noun) => $"{Count(count)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>A variance ratio, as "140×"; empty where there is none.</summary>
    public static string Gain(double? ratio) =>
        ratio is { } known && double.IsFinite(known)
            ? (known < 1e5 ? Plain(TwoDigits(known), 2) : known.ToString("0e0", InvariantCulture)) + "×"
            : "";

    /// <summary>
    /// For programs: the shortest text that reads back as the same number; empty if it is not finite.
    /// </summary>
    public static string RoundTrip(double value) => double.IsFinite(value) ? value.ToString("R", InvariantCulture) : "";

    private static bool IsCertain(double value, double halfWidth) =>
        halfWidth <= Math.Abs(value) * Math.Pow(10, -MostDigits);

    private static double TwoDigits(double value) =>
        double.Parse(value.ToString("e1", InvariantCulture), InvariantCulture);

    private static int Exponent(double value) => (int)Math.Floor(Math.Log10(Math.Abs(value)));
}
