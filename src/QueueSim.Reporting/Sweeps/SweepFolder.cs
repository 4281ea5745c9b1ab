using System.Globalization;
using System.Text.Json;
using QueueSim.Model;
using QueueSim.Reporting.Data;
using QueueSim.Studies;
using QueueSim.Studies.Sweeps;

namespace QueueSim.Reporting.Sweeps;

/// <summary>
/// A sweep on disk: sweep.json says which, and points/ has a file for each finished point. Every file appears whole or
/// not at all, and a point's result is the same whoever computes it, so processes share the folder without locks.
/// </summary>
internal sealed class SweepFolder
{
    private const string ManifestName = "sweep.json";
    private static readonly TimeSpan AgeOfAnAbandonedDraft = TimeSpan.FromMinutes(10);

    private readonly string folder;
    private readonly string fingerprint;

    private SweepFolder(string folder, SweepManifest manifest, string fingerprint) =>
        (this.folder, Manifest, this.fingerprint) = (folder, manifest, fingerprint);

    public SweepManifest Manifest { get; }

    private string PointsFolder => Path.Combine(folder, "points");

    /// <summary>Whether the folder holds this sweep already.</summary>
    /// <exception cref="InputException">It holds another.</exception>
    public static bool Holds(string folder, SweepManifest manifest)
    {
        if (!File.Exists(Path.Combine(folder, ManifestName)))
        {
            return false;
        }

        return manifest.DifferenceFrom(Open(folder).Manifest) is { } difference
            ? throw Problem(
                folder,
                $"holds another sweep: {difference}. Choose another folder for --out, or delete this one."
            )
            : true;
    }

    /// <summary>Starts a sweep in a folder, or joins the same sweep there.</summary>
    public static SweepFolder Claim(string folder, SweepManifest manifest)
    {
        if (!Holds(folder, manifest))
        {
            Write(Path.Combine(folder, ManifestName), manifest.Fingerprint(), manifest.WriteFields);
        }

        var claimed = new SweepFolder(folder, manifest, manifest.Fingerprint());
        claimed.DiscardAbandonedDrafts();
        return claimed;
    }

    /// <summary>Opens whatever sweep a folder holds, of any release.</summary>
    public static SweepFolder Open(string folder)
    {
        string path = Path.Combine(folder, ManifestName);
        if (!File.Exists(path))
        {
            throw Problem(
                folder,
                $"holds no sweep: there is no {ManifestName} in it. Name the folder that was given to sweep --out."
            );
        }

        try
        {
            JsonElement json = JsonElement.Parse(File.ReadAllText(path));
            return json.HasKnownFormat()
                ? new SweepFolder(folder, SweepManifest.Read(json), json.GetProperty("sweep").GetString()!)
                : throw Problem(path, "has a format that this release does not know. Update QueueSim.");
        }
        catch (Exception error) when (IsDamage(error))
        {
            throw Problem(
                path,
                "is damaged, or is not the record of a sweep. "
                    + "If it is damaged, delete it and run the sweep again; otherwise choose another folder."
            );
        }
    }

    /// <summary>
    /// A finished point; null if it is missing, damaged or left from another sweep, and so must be done again.
    /// </summary>
    public SweepPoint? Read(int point)
    {
        string path = PathOf(point);
        if (!File.Exists(path))
        {
            return null;
        }

        try
        {
            JsonElement json = JsonElement.Parse(File.ReadAllText(path));
            return
                json.GetProperty("sweep").GetString() == fingerprint
                && json.GetProperty("point").GetInt32() == point + 1
                ? SweepJson.ReadPoint(json, point) with
                {
                    Start = ReadStart(json),
                }
                : null;
        }
        catch (Exception error) when (IsDamage(error))
        {
            return null;
        }
    }

    public void Save(SweepPoint point) => Write(PathOf(point.Index), fingerprint, writer =>
        {
            writer.WriteNumber("point", point.Index + 1);
            if (point.Start is { } start)
            {
                writer.WriteString("startTime", start.Time.ToString("O", CultureInfo.InvariantCulture));
                writer.WriteString("startDate", start.Date?.ToString("O", CultureInfo.InvariantCulture));
            }

            SweepJson.WriteFields(writer, Manifest.Grid, point);
        });

    private static ClockStart? ReadStart(JsonElement json) =>
        json.TryGetProperty("startTime", out JsonElement time)
            ? new(
                TimeOnly.Parse(time.GetString() ?? "", CultureInfo.InvariantCulture),
                json.GetProperty("startDate").GetString() is { } date
                    ? DateOnly.Parse(date, CultureInfo.InvariantCulture)
                    : null
            )
            : null;

    private static void Write(string path, string fingerprint, Action<Utf8JsonWriter> writeFields) =>
        AtomicFile.Write(
            path,
            JsonOutput.Text(writer =>
            {
                writer.WriteStartObject();
                writer.WriteFormatVersion();
                writer.WriteString("sweep", fingerprint);
                writeFields(writer);
                writer.WriteEndObject();
            })
        );

    private static bool IsDamage(Exception error) =>
        error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException;

    private static InputException Problem(string path, string message) =>
        new([new InputProblem(message) { File = path }]);

    private string PathOf(int point) =>
        Path.Combine(PointsFolder, FormattableString.Invariant($"{point + 1:000000}.json"));

    /// <summary>A young draft may be another shard's, under way.</summary>
    private void DiscardAbandonedDrafts()
    {
        foreach (
            string draft in Directory.Exists(PointsFolder)
                ? Directory.GetFiles(PointsFolder, AtomicFile.DraftPattern)
                : []
        )
        {
            if (DateTime.UtcNow - File.GetLastWriteTimeUtc(draft) > AgeOfAnAbandonedDraft)
            {
                AtomicFile.Discard(draft);
            }
        }
    }
}
