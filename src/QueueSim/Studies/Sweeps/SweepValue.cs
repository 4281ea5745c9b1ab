using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using QueueSim.Model;
using QueueSim.Scenarios;

namespace QueueSim.Studies.Sweeps;

/// <summary>One of the values that a sweep gives to a key.</summary>
/// <param name="Json">The value as JSON text.</param>
internal sealed record SweepValue(string Json)
{
    /// <summary>Null unless it is a bare number.</summary>
    public double? Number =>
        double.TryParse(Json, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number : null;

    /// <summary>How tables and charts name it: a string has no quotes.</summary>
    public string Label => Json.StartsWith('"') ? JsonElement.Parse(Json).GetString()! : Json;

    /// <summary>Reads JSON or a bare word.</summary>
    public static SweepValue Parse(string text)
    {
        try
        {
            return new SweepValue(JsonElement.Parse(text).GetRawText());
        }
        catch (JsonException) when (text[0] is '{' or '[' or '"')
        {
            throw new InputException(
                $"--vary: {Spelling.Excerpt(text)} is not JSON. "
                    + "Put the whole of PATH=VALUES in single quotes, and keys in double quotes."
            );
        }
        catch (JsonException)
        {
            // JSON has no .5 or +1.
            return
                double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
                && double.IsFinite(number)
                ? new SweepValue(number.ToString("R", CultureInfo.InvariantCulture))
                : new SweepValue($"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"");
        }
    }
}
