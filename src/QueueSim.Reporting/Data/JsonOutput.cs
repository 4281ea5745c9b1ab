using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace QueueSim.Reporting.Data;

/// <summary>What every JSON output has in common.</summary>
internal static class JsonOutput
{
    private const string VersionField = "formatVersion";
    private const int FormatVersion = 1;

    public static void WriteFormatVersion(this Utf8JsonWriter writer) =>
        writer.WriteNumber(VersionField, FormatVersion);

    /// <summary>
    /// Whether this release can read a stored object. It throws, as JsonElement does, if the object states no version.
    /// </summary>
    public static bool HasKnownFormat(this JsonElement json) =>
        json.GetProperty(VersionField).GetInt32() == FormatVersion;

    /// <summary>Indented JSON, with a final line end. It is not escaped for a web page.</summary>
    public static string Text(Action<Utf8JsonWriter> write)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (
            var writer = new Utf8JsonWriter(
                buffer,
                new()
                {
                    Indented = true,
                    NewLine = "\n",
                    Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
                }
            )
        )
        {
            write(writer);
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan) + "\n";
    }

    /// <summary>A number, or null where JSON has none for it.</summary>
    public static void WriteFinite(this Utf8JsonWriter writer, string name, double? value)
    {
        if (value is { } number && double.IsFinite(number))
        {
            writer.WriteNumber(name, number);
        }
        else
        {
            writer.WriteNull(name);
        }
    }

    /// <summary>An array with an object for each item.</summary>
    public static void WriteObjects<T>(
        this Utf8JsonWriter writer,
        string name,
        IEnumerable<T> items,
        Action<Utf8JsonWriter, T> writeFields
    )
    {
        writer.WriteStartArray(name);
        foreach (T item in items)
        {
            writer.WriteStartObject();
            writeFields(writer, item);
            writer.WriteEndObject();
        }

        writer.WriteEndArray();
    }

    /// <summary>An enum's value as outputs spell it: SentAway is sentAway.</summary>
    public static string Keyword(Enum value) => JsonNamingPolicy.CamelCase.ConvertName(value.ToString());
}
