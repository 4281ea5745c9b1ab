using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using QueueSim.Estimation;
using QueueSim.Reporting.Data;
using QueueSim.Scenarios;
using QueueSim.Studies.Sweeps;

namespace QueueSim.Reporting.Sweeps;

/// <summary>All that decides a sweep's results. Two sweeps may share a folder only if theirs are the same.</summary>
/// <param name="Version">The release.</param>
/// <param name="Scenario">The scenario as JSON, without comments and with the flags applied.</param>
/// <param name="DataFiles">The files that it reads.</param>
/// <param name="Grid">What is varied.</param>
internal sealed record SweepManifest(string Version, string Scenario, IReadOnlyList<DataFile> DataFiles, SweepGrid Grid)
{
    public static SweepManifest Of(Sweep sweep) =>
        new(
            RunResult.CurrentVersion,
            sweep.Document.ToJson(),
            [.. sweep.DataFiles().Select(path => DataFile.At(path, sweep.Document))],
            sweep.Grid
        );

    public static SweepManifest Read(JsonElement json) =>
        new(
            json.GetProperty("version").GetString()!,
            json.GetProperty("scenario").GetRawText(),
            [
                .. json.GetProperty("dataFiles")
                    .EnumerateArray()
                    .Select(file => new DataFile(
                        file.GetProperty("name").GetString()!,
                        file.GetProperty("sha256").GetString()
                    )),
            ],
            new SweepGrid([.. json.GetProperty("axes").EnumerateArray().Select(ReadAxis)])
        );

    /// <summary>What makes another sweep a different one, as a phrase; null if nothing does.</summary>
    public string? DifferenceFrom(SweepManifest other)
    {
        if (Version != other.Version)
        {
            return $"it was made by release {other.Version}, and this is {Version}";
        }

        if (!Grid.Axes.Select(Spell).SequenceEqual(other.Grid.Axes.Select(Spell)))
        {
            return "its grid is not the one that --vary gives";
        }

        Dictionary<string, string> keys = Keys(Scenario),
            otherKeys = Keys(other.Scenario);
        if (
            keys
                .Keys.Union(otherKeys.Keys)
                .FirstOrDefault(key => keys.GetValueOrDefault(key) != otherKeys.GetValueOrDefault(key)) is
            { } changed
        )
        {
            return $"its scenario, with the flags applied, differs in `{changed}`";
        }

        return DataFiles.Except(other.DataFiles).Concat(other.DataFiles.Except(DataFiles)).FirstOrDefault() is { } file
            ? $"the data file {file.Name} has changed"
            : null;
    }

    /// <summary>A short name for this sweep, which each of its points carries.</summary>
    public string Fingerprint()
    {
        IEnumerable<string> parts =
        [
            Version,
            .. Grid.Axes.Select(Spell),
            .. Keys(Scenario).Select(key => key.Key + key.Value).Order(StringComparer.Ordinal),
            .. DataFiles.Select(file => file.Sha256 ?? "").Order(StringComparer.Ordinal),
        ];
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', parts))))[..16];
    }

    public void WriteFields(Utf8JsonWriter writer)
    {
        writer.WriteString("version", Version);
        writer.WritePropertyName("scenario");
        JsonElement.Parse(Scenario).WriteTo(writer);
        writer.WriteObjects("dataFiles", DataFiles, (_, file) =>
        {
            writer.WriteString("name", file.Name);
            writer.WriteString("sha256", file.Sha256);
        });
        writer.WriteObjects("axes", Grid.Axes, (_, axis) =>
        {
            writer.WriteString("path", axis.Path);
            writer.WritePropertyName("values");
            writer.WriteRawValue($"[{string.Join(", ", axis.Values.Select(value => value.Json))}]");
        });
    }

    private static SweepAxis ReadAxis(JsonElement json) =>
        new(
            json.GetProperty("path").GetString()!,
            [.. json.GetProperty("values").EnumerateArray().Select(value => new SweepValue(value.GetRawText()))]
        );

    private static string Spell(SweepAxis axis) =>
        axis.Path + "=" + string.Join(',', axis.Values.Select(value => value.Json));

    /// <summary>The order of the top keys means nothing; deeper down it may, as with stations.</summary>
    private static Dictionary<string, string> Keys(string scenario) =>
        JsonElement
            .Parse(scenario)
            .EnumerateObject()
            .ToDictionary(key => key.Name, key => JsonOutput.Text(key.Value.WriteTo));
}

/// <summary>A data file's name, without its folder, and the hash of its content; none if the file is missing.</summary>
internal sealed record DataFile(string Name, string? Sha256)
{
    public static DataFile At(string path, ScenarioDocument document)
    {
        using Stream? content = document.OpenDataFile(path);
        return new DataFile(
            Path.GetFileName(path),
            content is null ? null : Convert.ToHexStringLower(SHA256.HashData(content))
        );
    }
}
