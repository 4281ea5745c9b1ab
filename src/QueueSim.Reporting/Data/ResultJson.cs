using System.Text.Json;
using QueueSim.Estimation;
using QueueSim.Model;

namespace QueueSim.Reporting.Data;

/// <summary>
/// The result format, both ways. It is spelt out, since the serializer's reflection would slow every start.
/// </summary>
internal static class ResultJson
{
    /// <summary>Writes one object. A study adds its own fields with <paramref name="more"/>.</summary>
    public static void Write(Utf8JsonWriter writer, RunResult result, Action<Utf8JsonWriter>? more = null)
    {
        writer.WriteStartObject();
        writer.WriteFormatVersion();
        writer.WriteString("version", result.Version);
        writer.WriteString("scenario", result.Scenario);
        writer.WriteNumber("seed", result.Seed);
        writer.WriteNumber("confidence", result.Confidence);
        writer.WriteString("timeUnit", result.TimeUnit);
        writer.WriteString("stoppedBy", JsonOutput.Keyword(result.StoppedBy));
        more?.Invoke(writer);
        writer.WriteObjects("results", result.Results, WriteFields);
        writer.WriteObjects("differences", result.Differences, WriteFields);
        if (result.Windows.Count > 0)
        {
            writer.WriteObjects("windows", result.Windows, WriteFields);
        }

        writer.WriteObjects("warnings", result.Warnings, WriteFields);
        writer.WriteStartObject("timing");
        writer.WriteFinite("seconds", result.Seconds);
        writer.WriteEndObject();
        writer.WriteEndObject();
    }

    public static void WriteFields(Utf8JsonWriter writer, Estimate row)
    {
        writer.WriteString("policy", row.Policy);
        writer.WriteString("measure", row.Measure);
        if (row.From is not null)
        {
            writer.WriteFinite("from", row.From);
            writer.WriteFinite("to", row.To);
        }

        writer.WriteString("estimator", row.Estimator);
        WriteInterval(writer, row.Value, row.StandardError, row.Lower, row.Upper);
        if (row.FitLower is not null)
        {
            writer.WriteFinite("fitLower", row.FitLower);
            writer.WriteFinite("fitUpper", row.FitUpper);
            writer.WriteString("fitLimitedBy", row.FitLimitedBy);
        }

        writer.WriteFinite("exact", row.Exact);
        writer.WriteFinite("varianceRatio", row.VarianceRatio);
        writer.WriteNumber("replications", row.Replications);
        writer.WriteNumber("customers", row.Customers);
        if (row.WarmUp is { } warmUp)
        {
            writer.WriteNumber("warmUp", warmUp);
        }

        if (row.Oversampled is not null)
        {
            writer.WriteString("oversampled", row.Oversampled);
        }

        if (row.EffectiveSampleSize is not null)
        {
            writer.WriteFinite("effectiveSampleSize", row.EffectiveSampleSize);
        }
    }

    public static void WriteFields(Utf8JsonWriter writer, Difference row)
    {
        writer.WriteString("policy", row.Policy);
        writer.WriteString("baseline", row.Baseline);
        writer.WriteString("measure", row.Measure);
        WriteInterval(writer, row.Value, row.StandardError, row.Lower, row.Upper);
        writer.WriteFinite("varianceRatio", row.VarianceRatio);
    }

    public static void WriteFields(Utf8JsonWriter writer, Warning warning)
    {
        writer.WriteString("code", warning.Code);
        writer.WriteString("message", warning.Message);
    }

    /// <summary>Reads what <see cref="Write"/> wrote, and passes over fields that it does not know.</summary>
    /// <exception cref="JsonException">It is not a result of this format.</exception>
    public static RunResult Read(JsonElement json)
    {
        try
        {
            return json.HasKnownFormat()
                ? ReadResult(json)
                : throw new JsonException("The result has another format version.");
        }
        catch (Exception error)
            when (error is KeyNotFoundException or InvalidOperationException or FormatException or ArgumentException)
        {
            throw new JsonException("A field of the result is missing or has the wrong type.", error);
        }
    }

    private static void WriteInterval(
        Utf8JsonWriter writer,
        double value,
        double standardError,
        double lower,
        double upper
    )
    {
        writer.WriteFinite("estimate", value);
        writer.WriteFinite("standardError", standardError);
        writer.WriteFinite("lower", lower);
        writer.WriteFinite("upper", upper);
    }

    private static RunResult ReadResult(JsonElement json) =>
        new()
        {
            Version = Text(json, "version"),
            Scenario = json.GetProperty("scenario").GetString(),
            Seed = json.GetProperty("seed").GetInt64(),
            Confidence = json.GetProperty("confidence").GetDouble(),
            TimeUnit = json.GetProperty("timeUnit").GetString(),
            StoppedBy = Enum.Parse<StopReason>(Text(json, "stoppedBy"), ignoreCase: true),
            Results = [.. json.GetProperty("results").EnumerateArray().Select(ReadEstimate)],
            Differences = [.. json.GetProperty("differences").EnumerateArray().Select(ReadDifference)],
            Windows = json.TryGetProperty("windows", out JsonElement windows)
                ? [.. windows.EnumerateArray().Select(ReadEstimate)]
                : [],
            Warnings =
            [
                .. json.GetProperty("warnings")
                    .EnumerateArray()
                    .Select(row => new Warning(Text(row, "code"), Text(row, "message"))),
            ],
            Seconds = Number(json.GetProperty("timing"), "seconds") ?? double.NaN,
        };

    private static Estimate ReadEstimate(JsonElement row) =>
        new()
        {
            Policy = Text(row, "policy"),
            Measure = Text(row, "measure"),
            From = Number(row, "from"),
            To = Number(row, "to"),
            Estimator = Text(row, "estimator"),
            Value = Number(row, "estimate") ?? double.NaN,
            StandardError = Number(row, "standardError") ?? double.NaN,
            Lower = Number(row, "lower") ?? double.NegativeInfinity,
            Upper = Number(row, "upper") ?? double.PositiveInfinity,
            FitLower = row.TryGetProperty("fitLower", out _)
                ? Number(row, "fitLower") ?? double.NegativeInfinity
                : null,
            FitUpper = row.TryGetProperty("fitUpper", out _)
                ? Number(row, "fitUpper") ?? double.PositiveInfinity
                : null,
            FitLimitedBy = row.TryGetProperty("fitLimitedBy", out JsonElement limit) ? limit.GetString() : null,
            Exact = Number(row, "exact"),
            VarianceRatio = Number(row, "varianceRatio"),
            Replications = row.GetProperty("replications").GetInt64(),
            Customers = row.GetProperty("customers").GetInt64(),
            WarmUp = row.TryGetProperty("warmUp", out JsonElement warmUp) ? warmUp.GetInt64() : null,
            EffectiveSampleSize = Number(row, "effectiveSampleSize"),
            Oversampled = row.TryGetProperty("oversampled", out var inputs) ? inputs.GetString() : null,
        };

    private static Difference ReadDifference(JsonElement row) =>
        new()
        {
            Policy = Text(row, "policy"),
            Baseline = Text(row, "baseline"),
            Measure = Text(row, "measure"),
            Value = Number(row, "estimate") ?? double.NaN,
            StandardError = Number(row, "standardError") ?? double.NaN,
            Lower = Number(row, "lower") ?? double.NegativeInfinity,
            Upper = Number(row, "upper") ?? double.PositiveInfinity,
            VarianceRatio = Number(row, "varianceRatio"),
        };

    private static string Text(JsonElement json, string name) =>
        json.GetProperty(name).GetString() ?? throw new FormatException($"{name} is null.");

    private static double? Number(JsonElement json, string name) =>
        json.TryGetProperty(name, out JsonElement value) && value.ValueKind != JsonValueKind.Null
            ? value.GetDouble()
            : null;
}
