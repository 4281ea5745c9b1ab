using System.Globalization;
using System.Text.RegularExpressions;

namespace QueueSim.Workbench.Common;

public static partial class Words
{
    /// <summary>A key as a label: waitingRoom becomes "Waiting room".</summary>
    public static string Label(string key) =>
        key.Length == 0 ? key
        : key == "sd" ? "SD"
        : char.ToUpperInvariant(key[0]) + Spaced(key)[1..];

    public static string Spaced(string key) => Hump().Replace(key, hump => " " + hump.Value.ToLowerInvariant());

    public static string Count(long count, string noun) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    public static string Percent(double share) => string.Create(CultureInfo.InvariantCulture, $"{100 * share:0.#}%");

    public static string Shorten(string text, int most) =>
        new StringInfo(text) is var letters && letters.LengthInTextElements > most
            ? letters.SubstringByTextElements(0, most - 1) + "…"
            : text;

    public static string? OrNull(this string? text) => string.IsNullOrWhiteSpace(text) ? null : text.Trim();

    [GeneratedRegex("(?<=[a-z])[A-Z](?=[a-z])")]
    private static partial Regex Hump();
}
